"""Dominators: the nodes of a graph that power must pass on every path to another node."""

from collections import defaultdict
from collections.abc import Iterable

SUPPLY = -1
"""A graph node that stands for all sources."""


def immediate_dominators(edges: Iterable[tuple[int, int]]) -> dict[int, int]:
    """Map each node that `SUPPLY` reaches to the nearest node that every path to it passes."""
    import networkx as nx

    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_node(SUPPLY)
    graph.add_edges_from(edges)
    dominators: dict[int, int] = nx.immediate_dominators(graph, SUPPLY)
    dominators.pop(SUPPLY, None)
    return dominators


class Dominators:
    """The tree in which each node's parent is the nearest node that every path to it passes."""

    def __init__(self, edges: Iterable[tuple[int, int]]) -> None:
        self.parent = immediate_dominators(edges)
        """The parent of each node that `SUPPLY` reaches."""
        self._order = _depth_first_order(self.parent)
        self._position = {node: position for position, node in enumerate(self._order)}
        self._sizes = self.totals_below(dict.fromkeys(self._order, 1))

    def cuts_off(self, lost: int, node: int) -> bool:
        """Whether `SUPPLY` cannot reach `node` without passing `lost`, or cannot at all."""
        if node not in self.parent:
            return True
        if lost not in self.parent:
            return False
        return 0 <= self._position[node] - self._position[lost] < self._sizes[lost]

    def totals_below(self, values: dict[int, float]) -> dict[int, float]:
        """Add up, for each node that is reached, the values of the nodes that it cuts off."""
        totals = {node: values.get(node, 0) for node in self._order}
        for node in reversed(self._order):
            if self.parent[node] != SUPPLY:
                totals[self.parent[node]] += totals[node]
        return totals


def _depth_first_order(parents: dict[int, int]) -> list[int]:
    """List the nodes of a tree so that each is followed directly by all those below it."""
    children = defaultdict(list)
    for node, parent in parents.items():
        children[parent].append(node)
    order = []
    pending = list(children[SUPPLY])
    while pending:
        node = pending.pop()
        order.append(node)
        pending += children[node]
    return order
