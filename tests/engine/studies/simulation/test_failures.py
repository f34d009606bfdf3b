"""Outage classes, call-out, running failures and stuck protection, against exact results."""

import math

import numpy as np
import pytest

from support.designs import case, design_of
from support.simulations import near, run

SERVER = ("load", {"tolerance_s": 0})
# The grid is off for 41% of the year, so classes that overlapped would lose many hours.
CLASSES = [{"outages_per_year": 300, "repair_h": 4}, {"outages_per_year": 40, "repair_h": 60}]


@pytest.mark.parametrize("fault_share", [0, 0.4])
def test_a_utility_shows_the_count_and_the_hours_of_each_class(fault_share):
    grid = ("utility", {"outage_classes": CLASSES, "fault_share": fault_share})
    components = {"Grid": grid, "IT": SERVER, "Store": ("load", {"tolerance_s": 24 * 3600})}
    points = run(design_of(components, "Grid-IT.a Grid-Store.a"), 150).points
    assert near(points["IT"], 340, 3600)
    short, long = 300 * math.exp(-24 / 4), 40 * math.exp(-24 / 60)
    assert near(points["Store"], short + long, short * (24 + 4) + long * (24 + 60))


def test_classes_that_two_utilities_share_keep_their_count_and_hours():
    grid = ("utility", {"outage_classes": CLASSES})
    design = design_of(
        {"A": grid, "B": grid, "IT": SERVER},
        "A-IT.a B-IT.b",
        common_causes=[{"id": "Substation", "members": ["A", "B"], "beta": 1}],
    )
    assert near(run(design, 100).points["IT"], 340, 3600)


def test_a_log_stands_for_all_the_classes_together():
    """A quarter of its outages are long. Their mean is 3600 / 340 h, as that of the classes is."""
    log = {"log_days": 12, "logged_s": [600, 600, 600, 27_000]}
    grid = ("utility", {"outage_classes": CLASSES, **log})
    design = design_of({"Grid": grid, "IT": ("load", {"tolerance_s": 20 * 3600})}, "Grid-IT.a")
    assert near(run(design, 100, outage_times="log").points["IT"], 85, 3600 * 27_000 / 28_800)


def test_the_call_out_lengthens_every_repair_but_that_of_the_grid():
    components = {
        "Grid": ("utility", {"outages_per_year": 50, "repair_h": 2}),
        "OnGrid": SERVER,
        "Firm": "utility",
        "Pump": ("load", {"failure_rate": 50, "repair_h": 2}),
        "G": ("generator", {"standby": False, "running_failure_rate": 0.01, "repair_h": 2}),
        "OnG": SERVER,
    }
    design = design_of(components, "Grid-OnGrid.a Firm-Pump.a G-OnG.a", settings={"call_out_h": 10})
    points = run(design, 150).points
    assert near(points["OnGrid"], 50, 100)
    assert near(points["Pump"], downtime_h=8760 * 600 / (8760 + 600))
    assert near(points["OnG"], 8760 / (100 + 12), 8760 * 12 / (100 + 12))


def test_a_generator_fails_only_while_it_runs():
    """The chain's states are: all well, grid off, both off, and the generator alone off."""
    lost, back, fails, repaired = 200 / (8760 - 200 * 6), 1 / 6, 0.02, 1 / 20
    rates = np.array(
        [[0, lost, 0, 0], [back, 0, fails, 0], [0, repaired, 0, back], [repaired, 0, lost, 0]]
    )
    balance = np.vstack([(rates - np.diag(rates.sum(axis=1))).T[:3], np.ones(4)])
    both_off = np.linalg.solve(balance, [0, 0, 0, 1])[2]
    components = {
        "Grid": ("utility", {"outages_per_year": 200, "repair_h": 6}),
        "G": ("generator", {"operate_s": 0, "running_failure_rate": fails, "repair_h": 20}),
        "IT": SERVER,
    }
    point = run(design_of(components, "Grid-IT.a G-IT.b"), 300).points["IT"]
    assert near(point, 8760 * both_off * (back + repaired), 8760 * both_off)


def two_boards(cable, lower, upper, switching_s):
    """A faulty cable below the breaker `lower` on Sub, which is below `upper` on Main."""
    components = {
        **{"Grid": "utility", "Main": "bus", "Upper": ("breaker", upper), "Sub": "bus"},
        **{"Lower": ("breaker", lower), "Cable": ("cable", cable), "Load": "load"},
    }
    return design_of(
        components,
        "Grid-Main Main-Upper.in Upper.out-Sub Sub-Lower.in Lower.out-Cable.in Cable.out-Load.a",
        settings={"switching_s": switching_s, "tolerance_s": 0},
    )


def test_a_stuck_breaker_spreads_a_fault_until_the_switching_time_but_not_through_a_second():
    cable = {"failure_rate": 100, "repair_h": 2}
    faults = 100 * 8760 / (8760 + 200)
    points = run(two_boards(cable, {"trip_failure": 0.3}, {"trip_failure": 1}, 1800), 200).points
    assert near(points["Sub"], 0.3 * faults, 0.3 * faults * 2 * (1 - math.exp(-0.5 / 2)))
    assert points["Main"].tally.count == 0
    assert near(points["Load"], faults, 2 * faults)


def test_a_breaker_sticks_or_trips_anew_at_each_short_circuit():
    """Several faults begin and end within one switching time."""
    cable = {"failure_rate": 8760, "repair_h": 0.1}
    faults = 8760 / 1.1
    points = run(two_boards(cable, {"trip_failure": 0.5}, {}, 4 * 3600), 2).points
    assert near(points["Sub"], 0.5 * faults, 0.5 * faults * 0.1)


def test_a_fault_passes_a_slow_breaker_and_a_stuck_one_until_the_slow_one_clears():
    cable = {"failure_rate": 100, "repair_h": 2}
    faults = 100 * 8760 / (8760 + 200)
    points = run(two_boards(cable, {"clear_s": 1}, {"trip_failure": 0.4}, 900), 150).points
    assert near(points["Main"], 0.4 * faults, 0.4 * faults / 3600)


@pytest.mark.slow
def test_the_textbook_feeder_with_fuses_that_stick():
    points = run(case("site/stuck-fuses"), 10_000).points
    for tag, interruptions in zip("ABCD", (1.12, 1.48, 1.30, 1.12), strict=True):
        assert near(points[tag], interruptions)
