"""The work that the editor hands to another process, and that process's loop.

A running decision-diagram operation cannot be interrupted, and oxidd may abort its process. In
a process of its own, either costs no drawing.
"""

import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from cutline.engine.files.atomic import write_atomically
from cutline.engine.files.open_psa import open_psa
from cutline.engine.logic.state import NormalState
from cutline.engine.model.design import Design, End
from cutline.engine.model.errors import CutlineError
from cutline.engine.solve.results import Analysis, CutSet
from cutline.engine.solve.study import Study
from cutline.engine.solve.summary import leading_points

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_MANY_POINTS = 150  # Above this, the chosen point is sent ahead of the rest.


class Reply(Enum):
    """A job gives PROGRESS and PARTIAL replies, then one DONE or FAILED."""

    PROGRESS = auto()
    PARTIAL = auto()
    DONE = auto()
    FAILED = auto()


class Bench:
    """What a job works with. The last study is kept, so that choosing another point is quick."""

    def __init__(self, send: Callable[[tuple[Reply, object]], None]) -> None:
        self.send = send
        self._study: Study | None = None
        self._due = 0.0

    def study(self, design: Design) -> Study:
        if self._study is None or self._study.design != design:
            self._study = None  # Free the old diagrams first.
            self._study = Study(design)
        return self._study

    def progress(self, done: int, total: int) -> None:
        if time.monotonic() > self._due:
            self._due = time.monotonic() + 0.1
            self.send((Reply.PROGRESS, (done, total)))


class Job(Protocol):
    def run(self, bench: Bench) -> object: ...


@dataclass(frozen=True)
class Outcome:
    """`point` is the one explained, if any. Until `complete`, no other has been solved."""

    design: Design
    point: str | None
    analysis: Analysis
    state: NormalState
    complete: bool = True


@dataclass(frozen=True)
class Analyse:
    design: Design
    point: str | None

    def run(self, bench: Bench) -> Outcome:
        design, study = self.design, bench.study(self.design)
        chosen = [self.point] if self.point in design.points else leading_points(design)[:1]
        point, state = chosen[0] if chosen else None, study.normal_state()
        if len(design.points) > _MANY_POINTS:
            first = Outcome(design, point, study.analysis(chosen, chosen), state, complete=False)
            bench.send((Reply.PARTIAL, first))
        return Outcome(design, point, study.analysis(None, chosen, bench.progress), state)


@dataclass(frozen=True)
class Outage:
    design: Design
    cut_set: CutSet

    def run(self, bench: Bench) -> frozenset[End]:
        return bench.study(self.design).live_after(self.cut_set)


@dataclass(frozen=True)
class WriteReport:
    design: Design
    point: str | None
    path: Path

    def run(self, bench: Bench) -> Path:
        from cutline.engine.report.pdf import prepare, report_pdf

        chosen = [self.point] if self.point in self.design.points else []
        brief = prepare(self.design, [*chosen, *leading_points(self.design)], bench.progress)
        write_atomically(self.path, report_pdf(brief))
        return self.path


@dataclass(frozen=True)
class WriteTree:
    design: Design
    point: str
    path: Path

    def run(self, bench: Bench) -> Path:
        study = bench.study(self.design)
        tree = study.leading_tree(self.point)
        write_atomically(self.path, open_psa(self.point, tree, study.analysis(()).events))
        return self.path


def serve(connection: "Connection") -> None:
    """Answer jobs until the editor closes its end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in a terminal is for the editor.
    bench = Bench(connection.send)
    try:
        while True:
            job: Job = connection.recv()
            bench.send((Reply.PROGRESS, (0, 0)))
            try:
                reply = Reply.DONE, job.run(bench)
            except CutlineError as error:
                reply = Reply.FAILED, str(error)
            except MemoryError:
                reply = Reply.FAILED, "There is not enough memory for this design."
            bench.send(reply)
    except (EOFError, ConnectionError):
        return
