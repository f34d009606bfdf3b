"""Ride-through and groups of groups, against results that are worked by hand."""

import math

from support.designs import design_of
from support.simulations import near, run


def test_a_gap_that_outlasts_the_ride_through_counts_whole():
    components = {
        "Grid": ("utility", {"outages_per_year": 120, "repair_h": 0.5}),
        "ColdRoom": ("load", {"tolerance_s": 3600}),
    }
    point = run(design_of(components, "Grid-ColdRoom.a"), 300).points["ColdRoom"]
    assert near(point, 120 * math.exp(-2), 120 * math.exp(-2) * 1.5)


def test_each_member_of_a_group_of_groups_has_its_own_ride_through():
    """The three supplies are independent, so their shares of the time multiply."""
    grid = ("utility", {"outages_per_year": 438, "repair_h": 4})
    chiller = ("load", {"tolerance_s": 4 * 3600})
    components = {
        **{"U1": grid, "U2": grid, "Chiller1": chiller, "Chiller2": chiller},
        **{"U3": ("utility", {"outages_per_year": 100, "repair_h": 1}), "Unfed": "load"},
        "IT": ("load", {"tolerance_s": 0}),
    }
    groups = [
        {"id": "Site", "members": ["Service"]},
        {"id": "Service", "members": ["IT", "Cooling"]},
        {"id": "Cooling", "members": ["Chiller1", "Chiller2", "Unfed"], "needs": 1},
    ]
    design = design_of(components, "U1-Chiller1.a U2-Chiller2.a U3-IT.a", groups=groups)
    points = run(design, 100).points
    chiller_lost = 438 * math.exp(-1)
    chiller_off = chiller_lost * (4 + 4) / 8760
    cooling_lost, cooling_off = 2 * chiller_lost * chiller_off, chiller_off**2
    it_off = 100 / 8760
    assert near(points["Cooling"], cooling_lost, 8760 * cooling_off)
    assert near(
        points["Service"],
        cooling_lost * (1 - it_off) + 100 * (1 - cooling_off),
        8760 * (1 - (1 - cooling_off) * (1 - it_off)),
    )
    assert points["Site"].tally == points["Service"].tally


def test_a_group_of_groups_is_lost_exactly_when_the_same_flat_group_is():
    grid = ("utility", {"outages_per_year": 500, "repair_h": 3})
    components = {f"U{n}": grid for n in range(4)}
    components |= {f"L{n}": ("load", {"tolerance_s": 1800 * n}) for n in range(4)}
    groups = [
        {"id": "Inner", "members": ["L0", "L1"]},
        {"id": "Middle", "members": ["Inner", "L2"]},
        {"id": "Outer", "members": ["L3", "Middle", "Inner"]},
        {"id": "Flat", "members": ["L0", "L1", "L2", "L3"]},
    ]
    wires = " ".join(f"U{n}-L{n}.a" for n in range(4))
    points = run(design_of(components, wires, groups=groups), 10).points
    assert points["Flat"].tally.count > 5000
    assert points["Outer"].tally == points["Flat"].tally
