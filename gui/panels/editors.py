"""One editor for each sort of field in the property panel."""

import csv
import io
import re
from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QWidget

from cutline.engine.model.fields import Field, Holds
from cutline.engine.model.typed import read_number, write_number
from cutline.engine.model.words import stated
from cutline.gui.panels.widgets import label, tooltip


class Editor(QWidget):
    """`finished` comes when the user has entered a value; None is a field left out."""

    finished = Signal()

    def __init__(self, field: Field, entry: QWidget) -> None:
        super().__init__()
        self.field = field
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(entry, 1)
        self.setFocusProxy(entry)
        self.setToolTip(tooltip(field.help))

    def show_value(self, value: object, default: object = None) -> None:
        raise NotImplementedError

    def value(self) -> object:
        """Raises CutlineError if what was typed cannot be read."""
        raise NotImplementedError

    def is_edited(self) -> bool:
        raise NotImplementedError


class _Entry(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """Undo and redo are the drawing's, except while something has been typed."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if not self.isModified() and any(map(event.matches, history)):
                return False
        return super().event(event)


class LineEditor(Editor):
    """Text, a number with its unit, or tags parted by commas."""

    def __init__(self, field: Field) -> None:
        self.entry = _Entry(maxLength=2**30)
        super().__init__(field, self.entry)
        self._shown, self._shown_unit = "", field.unit
        self._numeric = field.holds in (Holds.NUMBER, Holds.COUNT)
        self._unit = label(field.unit)
        if self._numeric:
            self._unit.setMinimumWidth(34)
            self._layout.addWidget(self._unit)
            self.entry.textChanged.connect(self._show_unit)
        self.entry.editingFinished.connect(self.finished)

    def _show_unit(self, text: str) -> None:
        """The unit on show holds unless the text ends in one of its own."""
        self._unit.setText("" if re.search(r"[^\W\d]\s*$|%", text) else self._shown_unit)

    def _text(self, value: object) -> str:
        if isinstance(value, tuple):
            line = io.StringIO()
            csv.writer(line, lineterminator="").writerow(value)
            return line.getvalue()
        if isinstance(value, int | float):
            return write_number(value, self.field)[0]
        return "" if value is None else str(value)

    def show_value(self, value: object, default: object = None) -> None:
        # A default is in the field's own unit, which is what a first entry is expected in.
        self.entry.setPlaceholderText(stated(default) if isinstance(default, int | float) else "")
        self.entry.setText(self._text(value))
        self.entry.setCursorPosition(0)
        self._shown = self.entry.text()
        if self._numeric:
            number = value if isinstance(value, int | float) else 0
            self._shown_unit = write_number(number, self.field)[1]
            self._show_unit(self._shown)
        elif len(self._shown) > 24:
            self.entry.setToolTip(tooltip(self._shown[:1000]))

    def value(self) -> object:
        text = self.entry.text().strip()
        if not text:
            return None
        if self.field.holds is Holds.TAGS:
            return tuple(filter(None, next(csv.reader([text], skipinitialspace=True))))
        return read_number(text, self.field, self._shown_unit) if self._numeric else text

    def is_edited(self) -> bool:
        return self.entry.text() != self._shown

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.entry.setText(self._shown)
            self.finished.emit()
        else:
            super().keyPressEvent(event)


class FlagEditor(Editor):
    def __init__(self, field: Field) -> None:
        self.entry = QCheckBox()
        super().__init__(field, self.entry)
        self._shown = self._default = False
        self.entry.clicked.connect(self.finished)

    def show_value(self, value: object, default: object = None) -> None:
        self._default = bool(default)
        self._shown = self._default if value is None else bool(value)
        self.entry.setChecked(self._shown)

    def value(self) -> object:
        return None if self.entry.isChecked() == self._default else self.entry.isChecked()

    def is_edited(self) -> bool:
        return self.entry.isChecked() != self._shown


class _SteadyComboBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the panel must not change a figure in passing."""
        event.ignore()


class ChoiceEditor(Editor):
    """`choices` are (value, words). A value that is none of them is shown as it stands."""

    def __init__(self, field: Field, choices: Sequence[tuple[str | None, str]]) -> None:
        self.entry = _SteadyComboBox(minimumContentsLength=8)
        super().__init__(field, self.entry)
        self.entry.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._values = [value for value, _ in choices]
        self.entry.addItems([words for _, words in choices])
        self.entry.view().setMinimumWidth(self.entry.view().sizeHintForColumn(0) + 24)
        self._shown = 0
        self.entry.activated.connect(self.finished)

    def show_value(self, value: object, default: object = None) -> None:
        wanted = default if value is None else value
        if wanted not in self._values:
            self._values.append(str(wanted))
            self.entry.addItem(str(wanted))
        self._shown = next(i for i, option in enumerate(self._values) if option == wanted)
        self.entry.setCurrentIndex(self._shown)
        self.entry.setToolTip(tooltip(self.entry.currentText()))

    def value(self) -> object:
        return self._values[self.entry.currentIndex()]

    def is_edited(self) -> bool:
        return self.entry.currentIndex() != self._shown
