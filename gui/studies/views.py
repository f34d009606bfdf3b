"""What the Review and Compare tabs share: work in another process, and a view of its result."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.studies.context import Job, Reply
from cutline.engine.text.formatting import one_line
from cutline.engine.text.translation import tr
from cutline.gui.canvas.painter import paint
from cutline.gui.controllers.worker import Worker
from cutline.gui.settings.theme import colour
from cutline.gui.widgets.basic import Table, label, tool_button
from cutline.symbols.shapes import Ink, Shape

if TYPE_CHECKING:
    from cutline.engine.text.sections import Section


class Work(QWidget):
    """Runs one job at a time, and shows its progress with a way to cancel it.

    `value` is the latest result. It is for the latest job unless `stale`, and may be partial while
    `busy`.
    """

    updated = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.job: Job | None = None
        self.value: object = None
        self.stale, self.busy, self.trouble = True, False, ""
        self.worker = Worker(self)
        self.worker.replied.connect(self._receive)
        self._progress = QProgressBar(textVisible=False)
        self._progress.setMaximumSize(110, 14)
        self.button = tool_button(tr("Cancel"))
        self.button.clicked.connect(self._press)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._progress)
        row.addWidget(self.button)
        self._show()

    def start(self, job: Job) -> None:
        self.job, self.stale, self.busy, self.trouble = job, True, True, ""
        self._progress.setRange(0, 0)
        self.worker.submit(job)
        self._show()

    def drop(self) -> None:
        """The result is out of date, and no other has been asked for."""
        if self.busy:
            self.worker.cancel()
        self.job, self.stale, self.busy, self.trouble = None, True, False, ""
        self._show()

    def _press(self) -> None:
        if self.busy:
            self.worker.cancel()
            self.busy, self.trouble = False, tr("Cancelled.")
            self._show()
        elif self.job:
            self.start(self.job)

    def _receive(self, job: Job, reply: Reply, value: object) -> None:
        if job is not self.job or not self.busy:
            return
        if reply is Reply.PROGRESS and isinstance(value, tuple):
            self._progress.setRange(0, value[1])
            self._progress.setValue(value[0])
            return
        self.busy = reply is Reply.PARTIAL
        if reply is Reply.FAILED:
            self.trouble = str(value)
        else:
            self.value, self.stale = value, False
        self._show()

    def _show(self) -> None:
        self._progress.setVisible(self.busy)
        self.button.setVisible(self.busy or bool(self.trouble))
        self.button.setText(tr("Cancel") if self.busy else tr("Start again"))
        self.updated.emit()


class Chart(QWidget):
    """Shapes on paper, as large as fits."""

    def __init__(self) -> None:
        super().__init__()
        self.shapes: Sequence[Shape] = ()
        self.hide()

    def show_shapes(self, shapes: Sequence[Shape]) -> None:
        self.shapes = shapes
        self.setVisible(bool(shapes))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        box = bounds(self.shapes).grown(6)
        scale = min(self.width() / box.width, self.height() / box.height, 1.2)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour(Ink.PAPER))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            painter.scale(scale, scale)
            painter.translate(-box.left, -box.top)
            paint(painter, self.shapes)


class SectionView(QWidget):
    """The chart is beside the table, or `stacked` under it."""

    picked = Signal(int)

    def __init__(self, stacked: bool = False) -> None:
        super().__init__()
        self.section: Section | None = None
        self.lead, self.note, self.chart = label(wrap=True), label(points=8, wrap=True), Chart()
        self.table = Table((), (), ())
        self._middle = QVBoxLayout() if stacked else QHBoxLayout()
        self._middle.addWidget(self.table, 3)
        self._middle.addWidget(self.chart, 4 if stacked else 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.lead)
        layout.addLayout(self._middle, 1)
        layout.addWidget(self.note)
        self.lead.setAlignment(Qt.AlignmentFlag.AlignTop)

    def show_section(
        self, section: "Section", wide: Sequence[int], chart: Sequence[Shape] = ()
    ) -> None:
        self.chart.show_shapes(chart)
        if section == self.section:
            return
        self.section, old = section, self.table
        self.lead.setText(one_line(section.lead))
        self.lead.setVisible(bool(section.lead))
        self.note.setText(one_line(section.note))
        self.table = Table(section.heads, section.figures, [n for n in wide if section.heads[n:]])
        self._middle.replaceWidget(old, self.table)
        old.hide()
        old.deleteLater()
        self.table.horizontalHeader().setVisible(bool(section.rows))
        self.table.show_rows(section.rows)
        self.table.setVisible(bool(section.rows or not chart))
        self.table.wrap_rows()
        self.table.picked.connect(self.picked)
