"""Splitting a large graph into several, which refer to each other as the sheets of a drawing do.

The trunk keeps the sources. Each distribution board stands alone with what it feeds. Where two
boards feed the same two-cord loads, side B is drawn upside down under them, so no cords cross.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from msgspec.structs import replace

from cutline.engine.drawing.edit.wiring import STUB_LENGTH
from cutline.engine.drawing.geometry import symbol_name
from cutline.engine.drawing.layout.graph import Column, Graph, Member, Node, assign_levels
from cutline.engine.model.design import Design, End, Wire
from cutline.engine.model.kinds import kind_of

# With more than either of these, one graph is too wide or too tangled to read.
_MAX_OUTGOING_WAYS = 100
_MAX_TWO_CORD_LOADS = 12

# The number of outgoing ways that makes a busbar a distribution board.
_MIN_BOARD_WAYS = 4
_MAX_BOARD_WAYS = 48

Stubs = dict[Wire, tuple[int, int]]
"""The wires that are drawn as references, with the lengths of their two stubs."""


class _Cords(NamedTuple):
    """The columns that lead to the two cords of a load."""

    a: Column
    b: Column


def split_graph(design: Design, graph: Graph) -> tuple[list[Graph], Stubs]:
    """Return the trunk and then the boards of a graph, and the references between them.

    A small graph stays whole. A large one is taken apart, and must not be used again.
    """
    loads = [node for node in graph.nodes if node.device and kind_of(node.device).is_load]
    outgoing_ways = sum(column.bottom is None for column in graph.columns)
    if outgoing_ways <= _MAX_OUTGOING_WAYS and len(loads) <= _MAX_TWO_CORD_LOADS:
        return [graph], {}
    return _Splitter(design, graph).split(loads)


class _Splitter:
    """Splits one graph. A board is known by the node of its busbar, and the trunk by None."""

    def __init__(self, design: Design, graph: Graph) -> None:
        self._design = design
        self._graph = graph
        self._stubs: Stubs = {}
        self._tied = {node for tie in graph.ties for node in (tie.top, tie.bottom)}
        self._ways = cache(self._count_ways)
        self._columns = dict.fromkeys(graph.columns)  # A set that keeps its order.
        self._board_of: dict[Node | None, Node] = {}
        self._drawn_under: dict[Node, Node] = {}  # From a board on side B to its board on side A.

    def split(self, loads: list[Node]) -> tuple[list[Graph], Stubs]:
        boards = [node for node in self._graph.nodes if self._is_board(node)]
        for board in boards:
            self._assign_to_board(board, board)
        cords_of = {load: cords for load in loads if (cords := self._find_cords(load))}
        self._pair_boards(list(cords_of.values()))
        for board in boards:
            self._cut_from_trunk(board)
        self._move_loads(cords_of)
        return self._build_graphs(boards), self._stubs

    def _only_wire(self, end: End | None) -> Wire | None:
        """Return the wire at a terminal, if there is exactly one."""
        if end is None:
            return None
        wires = self._design.wires_at(end)
        return wires[0] if len(wires) == 1 else None

    def _find_cords(self, load: Node) -> _Cords | None:
        """Return the columns to a load's cords, if each is from a busbar and ends in one wire."""
        if len(load.above) != 2:
            return None
        cords = _Cords(*sorted(load.above, key=lambda column: column.bottom_end or ()))
        if all(c.top and c.top.busbar and self._only_wire(c.bottom_end) for c in cords):
            return cords
        return None

    def _count_ways(self, node: Node | None) -> int:
        """Count the outgoing ways at the bottom of the tree under a node.

        The result is 0 if anything else joins that tree. The end of a column, None, is one way.
        """
        if node is None:
            return 1
        if node.device:
            is_plain_load = kind_of(node.device).is_load and self._find_cords(node) is not None
            return 1 if is_plain_load else 0
        ways = [self._ways(column.bottom) for column in node.below]
        if len(node.above) != 1 or node in self._tied or 0 in ways:
            return 0
        return max(sum(ways), 1)

    def _is_board(self, node: Node) -> bool:
        """Return whether a node is the busbar of a distribution board.

        It must have one feeder, with a single wire to it, and not be part of a larger board.
        """
        if not node.busbar or not _MIN_BOARD_WAYS <= self._ways(node) <= _MAX_BOARD_WAYS:
            return False
        (feeder,) = node.above
        if not feeder.members or not feeder.top or 0 < self._ways(feeder.top) <= _MAX_BOARD_WAYS:
            return False
        wire = self._only_wire(feeder.bottom_end)
        return wire is not None and End(node.busbar.id) in wire.ends

    def _assign_to_board(self, node: Node, board: Node) -> None:
        """Record that a node belongs to a board, with all under it but the two-cord loads."""
        if not node.device:
            self._board_of[node] = board
            for child in node.children:
                self._assign_to_board(child, board)

    def _boards_of(self, cords: _Cords) -> tuple[Node | None, Node | None]:
        """Return the boards that feed cord A and cord B of a load."""
        return self._board_of.get(cords.a.top), self._board_of.get(cords.b.top)

    def _pair_boards(self, all_cords: list[_Cords]) -> None:
        """Choose the boards to draw upside down: those that feed only the B cords of one other."""
        a_boards_of: dict[Node | None, list[Node | None]] = defaultdict(list)
        for a_board, b_board in map(self._boards_of, all_cords):
            a_boards_of[b_board].append(a_board)
        for lower, uppers in a_boards_of.items():
            upper = uppers[0]
            if lower is None or upper is None or len(set(uppers)) > 1:
                continue
            is_free = upper not in a_boards_of and upper not in self._drawn_under.values()
            if is_free and len(uppers) == self._ways(lower):
                self._drawn_under[lower] = upper

    def _make_reference(self, end: End | None, far_stub: int) -> End:
        """Make the one wire at `end` a reference, and return its other end."""
        wire = self._only_wire(end)
        assert wire and end
        if wire.a == end:
            self._stubs[wire] = (STUB_LENGTH, far_stub)
        else:
            self._stubs[wire] = (far_stub, STUB_LENGTH)
        return wire.other(end)

    def _cut_from_trunk(self, board: Node) -> None:
        """End a board's feeder in a reference, and give the board a column for its own stub."""
        (feeder,) = board.above
        output = feeder.bottom_end
        board_stub = STUB_LENGTH + 1
        if board not in self._drawn_under:
            board_stub = -board_stub  # It rises from the busbar.
        feeder.reference = self._make_reference(output, board_stub)
        feeder.bottom = None
        feeder.bottom_end = None
        self._columns[Column(None, board, [], bottom_end=output, reference=output)] = None

    def _move_loads(self, cords_of: dict[Node, _Cords]) -> None:
        """Move two-cord loads to the foot of their A columns. A few may stay in the trunk."""
        in_trunk = {load for load, cords in cords_of.items() if not any(self._boards_of(cords))}
        for load, cords in cords_of.items():
            if load in in_trunk and len(in_trunk) <= _MAX_TWO_CORD_LOADS:
                continue
            own_column = load.below[0]
            del self._columns[own_column]
            _, b_board = self._boards_of(cords)
            if b_board in self._drawn_under:
                self._put_between_cords(own_column.members[0], cords)
            else:
                self._put_on_cord_a(own_column.members[0], cords)

    def _put_between_cords(self, load: Member, cords: _Cords) -> None:
        """Join the A column, the load and the inverted B column into one column."""
        a, b = cords
        is_rack = symbol_name(load.component) == "it_load"
        symbol = "it_load_between" if is_rack else "dual_load_between"
        a.members += [Member(replace(load.component, symbol=symbol)), *b.invert().members]
        a.bottom = b.top
        a.bottom_end = b.top_end
        del self._columns[b]

    def _put_on_cord_a(self, load: Member, cords: _Cords) -> None:
        """End the A column in the load, and the B column in a reference to it."""
        a, b = cords
        a.members.append(load)
        a.reference = self._make_reference(b.bottom_end, STUB_LENGTH)
        b.reference = b.bottom_end
        for column in cords:
            column.bottom = None
            column.bottom_end = None

    def _build_graphs(self, boards: list[Node]) -> list[Graph]:
        """Share the columns and nodes out among new graphs, and return these, the trunk first."""
        graph_of: dict[Node | None, Graph] = {None: Graph(ties=self._graph.ties)}
        graph_of |= {board: Graph() for board in boards if board not in self._drawn_under}
        graphs = list(graph_of.values())
        graph_of |= {lower: graph_of[upper] for lower, upper in self._drawn_under.items()}
        self._share_out_columns(graph_of)
        for node in self._graph.nodes:
            if node.above or node.below or node in self._tied:
                graph_of[self._board_of.get(node)].nodes.append(node)
        for graph in graphs:
            assign_levels(graph)
        return graphs

    def _share_out_columns(self, graph_of: dict[Node | None, Graph]) -> None:
        """Add each column afresh to its nodes, and to the graph of its board."""
        for node in self._graph.nodes:
            node.above = []
            node.below = []
        for column in self._columns:
            board = self._board_of.get(column.top or column.bottom)
            if board in self._drawn_under:
                graph_of[board].add_column(column.invert())
            else:
                graph_of[board].add_column(column)
