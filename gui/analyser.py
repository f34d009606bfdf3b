"""Keeps the results in step with the drawing, and knows what the user is looking at in them."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from cutline.engine.jobs import Analyse, Job, Outage, Outcome, Reply
from cutline.engine.model.design import End
from cutline.engine.solve.results import CutSet, PointDetail, PointResult
from cutline.gui.document import Document
from cutline.gui.worker import Worker


class Analyser(QObject):
    """`outcome` is the latest, and is `stale` if it is not for the present design and point.

    `trouble` says why no newer one is coming. `marked` are the components of the cut set or event
    that the user picked, and `still_live` what that cut set leaves live.
    """

    updated = Signal()
    marks_changed = Signal()
    progressed = Signal(int, int)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.outcome: Outcome | None = None
        self.stale, self.busy, self.trouble = True, False, ""
        self.marked: frozenset[str] = frozenset()
        self.still_live: frozenset[End] | None = None
        self._wanted: str | None = None
        self._points: tuple[str, ...] = ()
        self._analysis: Job | None = None
        self._outage: Job | None = None
        self.worker = Worker(self)
        self.worker.replied.connect(self._receive)
        document.changed.connect(self._follow_edit)
        document.replacing.connect(self._forget)

    @property
    def point(self) -> str | None:
        """The point that the user chose, or else the one that the analysis chose for them."""
        if self._wanted in self._document.design.points:
            return self._wanted
        return self.outcome.point if self.outcome else None

    @property
    def result(self) -> PointResult | None:
        return self.outcome.analysis.points.get(self.outcome.point or "") if self.outcome else None

    @property
    def detail(self) -> PointDetail | None:
        return self.outcome.analysis.details.get(self.outcome.point or "") if self.outcome else None

    def choose(self, point: str) -> None:
        if point in self._document.design.points:
            self._wanted = point
            self.analyse()

    def analyse(self) -> None:
        self._analysis = Analyse(self._document.design, self._wanted)
        self.stale, self.busy, self.trouble = True, True, ""
        self.mark_events(())
        self.worker.submit(self._analysis)
        self.updated.emit()

    def cancel(self) -> None:
        self.worker.cancel()
        self._analysis = None
        self._stop("The calculation was cancelled. The next edit starts it again.")

    def mark_events(self, numbers: Iterable[int]) -> None:
        events = self.outcome.analysis.events if self.outcome else {}
        marked = frozenset(tag for number in numbers for tag in events[number].components)
        self._outage = None
        if (marked, None) != (self.marked, self.still_live):
            self.marked, self.still_live = marked, None
            self.marks_changed.emit()

    def mark_cut_set(self, cut_set: CutSet) -> None:
        self.mark_events(cut_set.events)
        if not self.stale and not self.busy:
            self._outage = Outage(self._document.design, cut_set)
            self.worker.submit(self._outage)

    def _follow_edit(self) -> None:
        """A point that was renamed keeps its place among the points, and stays the chosen one."""
        before, self._points = self._points, self._document.design.points
        if (
            self._wanted in before
            and self._wanted not in self._points
            and len(before) == len(self._points)
        ):
            self._wanted = self._points[before.index(self._wanted)]
        self.analyse()

    def _forget(self) -> None:
        self.outcome = self._wanted = None

    def _stop(self, trouble: str) -> None:
        self.busy, self.trouble = False, trouble
        self.updated.emit()

    def _receive(self, job: Job, reply: Reply, value: object) -> None:
        if job is self._outage and isinstance(value, frozenset):
            self.still_live = value
            self.marks_changed.emit()
        if job is not self._analysis:
            return
        if isinstance(value, Outcome):
            self.outcome, self.stale, self.busy = value, False, reply is Reply.PARTIAL
            self.updated.emit()
        elif reply is Reply.FAILED:
            self._stop(str(value))
        elif isinstance(value, tuple):
            self.progressed.emit(*value)
