"""The trace from a net back to the sources that carry it."""

import pytest

from cutline.engine.fault_tree.dispatch.tracing import (
    PreferredPaths,
    components_gained,
    trace_to_sources,
)
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import assumed_failure
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import End
from support.designs import design_of

TIE = ("breaker", {"normally_open": True})
TWO_TIES = design_of(
    {"U": "utility", "V": "utility", "A": "bus", "B": "bus", "T1": TIE, "T2": TIE, "L": "load"},
    "U-A V-B B-T1.in T1.out-A B-T2.in T2.out-A A-L",
)


def logic_after(design, *failed, time=0):
    system = build_power_system(design).with_modes(
        [assumed_failure(tag, Effect.OPEN) for tag in failed]
    )
    return after_failure(system, range(len(failed)), time)


def traced_tags(logic, bus):
    paths = PreferredPaths(logic)
    traced = trace_to_sources([logic.system.network.net_of[End(bus)]], lambda net: paths)
    return {c.id for feeds in traced.values() for feed in feeds for c in feed.own_components}


def test_one_tie_is_preferred_where_either_would_do():
    logic = logic_after(TWO_TIES, "U", time=900)
    assert traced_tags(logic, "A") == {"T1", "V"}


@pytest.mark.parametrize(("failed", "in_use"), [((), {"U"}), (("U",), {"G1", "G2"})])
def test_the_utility_is_preferred_and_generators_in_parallel_all_run(failed, in_use):
    design = design_of(
        {"G1": "generator", "G2": "generator", "U": "utility", "Main": "bus"},
        "G1-Main G2-Main U-Main",
    )
    assert traced_tags(logic_after(design, *failed, time=15), "Main") == in_use


def test_what_restores_a_point_is_traced_only_as_far_as_a_net_that_stayed_live():
    before = logic_after(TWO_TIES, "U")
    after = after_failure(before.system, [0], 900)
    gained = components_gained([TWO_TIES.by_id["L"]], after, before)
    assert {c.id for c in gained} == {"T1", "T2"}
