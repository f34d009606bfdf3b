"""The editor's job for What if."""

from dataclasses import dataclass

from cutline.engine.fault_tree.contingencies import Assumption, Failure, with_assumption
from cutline.engine.model.design import Design
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.studies.context import WorkerContext
from cutline.engine.studies.what_if.moments import Moment, find_moments


@dataclass(frozen=True)
class WhatIfJob:
    """Follows a design through the moments after these failures."""

    design: Design
    failures: tuple[Failure, ...]
    rules: Assumption = Assumption.AS_DRAWN

    def run(self, context: WorkerContext) -> list[Moment]:
        """Return the moments at which something changes."""
        design = with_assumption(self.rules, self.design)
        return with_deep_stack(lambda: find_moments(*context.power_system(design), self.failures))
