"""The status bar: a hint, the progress of long work, and the legend of the drawing."""

from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QProgressBar, QStatusBar

from cutline.engine.drawing.render.legend import flowed, mark_entries, what_if_entries
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.text.formatting import one_line
from cutline.engine.text.translation import tr
from cutline.gui.canvas.painter import pixmap
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.exports import Exports
from cutline.gui.widgets.basic import label, tool_button

_LONG_MS, _ROOM_FOR_LEGEND = 400, 1000


class Status(QStatusBar):
    def __init__(self, analyser: Analyser, exports: Exports) -> None:
        super().__init__(sizeGripEnabled=False)
        self._analyser, self._exports = analyser, exports
        self._hint = label()
        self._hint.setMinimumWidth(1)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setMaximumSize(130, 16)
        self.cancel = tool_button(tr("Cancel"))
        self.cancel.setMaximumHeight(20)
        self._legend, self._supposing = QLabel(), False
        self._legend.setMinimumWidth(1)
        self.show_legend(False)
        self.addWidget(self._hint, 1)
        for widget in (self.progress, self.cancel, self._legend):
            self.addPermanentWidget(widget)
        self._delay = QTimer(self, singleShot=True, interval=_LONG_MS)
        self._delay.timeout.connect(lambda: self._show_progress(True))
        self._show_progress(False)
        self.cancel.clicked.connect(self._cancel)
        for source in (analyser, exports):
            source.progressed.connect(self._advance)
        analyser.updated.connect(self._follow_work)
        exports.busy_changed.connect(self._follow_work)
        exports.written.connect(self._announce)

    def show_hint(self, hint: str) -> None:
        self._hint.setText(hint)

    def report(self, words: str) -> None:
        self.showMessage(one_line(words), 6_000)

    def show_legend(self, supposing: bool) -> None:
        self._supposing = supposing
        key = flowed(what_if_entries() if supposing else mark_entries(), float("inf"))
        self._legend.setPixmap(pixmap(key, round(bounds(key).width * 0.92) + 12, 20, 0.92))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.show_legend(self._supposing)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a narrow screen the hints matter more."""
        self._legend.setVisible(self.width() > _ROOM_FOR_LEGEND)
        super().resizeEvent(event)

    def _announce(self, path: Path) -> None:
        self.showMessage(tr("Wrote {path}", path=path), 15_000)

    def _advance(self, done: int, total: int) -> None:
        self.progress.setRange(0, total)
        self.progress.setValue(done)

    def _follow_work(self) -> None:
        if not (self._analyser.busy or self._exports.busy):
            self._delay.stop()
            self._show_progress(False)
        elif not self._delay.isActive():
            self._delay.start()

    def _show_progress(self, shown: bool) -> None:
        self.progress.setVisible(shown)
        self.cancel.setVisible(shown)
        if not shown:
            self._advance(0, 0)

    def _cancel(self) -> None:
        if self._exports.busy:
            self._exports.cancel()
        else:
            self._analyser.cancel()
