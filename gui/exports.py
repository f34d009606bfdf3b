"""The report and the fault tree, written by a worker of their own while editing goes on."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cutline.engine.files.design_file import titled
from cutline.engine.jobs import Job, Reply, WriteReport, WriteTree
from cutline.gui import dialogs
from cutline.gui.analyser import Analyser
from cutline.gui.document import Document
from cutline.gui.files import Files
from cutline.gui.options import Options
from cutline.gui.worker import Worker


class Exports(QObject):
    busy_changed = Signal()
    progressed = Signal(int, int)
    written = Signal(object)

    def __init__(
        self,
        document: Document,
        analyser: Analyser,
        files: Files,
        options: Options,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._document, self._analyser, self._files = document, analyser, files
        self._options, self._window = options, window
        self._job: Job | None = None
        self.worker = Worker(self)
        self.worker.replied.connect(self._receive)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def report(self) -> None:
        if path := self._ask("Export report", "PDF files", ".pdf"):
            design = titled(self._document.design, self._document.path)
            self._set_job(WriteReport(design, self._analyser.point, path, self._options.designs))

    def tree(self) -> None:
        point = self._analyser.point
        if point and (path := self._ask("Export fault tree", "Open-PSA files", ".xml")):
            self._set_job(WriteTree(self._document.design, point, path))

    def may_abandon(self) -> bool:
        question = "An export is still being written. Quit without it?"
        return not self.busy or dialogs.confirm(self._window, question)

    def cancel(self) -> None:
        self.worker.cancel()
        self._set_job(None)

    def _ask(self, title: str, kind: str, ending: str) -> Path | None:
        return dialogs.ask_path(self._window, title, kind, self._files.beside(ending), True)

    def _set_job(self, job: Job | None) -> None:
        self._job = job
        if job:
            self.worker.submit(job)
        self.busy_changed.emit()

    def _receive(self, job: Job, reply: Reply, value: object) -> None:
        if job is not self._job:
            return
        if isinstance(value, tuple):
            self.progressed.emit(*value)
            return
        self._set_job(None)
        if reply is Reply.DONE:
            self.written.emit(value)
        else:
            dialogs.warn(self._window, f"Nothing was exported. {value}")
