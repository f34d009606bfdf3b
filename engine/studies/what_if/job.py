"""The editor's job for What if."""

from dataclasses import dataclass

from cutline.engine.fault_tree.contingencies import Assumption, Failure, with_assumption
from cutline.engine.model.design import Design
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.studies.context import WorkerContext
from cutline.engine.studies.what_if.moments import Moment, moments


@dataclass(frozen=True)
class WhatIfJob:
    design: Design
    failures: tuple[Failure, ...]
    rules: Assumption = Assumption.AS_DRAWN

    def run(self, context: WorkerContext) -> list[Moment]:
        design = with_assumption(self.rules, self.design)
        return with_deep_stack(lambda: moments(*context.plant(design), self.failures))
