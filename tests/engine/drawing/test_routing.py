"""The plain routes of wires."""

from collections import Counter
from itertools import pairwise

from cutline.engine.drawing.routing import route_of
from support.designs import design_of


def shared_steps(design):
    """Unit steps that two wires both run along."""
    steps = Counter(
        (x, y, a[0] == b[0])
        for wire in design.wires
        for a, b in map(sorted, pairwise(route_of(design, wire)))
        for x in range(a[0], b[0] + (a[0] == b[0]))
        for y in range(a[1], b[1] + (a[1] == b[1]))
    )
    return [step for step, count in steps.items() if count > 1]


def test_the_wires_of_a_turned_symbol_keep_apart():
    placed = {
        "U": ("utility", {"at": [-8, -14]}),
        "G": ("generator", {"at": [8, -14]}),
        "ATS": ("transfer_switch", {"at": [0, 0], "mirrored": True}),
        "Q": ("breaker", {"at": [0, 12], "rotation": 180}),
        "L": ("load", {"at": [0, 24]}),
    }
    assert shared_steps(design_of(placed, "U-ATS.a G-ATS.b ATS.out-Q.in Q.out-L")) == []
