"""The main window: it only lays the parts out and connects them."""

from typing import ClassVar

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.model.design import Note
from cutline.engine.text.formatting import one_line
from cutline.engine.text.translation import tr
from cutline.gui.actions.menus import Menus
from cutline.gui.canvas.overlay import Overlay
from cutline.gui.canvas.tools.fail import FailTool
from cutline.gui.canvas.tools.place import PlaceTool
from cutline.gui.canvas.view import Canvas
from cutline.gui.controllers import edit_commands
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
from cutline.gui.studies.comparison import ComparePanel
from cutline.gui.studies.review import ReviewPanel
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import notice, show_notice


def _split(orientation: Qt.Orientation, parts: list[tuple[QWidget, int]], grows: int) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setStretchFactor(grows, 1)
    splitter.setSizes([size for _, size in parts])
    return splitter


class MainWindow(QMainWindow):
    opened: ClassVar[list["MainWindow"]] = []

    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.analyser = analyser = Analyser(document, self)
        self.what_if = WhatIf(document, self)
        self.files = Files(document, self)
        self.recovery = Recovery(document, self.files, self)
        self.options = ComparedDesigns(document, analyser, self.files, self)
        self.exports = Exports(document, analyser, self.files, self.options, self)
        self.canvas = Canvas(document)
        Overlay(self.canvas.drawing, analyser, self.what_if)
        self.stock = Palette(self.canvas)
        self.properties = Properties(document)
        self.results = Results(document, analyser, self.options)
        self.review = ReviewPanel(document, analyser, self.what_if)
        self.compare = ComparePanel(analyser, self.options)
        self.drawer = Drawer(document, analyser, self.review, self.compare)
        self.timeline = Timeline(document, self.what_if)
        self.finder = Find(document)
        self.warning = notice()
        self.status = Status(analyser, self.exports)
        self.commands = Menus(self)
        self._lay_out()
        self._connect()
        self._refresh()
        self.canvas.cancel()
        self.canvas.setFocus()
        self.opened.append(self)

    def _lay_out(self) -> None:
        paper = QWidget()
        column = QVBoxLayout(paper)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self.warning, self.timeline, self.canvas):
            column.addWidget(widget, int(widget is self.canvas))
        down, across = Qt.Orientation.Vertical, Qt.Orientation.Horizontal
        middle = _split(down, [(paper, 640), (self.drawer, 30)], grows=0)
        right = _split(down, [(self.results, 310), (self.properties, 360)], grows=1)
        left = self.stock.wanted_width()
        whole = _split(across, [(self.stock, left), (middle, 1026 - left), (right, 332)], grows=1)
        self._splitters = {"layout/right": right, "layout/whole": whole}
        self.setCentralWidget(whole)
        self.addToolBar(self.commands.toolbar)
        self.setStatusBar(self.status)
        self.resize(1366, 740)

    def _connect(self) -> None:
        canvas, history = self.canvas, self.document.history
        canvas.hinted.connect(self.status.show_hint)
        canvas.menu_wanted.connect(self.commands.show_context_menu)
        canvas.opened.connect(self._open_subject)
        canvas.escaped.connect(self.what_if.leave)
        for unmarking in (canvas.pressed, canvas.escaped):
            unmarking.connect(lambda: self.analyser.mark_events(()))
        for reporting in (canvas.reported, self.finder.missed, self.document.remarked):
            reporting.connect(self.status.report)
        for pointing in (
            self.results.pointed_at,
            self.drawer.pointed_at,
            self.review.pointed_at,
            self.finder.found,
        ):
            pointing.connect(canvas.reveal)
        for leaving in (self.finder.found, self.properties.left):
            leaving.connect(lambda: canvas.setFocus())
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
            self.options.changed,
        ):
            signal.connect(self._refresh)

    def show_as_last_time(self) -> None:
        settings = preferences.settings()
        for name, splitter in self._splitters.items():
            if isinstance(state := settings.value(name), QByteArray):
                splitter.restoreState(state)
        place = settings.value("layout/window")
        if isinstance(place, QByteArray) and self.restoreGeometry(place):
            self.show()
        else:
            self.showMaximized()

    def another(self) -> "MainWindow":
        window = MainWindow()
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        window.show_as_last_time()
        return window

    def close_all(self) -> None:
        all(window.close() for window in self.opened[::-1])

    def commit_typing(self) -> None:
        self.properties.commit()
        self.drawer.schedule.commit()
        self.drawer.simulate.commit()

    def edit_project(self) -> None:
        from cutline.gui.dialogs.project import edit_project

        edit_project(self.document, self)

    def preview(self) -> None:
        from cutline.gui.dialogs.preview import Preview  # Late: it loads a PDF renderer.

        Preview(self.document, self.exports, self).run()

    def show_manual(self) -> None:
        from cutline.gui.dialogs.manual import Manual

        Manual(self).show()

    def size_plant(self) -> None:
        from cutline.gui.dialogs.sizing import size

        if piece := size(self.document, self):
            self.canvas.setFocus()
            self.canvas.use(PlaceTool(self.canvas, tr("sized plant"), piece))

    def rename(self) -> None:
        (subject,) = self.document.selection
        if not isinstance(subject, Note):
            self.properties.start_typing("id")
        elif (text := prompts.ask_note(self, subject.text)) is not None:
            edit_commands.rewrite_note(self.document, subject, text)

    def _open_subject(self, subject: Subject) -> None:
        if subject in self.document.design.points:
            self.analyser.choose(str(subject))
        else:
            self.document.select([subject])
            self.rename()

    def _switch_mode(self, supposing: bool) -> None:
        self.document.select()
        self.canvas.use_by_default(
            (lambda host: FailTool(host, self.what_if.fail_next)) if supposing else None
        )
        self.canvas.setFocus()
        self.status.show_legend(supposing)
        self._refresh()

    def _warn(self, words: str) -> None:
        show_notice(self.warning, words)

    def _refresh(self) -> None:
        self.commands.refresh()
        self.setWindowTitle(f"{one_line(self.files.name).replace('[*]', '[*][*]')}[*] – Cutline")
        self.setWindowModified(not self.document.history.isClean())

    def closeEvent(self, event: QCloseEvent) -> None:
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
