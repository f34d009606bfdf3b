"""Drawing a wire: by a drag, or by a click on each end."""

from PySide6.QtCore import Qt

from cutline.engine.drawing.edits import wire_between
from cutline.engine.drawing.geometry import Port, to_point
from cutline.engine.drawing.routing import between, route_of
from cutline.engine.model.design import Wire
from cutline.engine.model.edits import with_wire
from cutline.gui.canvas.hits import Landing, landing_at
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool
from cutline.symbols.shapes import Circle, Ink, Line, Pen, Shape

_ANY_WAY = ((0, 1), (0, -1), (1, 0), (-1, 0))
_PULL = 1.6  # A wire in hand snaps from further than a terminal is picked up.


def target_ring(landing: Landing) -> Shape:
    return Circle(*to_point(landing.port.cell), 6, Pen(Ink.CHOSEN, width=2))


class WireTool(Tool):
    hint = "A wire runs between terminals, or to any place along a busbar. Esc cancels."
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, host: Host, start: Landing | None = None) -> None:
        super().__init__(host)
        self._start = start

    def press(self, pointer: Pointer) -> None:
        self._start = self._start or self._landing(pointer)

    def move(self, pointer: Pointer) -> None:
        start, landing = self._start, self._landing(pointer)
        shapes = [target_ring(end) for end in (start, landing) if end]
        if start:
            wire = self._wire(landing)
            route = (
                route_of(self.document.design, wire)
                if wire
                else between(start.port, Port(pointer.cell, _ANY_WAY))
            )
            shapes.append(Line(tuple(map(to_point, route)), Pen(Ink.CHOSEN, dashed=not wire)))
        self.scene.show_tool(shapes)

    def release(self, pointer: Pointer) -> None:
        landing = self._landing(pointer)
        if self._start and landing and landing.end == self._start.end:
            return  # A click on the first end: the wire now follows the pointer.
        wire = self._wire(landing)
        self.host.use(None)
        if wire:
            self.document.edit("Wire", with_wire(self.document.design, wire))

    def _landing(self, pointer: Pointer) -> Landing | None:
        return landing_at(self.scene, pointer.point, max(pointer.reach * _PULL, 8))

    def _wire(self, landing: Landing | None) -> Wire | None:
        start = self._start
        if start is None or landing is None or landing.end == start.end:
            return None
        return wire_between(
            self.document.design, start.end, start.port.cell, landing.end, landing.port.cell
        )
