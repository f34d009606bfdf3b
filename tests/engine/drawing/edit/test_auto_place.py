"""Appending and duplicating without the pointer."""

from cutline.engine.drawing.edit.auto_place import duplicate_fragment
from cutline.engine.drawing.edit.fragments import extract_fragment
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.routing import route_of
from cutline.engine.model.design import Design
from support.drawings import append_items, assert_is_tidy, drop_item


def test_feeders_that_are_typed_in_and_repeated_keep_clear_of_each_other():
    design = append_items(drop_item(Design(), "Utility", (0, 0)), "Utility1", "Busbar")
    for _ in range(3):
        design = append_items(design, "Bus1", "LV breaker", "Cable", "Busbar", "Fuse", "Load")
    for _ in range(3):
        design = duplicate_fragment(
            SpatialIndex(), design, extract_fragment(design, ["F1", "Load1"])
        ).design
    assert_is_tidy(design)
    assert len(design.wires) == len(design.components) - 1
    assert len(design.wires_of["Bus2"]) == 5
    assert all(len(route_of(design, wire)) == 2 for wire in design.wires)
