"""The open design, its undo history and what is selected in it."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from cutline.engine.model.design import Design, Wire
from cutline.engine.model.validation import check_design


class Document(QObject):
    """`design` is always valid, and every component has a position.

    `tags` are the selected components, or one group or common cause.
    """

    changed = Signal()
    replacing = Signal()
    replaced = Signal()
    selected = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.design = Design()
        self.path: Path | None = None
        self.history = QUndoStack(self)
        self.tags: frozenset[str] = frozenset()
        self.wires: frozenset[Wire] = frozenset()

    @property
    def components(self) -> list[str]:
        """The selected components, in the design's order."""
        return [c.id for c in self.design.components if c.id in self.tags]

    def start(self, design: Design, path: Path | None) -> None:
        """Another design takes this one's place, with no history."""
        self.path = path
        self.history.clear()
        self.replacing.emit()
        self._show(design, frozenset())
        self.replaced.emit()

    def edit(self, label: str, design: Design, select: Iterable[str] | None = None) -> None:
        """One undo step. Raises CutlineError, and changes nothing, if `design` breaks a rule."""
        if design == self.design:
            return
        check_design(design, known_good=self.design)
        tags = self.tags if select is None else frozenset(select)
        self.history.push(_Edit(self, label, design, tags))

    def select(self, tags: Iterable[str] = (), wires: Iterable[Wire] = ()) -> None:
        chosen = frozenset(tags) & self.design.tags, frozenset(wires)
        if chosen != (self.tags, self.wires):
            self.tags, self.wires = chosen
            self.selected.emit()

    def _show(self, design: Design, tags: frozenset[str]) -> None:
        self.design, self.tags = design, tags & design.tags
        self.wires = self.wires.intersection(design.wires) if self.wires else self.wires
        self.changed.emit()
        self.selected.emit()


class _Edit(QUndoCommand):
    """Designs are immutable and share what they have in common, so a step keeps both whole."""

    def __init__(
        self, document: Document, label: str, design: Design, tags: frozenset[str]
    ) -> None:
        super().__init__(label)
        self._document = document
        self._before, self._after = (document.design, document.tags), (design, tags)

    def redo(self) -> None:
        self._document._show(*self._after)

    def undo(self) -> None:
        self._document._show(*self._before)
