"""A design that breaks a rule is refused, with a message that names the rule."""

import re

import pytest

from cutline.engine import CutlineError
from support.designs import parsed
from support.large_designs import file_of


def with_component(kind, **fields):
    return file_of([{"id": "X", "kind": kind, **fields}], [])


def with_bus(**rest):
    return {**file_of([{"id": "Main", "kind": "bus"}, {"id": "Q", "kind": "breaker"}], []), **rest}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            with_component("breaker", failure_rat=1),
            '"failure_rat" is unknown. Did you mean "failure_rate"?',
        ),
        (with_component("cable", autonomy_h=1), '"autonomy_h" does not apply'),
        (with_component("braker"), 'Did you mean "breaker"?'),
        (with_component("bus", failure_rate=1), "needs a repair time"),
        (with_component("bus", failure_rate=-1, repair_h=1), "cannot be negative"),
        (with_component("bus", failure_rate="0,06", repair_h=1), 'must be a number, not "0,06"'),
        (with_component("bus", failure_rate=True, repair_h=1), "must be a number"),
        (with_component("bus", failure_rate=1, mtbf_h=5, repair_h=1), "not both"),
        (with_component("bus", mtbf_h=0, repair_h=1), "mtbf_h must lie between"),
        (with_component("bus", fault_share=1.5), "between 0 and 1"),
        (with_component("utility", outages_per_year=400, repair_h=24), "a year has 8,760"),
        (
            with_component("breaker", demand_failure=0.1, repair_h=1),
            "nothing to start, close or transfer",
        ),
        (
            with_component("ups", demand_failure=0.1, repair_h=1),
            "nothing to start, close or transfer",
        ),
        (with_component("generator", demand_failure=0.1), "needs a repair time"),
        (with_component("cable", per_length_m=1000), "needs the length"),
        (with_component("generator", units=3), "both units and needs"),
        (with_component("generator", units=3, needs=4), "needs 4 units but has 3"),
        (with_component("generator", units=1001, needs=4), "between 1 and 1,000"),
        (with_component("generator", units=2.5, needs=1), "whole number"),
        (with_component("breaker", flow="back"), '"forward" or "both"'),
        (with_component("ups", flow="both"), "one way only"),
        (with_component("breaker", normally_open="no"), "true or false"),
        (with_component("bus", at=[1.5, 2]), "two whole numbers"),
        (with_component("bus", rotation=45), "0, 90, 180 or 270"),
        (with_component("bus", symbol="motor"), "busbar, pdu"),
        (with_component("bus", of=["T1"]), "no such component"),
        (with_component("bus", id=""), "cannot be empty"),
        (with_component("bus", id="\ud800"), "must be text"),
        (file_of([{"kind": "bus"}], []), '"id" is missing'),
        (file_of([{"id": "A", "kind": "bus"}] * 2, []), 'Duplicate id: the tag "A"'),
        (
            file_of([{"id": "Q", "kind": "fuse"}, {"id": "Q.in", "kind": "bus"}], []),
            "could be confused with a terminal",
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
        (with_bus(groups=[{"id": "G", "members": ["Q"]}]), "neither a load nor a busbar"),
        (with_bus(groups=[{"id": "G", "members": ["Main"], "needs": 2}]), "needs 2 members"),
        (with_bus(common_causes=[{"id": "C", "members": ["Q"]}]), "or beta"),
        (
            with_bus(common_causes=[{"id": c, "members": ["Q"], "beta": 0.6} for c in "AB"]),
            "more than 1",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_rule_is_named(data, message):
    with pytest.raises(CutlineError, match=re.escape(message)):
        parsed(data)
