"""Maintenance as jobs in time, against results that are worked by hand."""

import json
import math

import pytest

from cutline.engine.studies.simulation.wording import simulation_section
from support.designs import case, design_of, pdf_pages, report
from support.large_designs import CASES
from support.simulations import near, run

SERVER = ("load", {"tolerance_s": 0})


def job(per_year, hours):
    return {"maintenance_per_year": per_year, "maintenance_h": hours}


def during_a_job(rate_h, repair_h, job_h):
    """The interruptions and the downtime from one other supply, which works as the job begins."""
    both = rate_h + 1 / repair_h
    downtime_h = rate_h / both * (job_h - (1 - math.exp(-both * job_h)) / both)
    return rate_h * (job_h - downtime_h), downtime_h


def unplanned_and_planned(point):
    return point.tally.count, pytest.approx(point.planned_downtime_h_per_year, rel=0.02)


@pytest.mark.parametrize("ups", [{}, {"autonomy_h": 0.0001}])
def test_a_job_on_the_generator_waits_for_the_grid_and_has_a_fixed_length(ups):
    """The grid is off half the time, and yet every job is done. A battery hides no cut."""
    components = {
        "Grid": ("utility", {"outages_per_year": 438, "repair_h": 10}),
        "G": ("generator", {"operate_s": 0, **job(100, 6)}),
        "UPS": ("ups", ups),
        "IT": SERVER,
    }
    simulation = run(design_of(components, "Grid-UPS.in G-UPS.in UPS.out-IT.a"), 100)
    interruptions, downtime_h = during_a_job(1 / 10, 10, 6)
    assert near(simulation.points["IT"], 100 * interruptions, 100 * downtime_h)
    assert simulation.points["IT"].planned_downtime_h_per_year == 0
    assert simulation.maintenance_done > 0.999


def test_jobs_are_done_one_at_a_time_and_on_each_unit_of_a_bank():
    bank = ("rectifier", {"units": 3, "needs": 2, **job(20, 100)})
    whole = ("rectifier", {"units": 2, "needs": 2, **job(5, 3)})
    components = {"Grid": "utility", "R": bank, "IT": SERVER, "Whole": whole, "Radio": SERVER}
    wires = "Grid-R.in R.out-IT.a Grid-Whole.in Whole.out-Radio.a"
    points = run(design_of(components, wires), 30).points
    assert unplanned_and_planned(points["IT"]) == (0, 0)
    assert unplanned_and_planned(points["Radio"]) == (0, 2 * 5 * 3)


def test_a_planned_shutdown_is_counted_apart():
    """The outages that fall in the tenth of the year that is shut down are not seen."""
    components = {
        "Grid": ("utility", {"outages_per_year": 400, "repair_h": 0.1}),
        "Q": ("breaker", job(10, 87.6)),
        "IT": SERVER,
    }
    point = run(design_of(components, "Grid-Q.in Q.out-IT.a"), 60).points["IT"]
    assert near(point, 360, 36)
    assert point.planned_downtime_h_per_year == pytest.approx(876, rel=0.005)


def behind_a_manual_changeover(hours, tolerance_s=0, **generator):
    components = {
        "Grid": "utility",
        "T": ("transformer", job(12, hours)),
        "G": ("generator", generator),
        "Changeover": ("transfer_switch", {"operate_s": 900}),
        "IT": ("load", {"tolerance_s": tolerance_s}),
    }
    return design_of(components, "Grid-T.in T.out-Changeover.a G-Changeover.b Changeover.out-IT.a")


@pytest.mark.parametrize(
    ("hours", "fields", "planned_h"),
    [
        (4, {"demand_failure": 0.5, "repair_h": 1}, 0),  # The switching is done beforehand.
        (0.25, {}, 3),  # The job is over when the switching would be.
        (0.25, {"tolerance_s": 900}, 0),
        (4, {"autonomy_h": 4}, 0),
        (4, {"autonomy_h": 3.9}, 48),
    ],
)
def test_a_job_alone_never_interrupts(hours, fields, planned_h):
    simulation = run(behind_a_manual_changeover(hours, **fields), 20)
    assert unplanned_and_planned(simulation.points["IT"]) == (0, planned_h)
    assert simulation.analysis.points["IT"].planned_downtime_h_per_year == pytest.approx(planned_h)


def test_a_generator_can_fail_while_it_runs_for_a_job():
    design = behind_a_manual_changeover(48, running_failure_rate=0.02, repair_h=5)
    interruptions, downtime_h = during_a_job(0.02, 5, 48)
    assert near(run(design, 800).points["IT"], 12 * interruptions, 12 * downtime_h)


def test_a_job_that_a_tank_and_then_a_battery_carry_needs_no_shutdown():
    components = {
        **{"Grid": ("utility", job(12, 1.5)), "G": ("generator", {"autonomy_h": 1})},
        **{"ATS": "transfer_switch", "UPS": ("ups", {"autonomy_h": 1}), "IT": SERVER},
    }
    design = design_of(components, "Grid-ATS.a G-ATS.b ATS.out-UPS.in UPS.out-IT.a")
    assert unplanned_and_planned(run(design, 20).points["IT"]) == (0, 0)


def test_a_job_waits_until_the_battery_can_carry_it():
    """Each job takes three quarters of the charge, which then takes 30 h to return."""
    ups = ("ups", {"autonomy_h": 4, "recharge_h": 40})
    components = {"Grid": ("utility", job(200, 3)), "UPS": ups, "IT": SERVER}
    simulation = run(design_of(components, "Grid-UPS.in UPS.out-IT.a"), 5)
    assert unplanned_and_planned(simulation.points["IT"]) == (0, 0)
    assert simulation.maintenance_done > 0.99


def test_a_shutdown_of_one_member_leaves_its_group_to_the_other():
    components = {
        "Grid": "utility",
        "A": ("load", job(50, 20)),
        "B": ("load", {"failure_rate": 87.6, "repair_h": 10, "tolerance_s": 0}),
    }
    groups = [
        {"id": "Either", "members": ["A", "B"], "needs": 1},
        {"id": "Both", "members": ["A", "Either"]},
    ]
    points = run(design_of(components, "Grid-A.a Grid-B.a", groups=groups), 600).points
    interruptions, downtime_h = during_a_job(0.01, 10, 20)
    assert near(points["Either"], 50 * interruptions, 50 * downtime_h)
    assert points["Either"].planned_downtime_h_per_year == 0
    assert unplanned_and_planned(points["A"]) == (0, 1000)
    assert unplanned_and_planned(points["Both"]) == (0, 1000)


def test_jobs_that_do_not_fit_in_a_year_are_reported():
    line = ("cable", job(10, 876 * 0.99))
    design = design_of(
        {"Grid": "utility", "A": line, "B": line, "IT": SERVER},
        "Grid-A.in Grid-B.in A.out-IT.a B.out-IT.b",
    )
    simulation = run(design, 50)
    assert simulation.maintenance_done == pytest.approx(0.5, abs=0.02)
    assert "of the maintenance could be done" in simulation_section(simulation, ["IT"]).lead


def test_the_command_gives_the_planned_downtime(cli):
    call = ("simulate", str(CASES / "site/serviced-lines.cutline"), "--years", "100")
    found = json.loads(cli(*call, "--json")[1])
    works, station = found["points"]["Works"], found["points"]["Station"]
    assert works["planned_downtime_h_per_year"] == pytest.approx(2)
    assert works["analytic"]["planned_downtime_h_per_year"] == pytest.approx(2)
    assert (station["planned_downtime_h_per_year"], found["maintenance_done"]) == (0, 1)
    text = " ".join(cli(*call, "--point", "Works")[1].split())
    assert "Planned shutdowns add 2 h a year." in text
    assert "Planned, h a year" in text
    assert "Planned" not in cli(*call, "--point", "Station")[1]


@pytest.mark.slow
def test_the_chapter_gives_the_planned_downtime():
    pdf = report(case("site/serviced-lines"), "Works", also=("simulation",))
    chapter = " ".join(pdf_pages(pdf)).partition("The same design was followed")[2]
    assert "Maintenance jobs are done one at a time." in chapter
    assert "Planned shutdowns add 2 h a year." in chapter
