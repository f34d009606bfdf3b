"""Selecting with a rubber band."""

from cutline.engine.drawing.geometry import body_of
from cutline.gui.canvas.painter import qt_rect
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool
from cutline.symbols.shapes import Box, Ink, Pen, around


class BandTool(Tool):
    hint = "Drag over symbols to select them. Shift adds to the selection."

    def __init__(self, host: Host, start: Pointer) -> None:
        super().__init__(host)
        self._start = start

    def move(self, pointer: Pointer) -> None:
        band = around([self._start.point, pointer.point])
        self.scene.show_tool([Box(band, Pen(Ink.CHOSEN, width=pointer.reach / 9, dashed=True))])

    def release(self, pointer: Pointer) -> None:
        band, by_id = around([self._start.point, pointer.point]), self.document.design.by_id
        near = (tag for tag in self.scene.subjects_in(qt_rect(band)) if isinstance(tag, str))
        caught = [tag for tag in near if band.overlaps(body_of(by_id[tag]))]
        self.host.use(None)
        self.document.select([*caught, *(self.document.components if self._start.adding else ())])
