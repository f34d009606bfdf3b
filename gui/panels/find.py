"""The search box that finds components by their tags."""

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from cutline.engine.model.design import Design
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import tr
from cutline.gui.document.document import Document


class FindBox(QLineEdit):
    """A search box that completes a tag, and selects what has that tag."""

    found = Signal(object)
    """The search ended and selected these tags. There are none if the user cancelled it."""
    not_found = Signal(str)
    """The search matched nothing, and this message says so."""

    def __init__(self, document: Document) -> None:
        super().__init__(placeholderText=tr("Find by tag"), clearButtonEnabled=True)
        self._document = document
        self._completions = QStringListModel(self)
        completer = QCompleter(self._completions, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.activated.connect(self._search)
        self.setCompleter(completer)
        self.returnPressed.connect(self._search)

    def start(self) -> None:
        """Take the keyboard focus, ready for a new search."""
        self.setFocus()
        self.selectAll()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Renew the list of tags, unless the focus only came back from that list."""
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            tags = sorted(self._document.design.tags, key=natural_sort_key)
            self._completions.setStringList(tags)
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Cancel the search on Esc."""
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.found.emit(())
        else:
            super().keyPressEvent(event)

    def _search(self) -> None:
        text = self.text().strip()
        if not text:
            return
        if tags := _matching_tags(self._document.design, text):
            self._document.select(tags)
            self.found.emit(tags)
        else:
            self.not_found.emit(tr('No tag contains "{text}".', text=text))


def _matching_tags(design: Design, text: str) -> list[str]:
    """Return the tag that is exactly this text, or else those that differ from it only in case.

    If there are none, return the tags of all components that contain the text.
    """
    if text in design.tags:
        return [text]
    folded = text.casefold()
    if tags := [tag for tag in design.tags if tag.casefold() == folded]:
        return tags
    return [tag for tag in design.by_id if folded in tag.casefold()]
