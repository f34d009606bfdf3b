"""A large design as several graphs, which refer to each other as the sheets of a drawing set do.

The trunk keeps the sources. Each distribution board stands alone with what it feeds. Where two
boards feed the same two-cord loads, side B is drawn upside down under them, so no cords cross.
"""

from collections import defaultdict
from functools import cache

from msgspec.structs import replace

from cutline.engine.drawing.edit.wiring import STUB
from cutline.engine.drawing.geometry import symbol_name
from cutline.engine.drawing.layout.graph import Drop, Graph, Rail, set_levels
from cutline.engine.model.design import Design, End, Wire
from cutline.engine.model.kinds import kind_of

_MANY_WAYS, _MANY_CORDS = 100, 12  # Beyond either, one graph is too wide or too tangled to read.
_BOARD_WAYS = range(4, 49)

Stubs = dict[Wire, tuple[int, int]]


def split(design: Design, graph: Graph) -> tuple[list[Graph], Stubs]:
    """The trunk and then the boards; and the wires between them. Takes `graph` apart."""
    loads = [rail for rail in graph.rails if rail.device and kind_of(rail.device).is_load]
    ways = sum(drop.bottom is None for drop in graph.drops)
    if ways <= _MANY_WAYS and len(loads) <= _MANY_CORDS:
        return [graph], {}
    return _Splitter(design, graph).split(loads)


class _Splitter:
    def __init__(self, design: Design, graph: Graph) -> None:
        self._design, self._graph = design, graph
        self._stubs: Stubs = {}
        self._tied = {rail for tie in graph.ties for rail in (tie.top, tie.bottom)}
        self._ways = cache(self._count_ways)
        self._home: dict[Rail | None, Rail] = {}  # The board that a rail is in; else the trunk.

    def split(self, loads: list[Rail]) -> tuple[list[Graph], Stubs]:
        boards = [rail for rail in self._graph.rails if self._is_board(rail)]
        for board in boards:
            self._claim(board, board)
        cords = {rail: pair for rail in loads if (pair := self._cords(rail))}
        partners: dict[Rail | None, list[Rail | None]] = defaultdict(list)
        for a, b in cords.values():
            partners[self._home.get(b.top)].append(self._home.get(a.top))
        under: dict[Rail, Rail] = {}
        for lower, uppers in partners.items():
            upper, same = uppers[0], len(set(uppers)) == 1
            if lower and upper and same and upper not in partners and upper not in under.values():
                under.update({lower: upper} if len(uppers) == self._ways(lower) else {})

        drops = dict.fromkeys(self._graph.drops)
        for board in boards:
            drops[self._cut_from_trunk(board, board in under)] = None
        crowded = partners[None].count(None) > _MANY_CORDS
        for rail, (a, b) in cords.items():
            homes = self._home.get(a.top), self._home.get(b.top)
            if homes[1] in under or homes[0] != homes[1] or homes[0] or crowded:
                self._hang_load(rail, a, b, facing=homes[1] in under)
                for gone in (rail.downs[0], *([b] if homes[1] in under else [])):
                    del drops[gone]

        trunk = Graph([], [], self._graph.ties)
        graphs = {board: Graph([], [], []) for board in boards if board not in under}
        for rail in self._graph.rails:
            rail.ups, rail.downs = [], []
        for drop in drops:
            home = self._home.get(drop.top or drop.bottom)
            graph = graphs[under.get(home, home)] if home else trunk
            graph.add(drop.turned() if home in under else drop)
        for rail in self._graph.rails:
            home = self._home.get(rail)
            if rail.ups or rail.downs or rail in self._tied:
                (graphs[under.get(home, home)] if home else trunk).rails.append(rail)
        for graph in (trunk, *graphs.values()):
            set_levels(graph)
        return [trunk, *graphs.values()], self._stubs

    def _only_wire(self, end: End | None) -> Wire | None:
        wires = self._design.wires_at(end) if end else []
        return wires[0] if len(wires) == 1 else None

    def _cords(self, inlets: Rail) -> tuple[Drop, Drop] | None:
        """The drops to cords A and B of a load, if each comes from a bar by one wire."""
        if len(inlets.ups) != 2:
            return None
        a, b = sorted(inlets.ups, key=lambda drop: drop.foot or ())
        plain = all(d.top and d.top.bus and self._only_wire(d.foot) for d in (a, b))
        return (a, b) if plain else None

    def _count_ways(self, rail: Rail | None) -> int:
        """The outgoing ways at the bottom of a tree; 0 if something else joins it."""
        if rail is None:
            return 1
        if rail.device:
            return int(kind_of(rail.device).is_load and self._cords(rail) is not None)
        ways = [self._ways(drop.bottom) for drop in rail.downs]
        alone = len(rail.ups) == 1 and rail not in self._tied and all(ways)
        return (sum(ways) or 1) if alone else 0

    def _is_board(self, rail: Rail) -> bool:
        if not rail.bus or self._ways(rail) not in _BOARD_WAYS:
            return False
        (feeder,) = rail.ups
        wire = self._only_wire(feeder.foot) if feeder.items and feeder.top else None
        largest = not 0 < self._ways(feeder.top) <= _BOARD_WAYS[-1]
        return largest and wire is not None and End(rail.bus.id) in wire.ends

    def _claim(self, rail: Rail | None, board: Rail) -> None:
        if rail and not rail.device:
            self._home[rail] = board
            for drop in rail.downs:
                self._claim(drop.bottom, board)

    def _refer(self, end: End | None, far_steps: int) -> End:
        """Make the one wire at `end` a reference, and return its other end."""
        wire = self._only_wire(end)
        assert wire and end
        self._stubs[wire] = (STUB, far_steps) if wire.a == end else (far_steps, STUB)
        return wire.other(end)

    def _cut_from_trunk(self, board: Rail, upside_down: bool) -> Drop:
        """Returns the column that the board's own stub takes."""
        (feeder,) = board.ups
        outlet = feeder.foot
        feeder.refers = self._refer(outlet, STUB + 1 if upside_down else -STUB - 1)
        feeder.bottom = feeder.foot = None
        return Drop(None, board, [], None, outlet, outlet)

    def _hang_load(self, inlets: Rail, a: Drop, b: Drop, facing: bool) -> None:
        """The load goes to the foot of its A column. The B column goes on below, or ends."""
        load = inlets.downs[0].items[0][0]
        if facing:
            rack = symbol_name(load) == "it_load"
            load = replace(load, symbol="it_load_between" if rack else "dual_load_between")
            a.items += [(load, True), *b.turned().items]
            a.bottom, a.foot = b.top, b.head
        else:
            a.items.append((load, True))
            a.bottom, a.foot, a.refers = None, None, self._refer(b.foot, STUB)
            b.bottom, b.foot, b.refers = None, None, b.foot
