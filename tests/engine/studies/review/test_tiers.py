"""The Tier tests, on small designs whose outcome is plain to see."""

import pytest

from cutline.engine.studies.context import WorkerContext
from cutline.engine.studies.review.counter_examples import describe_interruption, describe_overload
from cutline.engine.studies.review.tier_cases import Cause, TierCase
from cutline.engine.studies.review.tiers import run_tier_tests
from cutline.engine.studies.what_if.job import WhatIfJob
from support.designs import case, design_of, example

IT = ("load", {"critical": True, "tolerance_s": 0.02, "demand_kva": 400})
UPS = ("ups", {"autonomy_h": 0.2})


def two_sides(changes=None, wires="", **rest):
    """2N: on each side a utility and a generator, a main bus and a UPS."""
    components = {"IT": IT}
    for s in "AB":
        components |= {f"U{s}": "utility", f"G{s}": "generator", f"Main{s}": "bus", f"UPS{s}": UPS}
        wires += f" U{s}-Main{s} G{s}-Main{s} Main{s}-UPS{s}.in UPS{s}.out-IT.{s.lower()}"
    return design_of(components | (changes or {}), wires, **rest)


def outcome(design):
    tiers = run_tier_tests(design)
    return tiers.reached, sorted(name for blocker in tiers.blockers for name in blocker.names)


def test_two_separate_sides_pass_all_and_what_was_not_checked_is_said():
    tiers = run_tier_tests(two_sides({"GA": ("generator", {"autonomy_h": 1})}))
    assert (tiers.reached, tiers.blockers) == (4, ())
    assert "No rooms are given, so compartments were not checked." in tiers.not_checked
    assert "No rating is given for GA, GB, UPSA and UPSB." in tiers.not_checked


def test_without_a_generator_or_without_a_battery_no_test_is_passed():
    assert outcome(case("two-n")) == (0, ["GridA", "GridB"])
    assert outcome(two_sides({"UPSA": "ups", "UPSB": "ups"})) == (0, ["UA", "UB"])


def test_a_bypass_is_no_spare():
    components = {
        "U": "utility",
        "G": ("generator", {"units": 2, "needs": 1}),
        "Main": "bus",
        "Out": "bus",
    }
    components |= {"UPS": UPS, "By": "static_switch", "IT": IT}
    wires = "U-Main G-Main Main-UPS.in Main-By.in UPS.out-Out By.out-Out Out-IT"
    assert outcome(design_of(components, wires)) == (1, ["UPS"])


def test_a_lone_tie_blocks_test_iii_unless_it_can_be_racked_out():
    wires = "MainA-Tie.in Tie.out-MainB"
    tiers = run_tier_tests(two_sides({"Tie": ("breaker", {"normally_open": True})}, wires))
    assert [blocker.counter_example for blocker in tiers.blockers] == [
        "If Tie is isolated for work during a grid outage, IT loses supply. "
        "The interruption starts after 12 min. The busbars MainA and MainB are de-energised."
    ]
    # Racking out is done by hand, so it is no help in Test IV.
    drawn_out = {"Tie": ("breaker", {"normally_open": True, "isolate_s": 60})}
    assert outcome(two_sides(drawn_out, wires)) == (3, ["Tie"])


def test_manual_switching_serves_test_iii_but_not_iv():
    def behind_a_switch(seconds):
        components = {"IT": ("load", {"critical": True})}
        components |= {"Q": ("breaker", {"normally_open": True, "operate_s": seconds})}
        for s in "AB":
            components |= {
                f"G{s}": ("generator", {"standby": False, "units": 2, "needs": 1}),
                f"Main{s}": "bus",
            }
        return design_of(components, "GA-MainA GB-MainB MainA-IT.a MainB-Q.in Q.out-IT.b")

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
    def generators_of(kva):
        return two_sides({f"G{s}": ("generator", {"rating_kva": kva}) for s in "AB"})

    assert outcome(generators_of(400))[0] == 4
    assert outcome(generators_of(250)) == (1, ["GA", "GB", "UPSA", "UPSB"])
    assert outcome(generators_of(150)) == (0, ["GA", "GB"])


def test_no_critical_load_is_not_a_pass():
    tiers = run_tier_tests(case("bridge"))
    assert (tiers.reached, tiers.name) == (0, "not checked")


@pytest.mark.parametrize(
    "design", [example("douala"), example("radial"), case("cell-site")], ids=range(3)
)
def test_each_counter_example_shows_its_loads_out_on_the_drawing(design):
    blockers = run_tier_tests(design).blockers
    assert blockers
    for blocker in blockers:
        moments = WhatIfJob(design, blocker.failures, blocker.assumption).run(
            WorkerContext(lambda _: None)
        )
        shown = [moment for moment in moments if moment.time_s <= blocker.time_s][-1]
        assert set(blocker.loads) <= set(shown.without_supply)


def test_a_bypass_does_not_hide_a_ups_that_is_too_small_on_battery():
    small = {f"UPS{s}": ("ups", UPS[1] | {"rating_kva": 250}) for s in "AB"}
    bypasses = {f"By{s}": "static_switch" for s in "AB"}
    wires = "MainA-ByA.in ByA.out-IT.a MainB-ByB.in ByB.out-IT.b"
    assert outcome(two_sides(small | bypasses, wires)) == (1, ["UPSA", "UPSB"])


def test_a_flywheel_is_no_engine():
    def rotary(hours):
        components = {"U": "utility", "R": ("rotary_ups", {"autonomy_h": hours}), "IT": IT}
        return design_of(components, "U-R.in R.out-IT")

    assert [outcome(rotary(hours))[0] for hours in (0.004, 8, None)] == [0, 1, 1]


def test_standby_generators_do_not_hide_an_overload_in_normal_operation():
    small = {f"U{s}": ("utility", {"rating_kva": 50}) for s in "AB"}
    assert outcome(two_sides(small)) == (3, ["UA", "UB"])


def test_a_counter_example_names_the_case_and_what_is_lost():
    components = {
        "U": "utility",
        "G1": "generator",
        "Main": "bus",
        "L": ("load", {"critical": True}),
    }
    (blocker,) = run_tier_tests(design_of(components, "U-Main G1-Main Main-L")).blockers
    assert blocker.counter_example == "If G1 is unavailable during a grid outage, L loses supply."


@pytest.mark.parametrize("cause", Cause)
@pytest.mark.parametrize("is_grid_outage", [False, True])
def test_every_cause_has_its_sentences(cause, is_grid_outage):
    tier_case = TierCase(cause, "X", ())
    lost = describe_interruption(tier_case, ["A", "B"], is_grid_outage=is_grid_outage)
    overloaded = describe_overload(tier_case, ["A", "B"], is_grid_outage=is_grid_outage)
    assert lost.endswith(", A and B lose supply.")
    assert overloaded.endswith(", the supply to A and B is overloaded.")
    assert ("grid outage" in lost, "grid outage" in overloaded) == (is_grid_outage, is_grid_outage)


def one_side(generator, **loads):
    components = {"U": "utility", "G": ("generator", generator), "Main": "bus", "UPS": UPS}
    wires = "U-Main G-Main Main-UPS.in UPS.out-IT" + "".join(f" Main-{tag}" for tag in loads)
    others = {tag: ("load", fields) for tag, fields in loads.items()}
    return design_of(components | {"IT": IT} | others, wires)


def test_a_counter_example_says_when_size_is_the_reason():
    design = one_side({"rating_kva": 500}, Offices={"demand_kva": 400})
    (blocker,) = run_tier_tests(design).blockers
    assert (blocker.names, blocker.time_s) == (("G",), 720)
    assert blocker.counter_example == (
        "During a grid outage, IT loses supply. The interruption starts after 12 min. "
        "The supply that is left is too small. "
        "G must carry 800 kVA, which is 300 kVA (60%) over its rating of 500 kVA."
    )


def test_a_shed_load_is_left_out_during_a_grid_outage():
    design = one_side({"rating_kva": 500}, Offices={"demand_kva": 400, "shed": True})
    assert outcome(design) == (1, ["G", "UPS"])
    assert all("small" not in b.counter_example for b in run_tier_tests(design).blockers)


def test_a_shed_load_counts_while_the_utilities_are_on():
    def with_offices(kva):
        changes = {f"U{s}": ("utility", {"rating_kva": 500}) for s in "AB"}
        changes["Offices"] = ("load", {"demand_kva": kva, "shed": True})
        return two_sides(changes, "MainA-Offices")

    assert outcome(with_offices(100)) == (4, [])
    # Without UPSB, UA alone must carry 600 kVA until GA has started.
    assert outcome(with_offices(200)) == (3, ["UPSB"])


def test_a_critical_load_that_is_shed_is_left_out_and_named():
    tiers = run_tier_tests(one_side({}, Lift={"critical": True, "shed": True}))
    assert tiers.by_load == {"IT": 1}
    assert tiers.not_checked[0] == "Lift is critical but shed, so the Tier tests leave it out."


def test_a_load_without_lasting_supply_passes_nothing_and_the_grid_is_not_blamed():
    components = {"U": "utility", "G": "generator", "Main": "bus", "UPS": UPS, "IT": IT}
    tiers = run_tier_tests(design_of(components, "U-Main G-Main UPS.out-IT"))
    assert tiers.by_load == {"IT": 0}
    assert [(blocker.names, blocker.counter_example) for blocker in tiers.blockers] == [
        (("IT",), "IT has no lasting supply, even when nothing has failed.")
    ]


def test_maintenance_and_failures_to_trip_are_no_failures_of_test_iv():
    job = {"maintenance_per_year": 4, "maintenance_h": 8}
    changes = {"Q": ("breaker", {"trip_failure": 0.5, **job}), "Spare": "load"}
    changes["IT"] = ("load", IT[1] | job)
    assert outcome(two_sides(changes, "MainA-Q.in Q.out-Spare")) == (4, [])


def test_size_is_named_where_two_sets_are_enough_only_together():
    components = {
        "U": "utility",
        "Main": "bus",
        "L": ("load", {"critical": True, "demand_kva": 400}),
    }
    components |= {tag: ("generator", {"rating_kva": 250}) for tag in ("G1", "G2")}
    blocker, _ = run_tier_tests(design_of(components, "U-Main G1-Main G2-Main Main-L")).blockers
    assert blocker.counter_example == (
        "If G1 is unavailable during a grid outage, L loses supply. "
        "The supply that is left is too small. "
        "G2 must carry 400 kVA, which is 150 kVA (60%) over its rating of 250 kVA."
    )
