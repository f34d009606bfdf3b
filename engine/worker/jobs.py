"""The work that the editor hands to another process, and that process's loop.

A running decision-diagram operation cannot be interrupted, and oxidd may abort its process. In
a process of its own, either costs no drawing.
"""

import multiprocessing
import signal
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from cutline.engine.drawing.edit.false_connections import picture_findings
from cutline.engine.export.formats import exported
from cutline.engine.fault_tree.contingencies import Assumption, Failure, with_assumption
from cutline.engine.fault_tree.gates import TooLargeError
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import SupplyState, normal_state
from cutline.engine.model.design import Design, End
from cutline.engine.model.differences import same_meaning
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.findings import Finding
from cutline.engine.report.options import ReportOptions
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.solver.results import Analysis, CutSet
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.studies.what_if.moments import Moment, moments
from cutline.engine.text.translation import current_language, set_language, tr, use_language

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from cutline.engine.solver.design_solver import DesignSolver
    from cutline.engine.studies.comparison.results import Option
    from cutline.engine.studies.review.results import Review

NamedDesigns = tuple[tuple[str, Design], ...]

_MANY_POINTS = 150  # Above this, the chosen point is sent ahead of the rest.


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
    def run(self, bench: WorkerContext) -> object: ...


@dataclass(frozen=True)
class AnalysisOutcome:
    """`point` is the one explained, if any. Until `complete`, no other has been solved."""

    point: str | None
    analysis: Analysis
    state: SupplyState
    complete: bool = True


@dataclass(frozen=True)
class AnalysisJob:
    design: Design
    point: str | None

    def run(self, bench: WorkerContext) -> AnalysisOutcome:
        design, study = self.design, bench.study(self.design)
        chosen = [self.point] if self.point in design.points else leading_points(design)[:1]
        point, state = chosen[0] if chosen else None, study.normal_state()
        if len(design.points) > _MANY_POINTS:
            first = AnalysisOutcome(point, study.analysis(chosen, chosen), state, complete=False)
            bench.send((Reply.PARTIAL, first))
        return AnalysisOutcome(point, study.analysis(None, chosen, bench.progress), state)


@dataclass(frozen=True)
class OutageJob:
    design: Design
    cut_set: CutSet

    def run(self, bench: WorkerContext) -> frozenset[End]:
        return bench.study(self.design).live_after(self.cut_set)


@dataclass(frozen=True)
class ChecksJob:
    """For the findings that the figures do not wait for: overloads, and flaws in the picture."""

    design: Design

    def run(self, bench: WorkerContext) -> list[Finding]:
        return [*bench.overloads(self.design), *picture_findings(self.design)]


@dataclass(frozen=True)
class WhatIfJob:
    design: Design
    failures: tuple[Failure, ...]
    rules: Assumption = Assumption.AS_DRAWN

    def run(self, bench: WorkerContext) -> list[Moment]:
        design = with_assumption(self.rules, self.design)
        return with_deep_stack(lambda: moments(*bench.plant(design), self.failures))


@dataclass(frozen=True)
class ReviewJob:
    """The review. Its checks are sent ahead of its advice for `point`."""

    design: Design
    point: str | None

    def run(self, bench: WorkerContext) -> "Review":
        from cutline.engine.studies.review.results import run_checks, with_priorities

        study = bench.study(self.design)
        review = run_checks(study)
        bench.send((Reply.PARTIAL, review))
        return with_priorities(review, study, self.point, bench.progress)


@dataclass(frozen=True)
class ComparisonJob:
    designs: NamedDesigns
    point: str | None

    def run(self, bench: WorkerContext) -> list["Option"]:
        from cutline.engine.studies.comparison.results import compare

        return compare(self.designs, self.point, bench.progress)


@dataclass(frozen=True)
class SimulationJob:
    design: Design

    def run(self, bench: WorkerContext) -> object:
        from cutline.engine.studies.simulation.results import simulate

        return simulate(bench.study(self.design), self.design.simulation, bench.progress)


@dataclass(frozen=True)
class MissionJob:
    """Mission reliability."""

    design: Design
    point: str

    def run(self, bench: WorkerContext) -> object:
        from cutline.engine.studies.mission.reliability import mission_of

        return mission_of(bench.study(self.design), self.point, self.design.simulation.mission_h)


@dataclass(frozen=True)
class ReportJob:
    """Gives the PDF; or, with a `path`, writes it there."""

    design: Design
    order: ReportOptions
    path: Path | None = None

    def run(self, bench: WorkerContext) -> Path | bytes:
        from cutline.engine.report.pdf import prepare_report, report_pdf

        content = report_pdf(
            prepare_report(self.design, self.order, bench.progress), bench.progress
        )
        if self.path:
            write_atomically(self.path, content)
        return self.path or content


@dataclass(frozen=True)
class ExportJob:
    design: Design
    point: str | None
    path: Path

    def run(self, bench: WorkerContext) -> Path:
        ending = self.path.suffix.lower()
        # Other programs read the tables, so their headings do not change with the editor's.
        with use_language(current_language() if ending in (".svg", ".dxf") else "en"):
            study = bench.study(self.design)
            content = exported(ending, self.design, study, self.point, bench.progress)
        write_atomically(self.path, content)
        return self.path


def serve(connection: "Connection", language: str) -> None:
    """Answer jobs until the editor closes its end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in a terminal is for the editor.
    # A daemon may start no process, and a simulation does. Those end by themselves.
    multiprocessing.current_process().daemon = False
    set_language(language)
    bench = WorkerContext(connection.send)
    try:
        while True:
            job: Job = connection.recv()
            bench.send((Reply.PROGRESS, (0, 0)))
            try:
                reply = Reply.DONE, job.run(bench)
            except CutlineError as error:
                reply = Reply.FAILED, str(error)
            except MemoryError:
                reply = Reply.FAILED, tr("There is not enough memory for this design.")
            except TooLargeError as error:
                reply = Reply.FAILED, tr("This design is too intricate: {error}.", error=error)
            except Exception:
                reply = Reply.FAULT, traceback.format_exc()
            bench.send(reply)
    except (EOFError, ConnectionError):
        return
