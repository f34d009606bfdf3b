"""Deleting components rejoins their wires as they are drawn."""

import pytest

from cutline.engine.drawing.edit.wiring import delete_and_rejoin, delete_leaving_gap
from cutline.engine.model.design import End, Wire
from cutline.engine.model.edits import with_wire
from support.designs import design_of, example, joins
from support.drawings import BUSBAR, assert_is_tidy, drop_item


@pytest.mark.parametrize(
    "tags",
    [["MainTie"], ["QG1"], ["QMechOutA", "MechCableA", "QMechInA"], ["QInA1", "UPSA1", "QOutA1"]],
)
def test_deleting_a_tie_or_a_whole_feeder_does_not_short_its_bars(tags):
    design = example("douala")
    assert joins(delete_and_rejoin(design, tags)) < joins(design)


def test_a_branch_from_a_wire_behaves_as_it_is_drawn():
    placed = BUSBAR | {"W": ("cable", {"at": [5, 12]}), "Q": ("breaker", {"at": [5, 18]})}
    placed |= {"Low": ("bus", {"at": [0, 24]}), "L": ("load", {"at": [15, 12]})}
    design = design_of(placed, "Bar-W.in W.out-Q.in Q.out-Low")
    design = with_wire(design, Wire(End("L", "a"), End("W", "in"), ((15, 7), (5, 7))))
    assert joins(delete_and_rejoin(design, ["W", "Q"])) == {"Bar-L.a"}
    assert joins(delete_leaving_gap(design, ["W"])) == {"Bar-L.a", "Q.out-Low"}
    assert joins(drop_item(design, "Fuse", (5, 8))) >= {"Bar-F1.in", "L.a-F1.in", "F1.out-W.in"}
    assert joins(drop_item(design, "Fuse", (5, 5))) >= {"Bar-F1.in", "L.a-W.in", "F1.out-W.in"}
    assert_is_tidy(drop_item(design, "Fuse", (5, 8)))
