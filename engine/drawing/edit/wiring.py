"""Drawing, reshaping and mending wires."""

from collections.abc import Collection
from typing import NamedTuple

from cutline.engine.drawing.geometry import (
    Port,
    along_bar,
    bar_port,
    heading,
    is_bar,
    lies_on,
    shifted,
)
from cutline.engine.drawing.routing import along, between, ports_of, route_from, route_of
from cutline.engine.model.behaviour import is_open
from cutline.engine.model.design import Cell, Component, Design, End, Wire
from cutline.engine.model.edits import with_wire, without
from cutline.engine.model.kinds import kind_of, terminals_of

_NEAR_ENOUGH = 1  # A tap this many steps from a straight drop was meant to be one.
STUB = 3


class Landing(NamedTuple):
    """A place where a wire can end: a terminal, a bar, or part of the way along a wire.

    For the last, `trunk` is the way to it from `end`, which the new wire shares.
    """

    end: End
    port: Port
    trunk: tuple[Cell, ...] = ()


def landing_on(design: Design, wire: Wire, cell: Cell) -> Landing:
    """`cell` lies on the wire. A branch from it hangs on a terminal rather than on a bar."""
    end = min(wire.ends, key=lambda end: is_bar(design.by_id[end.component]))
    route = route_from(design, wire, end)
    corner = next(n for n in range(1, len(route)) if lies_on(cell, route[n - 1], route[n]))
    across, down = heading(route[corner - 1], route[corner])
    return Landing(end, Port(cell, ((down, across), (-down, -across))), route[:corner])


def wire_between(design: Design, a: Landing, b: Landing) -> Wire:
    """A wire drawn from one place to another. It keeps a tap only where it needs one."""
    if a.trunk or b.trunk:
        route = (*a.trunk, *between(a.port, b.port), *reversed(b.trunk))
        return along(design, Wire(a.end, b.end), route)
    natural = route_of(design, Wire(a.end, b.end))

    def tap(landing: Landing, plain: Cell) -> int | None:
        bar, wanted = design.by_id[landing.end.component], landing.port.cell
        near = abs(along_bar(bar, wanted) - along_bar(bar, plain)) <= _NEAR_ENOUGH
        return along_bar(bar, wanted) if is_bar(bar) and not near else None

    return Wire(a.end, b.end, taps=(tap(a, natural[0]), tap(b, natural[-1])))


def reshaped(design: Design, wire: Wire, stretch: int, to: Cell) -> Wire:
    """One stretch, counted from end `a`, slid sideways to `to`.

    An end on a bar slides along it. A terminal keeps a lead of one step.
    """
    route = route_of(design, wire)
    first, last = route[stretch : stretch + 2]

    def slid(cell: Cell) -> Cell:
        return (to[0], cell[1]) if first[0] == last[0] else (cell[0], to[1])

    def half(corners: tuple[Cell, ...], end: End, onward: Cell) -> tuple[Cell, ...]:
        part, start = design.by_id[end.component], corners[0]
        if len(corners) > 1:
            return *corners, slid(corners[-1])
        if is_bar(part) and bar_port(part, along_bar(part, slid(start))).cell == slid(start):
            return (slid(start),)
        lead = shifted(start, heading(start, onward))
        return start, lead, slid(lead)

    ours, theirs = half(route[: stretch + 1], wire.a, last), half(route[:stretch:-1], wire.b, first)
    return along(design, wire, (*ours, *reversed(theirs)))


def as_reference(design: Design, wire: Wire) -> Wire:
    """The wire as two stubs, which start where it does and set off its way."""
    taps: list[int | None] = []
    steps = []
    for end, port in zip(wire.ends, ports_of(design, wire), strict=True):
        part, route = design.by_id[end.component], route_from(design, wire, end)
        taps.append(along_bar(part, port.cell) if is_bar(part) else None)
        rises = is_bar(part) and heading(route[0], route[:2][-1]) == port.exits[0]
        steps.append(-STUB if rises else STUB)
    return Wire(wire.a, wire.b, (), (taps[0], taps[1]), (steps[0], steps[1]))


def removed(design: Design, tags: Collection[str], wires: Collection[Wire] = ()) -> Design:
    """Without these. Wires that met at a terminal of theirs stay joined, as they are drawn."""
    gone, left = set(tags) & design.by_id.keys(), without(design, tags, wires)
    for part in (design.by_id[tag] for tag in sorted(gone)):
        for end in () if is_bar(part) else terminals_of(part):
            at_end = (w for w in design.wires_at(end) if w not in wires)
            staying = [w for w in at_end if w.other(end).component not in gone]
            for wire in staying[1:]:
                left = with_wire(left, _joined(design, staying[0], end, wire, end))
    return left


def deleted(design: Design, tags: Collection[str], wires: Collection[Wire] = ()) -> Design:
    """As `removed`; and where components in series go, what they lay between is wired together.

    Not in place of an open device. And two bars are joined only in place of one switch or cable:
    to delete a UPS or a whole feeder must not short its boards.
    """
    gone, cut = set(tags) & design.by_id.keys(), set(wires)
    left = removed(design, tags, wires)
    seen: set[str] = set()

    def beyond(end: End, chain: list[Component]) -> tuple[list[Wire], End]:
        """The wires at the far end of the deleted chain, going out through `end`."""
        while True:
            onward = [wire for wire in design.wires_at(end) if wire not in cut]
            tag, terminal = onward[0].other(end) if len(onward) == 1 else End("")
            if tag not in gone or tag in seen or not kind_of(design.by_id[tag]).in_series:
                return [w for w in onward if w.other(end).component not in gone], end
            seen.add(tag)
            chain.append(design.by_id[tag])
            end = End(tag, "out" if terminal == "in" else "in")

    for part in (design.by_id[tag] for tag in sorted(gone)):
        if part.id in seen or not kind_of(part).in_series:
            continue
        seen.add(part.id)
        chain = [part]
        sides = [beyond(end, chain) for end in terminals_of(part)]
        (ups, top), (downs, bottom) = sides
        bars = all(any(is_bar(design.by_id[w.other(e).component]) for w in ws) for ws, e in sides)
        plain = len(chain) == 1 and not kind_of(part).is_unit
        if ups and downs and not any(map(is_open, chain)) and (plain or not bars):
            left = with_wire(left, _joined(design, ups[0], top, downs[0], bottom))
    return left


def _joined(design: Design, up: Wire, top: End, down: Wire, bottom: End) -> Wire:
    """One wire along the way of two, and of the chain that lay between them."""
    wire = Wire(up.other(top), down.other(bottom))
    ours, theirs = route_from(design, up, wire.a), route_from(design, down, bottom)
    if up.stubs or down.stubs:
        return as_reference(design, wire)
    in_line = ours[-1][0] == theirs[0][0] or ours[-1][1] == theirs[0][1]
    return along(design, wire, (*ours, *theirs)) if in_line else wire
