"""Drawing a wire, by a drag or by a click on each end; or taking one end of a wire elsewhere."""

from PySide6.QtCore import Qt

from cutline.engine.drawing.edit.detours import reroute_blocked_wires
from cutline.engine.drawing.edit.wiring import Landing, as_reference, wire_between
from cutline.engine.drawing.geometry import Port, to_point
from cutline.engine.drawing.routing import between, ports_of
from cutline.engine.model.design import Design, Wire
from cutline.engine.model.edits import with_wire, with_wires
from cutline.engine.text.translation import tr
from cutline.gui.canvas.hits import branching_at, landing_at
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool
from cutline.symbols.shapes import Circle, Ink, Line, Pen, Shape

_ANY_WAY = ((0, 1), (0, -1), (1, 0), (-1, 0))
_PULL = 1.6  # A wire in hand snaps from further than a terminal is picked up.
_LEAST_REACH = 15


def target_ring(landing: Landing) -> Shape:
    return Circle(*to_point(landing.port.cell), 6, Pen(Ink.CHOSEN, width=2))


class WireTool(Tool):
    hint = tr("A wire runs to a terminal, or to any place along a busbar or wire. Esc cancels.")
    cursor = Qt.CursorShape.CrossCursor
    step = tr("Wire")

    def __init__(self, host: Host, start: Landing | None = None) -> None:
        super().__init__(host)
        self._start, self._base = start, self.document.design
        self._shown: Landing | None = None

    def press(self, pointer: Pointer) -> None:
        self._start = self._start or self._landing(pointer)

    def move(self, pointer: Pointer) -> None:
        start, landing = self._start, self._landing(pointer)
        shapes = [target_ring(end) for end in (start, landing) if end]
        if start and (landing is None or landing.end == start.end):
            landing, route = None, between(start.port, Port(pointer.cell, _ANY_WAY))
            shapes.append(Line(tuple(map(to_point, route)), Pen(Ink.CHOSEN, dashed=True)))
        if start and (landing != self._shown or landing is None):
            self._shown = landing
            design = self._wired(start, landing) if landing else self._base
            new = set(design.wires_at(start.end)) - set(self._base.wires_at(start.end))
            self.scene.show_design(design, new)
        self.scene.show_tool(shapes)

    def release(self, pointer: Pointer) -> None:
        start, landing = self._start, self._landing(pointer)
        if start and landing and landing.end == start.end:
            return  # A click on the first end: the wire now follows the pointer.
        self.host.use(None)
        if start is None or landing is None:
            self.host.report(
                tr("No wire was drawn. Each end goes on a terminal, a busbar or a wire.")
            )
        elif (design := self._wired(start, landing)) is self._base:
            self.host.report(
                tr(
                    "{component} is already wired to {component2}.",
                    component=start.end.component,
                    component2=landing.end.component,
                )
            )
        else:
            self.document.edit(self.step, design)

    def _landing(self, pointer: Pointer) -> Landing | None:
        board, reach = self.document.board_for(self._base), max(pointer.reach * _PULL, _LEAST_REACH)
        near = landing_at(board, pointer.point, pointer.reach)
        return near or branching_at(board, pointer.point) or landing_at(board, pointer.point, reach)

    def _wire(self, start: Landing, landing: Landing) -> Wire:
        return wire_between(self._base, start, landing)

    def _wired(self, start: Landing, landing: Landing) -> Design:
        design = with_wire(self._base, self._wire(start, landing))
        return reroute_blocked_wires(self.document.board_for(self._base), self._base, design)


class ReattachTool(WireTool):
    hint = tr("Take the end to another terminal or busbar, or along its bar. Esc cancels.")
    step = tr("Move end of wire")

    def __init__(self, host: Host, wire: Wire, second_end: bool) -> None:
        design, kept = host.document.design, int(not second_end)
        super().__init__(host, Landing(wire.ends[kept], ports_of(design, wire)[kept]))
        self._old, self._second_end = wire, second_end
        self._held = Landing(wire.ends[second_end], ports_of(design, wire)[second_end])
        self._base = with_wires(design, {wire: None})

    def release(self, pointer: Pointer) -> None:
        if self._landing(pointer) in (self._held, self._start):
            self.host.use(None)
        else:
            super().release(pointer)

    def _wire(self, start: Landing, landing: Landing) -> Wire:
        ends = (start, landing) if self._second_end else (landing, start)
        wire = wire_between(self._base, *ends)
        return as_reference(self._base, wire) if self._old.stubs else wire
