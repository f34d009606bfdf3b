"""The shapes of the single-line diagram."""

from cutline.engine.drawing.render.single_line import FREE_TERMINAL_PEN, SingleLine
from cutline.symbols.shapes import Circle
from support.designs import design_of


def test_connected_and_unconnected_look_different():
    placed = {
        "G": ("generator", {"at": [0, 0]}),
        "A": ("load", {"at": [0, 12]}),
        "B": ("load", {"at": [8, 12]}),
    }

    def circles(wires):
        shapes = SingleLine(design_of(placed, wires)).draw_all()
        small = [s for s in shapes if isinstance(s, Circle) and s.radius < 5]
        return [(s.x, s.y, "free" if s.pen == FREE_TERMINAL_PEN else "junction") for s in small]

    assert circles("G-A") == [(80, 100, "free")]
    assert circles("G-A G-B") == [(0, 60, "junction")]
