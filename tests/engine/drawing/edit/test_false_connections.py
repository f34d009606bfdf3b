"""A wire that only looks connected is reported."""

import pytest
from msgspec.structs import replace

from cutline.engine.drawing.edit.false_connections import find_false_connections
from cutline.engine.model.edits import with_wires
from support.designs import design_of


@pytest.mark.parametrize(
    ("obstacles", "wires", "problem"),
    [
        ({"X": ("fuse", {"at": [0, 10]})}, "", "runs through X"),
        ({"X": ("fuse", {"at": [2, 10], "rotation": 90})}, "", "runs over a terminal of X"),
        ({"X": ("bus", {"at": [0, 10]})}, "", "touches X"),
        (
            {"X": ("generator", {"at": [9, 4]}), "Y": ("load", {"at": [9, 20]})},
            "X-Y",
            "touches the wire from X to Y",
        ),
    ],
)
def test_a_finding_says_what_the_wire_touches(obstacles, wires, problem):
    placed = {"G": ("generator", {"at": [0, 0]}), "L": ("load", {"at": [0, 24]})}
    design = design_of(placed | obstacles, f"G-L {wires}")
    if wires:
        other = design.wires[1]
        design = with_wires(design, {other: replace(other, via=((9, 9), (0, 9), (0, 14), (9, 14)))})
    (finding,) = find_false_connections(design)
    assert finding.message == (
        f"The wire from G to L {problem}, and is not joined to it. "
        "Move one of them, or select the wire and choose Reroute."
    )
