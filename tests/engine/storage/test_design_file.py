"""Reading and writing `.cutline` files."""

import json
import os
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import Struct
from msgspec.structs import replace

from cutline.engine import CutlineError, load_design
from cutline.engine.drawing.layout.arrange import arranged
from cutline.engine.model import design as model
from cutline.engine.model.design import (
    Component,
    End,
)
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.kinds import KINDS
from cutline.engine.storage.backup import save_keeping_backup
from cutline.engine.storage.design_file import design_text, parse_design
from cutline.engine.storage.examples import example_names, example_path
from cutline.symbols.equipment import SYMBOLS
from support.designs import ANSWERED, case, design_of, example, parsed
from support.large_designs import CASES, file_of

RADIAL = example_path("radial").read_bytes()


@pytest.mark.parametrize("name", ANSWERED)
def test_a_saved_design_opens_the_same(name, tmp_path):
    design = arranged(case(name))
    save_keeping_backup(design, tmp_path / "é ẹ.cutline")
    assert load_design(tmp_path / "é ẹ.cutline") == design
    assert [path.name for path in tmp_path.iterdir()] == ["é ẹ.cutline"]


@pytest.mark.parametrize("name", example_names())
def test_saving_again_changes_no_byte(name):
    design = example(name)
    text = design_text(design)
    assert text == example_path(name).read_text(encoding="utf-8")
    lists = design.components, design.wires, design.groups, design.common_causes, design.notes
    assert sum(line.startswith("    ") for line in text.splitlines()) == sum(map(len, lists))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_design_saved_again_by_notepad(encoding):
    design = replace(example("radial"), title="Yaoundé – baie n° 2")
    assert parse_design(design_text(design).replace("\n", "\r\n").encode(encoding)) == design


def test_tags_may_hold_dots():
    design = design_of({"1.2": "bus", "Q.1": "breaker"}, "1.2-Q.1 Q.1.out-1.2")
    assert [wire.ends for wire in design.wires] == [
        (End("1.2"), End("Q.1", "in")),
        (End("Q.1", "out"), End("1.2")),
    ]
    assert parse_design(design_text(design).encode()) == design


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (bytes(4096), "empty"),
        (RADIAL[: len(RADIAL) // 2], "cut short"),
        (RADIAL[:-3], "cut short"),
        (b"%PDF-1.4 \xff\xfe", "not a Cutline design"),
        (b"[1, 2]", "not a Cutline design"),
        (b'{"format": "other", "version": 1}', "not a Cutline design"),
        (b'{"format": "cutline", "version": 2, "novelty": 1}', "made by a newer Cutline"),
        (b'{"format": "cutline", "version": "1"}', "whole number"),
        (RADIAL.replace(b'"kind": "utility",', b'"kind": "utility"'), "damaged at line 8"),
        (RADIAL.replace(b'"repair_h": 1.32', b'"repair_h": 1.32, "repair_h": 2'), "given twice"),
        (RADIAL.replace(b"1.956", b"NaN"), "failure_rate must lie between"),
        (RADIAL.replace(b"1.956", b"1e999"), "failure_rate must lie between"),
        (RADIAL.replace(b"1.956", b"9" * 5000), "damaged"),
        (b'{"a":' * 200_000, "damaged"),
        (b" " * 50_000_001, "limit of 50 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_refused(content, words):
    with pytest.raises(CutlineError, match=re.escape(words)):
        parse_design(content)


def one(kind, **fields):
    return file_of([{"id": "X", "kind": kind, **fields}], [])


def with_bus(**rest):
    return {**file_of([{"id": "Main", "kind": "bus"}, {"id": "Q", "kind": "breaker"}], []), **rest}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (one("breaker", failure_rat=1), '"failure_rat" is unknown. Did you mean "failure_rate"?'),
        (one("cable", autonomy_h=1), '"autonomy_h" does not apply'),
        (one("braker"), 'Did you mean "breaker"?'),
        (one("bus", failure_rate=1), "needs a repair time"),
        (one("bus", failure_rate=-1, repair_h=1), "cannot be negative"),
        (one("bus", failure_rate="0,06", repair_h=1), 'must be a number, not "0,06"'),
        (one("bus", failure_rate=True, repair_h=1), "must be a number"),
        (one("bus", failure_rate=1, mtbf_h=5, repair_h=1), "not both"),
        (one("bus", mtbf_h=0, repair_h=1), "mtbf_h must lie between"),
        (one("bus", fault_share=1.5), "between 0 and 1"),
        (one("utility", outages_per_year=400, repair_h=24), "a year has 8,760"),
        (one("breaker", demand_failure=0.1, repair_h=1), "nothing to start, close or transfer"),
        (one("ups", demand_failure=0.1, repair_h=1), "nothing to start, close or transfer"),
        (one("generator", demand_failure=0.1), "needs a repair time"),
        (one("cable", per_length_m=1000), "needs the length"),
        (one("generator", units=3), "both units and needs"),
        (one("generator", units=3, needs=4), "needs 4 units but has 3"),
        (one("generator", units=1001, needs=4), "between 1 and 1,000"),
        (one("generator", units=2.5, needs=1), "whole number"),
        (one("breaker", flow="back"), '"forward" or "both"'),
        (one("ups", flow="both"), "one way only"),
        (one("breaker", normally_open="no"), "true or false"),
        (one("bus", at=[1.5, 2]), "two whole numbers"),
        (one("bus", rotation=45), "0, 90, 180 or 270"),
        (one("bus", symbol="motor"), "busbar, pdu"),
        (one("bus", of=["T1"]), "no such component"),
        (one("bus", id=""), "cannot be empty"),
        (one("bus", id="\ud800"), "must be text"),
        (file_of([{"kind": "bus"}], []), '"id" is missing'),
        (file_of([{"id": "A", "kind": "bus"}] * 2, []), 'Duplicate id: the tag "A"'),
        (
            file_of([{"id": "Q", "kind": "fuse"}, {"id": "Q.in", "kind": "bus"}], []),
            "cannot be told",
        ),
        (file_of([{}] * 50_001, []), "the limit is 50,000"),
        (with_bus(wires=[["Mian", "Q.in"]]), 'no such component. Did you mean "Main"?'),
        (with_bus(wires=[["Main", "Q.top"]]), "Its terminals are in, out"),
        (with_bus(wires=[["Main"]]), "pair of ends"),
        (with_bus(wires=[["Main", "Main"]]), "to itself"),
        (with_bus(wires=[["Main", "Q", {"via": [[1]]}]]), "via must be"),
        (with_bus(wire=[]), 'Did you mean "wires"?'),
        (with_bus(settings={"switching": 5}), 'Did you mean "switching_s"?'),
        (with_bus(groups=[{"id": "Main", "members": ["Main"]}]), "Duplicate id"),
        (with_bus(groups=[{"id": "G", "members": ["Q"]}]), "neither a load nor a bus"),
        (with_bus(groups=[{"id": "G", "members": ["Main"], "needs": 2}]), "needs 2 members"),
        (with_bus(common_causes=[{"id": "C", "members": ["Q"]}]), "or beta"),
        (
            with_bus(common_causes=[{"id": c, "members": ["Q"], "beta": 0.6} for c in "AB"]),
            "more than 1",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_rule_is_named(data, words):
    with pytest.raises(CutlineError, match=re.escape(words)):
        parsed(data)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "Main", "bus"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["id", "via", "taps"]), inner)
    ),
    max_leaves=4,
)


@settings(derandomize=True, deadline=None, max_examples=300, database=None)
@given(st.data(), JSON)
def test_any_value_anywhere_is_read_or_refused(choose, value):
    data = json.loads(design_text(arranged(case("weak-grid"))))
    holder = data
    while True:
        key = choose.draw(
            st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
        )
        if not isinstance(holder[key], dict | list) or choose.draw(st.integers(0, 3)) == 0:
            break
        holder = holder[key]
    holder[key] = value
    try:
        design = parsed(data)
    except CutlineError as error:
        assert "\n" not in str(error)
    else:
        assert parse_design(design_text(design).encode()) == design


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "site.cutline"
    path.write_bytes(RADIAL)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(CutlineError, match="the disk is full"):
        save_keeping_backup(example("douala"), path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (RADIAL, [path])


@pytest.mark.parametrize("name", ["missing/site.cutline", "."])
def test_a_path_that_cannot_be_used_is_named(tmp_path, name):
    with pytest.raises(CutlineError, match="Cannot write"):
        save_keeping_backup(example("radial"), tmp_path / name)
    with pytest.raises(CutlineError, match="Cannot read"):
        load_design(tmp_path / name)


def test_the_tables_of_fields_kinds_and_symbols_agree():
    structs = [s for s in vars(model).values() if isinstance(s, type) and issubclass(s, Struct)]
    stored = {name for struct in {*structs} - {model.Wire} for name in struct.__struct_fields__}
    holders = {"settings", "grid", "simulation", "sizing", "project", "report", "revisions"}
    holders |= {"components", "wires", "groups", "common_causes", "notes", "redundancy"}
    assert stored - holders - {"kind", "technologies", "bank", "curve", "spares"} == FIELDS.keys()
    assert {name for kind in KINDS.values() for name in kind.fields} == set(
        Component.__struct_fields__[2:]
    )
    assert {name for kind in KINDS.values() for name in kind.symbols} == SYMBOLS.keys()
    for kind in KINDS.values():
        assert all(tuple(SYMBOLS[name].terminals) == kind.terminals for name in kind.symbols)


def test_the_manual_lists_every_kind_and_field_and_its_sample_opens():
    manual = (CASES.parents[1] / "docs" / "file-format.md").read_text(encoding="utf-8")
    assert [name for name in (*KINDS, *FIELDS) if f"`{name}`" not in manual] == ["title"]
    assert parse_design(manual.split("```")[1].removeprefix("json").encode()).title == "Site"
