"""Dragging an end of a busbar."""

from PySide6.QtCore import Qt

from cutline.engine.drawing.edits import joined_where_touching, stretched
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool


class StretchTool(Tool):
    hint = "Drag to lengthen or shorten the bar. Esc cancels."
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, host: Host, tag: str, far_end: bool) -> None:
        super().__init__(host)
        self._tag, self._far_end = tag, far_end

    def move(self, pointer: Pointer) -> None:
        self.scene.show_design(
            stretched(self.document.design, self._tag, self._far_end, pointer.cell)
        )

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        self.document.edit("Stretch", joined_where_touching(self.scene.design, [self._tag]))
        self.host.use(None)
