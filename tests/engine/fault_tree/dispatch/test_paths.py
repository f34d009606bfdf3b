"""The paths that power takes through transfer switches and UPSs."""

import pytest

from cutline.engine.fault_tree.dispatch.paths import routes_of, ups_inputs_lost
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import assumed_failure
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import End
from support.designs import design_of

TIE = ("breaker", {"normally_open": True})
UPS = ("ups", {"autonomy_h": 1})


def logic_after(design, *failed, time=0):
    system = build_power_system(design).with_modes(
        [assumed_failure(tag, Effect.OPEN) for tag in failed]
    )
    return after_failure(system, range(len(failed)), time)


def feed_through(logic, tag):
    (feed,) = logic.system.network.feeds_through(logic.system.design.by_id[tag])
    return feed


def route_in_use(logic, tag):
    (route,) = (
        route
        for route in routes_of(logic, feed_through(logic, tag))
        if FALSE not in route.if_true and TRUE not in route.if_false
    )
    return route


@pytest.mark.parametrize(("time", "terminal"), [(0, "a"), (3600, "b")])
def test_a_transfer_switch_stays_on_its_first_input_until_the_battery_is_empty(time, terminal):
    design = design_of(
        {"U": "utility", "UPS": UPS, "V": "utility", "STS": "transfer_switch", "L": "load"},
        "U-UPS.in UPS.out-STS.a V-STS.b STS.out-L",
    )
    logic = logic_after(design, "U", time=time)
    assert route_in_use(logic, "STS").start == logic.system.network.net_of[End("STS", terminal)]


@pytest.mark.parametrize(("failed", "terminal"), [((), "a"), (("U",), "b")])
def test_a_transfer_switch_leaves_a_first_input_that_is_too_small(failed, terminal):
    components = {"U": "utility", "V": ("utility", {"rating_kva": 100}), "G": "generator"}
    components |= {"A": "bus", "ATS": "transfer_switch", "L": ("load", {"demand_kva": 300})}
    design = design_of(components, "V-ATS.a G-ATS.b ATS.out-A U-A A-L")
    logic = logic_after(design, *failed, time=15)
    assert route_in_use(logic, "ATS").start == logic.system.network.net_of[End("ATS", terminal)]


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
    route = route_in_use(logic, "Q")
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
