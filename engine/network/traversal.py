"""The two walks over a graph that the rest of the engine builds on.

A graph is given as a function from a node to its neighbours, so the same walk serves upstream,
downstream, or through chosen feeds only.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable(starts: Iterable[Node], neighbours: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """Return the nodes that can be reached from `starts`, those included.

    `neighbours` is called once for each of them.
    """
    seen = set(starts)
    pending = list(seen)
    while pending:
        for node in neighbours(pending.pop()):
            if node not in seen:
                seen.add(node)
                pending.append(node)
    return seen


def breadth_first(
    starts: Iterable[Node], neighbours: Callable[[Node], Iterable[Node]]
) -> list[Node]:
    """List the nodes that can be reached from `starts`: those first, then the nearest.

    `neighbours` is called once for each of them, in that order.
    """
    order = list(dict.fromkeys(starts))
    seen = set(order)
    for current in order:
        for node in neighbours(current):
            if node not in seen:
                seen.add(node)
                order.append(node)
    return order
