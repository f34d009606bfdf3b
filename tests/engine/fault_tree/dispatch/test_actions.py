"""What components do at a moment after a failure, and the words for it."""

from cutline.engine.fault_tree.dispatch.actions import (
    describe_actions,
    opened_switches,
    operations_of,
)
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import assumed_failure
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import Component
from support.designs import design_of


def test_each_action_is_one_clause_that_names_all_its_components():
    components = [
        Component("Tie", "breaker", normally_open=True),
        Component("G10", "generator"),
        Component("G2", "generator"),
        Component("ATS", "transfer_switch"),
        Component("Q", "breaker"),
        Component("DS", "disconnector"),
        Component("UPS", "ups"),
    ]
    assert describe_actions(operations_of(components)) == [
        "DS is opened",
        "Q clears the fault",
        "G2 and G10 have started",
        "ATS transfers",
        "Tie is closed",
    ]


def test_only_the_breaker_at_the_edge_of_the_fault_zone_has_opened():
    slow = ("breaker", {"clear_s": 0.1})
    design = design_of(
        {"U": "utility", "Incomer": slow, "Main": "bus", "Q": slow, "W": "cable", "L": "load"},
        "U-Incomer.in Incomer.out-Main Main-Q.in Q.out-W.in W.out-L",
    )
    system = build_power_system(design).with_modes([assumed_failure("W", Effect.FAULT)])
    assert opened_switches(system, {0}, 0) == {}
    assert opened_switches(system, {0}, 5) == {design.by_id["Q"]: 0.1}
