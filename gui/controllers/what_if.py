"""The what-if mode: the failures that the user assumes, and the moment that is shown."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from cutline.engine.fault_tree.contingencies import Assumption, Failure
from cutline.engine.studies.context import Job, Reply
from cutline.engine.studies.what_if.failures import is_possible, usual_ways_to_fail
from cutline.engine.studies.what_if.job import WhatIfJob
from cutline.engine.studies.what_if.moments import Moment
from cutline.gui.controllers.worker import Worker
from cutline.gui.document.document import Document


class WhatIf(QObject):
    """Works out, in a worker process, what follows the failures that the user assumes.

    It never edits the design. `failures` holds the assumed failures by tag, `moments` the states
    that follow them, and `step` the index of the moment shown. `problem` says why there are no
    moments.
    """

    updated = Signal()
    toggled = Signal(bool)
    """Carries whether the mode is now active."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.active = False
        self.busy = False
        self.failures: dict[str, Failure] = {}
        self.moments: list[Moment] = []
        self.step = 0
        self.problem = ""
        self.assumption = Assumption.AS_DRAWN
        self._time_s = 0.0
        self._job: Job | None = None
        self.worker = Worker(self)
        self.worker.replied.connect(self._receive)
        document.changed.connect(self._follow_edit)
        document.replacing.connect(self.leave)

    @property
    def moment(self) -> Moment | None:
        """The moment that is shown, if there are any."""
        if not self.moments:
            return None
        return self.moments[self.step]

    def toggle(self) -> None:
        """Leave the mode if it is active, or else enter it with no failures."""
        if self.active:
            self.leave()
        else:
            self.clear_failures()

    def leave(self) -> None:
        """Leave the mode, and forget the failures."""
        if not self.active:
            return
        self.active = False
        self.busy = False
        self.failures = {}
        self.moments = []
        self._job = None
        self.toggled.emit(False)
        self.updated.emit()

    def show_example(self, failures: Iterable[Failure], time_s: float, rules: Assumption) -> None:
        """Show failures under the assumption that one of the review's tests makes.

        That assumption holds until all failures are cleared or the mode is left.
        """
        self.assumption = rules
        self.set_failures(failures, time_s)

    def clear_failures(self) -> None:
        """Clear every failure and any special assumption, entering the mode if need be."""
        self.show_example((), 0, Assumption.AS_DRAWN)

    def set_failures(self, failures: Iterable[Failure], time_s: float = 0) -> None:
        """Assume these failures in place of the earlier ones, and show the moment at `time_s`."""
        self.failures = {failure.tag: failure for failure in failures}
        self._time_s = time_s
        if not self.active:
            self.active = True
            self.toggled.emit(True)
        self._job = WhatIfJob(self._document.design, tuple(self.failures.values()), self.assumption)
        self.busy = True
        self.problem = ""
        self.worker.submit(self._job)
        self.updated.emit()

    def set_failure(self, tag: str, failure: Failure | None) -> None:
        """Change the failure that is assumed for one tag, or clear it with None."""
        failures = [other for other in self.failures.values() if other.tag != tag]
        if failure:
            failures.append(failure)
        self.set_failures(failures, self._time_s)

    def fail_next(self, tag: str) -> None:
        """Assume the next way in which this tag can fail, or no failure after the last way."""
        remaining = usual_ways_to_fail(self._document.design, tag)
        current = self.failures.get(tag)
        if current in remaining:
            remaining = remaining[remaining.index(current) + 1 :]
        self.set_failure(tag, next(iter(remaining), None))

    def go_to(self, step: int) -> None:
        """Show the moment with this index, if there is one."""
        if 0 <= step < len(self.moments) and step != self.step:
            self.step = step
            self._time_s = self.moments[step].time_s
            self.updated.emit()

    def _follow_edit(self) -> None:
        """Work the moments out again, without the failures that the edit made impossible."""
        if self.active:
            design = self._document.design
            failures = [f for f in self.failures.values() if is_possible(design, f)]
            self.set_failures(failures, self._time_s)

    def _receive(self, job: Job, reply: Reply, value: object) -> None:
        """Take the moments from the worker, and show the last one that starts by `_time_s`."""
        if job is not self._job or reply is Reply.PROGRESS:
            return
        self.busy = False
        if isinstance(value, list) and value:
            self.moments = value
            self.problem = ""
        else:
            self.moments = []
            self.problem = str(value)
        started = [moment for moment in self.moments if moment.time_s <= self._time_s]
        self.step = max(len(started) - 1, 0)
        self.updated.emit()
