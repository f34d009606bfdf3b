"""Dragging the selection, or a label."""

from PySide6.QtCore import Qt

from cutline.engine.drawing.edit.placing import carried
from cutline.engine.drawing.edit.transforms import label_moved, note_moved
from cutline.engine.drawing.geometry import bodies_around, to_point
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.model.design import Design
from cutline.engine.text.translation import tr
from cutline.gui.canvas.tools.tool import DragTool, Host, Pointer
from cutline.symbols.shapes import Box, Ink, Pen, Placement

_LIVE = 150  # Components; more are dragged as an outline.


class MoveTool(DragTool):
    hint = tr("Drag to move; the wires follow. Esc cancels.")
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, host: Host, start: Pointer, pressed: Subject) -> None:
        super().__init__(host, start)
        self._pressed, self._notes = pressed, self.document.notes
        self._tags = set(self.document.components)
        parts = [self.document.design.by_id[tag] for tag in self._tags]
        self._outline = bodies_around(parts) if len(parts) > _LIVE else None

    def _moved(self) -> Design:
        design = self.document.design
        if self.by == (0, 0):
            return design
        return carried(self.document.board, design, self._tags, self._notes, self.by)

    def _selection(self) -> list[Subject]:
        return [*self._tags, *(note_moved(note, self.by) for note in self._notes)]

    def preview(self) -> None:
        if self._outline:
            there = Placement(*to_point(self.by)).rect(self._outline)
            self.scene.show_tool([Box(there, Pen(Ink.CHOSEN, width=self.start.reach / 5))])
        else:
            self.scene.show_design(self._moved())
            self.scene.show_selection(self._selection())

    def finish(self) -> None:
        self.document.edit(tr("Move"), self._moved(), self._selection())

    def click(self) -> None:
        self.document.select([self._pressed])


class LabelTool(DragTool):
    hint = tr("Drag to move the label. Esc cancels.")
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, host: Host, start: Pointer, tag: str) -> None:
        super().__init__(host, start)
        self._tag = tag

    def preview(self) -> None:
        self.scene.show_design(label_moved(self.document.design, self._tag, self.by))

    def finish(self) -> None:
        self.document.edit(tr("Move label"), self.scene.design)
