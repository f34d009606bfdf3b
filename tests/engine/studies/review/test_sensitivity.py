"""The sensitivity solver, worked by hand."""

import pytest

from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.wording import leading_points
from cutline.engine.studies.review.advice import find_priorities
from support.designs import design_of


def priorities(design):
    return find_priorities(DesignSolver(design), leading_points(design)[0])


def test_the_tornado_by_hand():
    components = {"U": ("utility", {"failure_rate": 0.2, "repair_h": 5}), "L": "load"}
    design = design_of(
        components | {"F": ("fuse", {"failure_rate": 0.01, "repair_h": 1})}, "U-F.in F.out-L"
    )
    sensitivities = priorities(design).sensitivities
    assert [s.tags for s in sensitivities] == [("U",), ("U",), ("F",), ("F",)]
    assert (sensitivities[0].halved_h, sensitivities[0].doubled_h) == pytest.approx(
        (0.51, 2.01), rel=1e-3
    )
