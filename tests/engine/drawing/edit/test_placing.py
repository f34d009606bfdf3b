"""Dropping and dragging: a symbol snaps to what is near, and is wired to it."""

import pytest

from cutline.engine.drawing.edit.false_connections import find_false_connections
from cutline.engine.drawing.edit.placing import drag_components
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.wiring import delete_and_rejoin, slide_segment
from cutline.engine.drawing.geometry import (
    offset_between,
)
from cutline.engine.drawing.layout.arrange import arrange_design
from cutline.engine.drawing.routing import route_of
from cutline.engine.model.design import End
from cutline.engine.model.edits import with_wires
from support.designs import case, design_of, example, joins
from support.drawings import BUSBAR, assert_is_tidy, drop_item


@pytest.mark.parametrize(
    ("name", "cell", "wire", "at"),
    [
        ("LV breaker", (5, 0), "Bar-Q1.in", (5, 4)),
        ("LV breaker", (5, -1), "Q1.out-Bar", (5, -5)),
        ("LV breaker", (5, 3), "Bar-Q1.in", (5, 3)),
        ("Generator", (5, 1), "G1-Bar", (5, -5)),
        ("IT load", (5, 0), "Bar-IT1.a", (6, 5)),
        ("Load", (26, 0), "Bar-Load1.a", (26, 4)),
    ],
)
def test_a_symbol_dropped_on_a_bar_is_wired_once_and_square(name, cell, wire, at):
    design = drop_item(design_of(BUSBAR), name, cell)
    assert (joins(design), design.components[-1].at) == ({wire}, at)
    assert len(route_of(design, design.wires[0])) == 2


@pytest.mark.parametrize("cell", [(0, 2), (1, 2), (0, 4), (1, 5), (0, 7)])
def test_a_symbol_dropped_on_or_just_short_of_a_terminal_is_wired_in_line(cell):
    design = drop_item(design_of({"G": ("generator", {"at": [0, 0]})}), "Fuse", cell)
    assert (joins(design), design.by_id["F1"].at[0]) == ({"G-F1.in"}, 0)


def test_a_symbol_dropped_far_from_everything_stays_free():
    assert drop_item(design_of(BUSBAR), "Fuse", (5, 9)).wires == ()


def test_a_switch_dropped_between_two_bars_ties_them():
    design = drop_item(design_of(BUSBAR | {"Far": ("bus", {"at": [50, 0]})}), "LV breaker", (30, 1))
    assert joins(design) == {"Q1.in-Bar", "Q1.out-Far"}
    assert_is_tidy(design)


@pytest.mark.parametrize(
    "design", [example("radial"), arrange_design(case("two-n"))], ids=["drawn", "arranged"]
)
def test_a_fuse_goes_into_any_wire_and_deleting_it_heals_that(design):
    for wire in design.wires:
        start, end = route_of(design, wire)[:2]
        after = drop_item(design, "Fuse", ((start[0] + end[0]) // 2, (start[1] + end[1] + 1) // 2))
        assert {
            w.other(e) for e in (End("F1", "in"), End("F1", "out")) for w in after.wires_at(e)
        } == {*wire.ends}
        assert_is_tidy(after)
        healed = delete_and_rejoin(after, ["F1"])
        assert {frozenset(w.ends) for w in healed.wires} == {
            frozenset(w.ends) for w in design.wires
        }


def test_a_symbol_moved_onto_a_wire_pushes_it_aside():
    design = example("douala")
    after = drag_components(
        SpatialIndex(),
        design,
        {"LightingA"},
        (),
        offset_between(design.by_id["LightingA"].at, (40, 108)),
    )
    assert joins(after) == joins(design)
    assert find_false_connections(after) == []


def test_a_reshaped_wire_keeps_its_shape_when_one_end_moves():
    placed = {"G": ("generator", {"at": [0, 0]}), "L": ("load", {"at": [10, 30]})}
    design = design_of(placed, "G-L")
    design = with_wires(
        design, {design.wires[0]: slide_segment(design, design.wires[0], 1, (5, 25))}
    )
    assert route_of(design, design.wires[0]) == ((0, 2), (0, 25), (10, 25), (10, 28))
    design = drag_components(SpatialIndex(), design, {"G"}, (), (-4, 3))
    assert route_of(design, design.wires[0]) == ((-4, 5), (-4, 25), (10, 25), (10, 28))
