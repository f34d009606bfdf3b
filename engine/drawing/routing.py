"""Right-angled routes for wires.

A route follows from the wire and its two components alone, so a design always gives the same
picture. A way round other symbols is found when an edit is made, and kept as the wire's corners.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from cutline.engine.drawing.geometry import (
    Port,
    along_bar,
    area_of,
    bar_port,
    body_of,
    heading,
    is_bar,
    lies_on,
    port_of,
    shifted,
    span_of,
    steps_between,
)
from cutline.engine.model.design import Cell, Component, Design, End, Wire
from cutline.symbols.shapes import Rect

Route = tuple[Cell, ...]

# Costs, in grid steps of length.
_BEND, _SIDEWAYS, _THROUGH_SYMBOL = 3, 8, 1000


def route_of(design: Design, wire: Wire) -> Route:
    """The corners from end `a` to end `b`, both included; one cell if they touch."""
    return _route(wire, design.by_id[wire.a.component], design.by_id[wire.b.component])


def strokes_of(design: Design, wire: Wire) -> tuple[Route, ...]:
    """What is drawn: the route, or a reference's two stubs, each from its own end outwards."""
    if wire.stubs is None:
        return (route_of(design, wire),)
    stubs = []
    for port, steps in zip(ports_of(design, wire), wire.stubs, strict=True):
        way = port.exits[steps > 0] if len(port.exits) > 1 else port.exits[0]
        stubs.append((port.cell, shifted(port.cell, way, abs(steps))))
    return tuple(stubs)


def stretches_of(design: Design, wire: Wire) -> list[tuple[Cell, Cell]]:
    return [pair for stroke in strokes_of(design, wire) for pair in pairwise(stroke)]


def route_from(design: Design, wire: Wire, end: End) -> Route:
    """The stroke that starts at one end."""
    if wire.stubs:
        return strokes_of(design, wire)[wire.a != end]
    return route_of(design, wire)[:: 1 if wire.a == end else -1]


def ports_of(design: Design, wire: Wire) -> tuple[Port, Port]:
    first, second = (design.by_id[end.component] for end in wire.ends)
    return _port(wire, 0, first, second), _port(wire, 1, second, first)


def along(design: Design, wire: Wire, route: Sequence[Cell]) -> Wire:
    """The wire on this route, with no corners or taps that it does not need."""
    wanted = tidied(route)
    ends = zip(wire.ends, (wanted[0], wanted[-1]), strict=True)
    parts = [(design.by_id[end.component], cell) for end, cell in ends]
    a, b = (along_bar(part, cell) if is_bar(part) else None for part, cell in parts)
    for via in ((), wanted[1:-1]):
        for taps in dict.fromkeys(((None, None), (a, None), (None, b), (a, b))):
            if route_of(design, shaped := Wire(wire.a, wire.b, via, taps)) == wanted:
                return shaped
    return Wire(wire.a, wire.b, wanted[1:-1] or wanted[:1], (a, b))


@lru_cache(maxsize=50_000)
def _route(wire: Wire, first: Component, second: Component) -> Route:
    a = _port(wire, 0, first, second)
    b = _port(wire, 1, second, first)
    if wire.via:
        return _squared([a.cell, *wire.via, b.cell], upright_first=a.exits[0][0] == 0)
    # The wires to the two inputs of a switch or load keep to lanes of their own.
    shift = -1 if "b" in (wire.a.terminal, wire.b.terminal) else 0
    return between(a, b, [body_of(c).grown(-1) for c in (first, second)], shift)


def _port(wire: Wire, side: int, own: Component, other: Component) -> Port:
    if not is_bar(own):
        return port_of(own, wire.ends[side].terminal)
    tap, far_tap = wire.taps[side], wire.taps[1 - side]
    if tap is not None:
        return bar_port(own, tap)
    if wire.via:
        return bar_port(own, along_bar(own, wire.via[-side]))
    if not is_bar(other):
        far = port_of(other, wire.ends[1 - side].terminal)
        landing = bar_port(own, along_bar(own, far.cell))
        if landing.cell != far.cell:  # Clear of a symbol that lies alongside the bar.
            landing = bar_port(own, along_bar(own, shifted(far.cell, far.exits[0])))
        return landing
    if far_tap is not None:
        return bar_port(own, along_bar(own, bar_port(other, far_tap).cell))
    # Two bars: the middle of the stretch where they face each other, or else their nearest ends.
    if side == 1:
        return bar_port(own, along_bar(own, _port(wire, 0, other, own).cell))
    ends = [along_bar(own, bar_port(other, tap).cell) for tap in (0, span_of(other))]
    return bar_port(own, sum(min(max(end, 0), span_of(own)) for end in ends) // 2)


def between(a: Port, b: Port, bodies: Sequence[Rect] = (), shift: int = 0) -> Route:
    """The cheapest simple route that leaves both ports properly and keeps out of `bodies`."""
    if a.cell == b.cell:
        return (a.cell,)
    straight = a.cell[0] == b.cell[0] or a.cell[1] == b.cell[1]
    if straight and heading(a.cell, b.cell) in a.exits and heading(b.cell, a.cell) in b.exits:
        return a.cell, b.cell

    def cost(route: Route) -> float:
        total: float = _BEND * len(route)
        for port, onward in ((a, route[1]), (b, route[-2])):
            total += 0 if heading(port.cell, onward) in port.exits else _SIDEWAYS
        for start, end in pairwise(route):
            total += steps_between(start, end)
            stretch = area_of(start, end)
            total += _THROUGH_SYMBOL * sum(stretch.overlaps(body) for body in bodies)
        return total

    return min(map(tidied, _candidates(a, b, shift)), key=cost)


def _candidates(a: Port, b: Port, shift: int) -> Iterator[list[Cell]]:
    # The two wires of a symbol that stands on its head go round it on opposite sides.
    side = 1 if sum(a.exits[0]) > 0 else -1
    for start in (*(shifted(a.cell, way) for way in a.exits), a.cell):
        for end in (*(shifted(b.cell, way) for way in b.exits), b.cell):
            down = ([(x, start[1]), (x, end[1])] for x in _lanes(start[0], end[0], shift, side))
            across = ([(start[0], y), (end[0], y)] for y in _lanes(start[1], end[1], shift, side))
            for corners in (*across, *down) if a.exits[0][0] == 0 else (*down, *across):
                yield [a.cell, start, *corners, end, b.cell]


def _lanes(first: int, second: int, shift: int, side: int) -> tuple[int, ...]:
    """In the order in which they win a tie."""
    middle, outer = (first + second) // 2, (min(first, second) - 4, max(first, second) + 4)
    return middle + shift, middle, first, second, *outer[::side]


def _squared(cells: list[Cell], upright_first: bool) -> Route:
    route = cells[:1]
    for x, y in cells[1:]:
        route += [(route[-1][0], y) if upright_first else (x, route[-1][1]), (x, y)]
    return tidied(route)


def tidied(cells: Iterable[Cell]) -> Route:
    """Without repeats, corners that are none, and stretches that double back."""
    route: list[Cell] = []
    for cell in cells:
        while len(route) > 1 and any(route[-2][i] == route[-1][i] == cell[i] for i in (0, 1)):
            route.pop()
        if not route or route[-1] != cell:
            route.append(cell)
    return tuple(route)


def junctions(routes: Sequence[Route], lead: Cell | None) -> set[Cell]:
    """Where routes from one place part, so that three ways or more meet.

    `lead` is the way by which the terminal's own lead leaves that place.
    """
    stretches = [pair for route in routes for pair in pairwise(route)]
    ways: dict[Cell, set[Cell]] = defaultdict(set)
    ways[routes[0][0]].update([lead] if lead else [])
    for cell in {cell for stretch in stretches for cell in stretch}:
        for start, end in stretches:
            if lies_on(cell, start, end):
                ways[cell] |= {heading(cell, start), heading(cell, end)} - {(0, 0)}
    return {cell for cell, found in ways.items() if len(found) >= 3}
