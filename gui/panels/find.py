"""The box that finds components by their tags."""

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import tr
from cutline.gui.document.document import Document


class Find(QLineEdit):
    """`found` gives the tags that it has selected; none if the search was given up."""

    found = Signal(object)
    missed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(placeholderText=tr("Find by tag"), clearButtonEnabled=True)
        self._document = document
        self._tags = QStringListModel(self)
        completer = QCompleter(self._tags, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.activated.connect(self._find)
        self.setCompleter(completer)
        self.returnPressed.connect(self._find)

    def start(self) -> None:
        self.setFocus()
        self.selectAll()

    def _find(self) -> None:
        """The one with that tag, or else all whose tags hold the text."""
        typed, design = self.text().strip(), self._document.design
        same = [tag for tag in design.tags if tag.casefold() == typed.casefold()]
        tags = [typed] if typed in design.tags else same
        tags = tags or [tag for tag in design.by_id if typed and typed.casefold() in tag.casefold()]
        if tags:
            self._document.select(tags)
            self.found.emit(tags)
        elif typed:
            self.missed.emit(tr('No tag holds "{typed}".', typed=typed))

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._tags.setStringList(sorted(self._document.design.tags, key=natural_sort_key))
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.found.emit(())
        else:
            super().keyPressEvent(event)
