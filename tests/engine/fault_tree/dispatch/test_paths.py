"""The paths that power takes through transfer switches and UPSs, and back to the sources."""

import pytest

from cutline.engine.fault_tree.dispatch.paths import (
    SupplyPaths,
    Trace,
    components_gained,
    input_in_use,
    routes_of,
    trace_to_sources,
    ups_inputs_lost,
)
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import assumed_failure
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import End
from support.designs import design_of

TIE = ("breaker", {"normally_open": True})
UPS = ("ups", {"autonomy_h": 1})
TWO_TIES = design_of(
    {"U": "utility", "V": "utility", "A": "bus", "B": "bus", "T1": TIE, "T2": TIE, "L": "load"},
    "U-A V-B B-T1.in T1.out-A B-T2.in T2.out-A A-L",
)


def logic_after(design, *failed, time=0):
    system = build_power_system(design).with_modes(
        [assumed_failure(tag, Effect.OPEN) for tag in failed]
    )
    return after_failure(system, range(len(failed)), time)


def feed_through(logic, tag):
    (feed,) = logic.system.network.feeds_through(logic.system.design.by_id[tag])
    return feed


def traced_tags(logic, trace, bus):
    paths = SupplyPaths(logic, trace)
    traced = trace_to_sources([logic.system.network.net_of[End(bus)]], lambda net: paths)
    return {c.id for feeds in traced.values() for feed in feeds for c in feed.own_components}


@pytest.mark.parametrize(("time", "terminal"), [(0, "a"), (3600, "b")])
def test_a_transfer_switch_stays_on_its_first_input_until_the_battery_is_empty(time, terminal):
    design = design_of(
        {"U": "utility", "UPS": UPS, "V": "utility", "STS": "transfer_switch", "L": "load"},
        "U-UPS.in UPS.out-STS.a V-STS.b STS.out-L",
    )
    logic = logic_after(design, "U", time=time)
    net = logic.system.network.net_of[End("STS", terminal)]
    assert input_in_use(logic, feed_through(logic, "STS")) == (net,)


@pytest.mark.parametrize(
    ("failed", "in_use"),
    [((), ["U", "First", "Q", "Second"]), (("U",), ["First", "Q", "Second"]), (("Q",), ["Second"])],
)
def test_a_run_is_supplied_from_the_last_ups_that_has_no_input(failed, in_use):
    design = design_of(
        {"U": "utility", "First": UPS, "Q": "breaker", "Second": UPS, "L": "load"},
        "U-First.in First.out-Q.in Q.out-Second.in Second.out-L",
    )
    logic = logic_after(design, *failed)
    (route,) = (
        route
        for route in routes_of(logic, feed_through(logic, "Q"))
        if FALSE not in route.if_true and TRUE not in route.if_false
    )
    assert [c.id for c in route.components] == in_use


def test_a_ups_on_a_barred_branch_has_an_input_only_if_direction_is_ignored():
    # A is live only through the open tie, so the branch from A to B may carry nothing to B.
    design = design_of(
        {"U": "utility", "A": "bus", "B": "bus", "Tie": TIE, "UPS": UPS, "Q": "breaker"},
        "U-B B-Tie.in Tie.out-A A-UPS.in UPS.out-Q.in Q.out-B",
    )
    logic = logic_after(design, time=900)
    (run,) = (run for run in logic.system.network.runs if run.components[0].id == "UPS")
    assert ups_inputs_lost(logic, run, obey_direction=True) == {0: TRUE}
    assert ups_inputs_lost(logic, run, obey_direction=False) == {0: FALSE}


def test_one_tie_is_preferred_where_either_would_do():
    logic = logic_after(TWO_TIES, "U", time=900)
    assert traced_tags(logic, Trace.PREFERRED_PATH, "A") == {"T1", "V"}
    assert traced_tags(logic, Trace.EVERY_PATH, "A") == {"T1", "T2", "V"}


@pytest.mark.parametrize(("failed", "in_use"), [((), {"U"}), (("U",), {"G1", "G2"})])
def test_the_utility_is_preferred_and_generators_in_parallel_all_run(failed, in_use):
    design = design_of(
        {"G1": "generator", "G2": "generator", "U": "utility", "Main": "bus"},
        "G1-Main G2-Main U-Main",
    )
    assert (
        traced_tags(logic_after(design, *failed, time=15), Trace.PREFERRED_PATH, "Main") == in_use
    )


def test_what_restores_a_point_is_traced_only_as_far_as_a_net_that_stayed_live():
    before = logic_after(TWO_TIES, "U")
    after = after_failure(before.system, [0], 900)
    gained = components_gained([TWO_TIES.by_id["L"]], after, before)
    assert {c.id for c in gained} == {"T1", "T2"}
