"""The examples of docs/real-sites.md, worked by hand."""

import math

import pytest

from cutline.engine import analyse
from cutline.engine.fault_tree.failure_modes import failure_modes
from support.designs import case, design_of

GRID = ("utility", {"outages_per_year": 120, "repair_h": 2})


def test_running_failures_are_weighted_by_the_four_state_factor():
    rates = 1 / 18.28 + 394 / (8760 - 394 * 11.6)
    factor = rates / (rates + 1 / 11.6)
    modes = failure_modes(case("site/running-set"))
    (running_rate,) = (mode.running_rate for mode in modes if mode.running_rate)
    assert running_rate == pytest.approx(8760 / 1100 * factor)
    assert (round(factor, 3), round(running_rate, 2)) == (0.633, 5.04)


def test_a_cold_room_rides_through_the_outages_that_end_within_an_hour():
    design = design_of({"Grid": GRID, "Room": ("load", {"tolerance_s": 3600})}, "Grid-Room")
    result = analyse(design).points["Room"]
    assert result.interruptions_per_year == pytest.approx(120 * math.exp(-0.5))
    assert result.duration_h == pytest.approx(3)


def test_the_same_hours_in_two_classes_empty_a_battery_more_often():
    def interruptions(grid):
        parts = {"Grid": grid, "UPS": ("ups", {"autonomy_h": 8}), "IT": "load"}
        points = analyse(design_of(parts, "Grid-UPS.in UPS.out-IT")).points
        return points["IT"].interruptions_per_year

    classes = [{"outages_per_year": 110, "repair_h": 1}, {"outages_per_year": 10, "repair_h": 13}]
    in_classes = interruptions(("utility", {"outage_classes": classes}))
    assert in_classes == pytest.approx(110 * math.exp(-8) + 10 * math.exp(-8 / 13))
    assert (round(interruptions(GRID), 1), round(in_classes, 1)) == (2.2, 5.4)


def test_a_line_fails_while_the_other_is_serviced():
    parts = {
        "Grid": "utility",
        "Serviced": ("cable", {"maintenance_per_year": 1, "maintenance_h": 8}),
        "Other": ("cable", {"failure_rate": 0.5, "repair_h": 10, "fault_share": 0}),
        "Main": "bus",
    }
    wires = "Grid-Serviced.in Grid-Other.in Serviced.out-Main Other.out-Main"
    result = analyse(design_of(parts, wires)).points["Main"]
    assert result.interruptions_per_year == pytest.approx(8 / 8760 * 0.5, rel=1e-3)
    assert result.planned_downtime_h_per_year == 0


def test_a_fuse_that_fails_to_trip_takes_its_busbar_down_until_switching():
    parts = {
        "Grid": "utility",
        "Main": "bus",
        "F": ("fuse", {"trip_failure": 0.1}),
        "Feeder": ("cable", {"failure_rate": 0.2, "repair_h": 2}),
        "Pump": "load",
    }
    design = design_of(parts, "Grid-Main Main-F.in F.out-Feeder.in Feeder.out-Pump")
    result = analyse(design).points["Main"]
    assert result.interruptions_per_year == pytest.approx(0.02, rel=1e-3)
    assert result.duration_h == pytest.approx(0.25)


def test_the_call_out_lengthens_repairs_but_no_grid_outage():
    parts = {"Grid": GRID, "T": ("transformer", {"failure_rate": 0.01, "repair_h": 5})}
    modes = failure_modes(design_of(parts, "Grid-T.in", settings={"call_out_h": 6}))
    assert {mode.owner: mode.repair_h for mode in modes} == {"Grid": 2, "T": 11}


def test_a_tank_that_is_empty_before_the_start_still_counts_as_lasting():
    late_set = ("generator", {"operate_s": 900, "autonomy_h": 0.01})
    parts = {"G": late_set, "UPS": ("ups", {"autonomy_h": 2}), "IT": "load"}
    analysis = analyse(design_of(parts, "G-UPS.in UPS.out-IT"))
    assert "IT" in analysis.points
    assert "limited-supply" in {finding.code for finding in analysis.findings}


def test_the_incomer_of_a_utility_with_outage_classes_is_named_by_its_components():
    data = {"failure_rate": 0.01, "repair_h": 5}
    parts = {
        "Grid": ("utility", {"outage_classes": [{"name": "Long", **GRID[1]}]}),
        "T1": ("transformer", data),
        "Q1": ("fuse", data),
        "G": "generator",
        "ATS": "transfer_switch",
        "IT": "load",
    }
    design = design_of(parts, "Grid-T1.in T1.out-Q1.in Q1.out-ATS.a G-ATS.b ATS.out-IT")
    names = {event.name for event in analyse(design).events.values()}
    assert names == {"Grid outage (Long)", "T1 or Q1 fails"}
