"""What a job has to work with in the editor's worker process."""

import time
from collections.abc import Callable
from enum import Enum, auto
from typing import TYPE_CHECKING, Protocol

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import SupplyState, normal_state
from cutline.engine.model.design import Design
from cutline.engine.model.differences import same_meaning
from cutline.engine.model.findings import Finding
from cutline.engine.text.translation import current_language

if TYPE_CHECKING:
    from cutline.engine.solver.design_solver import DesignSolver


class Reply(Enum):
    """A job gives PROGRESS and PARTIAL replies, then one of the others.

    FAILED carries a message for the user, and FAULT the traceback of a fault in Cutline.
    """

    PROGRESS = auto()
    PARTIAL = auto()
    DONE = auto()
    FAILED = auto()
    FAULT = auto()


class WorkerContext:
    """What a job works with. The last study is kept, so that choosing another point is quick."""

    def __init__(self, send: Callable[[tuple[Reply, object]], None]) -> None:
        self.send = send
        self._study: DesignSolver | None = None
        self._plant: tuple[PowerSystem, SupplyState] | None = None
        self._overloads: list[Finding] | None = None
        self._due, self._language = 0.0, current_language()

    def study(self, design: Design) -> "DesignSolver":
        from cutline.engine.solver.design_solver import (
            DesignSolver,  # Late: the editor itself solves nothing.
        )

        known = self._study and self._language == current_language()
        if not (self._study and known and same_meaning(self._study.design, design)):
            self._study = self._overloads = None  # Free the old diagrams first.
            self._study, self._language = DesignSolver(design), current_language()
        return self._study

    def plant(self, design: Design) -> tuple[PowerSystem, SupplyState]:
        """Without fault trees, for work that needs none. Call it with a deep stack."""
        if self._plant is None or not same_meaning(self._plant[0].design, design):
            plant = PowerSystem(design)
            self._plant = plant, normal_state(plant)
        return self._plant

    def overloads(self, design: Design) -> list[Finding]:
        from cutline.engine.studies.review.capacity import overload_findings

        plant = self.study(design).plant
        if self._overloads is None:
            self._overloads = overload_findings(plant)
        return self._overloads

    def progress(self, done: int, total: int) -> None:
        if time.monotonic() > self._due:
            self._due = time.monotonic() + 0.1
            self.send((Reply.PROGRESS, (done, total)))


class Job(Protocol):
    def run(self, context: WorkerContext) -> object: ...
