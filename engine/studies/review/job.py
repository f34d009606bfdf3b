"""The editor's job for the design review."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cutline.engine.model.design import Design
from cutline.engine.studies.context import Reply, WorkerContext

if TYPE_CHECKING:
    from cutline.engine.studies.review.results import Review


@dataclass(frozen=True)
class ReviewJob:
    """Reviews a design, with advice for one study point."""

    design: Design
    point: str | None

    def run(self, context: WorkerContext) -> "Review":
        """Return the whole review. The checks are quick, and are sent ahead of the advice."""
        from cutline.engine.studies.review.results import run_checks, with_priorities

        solver = context.solver(self.design)
        review = run_checks(solver)
        context.send((Reply.PARTIAL, review))
        return with_priorities(review, solver, self.point, context.progress)
