"""The report on screen, and printing it."""

from PySide6.QtCore import QBuffer, QByteArray, QPointF, QRectF, QSize
from PySide6.QtGui import QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from cutline.engine.model.errors import CutlineError
from cutline.engine.text.formatting import format_count
from cutline.engine.text.translation import tr
from cutline.gui.controllers.exports import Exports
from cutline.gui.dialogs.project import edit_project
from cutline.gui.document.document import Document
from cutline.gui.studies.views import Work
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import label, tool_button

_DPI, _MAX_PIXELS = 300, 7000
_ZOOMS = 0.2, 4.0


def print_pages(pdf: QPdfDocument, printer: QPrinter) -> None:
    """On the printer's paper: a page is turned to suit it, and made smaller only if it must be."""
    ranges = printer.pageRanges()
    pages = [n for n in range(pdf.pageCount()) if ranges.isEmpty() or ranges.contains(n + 1)]
    printer.setFullPage(True)
    painter = QPainter()
    if not painter.begin(printer):
        raise CutlineError(tr("The printer could not be started. Export the PDF, and print that."))
    paper = QRectF(printer.paperRect(QPrinter.Unit.DevicePixel))
    for place, page in enumerate(pages):
        if place and not printer.newPage():
            break
        size = pdf.pagePointSize(page)
        turned = (size.width() > size.height()) != (paper.width() > paper.height())
        room = paper.size().transposed() if turned else paper.size()
        scale = min(
            room.width() / size.width(), room.height() / size.height(), printer.resolution() / 72
        )
        target = QRectF(0, 0, size.width() * scale, size.height() * scale)
        target.moveCenter(QPointF())
        pixels = target.size() * _DPI / printer.resolution()
        pixels *= min(1, _MAX_PIXELS / max(pixels.width(), pixels.height()))
        painter.resetTransform()
        painter.translate(paper.center())
        painter.rotate(-90 * turned)
        painter.drawImage(target, pdf.render(page, pixels.toSize()))
    if not painter.end() or printer.printerState() is QPrinter.PrinterState.Error:
        raise CutlineError(tr("The printer stopped with an error."))


class Preview(QDialog):
    def __init__(self, document: Document, exports: Exports, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._exports = document, exports
        self.setWindowTitle(tr("Report"))
        self.resize(parent.size() - QSize(60, 40))
        self.pdf, self._buffer = QPdfDocument(self), QBuffer(self)
        self.view = QPdfView(self)
        self.view.setDocument(self.pdf)
        self.view.setPageMode(QPdfView.PageMode.MultiPage)
        self.work, self.remark = Work(), label(wrap=True)
        self.buttons = {
            name: tool_button(name)
            for name in (
                tr("Project and contents…"),
                tr("Zoom out"),
                tr("Zoom in"),
                tr("Export PDF…"),
                tr("Print…"),
                tr("Close"),
            )
        }
        work = (
            self._edit,
            lambda: self._zoom(0.8),
            lambda: self._zoom(1.25),
            self._export,
            self._print,
            self.accept,
        )
        top = QHBoxLayout()
        for place, (button, run) in enumerate(zip(self.buttons.values(), work, strict=True)):
            button.clicked.connect(run)
            if place == 3:
                top.addWidget(self.work)
                top.addWidget(self.remark, 1)
            top.addWidget(button)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.view, 1)
        self.work.updated.connect(self._show)
        self.work.start(exports.report_job())
        self.view.setFocus()

    def run(self) -> None:
        self.exec()
        self.work.worker.close()
        self.pdf.close()
        self.deleteLater()

    def _show(self) -> None:
        work = self.work
        if isinstance(work.value, bytes) and not work.stale:
            self.pdf.close()
            self._buffer.close()
            self._buffer.setData(QByteArray(work.value))
            self._buffer.open(QBuffer.OpenModeFlag.ReadOnly)
            self.pdf.load(self._buffer)
            self._centre()
        ready = (
            tr("Making the report…")
            if work.busy
            else format_count(self.pdf.pageCount(), "page", "pages")
        )
        self.remark.setText(work.trouble or ready)
        for widget in (self.view, self.buttons[tr("Print…")], self.buttons[tr("Export PDF…")]):
            widget.setEnabled(not work.stale)

    def _centre(self) -> None:
        """The text pages are narrower than the drawing sheets, and lie in the middle."""
        bar = self.view.horizontalScrollBar()
        bar.setValue(bar.maximum() // 2)

    def _zoom(self, factor: float) -> None:
        bar = self.view.verticalScrollBar()
        place = bar.value() / max(bar.maximum(), 1)
        self.view.setZoomFactor(min(max(self.view.zoomFactor() * factor, _ZOOMS[0]), _ZOOMS[1]))
        bar.setValue(round(place * bar.maximum()))
        self._centre()

    def _edit(self) -> None:
        before = self._document.design
        edit_project(self._document, self)
        if self._document.design is not before:
            self.work.start(self._exports.report_job())

    def _export(self) -> None:
        if isinstance(self.work.value, bytes):
            self._exports.write_report(self.work.value, self)

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        letter = self._document.design.report.paper == "Letter"
        printer.setPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
        printer.setDocName(tr("Reliability report"))
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self.pdf.pageCount())
        try:
            if dialog.exec():
                with prompts.waiting():
                    print_pages(self.pdf, printer)
        except CutlineError as error:
            prompts.warn(self, str(error))
