"""Moving, rotating, aligning and stretching keep wires right-angled and attached."""

import pytest

from cutline.engine import analyse
from cutline.engine.drawing.edit import transforms
from cutline.engine.drawing.edit.wiring import Landing, wire_between
from cutline.engine.drawing.geometry import busbar_port, port_of
from cutline.engine.drawing.routing import route_of
from cutline.engine.model.design import End
from cutline.engine.model.edits import with_wire
from support.designs import design_of, example
from support.drawings import assert_wires_are_square_and_attached


def test_align_distribute_and_flip():
    placed = {
        tag: ("fuse", {"at": at}) for tag, at in zip("ABC", ([0, 0], [3, 7], [20, 2]), strict=True)
    }
    design = design_of(placed)

    def places(after):
        return [c.at for c in after.components]

    assert places(transforms.align_components(design, "ABC", 1)) == [(0, 0), (3, 0), (20, 0)]
    assert places(transforms.align_components(design, "ABC", 0)) == [(0, 0), (0, 7), (0, 2)]
    assert places(transforms.distribute_components(design, "ABC", 0)) == [(0, 0), (10, 7), (20, 2)]
    assert transforms.flip_components(transforms.flip_components(design, "A"), "A") == design


@pytest.mark.parametrize(
    "tags", [{"Main"}, {"Incomer"}, {"IT", "PDUA"}, {"UPS", "QUPS", "UPSBoard"}]
)
def test_wires_follow_moves_turns_and_mirrors(tags):
    design = start = example("radial")
    for _ in range(4):
        design = transforms.rotate_components(design, tags)
        assert_wires_are_square_and_attached(design)
        assert_wires_are_square_and_attached(
            transforms.mirror_components(transforms.move_components(design, tags, (7, -3)), tags)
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
        Landing(End("Bus"), busbar_port(design.by_id["Bus"], 8)),
    )
    design = transforms.stretch_busbar(with_wire(design, wire), "Bus", far_end=False, to=(-5, 3))
    assert (design.by_id["Bus"].at, design.by_id["Bus"].span) == ((-5, 0), 15)
    assert route_of(design, design.wires[0])[-1] == (8, 0)
    assert transforms.stretch_busbar(design, "Bus", far_end=True, to=(0, 0)).by_id["Bus"].span == 13
