"""Finds the bottlenecks of a flow network, by the minimum cut that is nearest to its supply."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from cutline.engine.network.traversal import reachable

Node = TypeVar("Node", bound=Hashable)

_SINK = ("sink",)


class Edge(NamedTuple):
    """A path from one node to another. A `capacity` of None is unlimited."""

    start: Hashable
    end: Hashable
    capacity: int | None


def regions_behind_minimum_cut(
    supply: Node, edges: Sequence[Edge], needs: Mapping[Node, int]
) -> list[set[Node]]:
    """Return the connected regions behind the minimum cut that is nearest to the supply.

    `needs` has every node, with the flow that it takes. It is quickest with upstream nodes first.
    """
    import networkx as nx

    merged = _merge_nodes(supply, edges, needs)
    unlimited = sum(needs.values()) + 1
    capacities: Counter[tuple[Hashable, Hashable]] = Counter()
    for start, end, capacity in edges:
        capacities[merged[start], merged[end]] += unlimited if capacity is None else capacity
    for node, need in needs.items():
        capacities[merged[node], _SINK] += need
    graph: nx.DiGraph[Hashable] = nx.DiGraph()
    graph.add_nodes_from((supply, _SINK))
    # networkx gives the cut that is nearest to the target, so the edges are reversed.
    graph.add_edges_from(
        (end, start, {"capacity": capacity})
        for (start, end), capacity in capacities.items()
        if end not in (start, supply)
    )
    _, (behind, _) = nx.minimum_cut(graph, _SINK, supply)
    parts = nx.weakly_connected_components(graph.subgraph(behind - {_SINK}))
    part_of = {node: number for number, part in enumerate(parts) for node in part}
    regions: dict[int, set[Node]] = defaultdict(set)
    for node in needs:
        if merged[node] in part_of:
            regions[part_of[merged[node]]].add(node)
    return sorted(regions.values(), key=lambda nodes: min(map(str, nodes)))


def _merge_nodes(
    supply: Hashable, edges: Sequence[Edge], nodes: Iterable[Hashable]
) -> dict[Hashable, Hashable]:
    """Map each node to one that stands for all those that the cut cannot separate from it.

    A node goes with the supply if unlimited edges reach it from there. A node whose edges in are
    all unlimited goes with their start if there is only one, or else with the other nodes that have
    the same starts. This leaves a small graph.
    """
    ends = defaultdict(list)
    starts = defaultdict(list)
    has_limited_edge = set()
    for start, end, capacity in edges:
        starts[end].append(start)
        if capacity is None:
            ends[start].append(end)
        else:
            has_limited_edge.add(end)
    merged = dict.fromkeys(reachable([supply], ends.__getitem__), supply)
    first_with_starts: dict[frozenset[Hashable], Hashable] = {}
    for node in nodes:
        if node in merged:
            continue
        above = frozenset(map(merged.get, starts[node]))
        if node in has_limited_edge or None in above:
            merged[node] = node
        elif len(above) == 1:
            (merged[node],) = above
        else:
            merged[node] = first_with_starts.setdefault(above, node)
    return merged
