"""The simulation beside the fault trees, on seeded random sites and on the sites of the manual."""

import math
from itertools import product

import pytest

from cutline.engine.fault_tree.failure_modes import failure_modes
from support.designs import case, parsed
from support.random_sites import random_mesh, random_site
from support.simulations import near, run

pytestmark = pytest.mark.slow

TIMED_FIELDS = (
    *("autonomy_h", "clear_s", "isolate_s", "tolerance_s", "demand_failure", "trip_failure"),
    *("running_failure_rate", "maintenance_per_year", "maintenance_h"),
)


def without_times(site):
    """With nothing that waits or runs out, a point's one fault tree gives its exact downtime."""
    site["settings"] |= {"switching_s": 0, "tolerance_s": 0}
    for part in site["components"]:
        for name in TIMED_FIELDS:
            part.pop(name, None)
        if "operate_s" in part or part["kind"] in ("generator", "transfer_switch", "static_switch"):
            part["operate_s"] = 0
        if "outage_classes" in part:
            del part["outage_classes"][1:]
    return site


def simulated(site, events):
    design = parsed(site)
    jobs = sum(c.maintenance_per_year or 0 for c in design.components)
    per_year = sum(mode.w for mode in failure_modes(design)) + 2 * jobs
    return run(design, max(30, min(1000, int(events / (per_year + 1)))))


@pytest.mark.parametrize("make", [random_site, random_mesh])
def test_without_times_the_downtime_is_that_of_the_exact_probability(make):
    compared = 0
    for seed in range(30):
        simulation = simulated(without_times(make(seed)), 5000)
        for tag, point in simulation.points.items():
            exact = simulation.analysis.points[tag].exact.probability * 8760
            if not exact:
                assert point.tally.count == 0, (seed, tag)
            elif point.tally.count >= 200:
                low, high = point.downtime_interval
                assert abs(point.downtime_h_per_year - exact) <= 1.25 * (high - low), (seed, tag)
                compared += 1
    assert compared >= 50


def test_with_every_rule_the_planned_downtime_agrees_and_the_sums_are_near():
    """A few long repairs decide the downtime of a short run, so its whole interval is allowed."""
    compared = 0
    with_shutdowns = 0
    for make, seed in product([random_site, random_mesh], range(30)):
        simulation = simulated(make(seed), 2000)
        if simulation.unlimited_stores or simulation.always_on:
            continue  # The cut sets do not make these assumptions.
        for tag, point in simulation.points.items():
            sums = simulation.analysis.points[tag]
            planned_h = sums.planned_downtime_h_per_year
            assert point.planned_downtime_h_per_year == pytest.approx(planned_h, rel=0.07), seed
            with_shutdowns += planned_h > 0
            if point.tally.count >= 100:
                low, high = point.downtime_interval
                assert 0.8 * low < sums.downtime_h_per_year < 1.35 * high, (seed, tag)
                compared += 1
    assert compared >= 100
    assert with_shutdowns >= 10


@pytest.mark.parametrize(
    ("name", "tag", "years"), [("rural-cell-site", "Radio", 250), ("clinic", "Ward", 300)]
)
def test_on_a_weak_grid_the_sums_are_near_the_simulated_downtime(name, tag, years):
    simulation = run(case(f"weak-grids/{name}"), years)
    summed = simulation.analysis.points[tag].downtime_h_per_year
    assert 0.8 < summed / simulation.points[tag].downtime_h_per_year < 1.35


def test_a_tank_and_a_battery_last_one_after_the_other():
    simulation = run(case("faults/tank-and-battery"), 200)
    assert near(simulation.points["IT"], 120 * math.exp(-2 / 2))
    summed = simulation.analysis.points["IT"].interruptions_per_year
    assert summed == pytest.approx(120 * math.exp(-1 / 2))
