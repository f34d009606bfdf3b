"""Finds what to fix first at a study point, and which inputs matter most.

Nothing is estimated: every result comes from solving the changed design.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.validation import check_design
from cutline.engine.solver.design_solver import DesignSolver, Progress
from cutline.engine.solver.results import YearlyTotals
from cutline.engine.studies.review.candidates import (
    BETTER_PART,
    failure_data_changes,
    structural_changes,
)
from cutline.engine.studies.review.remedies import Remedy
from cutline.engine.studies.review.selection import group_weak_points
from cutline.engine.studies.review.sensitivity import Sensitivity, inputs_to_vary, rank_inputs

_log = logging.getLogger(__name__)

_NEGLIGIBLE_CHANGE = 0.001  # As a share of the downtime, or of the interruptions.


@dataclass(frozen=True)
class Advice:
    """A change that improves a study point.

    `message` describes it to users, and `after` holds the point's results with this change alone.
    """

    code: str
    message: str
    remedy: Remedy
    after: YearlyTotals


@dataclass(frozen=True)
class Priorities:
    """A study point's present results, its advice and its sensitivities, the largest first."""

    point: str
    present: YearlyTotals
    advice: tuple[Advice, ...]
    sensitivities: tuple[Sensitivity, ...]


class _VariantSolver:
    """Solves variants of a design for one study point, and reports the progress."""

    def __init__(
        self, solver: DesignSolver, point: str, total: int, progress: Progress | None
    ) -> None:
        self._solver = solver
        self._point = point
        self._total = total
        self._progress = progress
        self._done = 0

    def solve(self, variant: Design) -> YearlyTotals | None:
        """Return the point's results, or None if the variant is invalid or cannot be solved."""
        if self._progress:
            self._progress(self._done, self._total)
        self._done += 1
        try:
            check_design(variant, known_good=self._solver.design)
            return self._solver.totals_in_variant(variant, self._point)
        except CutlineError as error:
            _log.debug("Left out a variant of the design for %s: %s", self._point, error)
            return None

    def downtime_of(self, variant: Design) -> float | None:
        """Return only the downtime of `solve`, in hours a year."""
        results = self.solve(variant)
        return results.downtime_h_per_year if results else None


def find_priorities(
    solver: DesignSolver, point: str, progress: Progress | None = None
) -> Priorities | None:
    """Work out the advice and the sensitivities for a study point; None if it has no results."""
    analysis = solver.analysis([point], [point])
    if point not in analysis.details:
        return None
    design = solver.design
    present = analysis.points[point].figures
    weak_points = analysis.details[point].weak_points
    weak_groups = group_weak_points(design, weak_points)
    candidates = [
        *structural_changes(solver.system.network, point, weak_points),
        *failure_data_changes(weak_groups),
    ]
    inputs = list(inputs_to_vary(solver.system, point, weak_groups))
    variants = _VariantSolver(solver, point, len(candidates) + 2 * len(inputs), progress)

    advice = []
    for code, message, remedy in candidates:
        after = variants.solve(remedy.apply(design))
        if after and _is_improvement(present, after):
            advice.append(Advice(code, message, remedy, after))
    advice.sort(key=lambda a: (a.after.downtime_h_per_year, a.after.interruptions_per_year))
    sensitivities = rank_inputs(inputs, present.downtime_h_per_year, variants.downtime_of)
    return Priorities(point, present, _keep_best_parts(advice), sensitivities)


def _is_improvement(before: YearlyTotals, after: YearlyTotals) -> bool:
    """Whether a change reduces the downtime or the interruptions, and adds no downtime."""
    if after.downtime_h_per_year > (1 + _NEGLIGIBLE_CHANGE) * before.downtime_h_per_year:
        return False
    return any(old - new > _NEGLIGIBLE_CHANGE * old for old, new in zip(before, after, strict=True))


def _keep_best_parts(ranked: Sequence[Advice]) -> tuple[Advice, ...]:
    """Where several parts could replace the same components, keep only the first."""
    kept = []
    replaced: set[tuple[str, ...]] = set()
    for advice in ranked:
        if advice.code == BETTER_PART:
            if advice.remedy.tags in replaced:
                continue
            replaced.add(advice.remedy.tags)
        kept.append(advice)
    return tuple(kept)
