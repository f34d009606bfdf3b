"""One editor for each sort of field in the property panel."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QWidget

from cutline.engine.failure_data.field_entry import as_text, entered
from cutline.engine.model.fields import Field, Holds, unit_words
from cutline.engine.model.quantities import write_number
from cutline.engine.text.translation import tr, translate_data
from cutline.gui.settings.preferences import decimal_comma
from cutline.gui.widgets.basic import is_offered, label, tooltip

VARIOUS, VARIOUS_WORDS = object(), tr("various")
"""Stands for a value in which the selected components differ."""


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

    def add_button(self, button: QWidget) -> None:
        self._layout.addWidget(button)

    def show_value(self, value: object, default: object = None) -> None:
        raise NotImplementedError

    def entries(self) -> dict[str, Any]:
        """By field. Raises CutlineError if what was typed cannot be read."""
        raise NotImplementedError

    def is_edited(self) -> bool:
        raise NotImplementedError


class _Entry(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """Undo and redo are the drawing's, except while something has been typed."""
        if is_offered(event):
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
        self._unit = label(unit_words(field.unit))
        if self._numeric:
            self._unit.setMinimumWidth(34)
            self._layout.addWidget(self._unit)
            self.entry.textChanged.connect(self._show_unit)
        self.entry.editingFinished.connect(self.finished)

    def _show_unit(self, text: str) -> None:
        """The unit on show holds unless the text ends in one of its own."""
        self._unit.setText(
            "" if re.search(r"[^\W\d]\s*$|%", text) else unit_words(self._shown_unit)
        )

    def show_value(self, value: object, default: object = None) -> None:
        comma, number = decimal_comma(), value if isinstance(value, int | float) else None
        # A default is in the field's own unit, which is what a first entry is expected in.
        hint = as_text(default, comma) if isinstance(default, int | float) else ""
        self.entry.setPlaceholderText(VARIOUS_WORDS if value is VARIOUS else hint)
        text, self._shown_unit = as_text(None if value is VARIOUS else value), self.field.unit
        if self.field.name == "source":
            text = translate_data(text)
        if number is not None:
            text, self._shown_unit = write_number(number, self.field, comma)
        self.entry.setText(text)
        self.entry.setCursorPosition(0)
        self._shown = self.entry.text()
        if self._numeric:
            self._show_unit(self._shown)
        else:
            self.entry.setToolTip(tooltip(self._shown[:1000] if len(self._shown) > 24 else ""))

    def entries(self) -> dict[str, Any]:
        return entered(self.entry.text(), self.field, self._shown_unit, decimal_comma())

    def is_edited(self) -> bool:
        return self.entry.text() != self._shown

    def mark_edited(self) -> None:
        """Whatever it holds next counts as new."""
        self._shown = ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.entry.setText(self._shown)
            self.finished.emit()
        event.ignore()  # The panel hands the keyboard back to the drawing.


class FlagEditor(Editor):
    def __init__(self, field: Field) -> None:
        self.entry = QCheckBox()
        super().__init__(field, self.entry)
        self._shown = Qt.CheckState.Unchecked
        self._default: object = None
        self.entry.clicked.connect(self.finished)

    def show_value(self, value: object, default: object = None) -> None:
        self._default = default
        self.entry.setTristate(value is VARIOUS)
        states = Qt.CheckState.Unchecked, Qt.CheckState.Checked
        ticked = states[bool(default if value is None else value)]
        self._shown = Qt.CheckState.PartiallyChecked if value is VARIOUS else ticked
        self.entry.setCheckState(self._shown)

    def entries(self) -> dict[str, Any]:
        ticked = self.entry.isChecked()
        return {self.field.name: None if ticked == self._default else ticked}

    def is_edited(self) -> bool:
        return self.entry.checkState() != self._shown


class _SteadyComboBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the panel must not change a figure in passing."""
        event.ignore()


class ChoiceEditor(Editor):
    """`choices` are (value, words). A value that is none of them is shown as it stands."""

    def __init__(self, field: Field, choices: Sequence[tuple[str | None, str]]) -> None:
        self.entry = _SteadyComboBox(minimumContentsLength=8, placeholderText=VARIOUS_WORDS)
        super().__init__(field, self.entry)
        self.entry.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._values = [value for value, _ in choices]
        self.entry.addItems([words for _, words in choices])
        self.entry.view().setMinimumWidth(self.entry.view().sizeHintForColumn(0) + 24)
        self._shown = self.entry.currentIndex()
        self.entry.activated.connect(self.finished)

    def show_value(self, value: object, default: object = None) -> None:
        wanted = default if value is None else value
        if wanted is not VARIOUS and wanted not in self._values:
            self._values.append(str(wanted))
            self.entry.addItem(translate_data(str(wanted)))
        self._shown = (
            next(i for i, option in enumerate(self._values) if option == wanted)
            if wanted is not VARIOUS
            else -1
        )
        self.entry.setCurrentIndex(self._shown)
        self.entry.setToolTip(tooltip(self.entry.currentText()))

    def entries(self) -> dict[str, Any]:
        return {self.field.name: self._values[self.entry.currentIndex()]}

    def is_edited(self) -> bool:
        return self.entry.currentIndex() != self._shown
