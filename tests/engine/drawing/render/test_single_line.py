"""The shapes of the single-line diagram."""

from cutline.engine.drawing.render.labels import component_tooltip, draw_symbol_label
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


def test_a_shed_load_says_so():
    design = design_of({"L": ("load", {"shed": True, "demand_kva": 40, "at": [0, 0]})})
    assert [line.text for line in draw_symbol_label(design.by_id["L"])] == ["L", "40 kVA", "shed"]


def test_a_tooltip_gives_each_outage_class_and_the_time_with_the_call_out():
    classes = [
        {"name": "Faults", "outages_per_year": 120, "repair_h": 0.5},
        {"outages_per_year": 4, "repair_h": 20},
    ]
    parts = {"U": ("utility", {"outage_classes": classes})}
    parts["T"] = ("transformer", {"failure_rate": 0.1, "repair_h": 5})
    design = design_of(parts, settings={"call_out_h": 3})
    grid, transformer = (component_tooltip(c, design).splitlines() for c in design.components)
    assert grid[1:] == ["Faults: 120 outages a year, 30 min each", "4 outages a year, 20 h each"]
    assert transformer[1] == "0.1 failures a year, 8 h each"
