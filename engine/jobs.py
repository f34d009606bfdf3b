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

from cutline.engine.drawing.flaws import picture_findings
from cutline.engine.export.formats import exported
from cutline.engine.files.atomic import write_atomically
from cutline.engine.logic.circuit import TooLargeError
from cutline.engine.logic.plant import Plant
from cutline.engine.logic.state import State, normal_state
from cutline.engine.model.change import same_meaning
from cutline.engine.model.design import Design, End
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.findings import Finding
from cutline.engine.model.language import choose, current, speaking, tr
from cutline.engine.report.order import Order
from cutline.engine.solve.results import Analysis, CutSet
from cutline.engine.solve.stack import with_deep_stack
from cutline.engine.solve.summary import leading_points
from cutline.engine.studies.trials import Failure, Rules, under
from cutline.engine.studies.what_if import Moment, moments

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from cutline.engine.solve.study import Study
    from cutline.engine.studies.comparison import Option
    from cutline.engine.studies.review import Review

Named = tuple[tuple[str, Design], ...]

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


class Bench:
    """What a job works with. The last study is kept, so that choosing another point is quick."""

    def __init__(self, send: Callable[[tuple[Reply, object]], None]) -> None:
        self.send = send
        self._study: Study | None = None
        self._plant: tuple[Plant, State] | None = None
        self._overloads: list[Finding] | None = None
        self._due, self._language = 0.0, current()

    def study(self, design: Design) -> "Study":
        from cutline.engine.solve.study import Study  # Late: the editor itself solves nothing.

        known = self._study and self._language == current()
        if not (self._study and known and same_meaning(self._study.design, design)):
            self._study = self._overloads = None  # Free the old diagrams first.
            self._study, self._language = Study(design), current()
        return self._study

    def plant(self, design: Design) -> tuple[Plant, State]:
        """Without fault trees, for work that needs none. Call it with a deep stack."""
        if self._plant is None or not same_meaning(self._plant[0].design, design):
            plant = Plant(design)
            self._plant = plant, normal_state(plant)
        return self._plant

    def overloads(self, design: Design) -> list[Finding]:
        from cutline.engine.studies.capacity import overload_findings

        plant = self.study(design).plant
        if self._overloads is None:
            self._overloads = overload_findings(plant)
        return self._overloads

    def progress(self, done: int, total: int) -> None:
        if time.monotonic() > self._due:
            self._due = time.monotonic() + 0.1
            self.send((Reply.PROGRESS, (done, total)))


class Job(Protocol):
    def run(self, bench: Bench) -> object: ...


@dataclass(frozen=True)
class Outcome:
    """`point` is the one explained, if any. Until `complete`, no other has been solved."""

    point: str | None
    analysis: Analysis
    state: State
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
            first = Outcome(point, study.analysis(chosen, chosen), state, complete=False)
            bench.send((Reply.PARTIAL, first))
        return Outcome(point, study.analysis(None, chosen, bench.progress), state)


@dataclass(frozen=True)
class Outage:
    design: Design
    cut_set: CutSet

    def run(self, bench: Bench) -> frozenset[End]:
        return bench.study(self.design).live_after(self.cut_set)


@dataclass(frozen=True)
class Look:
    """For the findings that the figures do not wait for: overloads, and flaws in the picture."""

    design: Design

    def run(self, bench: Bench) -> list[Finding]:
        return [*bench.overloads(self.design), *picture_findings(self.design)]


@dataclass(frozen=True)
class Suppose:
    design: Design
    failures: tuple[Failure, ...]
    rules: Rules = Rules.AS_DRAWN

    def run(self, bench: Bench) -> list[Moment]:
        design = under(self.rules, self.design)
        return with_deep_stack(lambda: moments(*bench.plant(design), self.failures))


@dataclass(frozen=True)
class Assess:
    """The review. Its checks are sent ahead of its advice for `point`."""

    design: Design
    point: str | None

    def run(self, bench: Bench) -> "Review":
        from cutline.engine.studies.review import checks_of, with_priorities

        study = bench.study(self.design)
        review = checks_of(study)
        bench.send((Reply.PARTIAL, review))
        return with_priorities(review, study, self.point, bench.progress)


@dataclass(frozen=True)
class Compare:
    designs: Named
    point: str | None

    def run(self, bench: Bench) -> list["Option"]:
        from cutline.engine.studies.comparison import compare

        return compare(self.designs, self.point, bench.progress)


@dataclass(frozen=True)
class Simulate:
    design: Design

    def run(self, bench: Bench) -> object:
        from cutline.engine.studies.simulation.results import simulate

        return simulate(bench.study(self.design), self.design.simulation, bench.progress)


@dataclass(frozen=True)
class Endure:
    """Mission reliability."""

    design: Design
    point: str

    def run(self, bench: Bench) -> object:
        from cutline.engine.studies.mission import mission_of

        return mission_of(bench.study(self.design), self.point, self.design.simulation.mission_h)


@dataclass(frozen=True)
class Report:
    """Gives the PDF; or, with a `path`, writes it there."""

    design: Design
    order: Order
    path: Path | None = None

    def run(self, bench: Bench) -> Path | bytes:
        from cutline.engine.report.pdf import prepare, report_pdf

        content = report_pdf(prepare(self.design, self.order, bench.progress), bench.progress)
        if self.path:
            write_atomically(self.path, content)
        return self.path or content


@dataclass(frozen=True)
class Export:
    design: Design
    point: str | None
    path: Path

    def run(self, bench: Bench) -> Path:
        ending = self.path.suffix.lower()
        # Other programs read the tables, so their headings do not change with the editor's.
        with speaking(current() if ending in (".svg", ".dxf") else "en"):
            study = bench.study(self.design)
            content = exported(ending, self.design, study, self.point, bench.progress)
        write_atomically(self.path, content)
        return self.path


def serve(connection: "Connection", language: str) -> None:
    """Answer jobs until the editor closes its end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in a terminal is for the editor.
    # A daemon may start no process, and a simulation does. Those end by themselves.
    multiprocessing.current_process().daemon = False
    choose(language)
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
                reply = Reply.FAILED, tr("There is not enough memory for this design.")
            except TooLargeError as error:
                reply = Reply.FAILED, tr("This design is too intricate: {error}.", error=error)
            except Exception:
                reply = Reply.FAULT, traceback.format_exc()
            bench.send(reply)
    except (EOFError, ConnectionError):
        return
