"""Dragging the selection."""

import math

from PySide6.QtCore import Qt

from cutline.engine.drawing.edits import joined_where_touching, moved
from cutline.engine.drawing.geometry import to_cell
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool


class MoveTool(Tool):
    hint = "Drag to move; the wires follow. Esc cancels."
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, host: Host, start: Pointer, pressed: str) -> None:
        super().__init__(host)
        self._start, self._pressed, self._tags = start.point, pressed, set(self.document.components)
        self._by, self._dragging = (0, 0), False

    def move(self, pointer: Pointer) -> None:
        # A click that trembles is still a click.
        self._dragging |= math.dist(pointer.point, self._start) > pointer.reach / 2
        by = to_cell((pointer.point[0] - self._start[0], pointer.point[1] - self._start[1]))
        if self._dragging and by != self._by:
            self._by = by
            self.scene.show_design(moved(self.document.design, self._tags, by))

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        if not self._dragging:
            self.document.select([self._pressed])
        elif self._by != (0, 0):
            self.document.edit("Move", joined_where_touching(self.scene.design, self._tags))
        self.host.use(None)
