"""Wires go round the symbols that are in their way."""

from cutline.engine.drawing.edit.detours import reroute_blocked_wires
from cutline.engine.drawing.edit.false_connections import find_false_connections
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.model.design import End, Wire
from cutline.engine.model.edits import with_wire
from support.designs import design_of
from support.drawings import assert_is_tidy


def test_a_wire_goes_round_symbols_and_is_reported_if_it_is_forced_over_them():
    placed = {
        "G": ("generator", {"at": [0, 0]}),
        "Q": ("breaker", {"at": [0, 10]}),
        "F": ("fuse", {"at": [10, 14]}),
        "L": ("load", {"at": [0, 24]}),
    }
    before = design_of(placed)
    through = with_wire(before, Wire(End("G"), End("L", "a")))
    (finding,) = find_false_connections(through)
    assert (finding.code, finding.components) == ("looks-connected", ("G", "L", "Q"))
    assert_is_tidy(reroute_blocked_wires(SpatialIndex(), before, through))
    over = Wire(End("G"), End("L", "a"), ((0, 4), (14, 4), (14, 16), (0, 16)))
    assert "runs over a terminal of F" in find_false_connections(with_wire(before, over))[0].message
