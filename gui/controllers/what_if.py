"""The what-if mode: the failures that are supposed, and the moment that is looked at."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from cutline.engine.fault_tree.contingencies import Assumption, Failure
from cutline.engine.model.design import Design
from cutline.engine.studies.context import Job, Reply
from cutline.engine.studies.what_if.job import WhatIfJob
from cutline.engine.studies.what_if.moments import Moment, ways_to_fail
from cutline.gui.controllers.worker import Worker
from cutline.gui.document.document import Document


class WhatIf(QObject):
    """It never edits the design. `trouble` says why there are no `moments`."""

    updated = Signal()
    toggled = Signal(bool)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.active = self.busy = False
        self.failures: dict[str, Failure] = {}
        self.moments: list[Moment] = []
        self.step, self.trouble = 0, ""
        self.rules = Assumption.AS_DRAWN
        self._time_s = 0.0
        self._job: Job | None = None
        self.worker = Worker(self)
        self.worker.replied.connect(self._receive)
        document.changed.connect(self._follow_edit)
        document.replacing.connect(self.leave)

    @property
    def moment(self) -> Moment | None:
        return self.moments[self.step] if self.moments else None

    def toggle(self) -> None:
        self.leave() if self.active else self.mend_all()

    def leave(self) -> None:
        if self.active:
            self.active = self.busy = False
            self.failures, self.moments, self._job = {}, [], None
            self.toggled.emit(False)
            self.updated.emit()

    def show_example(self, failures: Iterable[Failure], time_s: float, rules: Assumption) -> None:
        """Under the rules of a review's test, until all is mended or the mode is left."""
        self.rules = rules
        self.suppose(failures, time_s)

    def mend_all(self) -> None:
        self.show_example((), 0, Assumption.AS_DRAWN)

    def suppose(self, failures: Iterable[Failure], time_s: float = 0) -> None:
        self.failures, self._time_s = {failure.tag: failure for failure in failures}, time_s
        if not self.active:
            self.active = True
            self.toggled.emit(True)
        self._job = WhatIfJob(self._document.design, tuple(self.failures.values()), self.rules)
        self.busy, self.trouble = True, ""
        self.worker.submit(self._job)
        self.updated.emit()

    def set_failure(self, tag: str, failure: Failure | None) -> None:
        others = (f for f in self.failures.values() if f.tag != tag)
        self.suppose([*others, *([failure] if failure else [])], self._time_s)

    def fail_next(self, tag: str) -> None:
        """Each way in which it can fail in turn, and then none."""
        ways, now = ways_to_fail(self._document.design, tag), self.failures.get(tag)
        following = ways[ways.index(now) + 1 :] if now in ways else ways
        self.set_failure(tag, following[0] if following else None)

    def go_to(self, step: int) -> None:
        if 0 <= step < len(self.moments) and step != self.step:
            self.step, self._time_s = step, self.moments[step].time_s
            self.updated.emit()

    def _follow_edit(self) -> None:
        if self.active:
            design = self._document.design
            known = (f for f in self.failures.values() if design.members_of(f.tag))
            self.suppose([f for f in known if f.units <= _units(design, f.tag)], self._time_s)

    def _receive(self, job: Job, reply: Reply, value: object) -> None:
        if job is not self._job or reply is Reply.PROGRESS:
            return
        self.busy, self.moments = False, value if isinstance(value, list) else []
        self.trouble = "" if self.moments else str(value)
        self.step = max(sum(moment.time_s <= self._time_s for moment in self.moments) - 1, 0)
        self.updated.emit()


def _units(design: Design, tag: str) -> int:
    return (design.by_id[tag].units or 0) if tag in design.by_id else 0
