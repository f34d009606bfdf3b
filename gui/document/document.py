"""The open design, its undo history and what is selected in it."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.model.design import Design, Note, Wire
from cutline.engine.model.validation import check_design

_UNDO_STEPS = 1000


class Document(QObject):
    """`design` is always valid, and every component has a position.

    `selection` holds components, wires and notes; or one group or common cause. `digest` is that
    of the file at `path` when it was last read or written.
    `remarked` tells of an edit's side effect.
    """

    changed = Signal()
    replacing = Signal()
    replaced = Signal()
    selected = Signal()
    remarked = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.design = Design()
        self.path: Path | None = None
        self.digest = ""
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.selection: frozenset[Subject] = frozenset()
        self._board = SpatialIndex()

    @property
    def board(self) -> SpatialIndex:
        return self.board_for(self.design)

    def board_for(self, design: Design) -> SpatialIndex:
        """One index serves the design and its previews, so ask for it anew each time."""
        return self._board.follow(design)

    @property
    def tags(self) -> frozenset[str]:
        return frozenset(subject for subject in self.selection if isinstance(subject, str))

    @property
    def components(self) -> list[str]:
        return sorted(self.design.by_id.keys() & self.tags)

    @property
    def wires(self) -> frozenset[Wire]:
        return frozenset(subject for subject in self.selection if isinstance(subject, Wire))

    @property
    def notes(self) -> frozenset[Note]:
        return frozenset(subject for subject in self.selection if isinstance(subject, Note))

    def start(self, design: Design, path: Path | None, digest: str = "") -> None:
        """Another design takes this one's place, with no history."""
        self.path, self.digest, self._board = path, digest, SpatialIndex()
        self.history.clear()
        self.replacing.emit()
        self._show(design, frozenset())
        self.replaced.emit()

    def edit(
        self,
        label: str,
        design: Design,
        select: Iterable[Subject] | None = None,
        continued: bool = False,
    ) -> None:
        """One undo step, or part of the last if it is `continued` under the same label.

        Raises CutlineError, and changes nothing, if `design` breaks a rule.
        """
        if design == self.design:
            return
        check_design(design, known_good=self.design)
        after = _Snapshot(design, self.selection if select is None else frozenset(select))
        self.history.push(_Edit(self, label, after, continued))

    def select(self, subjects: Iterable[Subject] = ()) -> None:
        if (chosen := self._present(subjects)) != self.selection:
            self.selection = chosen
            self.selected.emit()

    def _present(self, subjects: Iterable[Subject]) -> frozenset[Subject]:
        design = self.design

        def holds(subject: Subject) -> bool:
            if isinstance(subject, Wire):
                return subject in design.wires_of.get(subject.a.component, ())
            if isinstance(subject, Note):
                return subject in design.notes
            return subject in design.by_id or subject in design.tags

        return frozenset(filter(holds, subjects))

    def _show(self, design: Design, selection: frozenset[Subject]) -> None:
        self.design = design
        self.selection = self._present(selection)
        self.changed.emit()
        self.selected.emit()


class _Snapshot(NamedTuple):
    design: Design
    selection: frozenset[Subject]


class _Edit(QUndoCommand):
    """Designs are immutable and share what they have in common, so a step keeps both whole."""

    def __init__(self, document: Document, label: str, after: _Snapshot, continued: bool) -> None:
        super().__init__(label)
        self._document, self._continued = document, continued
        self._before, self._after = _Snapshot(document.design, document.selection), after

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, _Edit) and other._continued and other.text() == self.text():
            self._after = other._after
            return True
        return False

    def redo(self) -> None:
        self._document._show(*self._after)

    def undo(self) -> None:
        self._document._show(*self._before)
