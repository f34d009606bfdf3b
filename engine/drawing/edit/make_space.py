"""Making room in a drawing, as a row or column is inserted in a table."""

import math
from collections.abc import Callable, Collection

from msgspec.structs import replace

from cutline.engine.drawing.edit.fragments import extent_of
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import moved
from cutline.engine.drawing.geometry import (
    bar_ends,
    body_of,
    heading,
    is_bar,
    shifted,
    steps_between,
)
from cutline.engine.drawing.render.single_line import SingleLine
from cutline.engine.drawing.routing import along, route_of
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.model.design import Cell, Component, Design, Wire
from cutline.engine.model.edits import with_components, with_wires
from cutline.symbols.shapes import GRID, Rect

_SHORT_CHAIN = 8
_DEPTH = 600  # Drawing units that a new feeder may come to need below its bar.
_MARGIN = 50  # To the left of a feeder, for a bar at its foot.


def _joined(
    design: Design,
    tag: str,
    follows: Callable[[Component, Component], bool],
    most: float = math.inf,
) -> set[str]:
    """What is drawn joined to a component, by steps that `follows` allows. Not by references.

    The search stops once it has found over `most`.
    """
    joined, waiting = {tag}, [design.by_id[tag]]
    while waiting and len(joined) <= most:
        here = waiting.pop()
        for wire in design.wires_of.get(here.id, ()):
            for there in (design.by_id[end.component] for end in wire.ends if not wire.stubs):
                if there.id not in joined and follows(here, there):
                    joined.add(there.id)
                    waiting.append(there)
    return joined


def opened_up(design: Design, tag: str, axis: int, beyond: int, steps: int) -> Design:
    """All that is joined to a component, and lies beyond a line, moves away from that line."""
    joined, by = _joined(design, tag, lambda *_: True), (0, steps) if axis else (steps, 0)

    def pushed(cell: Cell) -> Cell:
        return shifted(cell, by) if cell[axis] > beyond else cell

    def stretched(c: Component) -> Component:
        ends = bar_ends(c) if is_bar(c) else ((0, 0), (0, 0))
        span = steps_between(*map(pushed, ends))
        longer = span != steps_between(*ends)
        return replace(c, at=pushed(c.at or (0, 0)), span=span if longer else c.span)

    after = with_components(design, (stretched(design.by_id[each]) for each in joined))
    wires = {w for each in joined for w in design.wires_of.get(each, ()) if not w.stubs}
    routes = {wire: [*map(pushed, route_of(design, wire))] for wire in wires}
    return with_wires(after, {wire: along(after, wire, route) for wire, route in routes.items()})


def lengthened(
    board: SpatialIndex, design: Design, wire: Wire, first: Cell, last: Cell, steps: int
) -> tuple[Design, Cell]:
    """The design with a stretch of a wire longer, and where that stretch now starts.

    It runs from `first` down or right to `last`. If only a short chain hangs on one end, and has
    room, that alone moves.
    """
    cut, route = with_wires(design, {wire: None}), route_of(design, wire)
    way, whole = heading(first, last), {*route} == {first, last}
    sides = [_joined(cut, end.component, lambda *_: True, _SHORT_CHAIN) for end in wire.ends]
    for tags, start in sorted(zip(sides, route, strict=False), key=lambda side: len(side[0])):
        if whole and len(tags) <= _SHORT_CHAIN and sides[0].isdisjoint(sides[1]):
            by = shifted((0, 0), way, -steps if start == first else steps)
            after = moved(design, tags, by)
            if not board.follow(after).collides(after.by_id[tag] for tag in tags):
                return after, shifted(first, by) if start == first else first
    return opened_up(design, wire.a.component, way[1], first[way[1]], steps), first


def next_column(
    board: SpatialIndex, bar: Component, piece: Design, through: Collection[str] = ()
) -> tuple[Design, int]:
    """Room for a piece, to the right of all that hangs on its side of a level bar.

    Returns the design, with what was in the way pushed aside, and the steps that the piece must go
    right. The bars `through` are to be lengthened; they and what they feed are not in the way.
    """
    design, area, level = board.design, extent_of(piece), body_of(bar).centre[1]
    sign = 1 if area.centre[1] > level else -1

    def outwards(here: Component, there: Component) -> bool:
        return sign * (body_of(there).centre[1] - body_of(here).centre[1]) > 0

    own = _joined(design, bar.id, outwards)
    beside = _joined(design, bar.id, lambda a, b: b.id not in through and outwards(a, b))
    hanging = (design.by_id[tag] for tag in beside - {bar.id})
    near = [c for c in hanging if body_of(c).left <= body_of(bar).right + _DEPTH / 6]
    drawing = SingleLine(design)
    edge = max((bounds(drawing.component(c)).right for c in near), default=None)
    first = min(
        body_of(c).left + 40 if is_bar(c) else body_of(c).centre[0] for c in piece.components
    )
    wanted = body_of(bar).left + 40 if edge is None else edge + _MARGIN
    steps = round((wanted - first) / GRID)
    top, bottom = sorted((level - sign * 28, level + sign * _DEPTH))
    start = body_of(bar).left if edge is None else min(edge, body_of(bar).right)
    column = Rect(start, top, area.right + steps * GRID + _MARGIN, bottom)
    others = (c for c in board.components_near(column) if c.id not in own)
    nearest = min((x for c in others if (x := body_of(c).left) > start - 15), default=None)
    if nearest is None:
        return design, steps
    needed = round((column.right - nearest) / GRID)
    return opened_up(design, bar.id, 0, int(nearest // GRID) - 1, needed), steps
