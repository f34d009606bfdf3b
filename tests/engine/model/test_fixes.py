"""The fix of a finding: plain data that changes only what it was worked out for."""

import pickle

import pytest
from msgspec.structs import replace

from cutline.engine import CutlineError
from cutline.engine.model.edits import remove_items, rename_tags, with_components
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.fixes import Fix, field_changes
from support.designs import design_of

DESIGN = design_of({"Bus": "bus", "A": ("load", {"demand_kva": 5}), "B": "load"}, "Bus-A Bus-B")
FIX = Fix(
    "Change it",
    (
        *field_changes([DESIGN.by_id["A"], DESIGN.by_id["B"]], demand_kva=7, shed=True),
        *field_changes([DESIGN.settings], switching_s=60),
    ),
)


def with_fields(tag, **fields):
    return with_components(DESIGN, [replace(DESIGN.by_id[tag], **fields)])


def test_a_fix_crosses_to_another_process_and_changes_components_and_settings():
    design = pickle.loads(pickle.dumps(FIX)).apply(DESIGN)
    assert [(c.demand_kva, c.shed) for c in design.components[1:]] == [(7, True)] * 2
    assert (design.settings.switching_s, design.wires) == (60, DESIGN.wires)
    assert FIX.tags == ("A", "B")


def test_a_fix_keeps_later_edits_to_other_fields():
    load = FIX.apply(with_fields("A", at=(3, 4), critical=True)).by_id["A"]
    assert (load.at, load.critical, load.demand_kva) == ((3, 4), True, 7)


@pytest.mark.parametrize(
    "later",
    [
        with_fields("B", demand_kva=9),
        remove_items(DESIGN, ["B"]),
        rename_tags(DESIGN, {"A": "C"}),
        replace(DESIGN, settings=replace(DESIGN.settings, switching_s=1)),
        FIX.apply(DESIGN),
    ],
)
def test_an_old_fix_never_overwrites_a_later_edit(later):
    with pytest.raises(CutlineError, match="has changed since"):
        FIX.apply(later)


def test_a_finding_says_its_fix_in_words():
    finding = Finding(Severity.NOTE, "code", (), "It is so.")
    assert finding.text == "It is so."
    assert Finding(Severity.NOTE, "code", (), "It is so.", FIX).text == "It is so. Fix: Change it."
