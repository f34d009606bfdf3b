"""Dragging an end of a busbar, or a stretch of a wire."""

from PySide6.QtCore import Qt

from cutline.engine.drawing.edit.auto_connect import finished
from cutline.engine.drawing.edit.transforms import stretched
from cutline.engine.drawing.edit.wiring import reshaped
from cutline.engine.drawing.geometry import shifted
from cutline.engine.drawing.routing import route_of
from cutline.engine.model.design import Wire
from cutline.engine.model.edits import with_wires
from cutline.engine.text.translation import tr
from cutline.gui.canvas.scene import grips_of
from cutline.gui.canvas.tools.tool import DragTool, Host, Pointer


class StretchTool(DragTool):
    hint = tr("Drag to lengthen or shorten the bar. Esc cancels.")
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, host: Host, start: Pointer, tag: str, far_end: bool) -> None:
        super().__init__(host, start)
        self._tag, self._far_end = tag, far_end

    def preview(self) -> None:
        design, tag = self.document.design, self._tag
        to = shifted(grips_of(design, tag)[self._far_end], self.by)
        after = stretched(design, tag, self._far_end, to)
        self.scene.show_design(finished(self.document.board, design, after, [tag]))

    def finish(self) -> None:
        self.document.edit(tr("Stretch"), self.scene.design)


class ReshapeTool(DragTool):
    hint = tr("Drag sideways to reshape the wire, or drag an end to another terminal. Esc cancels.")
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, host: Host, start: Pointer, wire: Wire, stretch: int) -> None:
        super().__init__(host, start)
        self._wire = self._shaped = wire
        self._stretch = stretch

    def preview(self) -> None:
        design = self.document.design
        to = shifted(route_of(design, self._wire)[self._stretch], self.by)
        self._shaped = reshaped(design, self._wire, self._stretch, to)
        if route_of(design, self._shaped) == route_of(design, self._wire):
            self._shaped = self._wire
        self.scene.show_design(with_wires(design, {self._wire: self._shaped}))
        self.scene.show_selection([self._shaped])

    def finish(self) -> None:
        self.document.edit(tr("Reshape wire"), self.scene.design, [self._shaped])
