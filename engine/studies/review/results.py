"""Runs the design review, and holds its results."""

from dataclasses import dataclass, replace

from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.solver.design_solver import DesignSolver, Progress
from cutline.engine.studies.review.advice import Priorities, find_priorities
from cutline.engine.studies.review.capacity import Capacity, check_capacity
from cutline.engine.studies.review.costs import Costs, costs_of, is_priced
from cutline.engine.studies.review.guidelines import check_guidelines
from cutline.engine.studies.review.guidelines.guideline import Guideline
from cutline.engine.studies.review.tiers import Tiers, run_tier_tests


@dataclass(frozen=True)
class Review:
    """The results of the design review.

    `priorities` is None until `with_priorities` adds it, and for a study point without results.
    """

    tiers: Tiers
    capacity: Capacity
    guidelines: tuple[Guideline, ...]
    costs: Costs
    priorities: Priorities | None = None


def run_checks(solver: DesignSolver) -> Review:
    """Run the quick part of the review: the Tier tests, capacity, guidelines and costs."""
    design = solver.design
    system = solver.system
    analysis = solver.analysis(c.id for c in design.components if is_priced(c))
    return with_deep_stack(
        lambda: Review(
            run_tier_tests(design),
            check_capacity(system),
            tuple(check_guidelines(system)),
            costs_of(design, analysis),
        )
    )


def with_priorities(
    review: Review, solver: DesignSolver, point: str | None, progress: Progress | None = None
) -> Review:
    """Return the review with its slow part added: the advice and sensitivities for `point`."""
    if not point:
        return review
    priorities = find_priorities(solver, point, progress, review.capacity.overloads)
    return replace(review, priorities=priorities)
