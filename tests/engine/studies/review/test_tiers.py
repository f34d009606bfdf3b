"""The Tier tests on small designs whose outcome can be seen, and trials against single states."""

import pytest

from cutline.engine.fault_tree.contingencies import Contingencies, single_failures, utilities_off
from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.studies.context import WorkerContext
from cutline.engine.studies.review.tiers import tiers_of
from cutline.engine.studies.what_if.job import WhatIfJob
from support.designs import case, design_of, example, parsed
from support.random_designs import random_design

IT = ("load", {"critical": True, "tolerance_s": 0.02, "demand_kva": 400})
UPS = ("ups", {"autonomy_h": 0.2})


def two_sides(changes=None, wires="", **rest):
    """2N: on each side a utility and a generator, a main bus and a UPS."""
    parts = {"IT": IT}
    for s in "AB":
        parts |= {f"U{s}": "utility", f"G{s}": "generator", f"Main{s}": "bus", f"UPS{s}": UPS}
        wires += f" U{s}-Main{s} G{s}-Main{s} Main{s}-UPS{s}.in UPS{s}.out-IT.{s.lower()}"
    return design_of(parts | (changes or {}), wires, **rest)


def outcome(design):
    tiers = tiers_of(design)
    return tiers.reached, sorted(name for blocker in tiers.blockers for name in blocker.names)


def test_two_separate_sides_pass_all_and_what_was_not_checked_is_said():
    tiers = tiers_of(two_sides({"GA": ("generator", {"autonomy_h": 1})}))
    assert (tiers.reached, tiers.blockers) == (4, ())
    assert "Compartments: no rooms are given." in tiers.not_checked
    assert "GA, GB, UPSA and UPSB: no rating." in tiers.not_checked


def test_without_a_generator_or_without_a_battery_no_test_is_passed():
    assert outcome(case("two-n")) == (0, ["GridA", "GridB"])
    assert outcome(two_sides({"UPSA": "ups", "UPSB": "ups"})) == (0, ["UA", "UB"])


def test_a_bypass_is_no_spare():
    parts = {
        "U": "utility",
        "G": ("generator", {"units": 2, "needs": 1}),
        "Main": "bus",
        "Out": "bus",
    }
    parts |= {"UPS": UPS, "By": "static_switch", "IT": IT}
    wires = "U-Main G-Main Main-UPS.in Main-By.in UPS.out-Out By.out-Out Out-IT"
    assert outcome(design_of(parts, wires)) == (1, ["UPS"])


def test_a_lone_tie_blocks_test_iii_unless_it_can_be_racked_out():
    wires = "MainA-Tie.in Tie.out-MainB"
    tiers = tiers_of(two_sides({"Tie": ("breaker", {"normally_open": True})}, wires))
    assert [blocker.words for blocker in tiers.blockers] == [
        "Isolating Tie, with the utilities off, takes out MainA and MainB, "
        "and cuts IT after 12 min."
    ]
    # Racking out is done by hand, so it is no help in Test IV.
    drawn_out = {"Tie": ("breaker", {"normally_open": True, "isolate_s": 60})}
    assert outcome(two_sides(drawn_out, wires)) == (3, ["Tie"])


def test_manual_switching_serves_test_iii_but_not_iv():
    def behind_a_switch(seconds):
        parts = {"IT": ("load", {"critical": True})}
        parts |= {"Q": ("breaker", {"normally_open": True, "operate_s": seconds})}
        for s in "AB":
            parts |= {
                f"G{s}": ("generator", {"standby": False, "units": 2, "needs": 1}),
                f"Main{s}": "bus",
            }
        return design_of(parts, "GA-MainA GB-MainB MainA-IT.a MainB-Q.in Q.out-IT.b")

    assert outcome(behind_a_switch(None)) == (3, ["MainA"])
    assert outcome(behind_a_switch(10)) == (4, [])


def test_a_shared_room_or_common_cause_blocks_test_iv_but_not_the_load_s_own_room():
    def in_room(room):
        return {f"UPS{s}": ("ups", UPS[1] | {"room": room}) for s in "AB"}

    own = {"IT": ("load", IT[1] | {"room": "Hall"})}
    assert outcome(two_sides(in_room("UPS room") | own)) == (3, ["UPS room"])
    assert outcome(two_sides(in_room("Hall") | own)) == (4, [])
    fuel = [{"id": "Fuel", "members": ["GA", "GB"], "beta": 0.1}]
    assert outcome(two_sides(common_causes=fuel)) == (3, ["Fuel"])


def test_the_tests_hold_within_ratings():
    def sets_of(kva):
        return two_sides({f"G{s}": ("generator", {"rating_kva": kva}) for s in "AB"})

    assert outcome(sets_of(400))[0] == 4
    assert outcome(sets_of(250)) == (1, ["GA", "GB", "UPSA", "UPSB"])
    assert outcome(sets_of(150)) == (0, ["GA", "GB"])


def test_no_critical_load_is_not_a_pass():
    tiers = tiers_of(case("bridge"))
    assert (tiers.reached, tiers.name) == (0, "not checked")


@pytest.mark.parametrize(
    "design", [example("douala"), example("radial"), case("cell-site")], ids=range(3)
)
def test_each_counter_example_shows_its_loads_out_on_the_drawing(design):
    blockers = tiers_of(design).blockers
    assert blockers
    for blocker in blockers:
        moments = WhatIfJob(design, blocker.failures, blocker.rules).run(
            WorkerContext(lambda _: None)
        )
        shown = [moment for moment in moments if moment.time_s <= blocker.time_s][-1]
        assert set(blocker.loads) <= set(shown.dark)


@pytest.mark.parametrize("seed", range(40))
def test_all_cases_at_once_are_each_case_alone(seed):
    design = parsed(random_design(seed))
    plant, given = PowerSystem(design), utilities_off(design)[: seed % 2]
    trial = Contingencies(plant, given, [(failure,) for failure in single_failures(design)])
    for number, failures in enumerate(trial.cases):
        alone = plant.with_modes([mode for f in (*given, *failures) for mode in f.modes])
        for together in trial.phases:
            phase = after_failure(alone, range(len(alone.modes)), together.time)
            for net in list(plant.network.feeds):
                lost = trial.mask(together.net_lost(net)) >> number & 1
                assert lost == (phase.net_lost(net) == TRUE)


def test_a_bypass_does_not_hide_a_ups_that_is_too_small_on_battery():
    small = {f"UPS{s}": ("ups", UPS[1] | {"rating_kva": 250}) for s in "AB"}
    bypasses = {f"By{s}": "static_switch" for s in "AB"}
    wires = "MainA-ByA.in ByA.out-IT.a MainB-ByB.in ByB.out-IT.b"
    assert outcome(two_sides(small | bypasses, wires)) == (1, ["UPSA", "UPSB"])


def test_a_flywheel_is_no_engine():
    def rotary(hours):
        parts = {"U": "utility", "R": ("rotary_ups", {"autonomy_h": hours}), "IT": IT}
        return design_of(parts, "U-R.in R.out-IT")

    assert [outcome(rotary(hours))[0] for hours in (0.004, 8, None)] == [0, 1, 1]


def test_standby_sets_do_not_hide_an_overload_in_normal_operation():
    small = {f"U{s}": ("utility", {"rating_kva": 50}) for s in "AB"}
    assert outcome(two_sides(small)) == (3, ["UA", "UB"])
