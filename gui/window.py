"""The main window: it only lays the parts out and connects them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QWidget

from cutline.gui.actions import Actions
from cutline.gui.analyser import Analyser
from cutline.gui.canvas.view import Canvas
from cutline.gui.document import Document
from cutline.gui.exports import Exports
from cutline.gui.files import Files
from cutline.gui.panels.drawer import Drawer
from cutline.gui.panels.palette import Palette
from cutline.gui.panels.properties import Properties
from cutline.gui.panels.results import Results
from cutline.gui.panels.status import Status


def _split(orientation: Qt.Orientation, parts: list[tuple[QWidget, int]], grows: int) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setStretchFactor(grows, 1)
    splitter.setSizes([size for _, size in parts])
    return splitter


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.analyser = analyser = Analyser(document, self)
        self.files = Files(document, self)
        self.exports = Exports(document, analyser, self.files, self)
        self.canvas = Canvas(document, analyser)
        self.stock = Palette(self.canvas)
        self.properties = Properties(document)
        self.results = Results(document, analyser)
        self.drawer = Drawer(document, analyser)
        self.status = Status(analyser, self.exports)
        self.commands = Actions(self)

        down, across = Qt.Orientation.Vertical, Qt.Orientation.Horizontal
        middle = _split(down, [(self.canvas, 640), (self.drawer, 30)], grows=0)
        right = _split(down, [(self.results, 340), (self.properties, 330)], grows=1)
        self.setCentralWidget(
            _split(across, [(self.stock, 196), (middle, 830), (right, 332)], grows=1)
        )
        self.addToolBar(self.commands.toolbar)
        self.setStatusBar(self.status)
        self.resize(1366, 740)

        self.canvas.hinted.connect(self.status.show_hint)
        self.canvas.menu_wanted.connect(self.commands.context_menu.popup)
        for panel in (self.results, self.drawer):
            panel.pointed_at.connect(self.canvas.reveal)
        history = document.history
        for signal in (
            document.selected,
            history.indexChanged,
            analyser.updated,
            self.exports.busy_changed,
            history.cleanChanged,
            self.files.saved,
        ):
            signal.connect(self._refresh)
        self._refresh()
        self.canvas.cancel()
        self.canvas.setFocus()

    def _refresh(self) -> None:
        self.commands.refresh()
        self.setWindowTitle(f"{self.files.name}[*] – Cutline")
        self.setWindowModified(not self.document.history.isClean())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.properties.commit()
        if not (self.exports.may_abandon() and self.files.may_discard()):
            event.ignore()
            return
        self.document.history.blockSignals(True)  # Its destructor would signal a dead window.
        self.analyser.worker.close()
        self.exports.worker.close()
