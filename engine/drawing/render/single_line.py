"""The one-line diagram as shapes."""

from collections import defaultdict
from itertools import pairwise

from cutline.engine.drawing.geometry import (
    bar_ends,
    heading,
    is_bar,
    lies_on,
    placement_of,
    port_of,
    shown_terminals,
    symbol_name,
    symbol_of,
    to_point,
)
from cutline.engine.drawing.render.labels import (
    bar_label,
    note_label,
    reference_label,
    symbol_label,
)
from cutline.engine.drawing.routing import Route, junctions, route_from, strokes_of
from cutline.engine.fault_tree.supply_state import SupplyState
from cutline.engine.model.behaviour import is_open
from cutline.engine.model.design import Cell, Component, Design, End, Note, Wire
from cutline.engine.model.kinds import terminals_of
from cutline.symbols.equipment import Symbol
from cutline.symbols.shapes import Circle, Ink, Line, Pen, Point, Shape, inked
from cutline.symbols.standards import STANDARDS

FREE_TERMINAL = Pen(Ink.ALERT, Ink.PAPER, 1.3)
_ON_BATTERY = Pen(Ink.BATTERY, width=2.4, dashed=True)

Subject = str | Wire | Note
"""What is drawn as one thing: a component, by its tag; a wire; or a note."""


def free_terminal(point: Point) -> Shape:
    return Circle(*point, 3.2, FREE_TERMINAL)


def junction_dot(point: Point, radius: float = 3) -> Shape:
    return Circle(*point, radius, Pen(None, Ink.LINE))


def flow_arrow(x: float, way: int) -> Shape:
    """Beside an upright symbol: pointing down if `way` is 1, up if it is −1."""
    points = ((x - 2.8, 10 * way), (x + 2.8, 10 * way), (x, 17 * way))
    return Line(points, Pen(None, Ink.LINE), closed=True)


def reference_tip(stub: Route) -> Shape:
    """A hollow flag that points the way the wire goes on."""
    (x, y), (dx, dy) = to_point(stub[-1]), heading(*stub)
    outline = ((0, 0), (-4, 4), (-9, 4), (-9, -4), (-4, -4))
    points = tuple((x + on * dx + off * dy, y + on * dy + off * dx) for on, off in outline)
    return Line(points, Pen(fill=Ink.PAPER, width=1.2), closed=True)


def wire_pen(ink: Ink) -> Pen:
    return _ON_BATTERY if ink is Ink.BATTERY else Pen(ink)


def drawn_symbol(design: Design, component: Component) -> Symbol:
    if is_bar(component):
        return symbol_of(component)
    return STANDARDS[design.symbols][symbol_name(component)]


def free_ends(design: Design, component: Component) -> list[End]:
    """Terminals that are drawn without a wire. A bar has none: it is wired anywhere."""
    if is_bar(component):
        return []
    ends = (end for wire in design.wires_of.get(component.id, ()) for end in wire.ends)
    taken = {port_of(component, end.terminal) for end in ends if end.component == component.id}
    names = shown_terminals(component)
    return [End(component.id, name) for name in names if port_of(component, name) not in taken]


class SingleLine:
    """Draws a design whose components all have positions. Without `state`, in plain ink."""

    def __init__(self, design: Design, state: SupplyState | None = None) -> None:
        self.design, self._state = design, state
        self._dots: dict[End, dict[Cell, Wire]] = {}

    def shapes(self) -> list[Shape]:
        subjects: tuple[Subject, ...] = (*self.design.wires, *self.design.by_id, *self.design.notes)
        return [shape for subject in subjects for shape in self.subject(subject)]

    def subject(self, subject: Subject) -> list[Shape]:
        if isinstance(subject, str):
            return self.component(self.design.by_id[subject])
        return self.wire(subject) if isinstance(subject, Wire) else note_label(subject)

    def wire(self, wire: Wire) -> list[Shape]:
        """With the dots where it parts from others, and a reference's flags and words."""
        ink, strokes = self.ink([wire.a]), strokes_of(self.design, wire)
        shapes: list[Shape] = [
            Line(tuple(map(to_point, stroke)), wire_pen(ink)) for stroke in strokes if stroke[1:]
        ]
        if wire.stubs:
            for stub, far in zip(strokes, (wire.b, wire.a), strict=True):
                shapes += (inked(reference_tip(stub), ink), reference_label(stub, far))
        dots = (*self.junctions_at(wire.a).items(), *self.junctions_at(wire.b).items())
        shapes += (inked(junction_dot(to_point(c)), ink) for c, owner in dots if owner == wire)
        return shapes

    def component(self, component: Component) -> list[Shape]:
        """Its symbol and label, rings on its free terminals, and the dots along a bar."""
        state, ink = self._state, self.ink(terminals_of(component))
        symbol = drawn_symbol(self.design, component)
        operated = bool(state and component.id in state.operated)
        opened = is_open(component) and not operated
        drawn = list((operated != is_open(component) and symbol.opened) or symbol.shapes)
        if state and component.id in state.arrows:
            drawn.append(flow_arrow(symbol.arrow_x, 1 if state.arrows[component.id] else -1))
        if opened and ink is Ink.LIVE:
            ink = Ink.STANDBY
        shapes = [inked(shape, ink) for shape in placement_of(component).shapes(drawn)]
        if is_bar(component):
            return shapes + self._bar_details(component, ink)
        free = (port_of(component, end.terminal) for end in free_ends(self.design, component))
        return [*shapes, *(free_terminal(to_point(p.cell)) for p in free), *symbol_label(component)]

    def ink(self, ends: list[End]) -> Ink:
        state = self._state
        if state is None:
            return Ink.LINE
        if not state.live.isdisjoint(ends):
            return Ink.LIVE if state.on_battery.isdisjoint(ends) else Ink.BATTERY
        return Ink.DEAD if state.standby.isdisjoint(ends) else Ink.STANDBY

    def _bar_details(self, bar: Component, ink: Ink) -> list[Shape]:
        routes = self._routes_from(End(bar.id))
        shapes = [inked(junction_dot(to_point(route[0]), 3.9), ink) for route in routes]
        if not routes:
            shapes += (free_terminal(to_point(cell)) for cell in bar_ends(bar))
        rising = [to_point(r[0])[0] for r in routes if len(r) == 1 or r[1][1] < r[0][1]]
        note = self._state.quorums.get(bar.id, "") if self._state else ""
        return shapes + bar_label(bar, note, rising)

    def _routes_from(self, end: End) -> list[Route]:
        return [route_from(self.design, wire, end) for wire in self.design.wires_at(end)]

    def junctions_at(self, end: End) -> dict[Cell, Wire]:
        """Where the wires at one end part, each with the wire that draws its dot."""
        if end not in self._dots:
            component, lead = self.design.by_id[end.component], None
            if not is_bar(component):
                lead = heading(port_of(component, end.terminal).exits[0], (0, 0))
            by_start: dict[Cell, dict[Wire, Route]] = defaultdict(dict)
            for wire in self.design.wires_at(end):
                route = route_from(self.design, wire, end)
                by_start[route[0]][wire] = route
            self._dots[end] = {
                cell: wire
                for routes in by_start.values()
                for cell in (sorted(junctions([*routes.values()], lead)) if len(routes) > 1 else ())
                for wire, route in routes.items()
                if any(lies_on(cell, *stretch) for stretch in pairwise(route))
            }
        return self._dots[end]
