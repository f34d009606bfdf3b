"""The moments of a What if agree with the fault trees, and say what happens."""

import pytest

from cutline.engine.fault_tree.contingencies import Failure
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.model.design import End
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.context import WorkerContext
from cutline.engine.studies.what_if.failures import usual_ways_to_fail
from cutline.engine.studies.what_if.job import WhatIfJob
from support.designs import case, design_of, example, parsed
from support.random_designs import random_design


def moments_after(design, *failures):
    supposed = (f if isinstance(f, Failure) else usual_ways_to_fail(design, f)[0] for f in failures)
    return WhatIfJob(design, tuple(supposed)).run(WorkerContext(lambda _: None))


def test_nothing_failed_is_the_normal_state():
    design = example("douala")
    (moment,) = moments_after(design)
    assert moment.state == DesignSolver(design).normal_state()
    assert moment.verdict == "Every load is supplied."


def test_the_grid_fails_and_the_generators_take_over_from_the_batteries():
    first, second = moments_after(example("douala"), "UtilityA", "UtilityB")
    assert (first.on_battery, first.without_supply) == (("Row1", "Row2"), ())
    assert "CoolingA1" in first.riding_through
    assert End("GenBus") in first.state.standby
    assert (second.time_s, second.on_battery, second.riding_through) == (15, (), ())
    assert second.changes.startswith("G1, G2 and G3 have started; ")
    assert End("GenBus") in second.state.live


def test_a_cell_site_runs_through_its_fuel_and_then_its_battery():
    design = design_of(
        {
            "Grid": "utility",
            "G": ("generator", {"autonomy_h": 2}),
            "ATS": "transfer_switch",
            "R": "rectifier",
            "DC": "bus",
            "Cells": ("battery", {"autonomy_h": 4}),
            "Radio": "load",
        },
        "Grid-ATS.a G-ATS.b ATS.out-R.in R.out-DC Cells-DC DC-Radio",
    )
    assert [(m.time_s, m.changes, m.verdict) for m in moments_after(design, "Grid")] == [
        (0, "", "On battery: Radio."),
        (15, "G has started; ATS transfers", "Every load is supplied."),
        (7200, "G runs out of fuel", "On battery: Radio."),
        (14400, "the battery of Cells is empty", "Without supply: Radio."),
    ]


def test_a_slow_breaker_clears_and_a_tie_closes_only_where_it_is_needed():
    components = {"U": "utility", "V": "utility", "A": "bus", "B": "bus", "W": "cable", "L": "load"}
    components |= {"Q": ("breaker", {"clear_s": 0.1}), "Tie": ("breaker", {"normally_open": True})}
    design = design_of(
        components | {"M": "load"}, "U-A V-B A-Tie.in Tie.out-B A-Q.in Q.out-W.in W.out-L A-M"
    )
    assert [
        (m.changes, m.without_supply, m.riding_through) for m in moments_after(design, "W")
    ] == [
        ("", ("L",), ("M",)),
        ("Q clears the fault", ("L",), ()),
    ]
    assert [(m.time_s, m.changes, m.without_supply) for m in moments_after(design, "U")] == [
        (0, "", ("L", "M")),
        (900, "Tie is closed; supply is restored to L and M", ()),
    ]


def test_a_bank_loses_its_units_one_by_one():
    design = case("cell-site")
    ways = usual_ways_to_fail(design, "Rectifiers")
    assert [moments_after(design, way)[-1].without_supply for way in ways] == [(), ("Radio",)]


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.slow
def test_each_cut_set_interrupts_its_load_for_just_its_intervals(seed):
    design = parsed(random_design(seed))
    solver = DesignSolver(design)
    loads = [c.id for c in design.components if c.kind == "load"]
    for tag, detail in solver.analysis(loads, loads).details.items():
        for row in detail.cut_sets.rows[:6]:
            modes = [solver.system.modes[solver.trees.representative_modes[n]] for n in row.events]
            if any(mode.unit for mode in modes):
                continue  # A what-if counts a bank's units, and does not name them.
            moments = moments_after(design, *(Failure(m.owner, Effect(m.effect)) for m in modes))
            for time in solver.system.times:
                moment = [m for m in moments if m.time_s <= time][-1]
                assert (tag in moment.without_supply) == any(
                    a <= time < b for a, b in row.outage_intervals
                )


def test_one_lost_incomer_closes_one_tie_and_parallels_nothing():
    assert moments_after(example("douala"), "UtilityA")[-1].state.operated == {"MainTie"}


def test_a_transfer_switch_stays_on_a_ups_that_is_on_battery():
    assert all(
        "STS" not in moment.state.operated for moment in moments_after(case("two-n"), "GridA")
    )


def test_an_unused_battery_makes_no_step_and_is_explained_when_it_is_missed():
    assert len(moments_after(case("cell-site"))) == 1
    moments = moments_after(case("cell-site"), "Grid")
    assert [moment.time_s for moment in moments] == [0, 15, 24 * 3600]
    assert "the battery of Battery is taken as empty" in moments[-1].changes
