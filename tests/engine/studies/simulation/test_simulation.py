"""The simulation, against results that can be worked by hand. All runs are seeded."""

import json
import math

import pytest

from cutline.engine import CutlineError
from cutline.engine.model.design import SimulationSettings
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.simulation import batches, transitions
from cutline.engine.studies.simulation.results import simulate
from support.designs import case, design_of, example, pdf_pages, report
from support.large_designs import CASES
from support.simulations import near, run

GRID = ("utility", {"outages_per_year": 120, "repair_h": 2})
SERVER = ("load", {"tolerance_s": 0.02})


def on_battery(grid=GRID, **ups):
    components = {"Grid": grid, "UPS": ("ups", {"autonomy_h": 0.5, **ups}), "IT": SERVER}
    return design_of(components, "Grid-UPS.in UPS.out-IT.a")


def on_standby(**generator):
    components = {
        "Grid": GRID,
        "G": ("generator", generator),
        "ATS": "transfer_switch",
        "Office": "load",
    }
    return design_of(components, "Grid-ATS.a G-ATS.b ATS.out-Office.a")


@pytest.mark.slow
def test_the_known_cases():
    assert near(run(case("bridge"), 300).points["Out"], downtime_h=0.02152 * 8760)
    assert near(run(case("battery-only"), 300).points["IT"], 93.46, 93.46 * 2)
    standby = run(case("standby-only"), 1500).points
    assert near(standby["Main"], 120 * 0.01 * 1.22)
    assert near(standby["Servers"], 120)
    assert near(run(case("two-grids"), 200).points["MainA"], 380, 712)


@pytest.mark.slow
def test_faults_have_zones_and_clocks_of_their_own():
    points = run(case("rules-of-failure"), 20_000)
    for tag in ("Rack1", "Chiller"):
        assert near(points.points[tag], *points.analysis.points[tag].figures)
    row = run(example("rack-row"), 60_000).points
    assert near(row["Rack1"], 0.1229)
    assert near(row["Rack6"], 0.0728)


def test_a_battery_that_recharges_slowly_is_found_part_empty():
    # Each hour of supply stores 1/400 h, and every outage takes all that there is.
    stored_h = (8760 - 240) / 400
    slow = run(on_battery(autonomy_h=100, recharge_h=40_000), 300).points["IT"]
    assert near(slow, downtime_h=240 - stored_h)
    quick = run(on_battery(autonomy_h=1, recharge_h=1e-6), 300).points["IT"]
    assert near(quick, 120 * math.exp(-0.5))


def test_a_battery_drains_only_while_it_carries_the_load():
    """It waits out the generator's 2 h of fuel, where the cut sets take it as empty by then."""
    design = design_of(
        {
            "Grid": GRID,
            "G": ("generator", {"autonomy_h": 2}),
            "ATS": "transfer_switch",
            "R": "rectifier",
            "DC": "bus",
            "B": ("battery", {"autonomy_h": 1}),
            "IT": SERVER,
        },
        "Grid-ATS.a G-ATS.b ATS.out-R.in R.out-DC B-DC DC-IT.a",
    )
    simulation = run(design, 300)
    assert near(simulation.points["IT"], 120 * math.exp(-3 / 2))
    assert simulation.analysis.points["IT"].interruptions_per_year == pytest.approx(
        120 * math.exp(-1)
    )


def test_a_ups_does_not_feed_itself_through_its_bypass():
    design = design_of(
        {
            **{"Grid": GRID, "In": "bus", "UPS": ("ups", {"autonomy_h": 1}), "Out": "bus"},
            **{"Bypass": ("breaker", {"normally_open": True}), "IT": SERVER},
        },
        "Grid-In In-UPS.in UPS.out-Out In-Bypass.in Bypass.out-Out Out-IT.a",
    )
    assert near(run(design, 200).points["IT"], 120 * math.exp(-1 / 2))


def test_batteries_in_series_drain_in_turn():
    ups = ("ups", {"autonomy_h": 1})
    components = {"Grid": GRID, "A": ups, "Bus": "bus", "B": ups, "C": ups, "IT": SERVER}
    design = design_of(components, "Grid-A.in A.out-Bus Bus-B.in B.out-C.in C.out-IT.a")
    assert near(run(design, 300).points["IT"], 120 * math.exp(-3 / 2))


def test_a_running_generator_s_tank_is_endless_only_if_normal_operation_rests_on_it():
    running = ("generator", {"standby": False, "autonomy_h": 2})
    breaker = ("breaker", {"failure_rate": 10, "repair_h": 2, "fault_share": 0})
    components = {"G": running, "Q": breaker, "UPS": ("ups", {"autonomy_h": 1}), "IT": SERVER}
    alone = run(design_of(components, "G-Q.in Q.out-UPS.in UPS.out-IT.a"), 1000)
    assert alone.unlimited_stores == ("G",)
    assert near(alone.points["IT"], 10 * math.exp(-1 / 2))
    tie = ("breaker", {"normally_open": True, "operate_s": 10})
    components = {
        "G": running,
        "Grid": GRID,
        "Spare": "utility",
        "Tie": tie,
        "Bus": "bus",
        "IT": SERVER,
    }
    backed = run(design_of(components, "G-Bus Grid-Bus Spare-Tie.in Tie.out-Bus Bus-IT.a"), 200)
    assert near(backed.points["IT"], 120 * math.exp(-1))


def test_which_generator_is_left_running_does_not_depend_on_its_tag():
    worn = ("generator", {"failure_rate": 10, "repair_h": 30})
    new = ("generator", {})
    for first, second in ((worn, new), (new, worn)):
        design = design_of({"A": first, "B": second, "Load": "load"}, "A-Load.a B-Load.a")
        assert run(design, 1).always_on == ("A" if first is worn else "B",)


def test_a_generator_fails_by_its_running_hours():
    # With a quick repair, once in 100 of its 240 running hours, and out for 1 / (1/0.5 + 1/2) h.
    point = run(on_standby(running_failure_rate=0.01, repair_h=0.5), 1000).points["Office"]
    assert near(point, downtime_h=2.4 * 0.4)


def test_outage_times_can_be_lognormal_or_from_the_log():
    sigma = math.sqrt(math.log(5))
    beyond = 0.5 * math.erfc((math.log(0.5 / 2) + sigma**2 / 2) / sigma / math.sqrt(2))
    assert near(run(on_battery(), 300, outage_times="lognormal").points["IT"], 120 * beyond)
    logged = ("utility", GRID[1] | {"log_days": 12, "logged_s": [600, 600, 600, 27_000]})
    assert near(run(on_battery(logged), 300, outage_times="log").points["IT"], 30, 30 * 7)
    with pytest.raises(CutlineError, match="No utility has an outage log"):
        run(on_battery(), 1, outage_times="log")


def test_a_side_that_rests_on_its_tie_does_not_start_the_generators():
    simulation = run(example("ibadan"), 3000)
    assert simulation.on_standby == ("GenBus",)
    assert simulation.points["MainB"].interruptions_per_year < 0.1


def test_a_group_has_no_supply_while_too_many_members_have_none():
    grid = ("utility", {"outages_per_year": 100, "repair_h": 8.76})
    design = design_of(
        {"U1": grid, "U2": grid, "A": SERVER, "B": SERVER},
        "U1-A.a U2-B.a",
        groups=[
            {"id": "Either", "members": ["A", "B"], "needs": 1},
            {"id": "Both", "members": ["A", "B"]},
        ],
    )
    points = run(design, 300).points
    assert near(points["Either"], 2 * 100 * 0.1, 87.6)
    assert near(points["Both"], 2 * 100 * 0.9, 0.19 * 8760)


def test_the_chance_of_breaking_a_service_level():
    rare = design_of(
        {"U": ("utility", {"outages_per_year": 0.5, "repair_h": 1}), "IT": SERVER}, "U-IT.a"
    )
    point = run(rare, 20_000, service_level=100).points["IT"]
    low, high = point.breach_interval
    assert low < 1 - math.exp(-0.5) < high < low + 0.02
    assert point.tally.bands.total() == point.tally.breaches


@pytest.mark.slow
def test_intervals_hold_the_true_value_about_95_times_in_100():
    solver = DesignSolver(on_battery(("utility", {"outages_per_year": 2, "repair_h": 2})))
    hits = [0, 0]
    true = 2 * math.exp(-0.25)
    for seed in range(300):
        point = simulate(solver, SimulationSettings(60, seed)).points["IT"]
        hits[0] += point.interruptions_interval.low <= true <= point.interruptions_interval.high
        hits[1] += point.downtime_interval.low <= 2 * true <= point.downtime_interval.high
    assert all(275 <= count <= 297 for count in hits)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "years"), [("weak-grid", 220), ("site/hospital", 560)])
def test_the_result_depends_on_the_seed_alone(monkeypatch, name, years):
    def tallies(seed):
        return [p.tally for p in run(case(name), years, seed=seed).points.values()]

    alone = tallies(7)
    assert alone != tallies(8)
    monkeypatch.setattr(batches, "count_cores", lambda: 2)
    monkeypatch.setattr(transitions, "_MAX_CACHE_SIZE", 5000)
    assert tallies(7) == alone


def test_the_command(cli):
    call = ("simulate", str(CASES / "battery-only.cutline"), "--years", "50", "--seed", "3")
    status, out, _ = cli(*call, "--json", "--service-level", "98%")
    point = json.loads(out)["points"]["IT"]
    low, high = point["interruptions_per_year_interval"]
    assert (status, point["conclusive"]) == (0, True)
    assert low < point["interruptions_per_year"] < high
    assert 0 < point["breach_chance"] < 1
    assert sum(band["years"] for band in point["yearly_downtime"]) == 50
    assert "50 years, seed 3" in cli(*call)[1]
    assert cli(*call, "--years", "0")[::2] == (
        2,
        'cutline-cli: --years: must lie between 1 and 100,000,000, not "0". '
        "See cutline-cli simulate --help.\n",
    )


@pytest.mark.slow
def test_the_chapters():
    text = " ".join(
        pdf_pages(report(example("cell-site"), "Radio", also=("simulation", "mission")))
    )
    for phrase in ("1,000 years, seed 1", "by the downtime of Radio", "mean time to failure"):
        assert phrase in text


def test_a_standby_generator_that_no_load_calls_still_backs_up_its_bus():
    components = {
        "G1": ("generator", {"operate_s": 0, "failure_rate": 20, "repair_h": 10}),
        "G2": ("generator", {"failure_rate": 20, "repair_h": 10}),
        "Bus": "bus",
    }
    q = 200 / (8760 + 200)
    point = run(design_of(components, "G1-Bus G2-Bus"), 10_000).points["Bus"]
    assert near(point, 2 * 20 * (1 - q) * q, 8760 * q * q)
