"""The main window: it only lays the parts out and connects them."""

from typing import ClassVar

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.text.formatting import one_line
from cutline.gui.actions.edit_menu import rename_selection
from cutline.gui.actions.menus import Menus
from cutline.gui.actions.workspace import Workspace
from cutline.gui.canvas.overlay import Overlay
from cutline.gui.canvas.tools.fail import FailTool
from cutline.gui.canvas.view import Canvas
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.controllers.compared_designs import ComparedDesigns
from cutline.gui.controllers.exports import Exports
from cutline.gui.controllers.files import Files
from cutline.gui.controllers.recovery import Recovery
from cutline.gui.controllers.what_if import WhatIf
from cutline.gui.controllers.worker import Worker
from cutline.gui.document.document import Document
from cutline.gui.panels.drawer import Drawer
from cutline.gui.panels.find import Find
from cutline.gui.panels.palette import Palette
from cutline.gui.panels.properties import Properties
from cutline.gui.panels.results import Results
from cutline.gui.panels.status import Status
from cutline.gui.panels.timeline import Timeline
from cutline.gui.settings import preferences
from cutline.gui.studies.panel import PanelContext
from cutline.gui.widgets.basic import notice, show_notice


def _create_splitter(
    orientation: Qt.Orientation, sizes: dict[QWidget, int], growing: QWidget
) -> QSplitter:
    """Return a splitter of these widgets, in which `growing` takes any added room."""
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setStretchFactor(splitter.indexOf(growing), 1)
    splitter.setSizes(list(sizes.values()))
    return splitter


class MainWindow(QMainWindow):
    """The editor for one design."""

    opened: ClassVar[list["MainWindow"]] = []
    """Every window that is open, the oldest first."""

    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.analyser = analyser = Analyser(document, self)
        self.what_if = WhatIf(document, self)
        self.files = Files(document, self)
        self.recovery = Recovery(document, self.files, self)
        self.compared_designs = ComparedDesigns(document, analyser, self.files, self)
        self.exports = Exports(document, analyser, self.files, self.compared_designs, self)
        self.canvas = Canvas(document)
        Overlay(self.canvas.drawing, analyser, self.what_if)
        self.stock = Palette(self.canvas)
        self.properties = Properties(document)
        self.results = Results(document, analyser, self.compared_designs)
        self.drawer = Drawer(PanelContext(document, analyser, self.what_if, self.compared_designs))
        self.timeline = Timeline(document, self.what_if)
        self.finder = Find(document)
        self.warning = notice()
        self.status = Status(analyser, self.exports)
        self._workspace = self._create_workspace()
        self.commands = Menus(self._workspace)
        self._lay_out()
        self._connect()
        self._refresh()
        self.canvas.cancel()
        self.canvas.setFocus()
        self.opened.append(self)

    def _create_workspace(self) -> Workspace:
        return Workspace(
            window=self,
            document=self.document,
            analyser=self.analyser,
            what_if=self.what_if,
            files=self.files,
            exports=self.exports,
            compared_designs=self.compared_designs,
            canvas=self.canvas,
            palette=self.stock,
            properties=self.properties,
            drawer=self.drawer,
            finder=self.finder,
            open_window=self.another,
            close_all_windows=self.close_all,
        )

    def _lay_out(self) -> None:
        drawing_area = QWidget()
        column = QVBoxLayout(drawing_area)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.warning)
        column.addWidget(self.timeline)
        column.addWidget(self.canvas, 1)
        vertical = Qt.Orientation.Vertical
        middle = _create_splitter(vertical, {drawing_area: 640, self.drawer: 30}, drawing_area)
        heights = {self.results: 310, self.properties: 360}
        right = _create_splitter(vertical, heights, self.properties)
        palette_width = self.stock.wanted_width()
        widths = {self.stock: palette_width, middle: 1026 - palette_width, right: 332}
        whole = _create_splitter(Qt.Orientation.Horizontal, widths, middle)
        self._splitters = {"layout/right": right, "layout/whole": whole}
        self.setCentralWidget(whole)
        self.addToolBar(self.commands.toolbar)
        self.setStatusBar(self.status)
        self.resize(1366, 740)

    def _connect(self) -> None:
        canvas = self.canvas
        history = self.document.history
        canvas.hinted.connect(self.status.show_hint)
        canvas.menu_wanted.connect(self.commands.show_context_menu)
        canvas.opened.connect(self._open_subject)
        canvas.escaped.connect(self.what_if.leave)
        for signal in (canvas.pressed, canvas.escaped):
            signal.connect(lambda: self.analyser.mark_events(()))
        for signal in (canvas.reported, self.finder.missed, self.document.remarked):
            signal.connect(self.status.report)
        for signal in (self.results.pointed_at, self.drawer.pointed_at, self.finder.found):
            signal.connect(canvas.reveal)
        for signal in (self.finder.found, self.properties.left):
            signal.connect(lambda: canvas.setFocus())
        self.properties.asked.connect(lambda name: self.commands.by_id[name].trigger())
        self.what_if.toggled.connect(self._switch_mode)
        self.recovery.troubled.connect(self._warn)
        for signal in (
            self.document.selected,
            history.indexChanged,
            history.cleanChanged,
            self.analyser.updated,
            self.exports.busy_changed,
            self.files.saved,
            self.compared_designs.changed,
        ):
            signal.connect(self._refresh)

    def show_as_last_time(self) -> None:
        """Show the window where it last was, with its panels at their last sizes."""
        settings = preferences.settings()
        for name, splitter in self._splitters.items():
            if isinstance(state := settings.value(name), QByteArray):
                splitter.restoreState(state)
        geometry = settings.value("layout/window")
        if isinstance(geometry, QByteArray) and self.restoreGeometry(geometry):
            self.show()
        else:
            self.showMaximized()

    def another(self) -> "MainWindow":
        """Open another window, with an empty design."""
        window = MainWindow()
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        window.show_as_last_time()
        return window

    def close_all(self) -> None:
        """Close every window, the newest first, until the user keeps one open."""
        for window in self.opened[::-1]:
            if not window.close():
                return

    def commit_typing(self) -> None:
        """Take what is being typed in any panel into the design."""
        self._workspace.commit_typing()

    def _open_subject(self, subject: Subject) -> None:
        """Answer a double click: study a point, or rename anything else."""
        if subject in self.document.design.points:
            self.analyser.choose(str(subject))
        else:
            self.document.select([subject])
            rename_selection(self._workspace)

    def _switch_mode(self, in_what_if: bool) -> None:
        self.document.select()
        if in_what_if:
            self.canvas.use_by_default(lambda host: FailTool(host, self.what_if.fail_next))
        else:
            self.canvas.use_by_default(None)
        self.canvas.setFocus()
        self.status.show_legend(in_what_if)
        self._refresh()

    def _warn(self, message: str) -> None:
        show_notice(self.warning, message)

    def _refresh(self) -> None:
        self.commands.refresh()
        # Qt shows "[*]" as the mark of unsaved changes, unless it is doubled.
        name = one_line(self.files.name).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – Cutline")
        self.setWindowModified(not self.document.history.isClean())

    def closeEvent(self, event: QCloseEvent) -> None:
        """Ask about unsaved work; then remember the layout, and stop the worker processes."""
        if self not in self.opened:
            return
        self.commit_typing()
        if not (self.exports.may_abandon() and self.files.may_discard()):
            event.ignore()
            return
        self.opened.remove(self)
        for name, splitter in self._splitters.items():
            preferences.remember(name, splitter.saveState())
        preferences.remember("layout/window", self.saveGeometry())
        self.document.history.blockSignals(True)  # Its destructor would signal a dead window.
        self.recovery.close()
        for worker in self.findChildren(Worker):
            worker.close()
