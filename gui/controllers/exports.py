"""The report and the other exports, written by a worker of their own while editing goes on."""

from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cutline.engine.export.formats import FORMATS
from cutline.engine.model.errors import CutlineError
from cutline.engine.report.options import ReportOptions
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.studies.context import Job, Reply
from cutline.engine.text.translation import tr
from cutline.engine.worker.jobs import ExportJob, ReportJob
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.compared_designs import ComparedDesigns
from cutline.gui.controllers.files import Files
from cutline.gui.controllers.worker import Worker
from cutline.gui.document.document import Document
from cutline.gui.widgets import prompts


class Exports(QObject):
    busy_changed = Signal()
    progressed = Signal(int, int)
    written = Signal(object)

    def __init__(
        self,
        document: Document,
        analyser: Analyser,
        files: Files,
        options: ComparedDesigns,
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

    def report_job(self, path: Path | None = None) -> ReportJob:
        order = ReportOptions(
            self._files.name, date.today(), self._options.designs, self._analyser.point
        )
        return ReportJob(self._document.design, order, path)

    def report(self) -> None:
        if path := self._ask(tr("Export report"), tr("PDF files"), ".pdf"):
            self._set_job(self.report_job(path))

    def write_report(self, content: bytes, parent: QWidget) -> None:
        """One that has been made already."""
        if path := prompts.ask_path(
            parent, tr("Export report"), tr("PDF files"), self._files.beside(".pdf"), True
        ):
            try:
                write_atomically(path, content)
                self.written.emit(path)
            except CutlineError as error:
                prompts.warn(parent, tr("Nothing was exported. {error}", error=error))

    def other(self, ending: str) -> None:
        if path := self._ask(tr("Export"), tr(FORMATS[ending]), ending):
            self._set_job(ExportJob(self._document.design, self._analyser.point, path))

    def may_abandon(self) -> bool:
        question = tr("An export is still being written. Quit without it?")
        return not self.busy or prompts.confirm(self._window, question)

    def cancel(self) -> None:
        self.worker.cancel()
        self._set_job(None)

    def _ask(self, title: str, kind: str, ending: str) -> Path | None:
        return prompts.ask_path(self._window, title, kind, self._files.beside(ending), True)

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
            prompts.warn(self._window, tr("Nothing was exported. {value}", value=value))
