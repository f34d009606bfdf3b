"""The order of the columns from left to right, chosen so that few wires cross."""

from collections import defaultdict
from functools import cache

from cutline.engine.drawing.layout.graph import Column, Graph, Node

# How strongly a column is drawn to one side. A tie needs its two busbars side by side, while the
# cords of a load can pass underneath.
_CORD_PULL = 1
_TIE_PULL = 2


def order_columns(graph: Graph) -> list[Column]:
    """Return the columns from left to right: depth first from each source.

    A column whose subtree is joined to another subtree goes to the side where that one is.
    """
    return _Ordering(graph).run()


class _Ordering:
    """One depth-first walk down a graph."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._tied_to: dict[Node, list[Node]] = defaultdict(list)
        for tie in graph.ties:
            if tie.top and tie.bottom:
                self._tied_to[tie.top].append(tie.bottom)
                self._tied_to[tie.bottom].append(tie.top)
        self._roots: dict[Column | Node, None] = {}  # A set that keeps its order.
        self._searched: set[Node] = set()
        self._order: list[Column] = []
        self._placed: set[Node] = set()
        self._joins_another = cache(self._check_joins_another)
        self._has_tie = cache(self._check_has_tie)

    def run(self) -> list[Column]:
        self._find_roots()
        for root in self._roots:
            if isinstance(root, Column):
                self._place_column(root)
            else:
                self._place_node(root)
        return self._order

    def _find_roots(self) -> None:
        """List what has nothing above it: utilities first, each with the roots that it leads to."""
        top_columns = [column for column in self._graph.columns if column.top is None]
        for column in sorted(top_columns, key=lambda column: not column.starts_at_grid):
            self._roots.setdefault(column)
            if column.bottom:
                self._find_roots_from(column.bottom)
        for node in self._graph.nodes:
            self._find_roots_from(node)

    def _find_roots_from(self, node: Node) -> None:
        if node in self._searched:
            return
        self._searched.add(node)
        if not node.above:
            self._roots.setdefault(node)
        for column in node.above:
            if column.top is None:
                self._roots.setdefault(column)
        for neighbour in (*node.parents, *node.children, *self._tied_to[node]):
            self._find_roots_from(neighbour)

    def _place_column(self, column: Column) -> None:
        self._order.append(column)
        if column.bottom:
            self._place_node(column.bottom)

    def _place_node(self, node: Node) -> None:
        if node in self._placed:
            return
        columns = sorted(node.below, key=self._pull)
        self._placed.add(node)
        for column in columns:
            self._place_column(column)

    def _pull(self, column: Column) -> int:
        """Return how far a column should go to the right (positive) or to the left (negative).

        It goes left if its subtree joins what is placed, and right if it joins what is to come.
        """
        node = column.bottom
        if node is None or not self._joins_another(node):
            return 0
        pull = _TIE_PULL if self._has_tie(node) else _CORD_PULL
        if self._joins_placed(node, set()):
            return -pull
        return pull

    def _check_joins_another(self, node: Node) -> bool:
        """Return whether a node, or one under it, has a tie or a second parent."""
        if self._tied_to[node] or len(set(node.parents)) > 1:
            return True
        return any(self._joins_another(child) for child in node.children)

    def _check_has_tie(self, node: Node) -> bool:
        """Return whether a node, or one under it, has a tie."""
        return bool(self._tied_to[node]) or any(self._has_tie(child) for child in node.children)

    def _joins_placed(self, node: Node, seen: set[Node]) -> bool:
        """Return whether a node, or one under it, is placed or is tied to one that is."""
        if node in seen or not self._joins_another(node):
            return False
        seen.add(node)
        if node in self._placed or not self._placed.isdisjoint(self._tied_to[node]):
            return True
        return any(self._joins_placed(child, seen) for child in node.children)
