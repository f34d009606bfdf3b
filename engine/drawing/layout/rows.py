"""Top to bottom, and the finished positions of one graph’s components."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field

from msgspec.structs import replace

from cutline.engine.drawing.geometry import port_of
from cutline.engine.drawing.layout.columns import (
    OVERHANG,
    drop_order,
    height_of,
    item_length,
    levels_of,
    place_columns,
    tie_length,
)
from cutline.engine.drawing.layout.graph import Drop, Graph, Rail
from cutline.engine.model.design import Cell, Component, End
from cutline.engine.model.kinds import kind_of

_STUB_ROOM = 4  # For a reference and its words.
_TRACK = 2  # Between rails that share a level and overlap.


@dataclass
class Placing:
    """`tails` are the corners from a terminal to its rail; `on_bar`, where it meets a busbar."""

    components: dict[str, Component] = field(default_factory=dict)
    tails: dict[End, list[Cell]] = field(default_factory=dict)
    on_bar: dict[End, Cell] = field(default_factory=dict)


class Layout:
    """One graph. Its `size` is known at once, so that it can be put among others."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._loops: list[tuple[Drop, Drop]] = []
        while True:
            self._x = place_columns(self._graph, drop_order(self._graph))
            self._span = {rail: self._extent(rail) for rail in self._graph.rails}
            blocked = self._blocked_ties()
            if not blocked:
                break
            for tie in blocked:
                self._loop_under(self._graph, tie)
        self._set_heights()
        self.size = max(self._x.values(), default=0), max(self._lower.values())

    def _extent(self, rail: Rail) -> tuple[int, int]:
        xs = [self._x[drop] for drop in (*rail.ups, *rail.downs)] or [0]
        return min(xs) - OVERHANG, max(xs) + OVERHANG

    def _blocked_ties(self) -> list[Drop]:
        """Those that cannot lie in line between the facing ends of their busbars."""
        blocked, used = [], set()
        for tie in self._graph.ties:
            assert tie.top and tie.bottom
            left, right = sorted((tie.top, tie.bottom), key=self._span.__getitem__)
            start, end = self._span[left][1], self._span[right][0]
            clear = left.bus and right.bus and left.level == right.level and left not in used
            if clear and end - start >= tie_length(tie):
                low, high = self._span[left][0], self._span[right][1]
                rails = (r for r in self._graph.rails if r.level == left.level)
                crossed = sum(self._span[r][0] < high and low < self._span[r][1] for r in rails) > 2
                passing = (d for d, x in self._x.items() if start <= x <= end)
                if not crossed and not any(a < left.level < b for a, b in map(levels_of, passing)):
                    used.add(left)
                    continue
            blocked.append(tie)
        return blocked

    def _loop_under(self, graph: Graph, tie: Drop) -> None:
        assert tie.top and tie.bottom
        graph.ties.remove(tie)
        turn = Rail(level=max(tie.top.level, tie.bottom.level) + 1)
        down, up = Drop(tie.top, turn, tie.items, tie.head), Drop(tie.bottom, turn, [])
        graph.rails.append(turn)
        graph.add(down)
        graph.add(up)
        self._loops.append((tie, up))

    def _set_heights(self) -> None:
        """Each level takes the tracks of its rails; each gap, its tallest column of symbols."""
        by_level: dict[int, list[Rail]] = defaultdict(list)
        for rail in sorted(self._graph.rails, key=self._span.__getitem__):
            by_level[rail.level].append(rail)
        # A column's symbols stop short of a rail that it crosses.
        demands: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for drop, x in self._x.items():
            first, last = levels_of(drop)
            crossed = [
                level
                for level in range(first + 1, last)
                if any(self._span[r][0] <= x <= self._span[r][1] for r in by_level[level])
            ]
            if crossed:
                first, last = (first, crossed[0]) if drop.top else (crossed[-1], last)
            demands[last].append((first, _height(drop) + 4))
        self._y: dict[Rail, int] = {}
        self._upper, self._lower = {0: 0}, {0: 0}
        for level in range(1, max(demands, default=0) + 1):
            needed = (self._lower[first] + height for first, height in demands[level])
            self._upper[level] = self._lower[level] = max(self._lower[level - 1] + 3, *needed, 0)
            busy: list[tuple[int, int]] = []
            free: list[int] = []
            for rail in by_level[level]:
                while busy and busy[0][0] < self._span[rail][0]:
                    heapq.heappush(free, heapq.heappop(busy)[1])
                track = heapq.heappop(free) if free else len(busy)
                heapq.heappush(busy, (self._span[rail][1], track))
                self._y[rail] = self._upper[level] + _TRACK * track
                self._lower[level] = max(self._lower[level], self._y[rail] + bool(rail.device))

    def place(self, placing: Placing, left: int, top: int) -> None:
        """Call it once."""
        self._placed, self._tails, self._on_bar = placing.components, placing.tails, placing.on_bar
        self._x = {drop: x + left for drop, x in self._x.items()}
        self._span = {rail: self._extent(rail) for rail in self._graph.rails}
        self._y = {rail: y + top for rail, y in self._y.items()}
        for heights in (self._upper, self._lower):
            heights.update({level: y + top for level, y in heights.items()})
        for rail in self._graph.rails:
            if rail.bus:
                start, end = self._span[rail]
                self._placed[rail.bus.id] = replace(
                    rail.bus, at=(start, self._y[rail]), span=end - start
                )
        for drop in self._x:
            self._place_drop(drop)
        for tie in self._graph.ties:
            self._place_tie(tie)
        for drop in self._x:
            self._add_tail(drop.head, drop.top, self._x[drop])
            self._add_tail(drop.foot, drop.bottom, self._x[drop])
        for tie, up in self._loops:
            if tie.foot and up.bottom:
                self._add_tail(tie.foot, tie.bottom, self._x[up])
                y = self._y[up.bottom]
                turn = [(self._x[drop], y) for drop in up.bottom.ups]
                inlet = bool(tie.bottom and tie.bottom.device)
                own = self._tails.get(tie.foot, [])
                self._tails[tie.foot] = own + turn[::-1] if inlet else turn + own

    def _place_drop(self, drop: Drop) -> None:
        first, last = levels_of(drop)
        hangs = drop.top is not None or drop.bottom is None
        y = self._lower[first] + 2 if hangs else self._upper[last] - _height(drop) - 2
        for component, upright in drop.items:
            x = self._x[drop]
            if drop.refers and kind_of(component).is_load:  # Cord A drops straight; B is a stub.
                x, y = x + 1, y + _STUB_ROOM - 1
            at = x, y + height_of(component) // 2
            y += height_of(component)
            if kind_of(component).is_bus:
                component = replace(component, at=(at[0] - OVERHANG, at[1]), span=2 * OVERHANG)
            else:
                component = replace(component, at=at, rotation=0 if upright else 180)
            self._placed[component.id] = component
        if drop.top and drop.top.device and len(drop.top.ups) == 2:
            inlet = min(drop.top.ups, key=self._x.__getitem__).foot
            tag = drop.top.device.id
            if inlet and inlet.terminal == "b" and tag in self._placed:
                self._placed[tag] = replace(self._placed[tag], mirrored=True)

    def _place_tie(self, tie: Drop) -> None:
        assert tie.top and tie.bottom
        if self._span[tie.top] > self._span[tie.bottom]:
            tie = tie.turned()
        assert tie.top and tie.bottom
        x = (self._span[tie.top][1] + self._span[tie.bottom][0] - tie_length(tie)) // 2 + 4
        for component, forward in tie.items:
            at = x + (item_length(component) + 1) // 2, self._y[tie.top]
            self._placed[component.id] = replace(component, at=at, rotation=270 if forward else 90)
            x += item_length(component)

    def _add_tail(self, end: End | None, rail: Rail | None, x: int) -> None:
        """The corners that take a wire from a terminal to its rail."""
        if end is None or rail is None:
            return
        y = self._y[rail]
        if rail.bus:
            self._on_bar[end] = x, y
        elif rail.device and end.component == rail.device.id:
            inlet = port_of(self._placed[end.component], end.terminal).cell[0]
            # When both come from one side, the farther passes under the nearer.
            others = (self._x[drop] for drop in rail.ups if self._x[drop] != x)
            y += any(min(x, inlet) <= other <= max(x, inlet) for other in others)
            self._tails[end] = [(inlet, y), (x, y)]
        else:
            self._tails[end] = [(x, y)]


def _height(drop: Drop) -> int:
    return sum(height_of(c) for c, _ in drop.items) + (_STUB_ROOM if drop.refers else 0)
