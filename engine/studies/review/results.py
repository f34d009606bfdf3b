"""The whole review of a design."""

from dataclasses import dataclass, replace

from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.solver.design_solver import DesignSolver, Progress
from cutline.engine.studies.review.advice import Priorities, priorities_of
from cutline.engine.studies.review.capacity import Capacity, capacity_of
from cutline.engine.studies.review.costs import Costs, costs_of, is_priced
from cutline.engine.studies.review.guidelines import Guideline, guidelines_of
from cutline.engine.studies.review.tiers import Tiers, tiers_of


@dataclass(frozen=True)
class Review:
    """`priorities` are None until they are worked out, and for a point without figures."""

    tiers: Tiers
    capacity: Capacity
    guidelines: tuple[Guideline, ...]
    costs: Costs
    priorities: Priorities | None = None


def run_checks(study: DesignSolver) -> Review:
    """The quick part."""
    design, plant = study.design, study.plant
    analysis = study.analysis(c.id for c in design.components if is_priced(c))
    return with_deep_stack(
        lambda: Review(
            tiers_of(design),
            capacity_of(plant),
            tuple(guidelines_of(plant)),
            costs_of(design, analysis),
        )
    )


def with_priorities(
    review: Review, study: DesignSolver, point: str | None, progress: Progress | None = None
) -> Review:
    return replace(review, priorities=priorities_of(study, point, progress)) if point else review
