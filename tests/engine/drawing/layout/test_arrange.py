"""Arranged drawings can be read, and edits keep wires square."""

import json
import sys
from collections import Counter
from itertools import combinations, pairwise

import pytest
from msgspec.structs import replace
from reportlab.pdfbase.pdfmetrics import stringWidth

from cutline.engine import analyse
from cutline.engine.drawing.edit import transforms
from cutline.engine.drawing.edit.wiring import Landing, wire_between
from cutline.engine.drawing.geometry import bar_port, body_of, is_bar, port_of, span_of, to_point
from cutline.engine.drawing.layout.arrange import arranged
from cutline.engine.drawing.render.logic_diagram import logic_sheets
from cutline.engine.drawing.render.single_line import FREE_TERMINAL, SingleLine
from cutline.engine.drawing.routing import route_of
from cutline.engine.drawing.text_metrics import extent, font_name, text_width
from cutline.engine.model.design import End
from cutline.engine.model.edits import with_wire
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.design_file import design_text
from cutline.engine.storage.examples import example_names
from cutline.symbols.shapes import Circle, Text, around
from support.designs import ANSWERED, case, design_of, example, parsed
from support.random_designs import random_design

DRAWINGS = [pytest.param(case(n), id=n) for n in ANSWERED]
DRAWINGS += [pytest.param(example(n), id=f"{n} example") for n in example_names()]


def assert_wires_are_square_and_attached(design):
    for wire in design.wires:
        route = route_of(design, wire)
        assert all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(route))
        for end, cell in zip(wire.ends, (route[0], route[-1]), strict=True):
            c = design.by_id[end.component]
            ports = (
                [bar_port(c, t) for t in range(span_of(c) + 1)]
                if is_bar(c)
                else [port_of(c, end.terminal)]
            )
            assert cell in [port.cell for port in ports]


def overlaps(named_rects):
    return [(a, b) for (a, one), (b, other) in combinations(named_rects, 2) if one.overlaps(other)]


@pytest.mark.parametrize("design", DRAWINGS)
def test_nothing_is_drawn_over_anything_else(design):
    design = arranged(design)
    assert_wires_are_square_and_attached(design)
    drawing = SingleLine(design, DesignSolver(design).normal_state())
    solid = [(c.id, body_of(c)) for c in design.components]
    for c in design.components:
        texts = [s for s in drawing.component(c) if isinstance(s, Text)]
        solid += [
            (f"label {t.text}", extent(t)) for t in texts if not extent(t).overlaps(body_of(c))
        ]
    assert overlaps(solid) == []
    bars = {c.id for c in design.components if is_bar(c)}
    for wire in design.wires:
        for stretch in map(around, pairwise(map(to_point, route_of(design, wire)))):
            assert [
                name for name, rect in solid if name not in bars and stretch.overlaps(rect)
            ] == []


@pytest.mark.parametrize("name", ["radial", "ibadan", "douala", "two-n", "weak-grid"])
def test_sources_are_at_the_top_and_loads_at_the_bottom(name):
    design = arranged(case(name))
    top = min(c.at[1] for c in design.components if is_bar(c))
    assert all(
        c.at[1] < top
        for c in design.components
        if c.kind in ("utility", "generator") and name != "weak-grid"
    )
    for wire in design.wires:
        a, b = (design.by_id[end.component] for end in wire.ends)
        assert a.at[1] <= b.at[1]  # The files give each wire from its supply side.


@pytest.mark.parametrize("seed", range(60))
def test_any_design_can_be_arranged_and_means_the_same(seed):
    design = parsed(random_design(seed))
    drawn = parsed(json.loads(design_text(arranged(design))))
    assert [wire.ends for wire in drawn.wires] == [wire.ends for wire in design.wires]
    assert overlaps([(c.id, body_of(c)) for c in drawn.components]) == []
    assert_wires_are_square_and_attached(drawn)


def test_placed_components_stay_and_the_rest_go_beside_them():
    design = example("radial")
    loose = replace(
        design, components=(replace(design.components[0], at=None), *design.components[1:])
    )
    first, *rest = arranged(loose).components
    assert tuple(rest) == design.components[1:]
    assert body_of(first).left > max(body_of(c).right for c in rest)


@pytest.mark.parametrize(
    "tags", [{"Main"}, {"Incomer"}, {"IT", "PDUA"}, {"UPS", "QUPS", "UPSBoard"}]
)
def test_wires_follow_moves_turns_and_mirrors(tags):
    design = start = example("radial")
    for _ in range(4):
        design = transforms.rotated(design, tags)
        assert_wires_are_square_and_attached(design)
        assert_wires_are_square_and_attached(
            transforms.mirrored(transforms.moved(design, tags, (7, -3)), tags)
        )
    assert analyse(design).points == analyse(start).points
    if len(tags) == 1:
        assert design == start


def test_stretching_a_bar_leaves_its_taps_where_they_are():
    design = design_of(
        {"Bus": ("bus", {"at": [0, 0], "span": 10}), "G": ("generator", {"at": [2, -8]})}
    )
    wire = wire_between(
        design,
        Landing(End("G"), port_of(design.by_id["G"], "")),
        Landing(End("Bus"), bar_port(design.by_id["Bus"], 8)),
    )
    design = transforms.stretched(with_wire(design, wire), "Bus", False, (-5, 3))
    assert (design.by_id["Bus"].at, design.by_id["Bus"].span) == ((-5, 0), 15)
    assert route_of(design, design.wires[0])[-1] == (8, 0)
    assert transforms.stretched(design, "Bus", True, (0, 0)).by_id["Bus"].span == 13


def shared_stretches(design):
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
    assert shared_stretches(design_of(placed, "U-ATS.a G-ATS.b ATS.out-Q.in Q.out-L")) == []


def test_connected_and_unconnected_look_different():
    placed = {
        "G": ("generator", {"at": [0, 0]}),
        "A": ("load", {"at": [0, 12]}),
        "B": ("load", {"at": [8, 12]}),
    }

    def circles(wires):
        shapes = SingleLine(design_of(placed, wires)).shapes()
        found = [s for s in shapes if isinstance(s, Circle) and s.radius < 5]
        return [(s.x, s.y, "free" if s.pen == FREE_TERMINAL else "junction") for s in found]

    assert circles("G-A") == [(80, 100, "free")]
    assert circles("G-A G-B") == [(0, 60, "junction")]


@pytest.mark.parametrize(("depth", "rows"), [(3, 19), (1, 2), (sys.maxsize, sys.maxsize)])
def test_a_logic_diagram_shows_every_gate_and_event_without_overlaps(depth, rows):
    analysis = DesignSolver(example("douala")).analysis(detailed=["Row1"])
    for tree in analysis.details["Row1"].trees:
        sheets = logic_sheets(tree, analysis.events, depth, rows)
        assert {number for sheet in sheets for _, number in sheet.events} == tree.events
        texts = [[s for s in sheet.shapes if isinstance(s, Text)] for sheet in sheets]
        assert tree.gates.keys() <= {text.text for sheet in texts for text in sheet}
        assert all(overlaps([(t.text, extent(t)) for t in sheet]) == [] for sheet in texts)
        assert all(sheet.rows <= rows for sheet in sheets)


@pytest.mark.parametrize("bold", [False, True])
def test_the_table_of_widths_is_the_font_s(bold):
    for letter in map(chr, range(32, 300)):
        assert text_width(letter, 10, bold) == pytest.approx(
            stringWidth(letter, font_name(bold), 10)
        )
