"""The one-line diagram as shapes."""

from collections import defaultdict

from cutline.engine.drawing.geometry import (
    bar_port,
    is_bar,
    placement_of,
    port_of,
    shown_terminals,
    span_of,
    symbol_of,
    to_point,
)
from cutline.engine.drawing.labels import bar_label, symbol_label
from cutline.engine.drawing.routing import Route, junctions, route_from, route_of
from cutline.engine.logic.state import NormalState
from cutline.engine.model.behaviour import is_open
from cutline.engine.model.design import Component, Design, End, Wire
from cutline.engine.model.kinds import terminals_of
from cutline.symbols.shapes import Circle, Ink, Line, Pen, Point, Shape, inked

FREE_TERMINAL = Pen(Ink.ALERT, Ink.PAPER, 1.3)


def free_terminal(point: Point) -> Shape:
    return Circle(*point, 3.2, FREE_TERMINAL)


def junction_dot(point: Point, radius: float = 3) -> Shape:
    return Circle(*point, radius, Pen(None, Ink.LINE))


def flow_arrow(x: float, way: int) -> Shape:
    """Beside an upright symbol: pointing down if `way` is 1, up if it is −1."""
    points = ((x - 2.8, 10 * way), (x + 2.8, 10 * way), (x, 17 * way))
    return Line(points, Pen(None, Ink.LINE), closed=True)


class OneLine:
    """Draws a design whose components all have positions. Without `state`, in plain ink."""

    def __init__(self, design: Design, state: NormalState | None = None) -> None:
        self.design, self._state = design, state
        self.wires_at: dict[End, list[Wire]] = defaultdict(list)
        for wire in design.wires:
            self.wires_at[wire.a].append(wire)
            self.wires_at[wire.b].append(wire)

    def shapes(self) -> list[Shape]:
        wires = [shape for wire in self.design.wires for shape in self.wire(wire)]
        return wires + [shape for c in self.design.components for shape in self.component(c)]

    def wire(self, wire: Wire) -> list[Shape]:
        points = tuple(map(to_point, route_of(self.design, wire)))
        return [Line(points, Pen(self._ink([wire.a])))] if len(points) > 1 else []

    def component(self, component: Component) -> list[Shape]:
        """Its symbol, label, and the dots and rings at its terminals."""
        symbol, state = symbol_of(component), self._state
        drawn = list((is_open(component) and symbol.opened) or symbol.shapes)
        if state and component.id in state.arrows:
            drawn.append(flow_arrow(-7.5, 1 if state.arrows[component.id] else -1))
        ends = terminals_of(component)
        ink = self._ink(ends)
        if is_open(component) and ink is Ink.LIVE:
            ink = Ink.STANDBY
        shapes = [inked(shape, ink) for shape in placement_of(component).shapes(drawn)]
        if is_bar(component):
            return shapes + self._bar_details(component, ink)
        for terminal in shown_terminals(component):
            end, port = End(component.id, terminal), port_of(component, terminal)
            routes = self._routes_from(end)
            sharing = (other for other in ends if port_of(component, other.terminal) == port)
            if len(routes) > 1:
                dots = (junction_dot(to_point(cell)) for cell in junctions(routes, port))
                shapes += (inked(dot, self._ink([end])) for dot in dots)
            elif not routes and not any(other in self.wires_at for other in sharing):
                shapes.append(free_terminal(to_point(port.cell)))
        return shapes + symbol_label(component)

    def _bar_details(self, bar: Component, ink: Ink) -> list[Shape]:
        routes = self._routes_from(End(bar.id))
        shapes = [inked(junction_dot(to_point(route[0]), 3.9), ink) for route in routes]
        if not routes:
            shapes += (free_terminal(to_point(bar_port(bar, t).cell)) for t in (0, span_of(bar)))
        rising = [to_point(r[0])[0] for r in routes if len(r) == 1 or r[1][1] < r[0][1]]
        note = self._state.quorums.get(bar.id, "") if self._state else ""
        return shapes + bar_label(bar, note, rising)

    def _routes_from(self, end: End) -> list[Route]:
        return [route_from(self.design, wire, end) for wire in self.wires_at.get(end, ())]

    def _ink(self, ends: list[End]) -> Ink:
        if self._state is None:
            return Ink.LINE
        if not self._state.live.isdisjoint(ends):
            return Ink.LIVE
        return Ink.DEAD if self._state.standby.isdisjoint(ends) else Ink.STANDBY
