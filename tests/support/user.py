"""Someone at the editor: everything here goes through mouse and key events."""

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from cutline.engine.drawing.geometry import body_of, port_of, to_cell, to_point

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
PATIENCE_MS = 60_000


class User:
    """Places are cells of the drawing, a tag for its symbol, or "tag.terminal"."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.paper = window.canvas.viewport()
        self.messages, self._answers = [], []
        self._watch = QTimer(interval=5)
        self._watch.timeout.connect(self._answer_dialog)
        self._watch.start()

    @property
    def design(self):
        return self.window.document.design

    def leave(self):
        self._watch.stop()
        self.window.document.history.setClean()
        self.window.close()

    def will_answer(self, *answers):
        """The next dialogs get these: a path to type, or a button. Others are just dismissed."""
        self._answers += answers

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QFileDialog):
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            name.setText(str(self._answers.pop(0)))
            QTest.keyClick(name, Qt.Key.Key_Return)
        elif isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
            asks = len(dialog.buttons()) > 1
            QTest.mouseClick(
                dialog.button(self._answers.pop(0)) if asks else dialog.buttons()[0], LEFT
            )

    def cell(self, place):
        if not isinstance(place, str):
            return place
        tag, dot, terminal = place.partition(".")
        component = self.design.by_id[tag]
        return port_of(component, terminal).cell if dot else to_cell(body_of(component).centre)

    def pixel(self, place):
        pixel = self.window.canvas.mapFromScene(QPointF(*to_point(self.cell(place))))
        assert self.paper.rect().contains(pixel), f"{place} is out of sight"
        return pixel

    def click(self, place, keys=PLAIN):
        QTest.mouseClick(self.paper, LEFT, keys, self.pixel(place))

    def double_click(self, place):
        QTest.mouseDClick(self.paper, LEFT, PLAIN, self.pixel(place))

    def drag(self, start, end, release=True, button=LEFT):
        first, last = self.pixel(start), self.pixel(end)
        QTest.mousePress(self.paper, button, PLAIN, first)
        for pixel in ((first + last) / 2, last):
            QTest.mouseMove(self.paper, pixel)
        if release:
            QTest.mouseRelease(self.paper, button, PLAIN, last)

    def release(self, place):
        QTest.mouseRelease(self.paper, LEFT, PLAIN, self.pixel(place))

    def palette_pixel(self, name):
        symbols = self.window.stock.symbols
        (row,) = symbols.findItems(name, Qt.MatchFlag.MatchExactly)
        symbols.scrollToItem(row)
        return symbols.viewport(), symbols.visualItemRect(row).center()

    def place(self, name, cell):
        """Drag a symbol from the palette. Returns its tag."""
        palette, start = self.palette_pixel(name)
        end = palette.mapFromGlobal(self.paper.mapToGlobal(self.pixel(cell)))
        QTest.mousePress(palette, LEFT, PLAIN, start)
        QTest.mouseMove(palette, end)
        QTest.mouseRelease(palette, LEFT, PLAIN, end)
        return self.design.components[-1].id

    def press(self, key, keys=PLAIN):
        if not self.window.isActiveWindow():
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow)
        QTest.keyClick(QApplication.focusWidget() or self.window.canvas, key, keys)

    def editor(self, field):
        panel = self.window.properties
        if not panel.editors[field].isVisibleTo(panel):
            QTest.mouseClick(panel.more, LEFT)
        return panel.editors[field].entry

    def type(self, field, text):
        entry = self.editor(field)
        entry.setFocus()
        QTest.keyClick(entry, Qt.Key.Key_A, CTRL)
        QTest.keyClick(entry, Qt.Key.Key_Delete)
        QTest.keyClicks(entry, text)

    def enter(self, **fields):
        for field, value in fields.items():
            entry = self.editor(field)
            if value is True:
                QTest.keyClick(entry, Qt.Key.Key_Space)
            elif isinstance(entry, QLineEdit):
                self.type(field, value)
                QTest.keyClick(entry, Qt.Key.Key_Return)
            else:
                self.choose(entry, value)
        self.window.canvas.setFocus()

    def choose(self, combo, text):
        combo.showPopup()
        view = combo.view()
        view.setCurrentIndex(view.model().index(combo.findText(text), 0))
        QTest.keyClick(view, Qt.Key.Key_Return)
        assert combo.currentText() == text

    def open_tab(self, title):
        QTest.mouseClick(self.window.drawer.tabs[title], LEFT)
        QApplication.processEvents()

    def click_row(self, table, row):
        cell = table.visualRect(table.model().index(row, 1))
        QTest.mouseClick(table.viewport(), LEFT, PLAIN, cell.center())

    def wait_until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def wait_for_results(self):
        self.wait_until(lambda: not self.window.analyser.busy)

    def figures(self):
        self.wait_for_results()
        return [value.text() for value, _ in self.window.results.figures]
