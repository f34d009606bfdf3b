"""What if on real sites: sizes, shed loads, maintenance, stuck protection, groups and flywheels."""

import pytest

from cutline.engine.fault_tree.contingencies import Failure
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.model.design import End
from cutline.engine.studies.context import WorkerContext
from cutline.engine.studies.what_if.job import WhatIfJob
from support.designs import case, design_of

TIE = ("breaker", {"normally_open": True})


def moments_after(design, *stopped, **effects):
    failures = [Failure(tag, Effect.OPEN) for tag in stopped]
    failures += (Failure(tag, Effect(effect)) for tag, effect in effects.items())
    return WhatIfJob(design, tuple(failures)).run(WorkerContext(lambda _: None))


def test_a_shed_load_is_dark_on_a_live_board_and_is_not_called_failed():
    _, on_generators = moments_after(case("site/hospital"), "Grid1", "Grid2")
    assert on_generators.verdict == "Shed: Offices."
    assert End("Main") in on_generators.state.live
    assert End("Offices", "a") not in on_generators.state.live | on_generators.state.standby


def test_a_shed_load_that_is_cut_off_is_not_called_shed():
    last = moments_after(case("site/hospital"), "Grid1", "Grid2", "QOffices")[-1]
    assert last.verdict == "Without supply: Offices."


def test_a_shed_load_stays_on_its_battery_while_a_generator_carries_the_site():
    components = {"U": "utility", "G": "generator", "A": "bus", "UPS": ("ups", {"autonomy_h": 1})}
    design = design_of(components | {"L": ("load", {"shed": True})}, "U-A G-A A-UPS.in UPS.out-L")
    assert [(m.changes, m.verdict) for m in moments_after(design, "U")] == [
        ("", "On battery: L."),
        ("G has started", "On battery: L."),
        ("the battery of UPS is empty", "Shed: L."),
    ]


def test_a_load_is_shed_when_the_supply_that_is_left_is_too_small_for_it():
    grid = ("utility", {"rating_kva": 200})
    loads = {"L": ("load", {"demand_kva": 150}), "M": ("load", {"demand_kva": 150, "shed": True})}
    (moment,) = moments_after(
        design_of({"U": grid, "V": grid, "A": "bus"} | loads, "U-A V-A A-L A-M"), "U"
    )
    assert moment.verdict == "Shed: M."
    assert moment.notes == (
        "The supply from V is too small for A: 200 kVA, where 300 kVA is needed.",
    )


def test_a_small_inverter_does_not_stand_in_for_a_transfer_switch():
    moment = moments_after(case("faults/hospital"), "ATS1")[1]
    assert (moment.time_s, moment.changes, moment.without_supply) == (15, "", ("Wards",))
    assert moment.notes == (
        "The supply from Inverter1 is too small for ESS-DB: 50 kVA, where 273 kVA is needed.",
    )


def test_a_supply_that_is_too_small_is_named_only_where_it_is_missed():
    components = {"U": "utility", "G": ("generator", {"rating_kva": 200}), "Q": "breaker"}
    components |= {"ATS": "transfer_switch", "L": ("load", {"demand_kva": 300})}
    design = design_of(components, "U-ATS.a G-Q.in Q.out-ATS.b ATS.out-L")
    assert [moment.notes for moment in moments_after(design)] == [()]
    assert [moment.notes for moment in moments_after(design, "ATS")] == [()]
    assert moments_after(design, "U")[-1].notes == (
        "The supply from G is too small: 200 kVA, where 300 kVA is needed.",
    )


def test_a_busbar_that_is_short_of_units_says_so():
    components = {"R1": "utility", "R2": "utility", "L": "load"}
    design = design_of(
        components | {"A": ("bus", {"needs": 2, "of": ["R1", "R2"]})}, "R1-A R2-A A-L"
    )
    assert moments_after(design, "R1")[0].notes == ("A needs 2 units, and has only 1.",)


def test_a_stuck_fuse_widens_the_zone_until_the_switching_time():
    first, second = moments_after(case("site/stuck-fuses"), LateralA="fault", FA="failure to trip")
    assert (first.without_supply, first.clearing) == (("A", "B", "C", "D"), ("FA",))
    assert first.notes == (
        "FA lets the short circuit spread to Tee1, Tee2 and 2 more, until it is isolated by hand "
        "after 30 min.",
    )
    assert (second.time_s, second.without_supply, second.notes) == (1800, ("A",), ())
    assert second.changes == (
        "the short circuit that FA let pass is isolated by hand; supply is restored to B, C and D"
    )


def test_a_stuck_breaker_is_never_said_to_clear_the_fault():
    components = {"U": "utility", "A": "bus", "W": "cable", "L": "load", "M": "load"}
    components |= {"Incomer": ("breaker", {"clear_s": 0.5}), "Q": ("breaker", {"clear_s": 0.1})}
    design = design_of(components, "U-Incomer.in Incomer.out-A A-Q.in Q.out-W.in W.out-L A-M")
    moments = moments_after(design, W="fault", Q="failure to trip")
    assert [(m.time_s, m.state.operated) for m in moments] == [
        (0, set()),
        (0.5, {"Incomer"}),
        (900, {"Q"}),
    ]
    assert not any("Q clears" in moment.changes for moment in moments)


@pytest.mark.parametrize(
    ("effects", "note"),
    [
        ({}, "A failure to trip matters only together with a short circuit that Q must clear."),
        (
            {"LateralA": "fault", "FA": "failure to trip"},
            "A short circuit is followed through only one device that fails to trip, so it stops "
            "at Q.",
        ),
    ],
)
def test_a_failure_to_trip_that_does_nothing_says_why(effects, note):
    assert (
        moments_after(case("site/stuck-fuses"), Q="failure to trip", **effects)[0].notes[-1] == note
    )


def test_maintenance_has_no_fault_zone():
    components = {"U": "utility", "A": "bus", "W": "cable", "L": "load", "M": "load"}
    design = design_of(components, "U-A A-W.in W.out-L A-M")
    assert moments_after(design, W="fault")[0].without_supply == ("L", "M")
    assert moments_after(design, W="maintenance")[0].without_supply == ("L",)


def test_a_job_is_set_against_the_switching_and_the_battery():
    job = ("breaker", {"maintenance_per_year": 1, "maintenance_h": 2})
    components = {"U": "utility", "Q": job, "A": "bus", "L": "load"}
    wires = "U-Q.in Q.out-A A-L "
    tied = design_of(components | {"V": "utility", "T": TIE}, wires + "V-T.in T.out-A")
    assert moments_after(tied, Q="maintenance")[0].notes == (
        "If the switching is done before the job, there is no gap for L.",
    )
    backed = design_of(components | {"B": ("battery", {"autonomy_h": 4})}, wires + "B-A")
    assert [moment.notes for moment in moments_after(backed, Q="maintenance")] == [
        (),
        ("The job on Q takes 2 h, so this moment comes only if it overruns.",),
    ]


@pytest.mark.parametrize(
    ("tolerance_s", "note"),
    [
        (7199, "The job takes 2 h, and needs a planned shutdown of L."),
        (7200, "The job takes 2 h, which L can ride through."),
    ],
)
def test_a_job_alone_is_a_planned_shutdown_or_is_ridden_through(tolerance_s, note):
    job = ("breaker", {"maintenance_per_year": 1, "maintenance_h": 2})
    components = {"U": "utility", "Q": job, "L": ("load", {"tolerance_s": tolerance_s})}
    (moment,) = moments_after(design_of(components, "U-Q.in Q.out-L"), Q="maintenance")
    assert moment.notes == (note,)


def test_a_service_needs_only_one_of_its_chillers():
    design = case("site/hospital")
    (one_lost,) = moments_after(design, "Chiller1")
    assert one_lost.verdict == (
        "Without supply: Chiller1. Groups still supplied: Cooling and Service."
    )
    assert one_lost.notes == ("For Chiller1, the gap counts only if it lasts over 20 min.",)
    (both_lost,) = moments_after(design, "Chiller1", "Chiller2")
    assert both_lost.groups_without_supply == ("Cooling", "Service")


def test_a_group_rides_through_what_each_of_its_members_does():
    first = moments_after(case("site/hospital"), OfficeCable="fault", QOffices="failure to trip")[0]
    assert (first.riding_through, first.groups_without_supply) == (("Chiller1", "Chiller2"), ())


def test_a_load_without_a_lasting_supply_is_named():
    first, second = moments_after(case("faults/no-lasting-supply"))
    assert (first.verdict, second.verdict) == ("On battery: IT1.", "Without supply: IT1.")
    assert first.notes == ("IT1 has no lasting supply, even with nothing failed.",)


def test_a_flywheel_is_called_a_flywheel():
    assert [(m.changes, m.verdict) for m in moments_after(case("faults/flywheel"), "Grid")] == [
        ("", "On flywheel: IT."),
        ("the flywheel of U has run down", "Without supply: IT."),
        ("G has started; supply is restored to IT", "Every load is supplied."),
        ("G runs out of fuel", "Without supply: IT."),
    ]


@pytest.mark.parametrize(
    ("supply", "wires"),
    [(("rotary_ups", {}), "U-S.in S.out-L"), (("generator", {"standby": False}), "U-L S-L")],
)
def test_an_engine_that_needs_no_call_runs_out_of_fuel(supply, wires):
    kind, fields = supply
    design = design_of(
        {"U": "utility", "S": (kind, fields | {"autonomy_h": 8}), "L": "load"}, wires
    )
    assert moments_after(design, "U")[-1].changes == "S runs out of fuel"
