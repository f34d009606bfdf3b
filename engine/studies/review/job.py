"""The editor's jobs for the design review."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cutline.engine.model.design import Design
from cutline.engine.studies.context import Reply, WorkerContext

if TYPE_CHECKING:
    from cutline.engine.studies.review.results import Review


@dataclass(frozen=True)
class ReviewJob:
    """The review. Its checks are sent ahead of its advice for `point`."""

    design: Design
    point: str | None

    def run(self, context: WorkerContext) -> "Review":
        from cutline.engine.studies.review.results import run_checks, with_priorities

        study = context.study(self.design)
        review = run_checks(study)
        context.send((Reply.PARTIAL, review))
        return with_priorities(review, study, self.point, context.progress)
