"""Solving a variant of a design gives what a fresh analysis gives."""

import pytest

from cutline.engine import analyse
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.review.remedies import SetFields
from support.designs import parsed
from support.random_designs import random_design


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.slow
def test_summing_again_is_analysing_again(seed):
    design = parsed(random_design(seed))
    solver = DesignSolver(design)
    for part in [c for c in design.components if c.repair_h][:3]:
        other = SetFields((part.id,), {"repair_h": part.repair_h / 3}).apply(design)
        for tag, result in analyse(other).points.items():
            assert solver.totals_in_variant(other, tag) == pytest.approx(result.figures, rel=1e-9)
