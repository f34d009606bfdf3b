"""The shapes of the logic diagram."""

import sys

import pytest

from cutline.engine.drawing.render.logic_diagram import draw_logic_sheets
from cutline.engine.drawing.text_metrics import shape_bounds
from cutline.engine.solver.design_solver import DesignSolver
from cutline.symbols.shapes import Text
from support.designs import example
from support.drawings import overlapping_pairs


@pytest.mark.parametrize(("depth", "rows"), [(3, 19), (1, 2), (sys.maxsize, sys.maxsize)])
def test_a_logic_diagram_shows_every_gate_and_event_without_overlaps(depth, rows):
    analysis = DesignSolver(example("douala")).analysis(detailed=["Row1"])
    for tree in analysis.details["Row1"].trees:
        sheets = draw_logic_sheets(tree, analysis.events, depth, rows)
        assert {number for sheet in sheets for _, number in sheet.events} == tree.events
        texts = [[s for s in sheet.shapes if isinstance(s, Text)] for sheet in sheets]
        assert tree.gates.keys() <= {text.text for sheet in texts for text in sheet}
        assert all(
            overlapping_pairs([(t.text, shape_bounds(t)) for t in sheet]) == [] for sheet in texts
        )
        assert all(sheet.rows <= rows for sheet in sheets)
