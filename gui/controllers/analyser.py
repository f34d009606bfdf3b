"""Keeps the results in step with the drawing, and knows what the user is looking at in them."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, QTimer, Signal

from cutline.engine.model.design import End
from cutline.engine.model.differences import same_meaning
from cutline.engine.model.findings import Finding, worst_first
from cutline.engine.solver.results import CutSet, PointDetail, PointResult
from cutline.engine.solver.wording import cautions
from cutline.engine.studies.context import Job, Reply
from cutline.engine.text.translation import tr
from cutline.engine.worker.jobs import AnalysisJob, AnalysisOutcome, ChecksJob, OutageJob
from cutline.gui.controllers.worker import Worker
from cutline.gui.document.document import Document

_LARGE, _PAUSE_MS = 500, 400


class Analyser(QObject):
    """`outcome` is the latest, and is `stale` if it is not for the present design and point.

    It is for the design `analysed`, or one that is drawn differently.

    `trouble` says why no newer one is coming. `marked` are the components of the cut set or event
    that the user picked, and `still_live` what that cut set leaves live.
    """

    updated = Signal()
    marks_changed = Signal()
    progressed = Signal(int, int)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.outcome: AnalysisOutcome | None = None
        self.stale, self.busy, self.trouble = True, False, ""
        self.marked: frozenset[str] = frozenset()
        self.still_live: frozenset[End] | None = None
        self._wanted: str | None = None
        self._points: tuple[str, ...] = ()
        self._analysis: AnalysisJob | None = None
        self._submitted = False
        self._outage: Job | None = None
        self._look: Job | None = None
        self._flaws: list[Finding] = []
        self._design = self.analysed = document.design
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._submit)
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

    @property
    def findings(self) -> tuple[Finding, ...]:
        return worst_first(
            (*(self.outcome.analysis.findings if self.outcome else ()), *self._flaws)
        )

    @property
    def cautions(self) -> list[str]:
        """What must be said beside the chosen point's figures."""
        if self.outcome is None:
            return []
        return cautions(self.outcome.analysis.with_findings(self._flaws), self.outcome.point or "")

    def choose(self, point: str) -> None:
        if point in self._document.design.points:
            self._wanted = point
            self.analyse()

    def analyse(self, pause_ms: int = 0) -> None:
        self._analysis = AnalysisJob(self._document.design, self._wanted)
        self._submitted = False
        self.stale, self.busy, self.trouble = True, True, ""
        self.mark_events(())
        self._pause.start(pause_ms)
        self.updated.emit()

    def _submit(self) -> None:
        """The figures first; ratings and picture are looked over when they are done."""
        if self._analysis and not self._submitted:
            self._submitted = True
            self.worker.submit(self._analysis)
        elif not self.busy:
            self._look = ChecksJob(self._document.design)
            self.worker.submit(self._look)

    def cancel(self) -> None:
        self.worker.cancel()
        self._pause.stop()
        self._analysis = None
        self._stop(tr("The calculation was cancelled. The next edit starts it again."))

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
            self._outage = OutageJob(self._document.design, cut_set)
            self.worker.submit(self._outage)

    def _follow_edit(self) -> None:
        """A point that was renamed keeps its place among the points, and stays the chosen one."""
        earlier, self._design = self._design, self._document.design
        # Sending a large design takes a moment, so a run of edits is sent as one.
        pause_ms = _PAUSE_MS if len(self._design.components) > _LARGE else 0
        if self._analysis and not self.trouble and same_meaning(earlier, self._design):
            self.mark_events(())
            self._pause.start(pause_ms)
            return
        before, self._points = self._points, self._design.points
        if (
            self._wanted in before
            and self._wanted not in self._points
            and len(before) == len(self._points)
        ):
            self._wanted = self._points[before.index(self._wanted)]
        self.analyse(pause_ms)

    def _forget(self) -> None:
        self.outcome = self._wanted = self._analysis = self._look = None
        self._flaws = []

    def _stop(self, trouble: str) -> None:
        self.busy, self.trouble = False, trouble
        self.updated.emit()

    def _receive(self, job: Job, reply: Reply, value: object) -> None:
        if job is self._outage and isinstance(value, frozenset):
            self.still_live = value
            self.marks_changed.emit()
        if job is self._look and isinstance(value, list):
            self._look = None
            if value != self._flaws:
                self._flaws = value
                self.updated.emit()
        if self._analysis is None or job is not self._analysis:
            return
        if isinstance(value, AnalysisOutcome):
            self.outcome, self.stale, self.busy = value, False, reply is Reply.PARTIAL
            self.analysed = self._analysis.design
            self.updated.emit()
            self._submit()
        elif reply is Reply.FAILED:
            self._stop(str(value))
        elif isinstance(value, tuple):
            self.progressed.emit(*value)
