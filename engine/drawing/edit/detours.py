"""Taking wires round what is in their way."""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from cutline.engine.drawing.edit.false_connections import is_clear
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.geometry import (
    Port,
    area_of,
    bar_ends,
    body_of,
    heading,
    is_bar,
    shifted,
    steps_between,
)
from cutline.engine.drawing.render.labels import symbol_label
from cutline.engine.drawing.routing import Route, along, ports_of, route_of, strokes_of
from cutline.engine.drawing.text_metrics import extent
from cutline.engine.model.design import Cell, Design, Wire, wire_order
from cutline.engine.model.differences import difference
from cutline.engine.model.edits import with_wires
from cutline.symbols.shapes import GRID, Rect

# Costs, in grid steps of length.
_BEND, _CROSSING, _OVER_BAR, _OVER_LABEL, _SHUT = 4, 3, 14, 6, math.inf
_TILE = 16
_MAX_TRIES = 4_000  # About 30 ms. A wire that takes more stays as it is, and gets a finding.
_HASTE = 1.15  # Overstates the way that is left: far fewer tries, for a route nearly as short.
_MAX_SUSPECTS = 150


class _Field:
    """What it costs one wire to enter each cell, upright and across. Read tile by tile."""

    def __init__(self, board: SpatialIndex, wire: Wire) -> None:
        self._board, self._wire = board, wire
        self._tiles: dict[Cell, dict[Cell, tuple[float, float]]] = {}

    def cost(self, cell: Cell) -> tuple[float, float]:
        key = cell[0] // _TILE, cell[1] // _TILE
        if key not in self._tiles:
            tile = self._tiles.setdefault(key, {})
            first = key[0] * _TILE, key[1] * _TILE
            window = area_of(first, shifted(first, (1, 1), _TILE - 1))
            for area, costs in self._obstacles(window):
                for place in _cells(area, window):
                    upright, across = tile.get(place, (0, 0))
                    tile[place] = max(upright, costs[0]), max(across, costs[1])
        return self._tiles[key].get(cell, (0, 0))

    def _obstacles(self, window: Rect) -> Iterator[tuple[Rect, tuple[float, float]]]:
        board, wire = self._board, self._wire
        for c in board.components_near(window.grown(8 * GRID)):
            if is_bar(c):
                yield from _run(bar_ends(c), _OVER_BAR)
            else:
                yield body_of(c).grown(2), (_SHUT, _SHUT)
                for text in symbol_label(c):
                    yield extent(text).grown(1), (_OVER_LABEL, _OVER_LABEL)
        for other in board.wires_near(window):
            shared = {*other.ends} & {*wire.ends}
            if other != wire and all(is_bar(board.design.by_id[tag]) for tag, _ in shared):
                for stroke in strokes_of(board.design, other):
                    yield from _run(stroke, _CROSSING)


def _run(corners: Route, crossing: float) -> Iterator[tuple[Rect, tuple[float, float]]]:
    for start, end in pairwise(corners):
        yield area_of(start, end), (_SHUT, crossing) if start[0] == end[0] else (crossing, _SHUT)
    for corner in corners:
        yield area_of(corner, corner), (_SHUT, _SHUT)


def _cells(area: Rect, window: Rect) -> Iterator[Cell]:
    left, top = (math.ceil(max(area[i], window[i]) / GRID) for i in (0, 1))
    right, bottom = (math.floor(min(area[i], window[i]) / GRID) for i in (2, 3))
    return ((x, y) for x in range(left, right + 1) for y in range(top, bottom + 1))


def _search(field: _Field, a: Port, b: Port) -> list[Cell] | None:
    """A* over (cell, way of arriving)."""
    goal = b.cell
    if all(field.cost(shifted(goal, way))[way[0] != 0] == _SHUT for way in b.exits):
        return None
    came: dict[tuple[Cell, Cell], tuple[Cell, Cell] | None] = {}
    waiting: list[tuple[float, float, Cell, Cell, tuple[Cell, Cell] | None]]
    waiting = [(0, 0, a.cell, way, None) for way in a.exits]
    while waiting and len(came) < _MAX_TRIES:
        _, negative, cell, way, before = heapq.heappop(waiting)
        if (cell, way) in came:
            continue
        came[cell, way] = before
        if cell == goal:
            path, state = [cell], before
            while state:
                path.append(state[0])
                state = came[state]
            return path[::-1]
        may_turn = before is not None and _SHUT not in field.cost(cell)
        for onward in (way, *([(way[1], way[0]), (-way[1], -way[0])] if may_turn else ())):
            ahead = shifted(cell, onward)
            if ahead == goal:
                toll = 0 if heading(goal, cell) in b.exits else _SHUT
            else:
                toll = field.cost(ahead)[onward[0] != 0]
            if toll != _SHUT and (ahead, onward) not in came:
                spent = 1 + toll + _BEND * (onward != way) - negative
                left = steps_between(ahead, goal) + _BEND * (heading(ahead, goal) != onward)
                heapq.heappush(waiting, (spent + _HASTE * left, -spent, ahead, onward, (cell, way)))
    return None


def rerouted(board: SpatialIndex, wire: Wire) -> Wire:
    """The wire on its plain route if that is clear, or else on a way round, if there is one."""
    plain = Wire(wire.a, wire.b, (), wire.taps)
    if is_clear(board, plain):
        return plain
    path = _search(_Field(board, wire), *ports_of(board.design, plain))
    return along(board.design, plain, path) if path else plain


def with_rerouted(board: SpatialIndex, design: Design, wires: Iterable[Wire]) -> Design:
    """One after another, so that each keeps clear of those before."""
    for wire in sorted(wires, key=wire_order):
        design = with_wires(design, {wire: rerouted(board.follow(design), wire)})
    return design


def reroute_blocked_wires(board: SpatialIndex, before: Design, after: Design) -> Design:
    """`after`, with the wires that the edit has brought into conflict taken round."""
    change = difference(before, after)
    parts = change.components.new
    tags = {c.id for c in parts}
    own = {*change.wires.new, *(w for tag in tags for w in after.wires_of.get(tag, ()))}
    board.follow(after)
    if len(own) > _MAX_SUSPECTS:  # A large piece was as clear as it is now, but for its leads.
        own = {w for w in own if not (w.a.component in tags and w.b.component in tags)}
    else:
        own.update(wire for c in parts for wire in board.wires_near(body_of(c)))
    for wire in sorted(own, key=wire_order)[:_MAX_SUSPECTS]:
        if not wire.stubs and not is_sound(board.follow(after), wire):
            after = with_rerouted(board, after, [wire])
    return after


def is_sound(board: SpatialIndex, wire: Wire) -> bool:
    """Whether it is clear, and does not run along a bar of its own."""
    route = route_of(board.design, wire)
    ends = zip(ports_of(board.design, wire), (route[1:2], route[-2:-1]), strict=True)
    along_bar = any(
        len(port.exits) > 1 and heading(port.cell, onward[0]) not in port.exits
        for port, onward in ends
        if onward
    )
    return not along_bar and is_clear(board, wire)
