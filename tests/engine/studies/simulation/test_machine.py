"""Lasting supplies, sizes and shed loads in the state machine, against results worked by hand."""

import math

import pytest

from support.designs import case, design_of
from support.simulations import near, run

GRID = ("utility", {"outages_per_year": 120, "repair_h": 2})


def load(kva=None, **fields):
    return "load", {"tolerance_s": 0, **fields} | ({"demand_kva": kva} if kva else {})


def test_a_load_without_a_lasting_supply_is_not_simulated():
    simulation = run(case("faults/no-lasting-supply"), 1)
    assert "IT1" not in simulation.points
    assert simulation.points.keys() == simulation.analysis.points.keys()


def test_a_ups_without_an_input_is_only_a_battery():
    components = {"Grid": GRID, "UPS": ("ups", {"autonomy_h": 1}), "IT": load()}
    simulation = run(design_of(components, "Grid-IT.a UPS.out-IT.b"), 100)
    assert near(simulation.points["IT"], 120 * math.exp(-1 / 2))
    assert simulation.unlimited_stores == ()


def test_a_load_without_a_supply_does_not_make_a_battery_endless():
    components = {
        **{"Grid": GRID, "DC": "bus", "B": ("battery", {"autonomy_h": 1}), "IT": load()},
        **{"Thin": ("cable", {"rating_kva": 1}), "Q": ("breaker", {"normally_open": True})},
        **{"Far": "bus", "Heater": load(5)},
    }
    wires = "Grid-DC B-DC DC-IT.a DC-Q.in Q.out-Thin.in Thin.out-Far Far-Heater.a"
    points = run(design_of(components, wires), 100).points
    assert "Heater" not in points
    assert near(points["IT"], 120 * math.exp(-1 / 2))


@pytest.mark.parametrize(("offices_shed", "downtime_h"), [(False, 240), (True, 1)])
def test_a_generator_that_is_too_small_carries_nothing(offices_shed, downtime_h):
    components = {
        **{"Grid": GRID, "G": ("generator", {"rating_kva": 200, "operate_s": 30})},
        **{"ATS": "transfer_switch", "Main": "bus"},
        **{"IT": load(150), "Offices": load(150, shed=offices_shed)},
    }
    wires = "Grid-ATS.a G-ATS.b ATS.out-Main Main-IT.a Main-Offices.a"
    points = run(design_of(components, wires), 100).points
    assert near(points["IT"], 120, downtime_h)
    assert near(points["Offices"], 120, 240)


def test_all_the_generators_that_the_demand_needs_are_started():
    """Each is behind a transformer, and the load has supply once the slower one runs."""
    components = {
        "Grid": GRID,
        "G1": ("generator", {"rating_kva": 200, "operate_s": 10}),
        "G2": ("generator", {"rating_kva": 200, "operate_s": 3600}),
        **{"B1": "bus", "B2": "bus", "T1": "transformer", "T2": "transformer"},
        **{"Main": "bus", "IT": load(300)},
    }
    wires = "Grid-Main G1-B1 G2-B2 B1-T1.in B2-T2.in T1.out-Main T2.out-Main Main-IT.a"
    point = run(design_of(components, wires), 100).points["IT"]
    assert near(point, 120, 240 * (1 - math.exp(-1 / 2)))


@pytest.mark.parametrize("shed", [False, True])
def test_a_tie_is_closed_when_the_live_feeds_fall_short(shed):
    """If the offices are shed, the tie is closed for their sake alone."""
    components = {
        "A": ("utility", {"rating_kva": 200, **GRID[1]}),
        **{"B": ("utility", {"rating_kva": 200}), "C": ("utility", {"rating_kva": 200})},
        "Tie": ("breaker", {"normally_open": True, "operate_s": 3600}),
        **{"Main": "bus", "IT": load(150), "Offices": load(150, shed=shed)},
    }
    wires = "A-Main B-Main C-Tie.in Tie.out-Main Main-IT.a Main-Offices.a"
    points = run(design_of(components, wires), 100).points
    assert near(points["Offices"], 120, 240 * (1 - math.exp(-1 / 2)))
    assert points["IT"].tally.count == (0 if shed else points["Offices"].tally.count)


def shared_ups(**ups):
    components = {
        **{"Grid": GRID, "G": "generator", "ATS": "transfer_switch", "Clean": "bus"},
        **{"UPS": ("ups", {"autonomy_h": 1, **ups}), "IT": load(), "Desks": load(shed=True)},
    }
    wires = "Grid-ATS.a G-ATS.b ATS.out-UPS.in UPS.out-Clean Clean-IT.a Clean-Desks.a"
    return design_of(components, wires, groups=[{"id": "Both", "members": ["IT", "Desks"]}])


def test_a_battery_drains_for_a_shed_load_though_a_generator_carries_the_others():
    points = run(shared_ups(), 100).points
    assert near(points["Desks"], 120 * math.exp(-1 / 2), 240 * math.exp(-1 / 2))
    assert points["IT"].tally.count == 0
    assert points["Both"].tally.count == points["Desks"].tally.count


def test_a_battery_that_shed_and_other_loads_call_at_once_has_one_chance_to_fail():
    point = run(shared_ups(demand_failure=0.3, repair_h=0.01), 150).points["IT"]
    assert near(point, 0.3 * 120)


def test_a_device_that_is_always_closed_is_not_called_for_a_shed_load():
    switch = {"normally_open": True, "operate_s": 10, "demand_failure": 1, "repair_h": 50}
    components = {
        **{"Firm": "utility", "Q": ("breaker", switch), "Main": "bus", "IT": "load"},
        **{"Grid": GRID, "Side": "bus", "Link": "transformer"},
        "Desks": ("load", {"shed": True}),
    }
    wires = "Firm-Q.in Q.out-Main Main-IT.a Main-Link.in Link.out-Side Grid-Side Side-Desks.a"
    simulation = run(design_of(components, wires), 5)
    assert simulation.always_on == ("Q",)
    assert [simulation.points[tag].tally.count for tag in ("IT", "Desks")] == [0, 0]
