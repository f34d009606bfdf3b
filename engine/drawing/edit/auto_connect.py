"""What looks connected after an edit is made so."""

from collections.abc import Collection, Iterator
from itertools import pairwise

from cutline.engine.drawing.edit.detours import reroute_blocked_wires
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.wiring import Landing, landing_on, wire_between
from cutline.engine.drawing.geometry import (
    Port,
    along_bar,
    area_of,
    bar_ends,
    bar_port,
    body_of,
    heading,
    is_bar,
    lies_on,
    nearest_on,
    port_of,
    shifted,
    steps_between,
)
from cutline.engine.drawing.render.single_line import free_ends
from cutline.engine.drawing.routing import along, route_of
from cutline.engine.model.design import Component, Design, End, Wire
from cutline.engine.model.edits import with_wire, with_wires
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.symbols.shapes import GRID

GAP = 3
"""A free terminal this many steps short of a bar, or of another that faces it, is wired to it."""


def finished(board: SpatialIndex, before: Design, after: Design, tags: Collection[str]) -> Design:
    """The last step of any edit that has put the components `tags` somewhere."""
    placed = sorted(tags)
    for tag in placed:
        after = _spliced(board.follow(after), after.by_id[tag])
    for tag in placed:
        component = after.by_id[tag]
        if is_bar(component):  # It has no terminals of its own to offer, so ask those near it.
            near = board.follow(after).components_near(body_of(component).grown(GAP * GRID))
            ends = [end for c in near if c.id not in tags for end in free_ends(after, c)]
        else:
            ends = free_ends(after, component)
        for end in ends:
            own = Landing(end, port_of(after.by_id[end.component], end.terminal))
            target = next(_targets(board.follow(after), own), None)
            free = end in free_ends(after, after.by_id[end.component])
            if not (target and free and tag in (end.component, target.end.component)):
                continue
            # Both cords of a load, or both inlets of a switch, are never meant for one bar.
            if not any(target.end in wire.ends for wire in after.wires_of.get(end.component, ())):
                after = with_wire(after, wire_between(after, *_supply_first(own, target)))
    return reroute_blocked_wires(board, before, after)


def _supply_first(own: Landing, target: Landing) -> tuple[Landing, Landing]:
    return (own, target) if own.end.terminal in ("", "out") else (target, own)


def _targets(board: SpatialIndex, own: Landing) -> Iterator[Landing]:
    """What lies at a free terminal or just ahead of it, nearest first."""
    design, (cell, (way,)) = board.design, own.port
    for step in range(GAP + 1):
        place = shifted(cell, way, step)
        spot = area_of(place, place)
        for c in board.components_near(spot):
            if is_bar(c):
                if lies_on(place, *bar_ends(c)):
                    yield Landing(End(c.id), bar_port(c, along_bar(c, place)))
            elif c.id != own.end.component:
                for end in free_ends(design, c) if step else terminals_of(c):
                    port = port_of(c, end.terminal)
                    if port.cell == place and (not step or port.exits[0] == heading(place, cell)):
                        yield Landing(end, port)
        for wire in () if step else board.wires_near(spot):
            ours = own.end.component in (wire.a.component, wire.b.component)
            route = route_of(design, wire)
            if not ours and not wire.stubs and len(route) > 1:
                landing = landing_on(design, wire, place)
                if way in landing.port.exits:
                    yield landing


def _spliced(board: SpatialIndex, component: Component) -> Design:
    """An unwired series component that lies along a wire goes into it."""
    design = board.design
    if not kind_of(component).in_series or design.wires_of.get(component.id):
        return design
    cells = {end: port_of(component, end.terminal).cell for end in terminals_of(component)}
    # Wires from one terminal may share this stretch, and then all go through the component.
    first: Wire | None = None
    for wire in board.wires_near(body_of(component)):
        if wire.stubs or (first and {*first.ends}.isdisjoint(wire.ends)):
            continue
        route = route_of(design, wire)
        for corner, (start, stop) in enumerate(pairwise(route), 1):
            if all(lies_on(cell, start, stop) for cell in cells.values()):
                first = first or wire
                near, far = sorted(cells, key=lambda end: steps_between(cells[end], start))
                halves = (
                    along(design, Wire(wire.a, near), (*route[:corner], cells[near])),
                    along(design, Wire(far, wire.b), (cells[far], *route[corner:])),
                )
                design = with_wires(design, {wire: None})
                design = with_wire(with_wire(design, halves[0]), halves[1])
                break
    return design


def bar_ahead(board: SpatialIndex, port: Port, steps: int) -> Landing | None:
    """The end of a bar that lies in line with a terminal, with nothing between them."""
    ahead = area_of(shifted(port.cell, port.exits[0]), shifted(port.cell, port.exits[0], steps))

    def distance(c: Component) -> float:
        return body_of(c).distance_to(area_of(port.cell, port.cell)[:2])

    first = min(board.components_near(ahead), key=distance, default=None)
    if first is None or not is_bar(first):
        return None
    landing = bar_port(first, along_bar(first, nearest_on(port.cell, *bar_ends(first))))
    in_line = heading(*bar_ends(first)) in (port.exits[0], heading(port.exits[0], (0, 0)))
    square = heading(port.cell, landing.cell) == port.exits[0]
    return Landing(End(first.id), landing) if in_line and square else None
