"""The whole review of a design."""

from dataclasses import dataclass, replace

from cutline.engine.solve.stack import with_deep_stack
from cutline.engine.solve.study import Progress, Study
from cutline.engine.studies.advice import Priorities, priorities_of
from cutline.engine.studies.capacity import Capacity, capacity_of
from cutline.engine.studies.guidelines import Guideline, guidelines_of
from cutline.engine.studies.money import Costs, costs_of, is_priced
from cutline.engine.studies.tiers import Tiers, tiers_of


@dataclass(frozen=True)
class Review:
    """`priorities` are None until they are worked out, and for a point without figures."""

    tiers: Tiers
    capacity: Capacity
    guidelines: tuple[Guideline, ...]
    costs: Costs
    priorities: Priorities | None = None


def checks_of(study: Study) -> Review:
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
    review: Review, study: Study, point: str | None, progress: Progress | None = None
) -> Review:
    return replace(review, priorities=priorities_of(study, point, progress)) if point else review
