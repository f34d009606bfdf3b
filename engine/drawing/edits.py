"""Edits to where things lie on the drawing. Each returns a new design."""

import math
from collections.abc import Callable, Collection
from itertools import pairwise

from msgspec.structs import replace

from cutline.engine.drawing.geometry import (
    along_bar,
    bar_port,
    body_of,
    is_bar,
    port_of,
    shown_terminals,
    span_of,
    to_cell,
)
from cutline.engine.drawing.routing import lies_on, route_from, route_of
from cutline.engine.model.design import Cell, Component, Design, End, Wire
from cutline.engine.model.edits import with_components, with_wire
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.symbols.shapes import around

_NEAR_ENOUGH = 1  # A tap this many steps from a straight drop was meant to be one.


def _carried(
    design: Design,
    tags: Collection[str],
    carry: Callable[[Cell], Cell],
    turn: Callable[[Component], Component] = lambda component: component,
) -> Design:
    """A wire keeps its corners if both its ends go along; otherwise it is routed afresh."""

    def following(wire: Wire) -> Wire:
        going = sum(end.component in tags for end in wire.ends) if wire.via else 0
        return (
            replace(wire, via=tuple(map(carry, wire.via)) if going == 2 else ()) if going else wire
        )

    parts = (design.by_id[tag] for tag in tags)
    design = with_components(design, (replace(turn(c), at=carry(c.at or (0, 0))) for c in parts))
    return replace(design, wires=tuple(map(following, design.wires)))


def moved(design: Design, tags: Collection[str], by: Cell) -> Design:
    if by == (0, 0):
        return design
    return _carried(design, tags, lambda cell: (cell[0] + by[0], cell[1] + by[1]))


def _pivot(design: Design, tags: Collection[str]) -> Cell:
    parts = [design.by_id[tag] for tag in tags]
    if len(parts) == 1:
        (part,) = parts
        return bar_port(part, span_of(part) // 2).cell if is_bar(part) else part.at or (0, 0)
    bodies = map(body_of, parts)
    return to_cell(around(corner for body in bodies for corner in (body[:2], body[2:])).centre)


def rotated(design: Design, tags: Collection[str]) -> Design:
    """A quarter turn clockwise, as one piece."""
    x, y = _pivot(design, tags)
    return _carried(
        design,
        tags,
        lambda cell: (x - (cell[1] - y), y + (cell[0] - x)),
        lambda c: replace(c, rotation=(c.rotation + 90) % 360),
    )


def mirrored(design: Design, tags: Collection[str]) -> Design:
    """Left for right, as one piece."""
    x, _ = _pivot(design, tags)
    return _carried(
        design,
        tags,
        lambda cell: (2 * x - cell[0], cell[1]),
        lambda c: replace(c, rotation=-c.rotation % 360, mirrored=not c.mirrored),
    )


def stretched(design: Design, tag: str, far_end: bool, to: Cell) -> Design:
    """One end of a bar drawn out, or pushed in as far as the wires that land on it."""
    bar, shortest = design.by_id[tag], int(FIELDS["span"].low)
    routes = (route_from(design, w, End(tag)) for w in design.wires if End(tag) in w.ends)
    # A wire that leaves in line with the bar, as to a tie, follows its end.
    taps = [
        along_bar(bar, r[0])
        for r in routes
        if len(r) == 1 or along_bar(bar, r[0]) == along_bar(bar, r[1])
    ]
    if far_end:
        span = max(shortest, along_bar(bar, to), *taps)
        return (
            design if span == span_of(bar) else with_components(design, [replace(bar, span=span)])
        )
    cut = min(along_bar(bar, to), span_of(bar) - shortest, *taps)
    if cut == 0:
        return design
    (x, y), (x1, y1) = bar_port(bar, 0).cell, bar_port(bar, 1).cell
    bar = replace(bar, at=(x + cut * (x1 - x), y + cut * (y1 - y)), span=span_of(bar) - cut)

    def retapped(wire: Wire) -> Wire:
        a, b = (
            tap - cut if tap is not None and end.component == tag else tap
            for end, tap in zip(wire.ends, wire.taps, strict=True)
        )
        return wire if (a, b) == wire.taps else replace(wire, taps=(a, b))

    return replace(with_components(design, [bar]), wires=tuple(map(retapped, design.wires)))


def wire_between(design: Design, a: End, at_a: Cell, b: End, at_b: Cell) -> Wire:
    """A wire drawn from one place to another. It keeps a tap only where it needs one."""
    natural = route_of(design, Wire(a, b))

    def tap(end: End, wanted: Cell, landing: Cell) -> int | None:
        bar = design.by_id[end.component]
        near = abs(along_bar(bar, wanted) - along_bar(bar, landing)) <= _NEAR_ENOUGH
        return along_bar(bar, wanted) if is_bar(bar) and not near else None

    return Wire(a, b, taps=(tap(a, at_a, natural[0]), tap(b, at_b, natural[-1])))


def _spliced(design: Design, component: Component) -> Design:
    """An unwired series component that lies along a wire goes into it."""
    ends = terminals_of(component)
    if not kind_of(component).in_series or not design.wired.isdisjoint(ends):
        return design
    cells = {end: port_of(component, end.terminal).cell for end in ends}
    for wire in design.wires:
        route = route_of(design, wire)
        for corner, (start, stop) in enumerate(pairwise(route), 1):
            if all(lies_on(cell, start, stop) for cell in cells.values()):
                near, far = sorted(ends, key=lambda end: math.dist(cells[end], start))
                halves = (
                    Wire(wire.a, near, route[1:corner], (wire.taps[0], None)),
                    Wire(far, wire.b, route[corner:-1], (None, wire.taps[1])),
                )
                return replace(design, wires=(*(w for w in design.wires if w != wire), *halves))
    return design


def joined_where_touching(design: Design, tags: Collection[str]) -> Design:
    """Wire each free terminal that now lies on a terminal, bar or wire: it looks connected."""
    for tag in sorted(tags):
        design = _spliced(design, design.by_id[tag])
    ports: dict[Cell, list[End]] = {}
    bars = []
    for c in design.components:
        if is_bar(c):
            bars.append(c)
        for terminal in () if is_bar(c) else shown_terminals(c):
            ports.setdefault(port_of(c, terminal).cell, []).append(End(c.id, terminal))
    free = [(cell, end) for cell, ends in ports.items() for end in ends if end not in design.wired]
    moved_bars = [bar for bar in bars if bar.id in tags]
    for cell, end in free:
        went = end.component in tags
        under = (
            b
            for b in (bars if went else moved_bars)
            if bar_port(b, along_bar(b, cell)).cell == cell
        )
        others = (e for e in ports[cell] if e != end and (went or e.component in tags))
        target = next((End(bar.id) for bar in under), None) or next(others, None)
        if target and end not in design.wired:
            design = with_wire(design, Wire(end, target))
    return design
