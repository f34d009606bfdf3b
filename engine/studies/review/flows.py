"""Whether the live part of a network can carry its loads: one state, by maximum flow."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cutline.engine.model.behaviour import rating_of
from cutline.engine.model.design import Component
from cutline.engine.studies.review.losses import Losses, Power, has_losses

Node = int | str | tuple[str]
"""A net; the inlet of a bus is that net's number, negated and less one. A load is its tag."""

SUPPLY, _SINK = ("supply",), ("sink",)
_UNITS_IN_A_KVA = 1000  # Maximum flow is reliable only on whole numbers.


@dataclass(frozen=True, eq=False)
class Link:
    """A way for power through `parts`, in that order.

    A `reserve` is drawn on only where nothing else reaches. Only the parts in `tight` could ever
    be overloaded.
    """

    start: Node
    end: Node
    parts: tuple[Component, ...] = ()
    reserve: bool = False
    tight: frozenset[str] = frozenset()
    lossy: bool = field(init=False)
    weight: float = field(init=False)

    def __post_init__(self) -> None:
        ratings = (rating_of(part) or math.inf for part in self.parts)
        object.__setattr__(self, "weight", min(ratings, default=math.inf))
        object.__setattr__(self, "lossy", any(map(has_losses, self.parts)))


class Shortfall(NamedTuple):
    """`tags` together must carry `kva`, of which `lost_kva` are losses. `nodes` lie behind them."""

    tags: tuple[str, ...]
    rating_kva: float
    kva: float
    lost_kva: float
    nodes: frozenset[Node]


class _Limit(NamedTuple):
    """What a link can deliver, the part that sets that, and the losses that it also bears."""

    kva: float
    tag: str = ""
    lost_kva: float = 0


class Loading:
    """Power shared out as parallel feeds would share it: by their ratings, or else equally.

    That gives the losses. It is also a flow, so where it overloads nothing there is no need to
    search for another.
    """

    def __init__(
        self, links: Sequence[Link], demands: Mapping[Node, Power], losses: Losses
    ) -> None:
        self._links, self._demands = links, demands
        self.lost_kw: dict[str, float] = defaultdict(float)
        self.carried: dict[str, float] = {}
        self.headroom = math.inf
        self._limits: dict[Link, _Limit] = {}
        self._lost_at: dict[Node, float] = defaultdict(float)
        self._reached = reached = _ranked(links)
        into: dict[Node, list[Link]] = defaultdict(list)
        for link in links:
            if link.start in reached:
                into[link.end].append(link)
        wanted: dict[Node, Power] = defaultdict(Power, demands)
        for node, (level, place) in reversed(reached.items()):
            usual = [
                link
                for link in into[node]
                if reached[link.start][1] < place and reached[link.start][0] + link.reserve == level
            ]
            rated = all(link.weight < math.inf for link in usual)
            total = sum(link.weight for link in usual) if rated else len(usual)
            for link in into[node]:
                share = (link.weight if rated else 1) / total if link in usual else 0
                drawn = self._through(link, wanted[node].times(share), losses)
                wanted[link.start] = wanted[link.start].plus(drawn)

    def _through(self, link: Link, delivered: Power, losses: Losses) -> Power:
        power, limit = delivered, _Limit(math.inf)
        for part in reversed(link.parts):
            self.carried[part.id] = max(self.carried.get(part.id, 0), power.kva)
            if part.id in link.tight:
                lost = power.kva - delivered.kva
                limit = min(limit, _Limit((rating_of(part) or 0) - lost, part.id, lost))
            # A tie is two links, and an idle one must not be counted twice.
            if link.lossy and has_losses(part) and (power.kva or part.id not in self.lost_kw):
                loss = losses.of(part, power)
                self.lost_kw[part.id] += loss.kw
                power = power.plus(loss)
        if limit.tag:
            self._limits[link] = limit
            self.headroom = min(self.headroom, limit.kva - delivered.kva)
        self._lost_at[link.start] += power.kva - delivered.kva
        return power

    def shortfalls(self) -> Iterator[Shortfall]:
        """Each bottleneck. One that is found is taken as mended, so that it hides no other."""
        if self.headroom >= -0.5 / _UNITS_IN_A_KVA:
            return
        limits = dict(self._limits)
        while found := list(self._starved(limits)):
            for cut, nodes in found:
                lost = sum(self._lost_at[node] for node in nodes)
                kva = sum(self._demands[node].kva for node in nodes if node in self._demands)
                inner = sum(limits[link].lost_kva for link in cut)
                tags = tuple(dict.fromkeys(limits[link].tag for link in cut))
                rating = sum(limits.pop(link).kva for link in cut) + inner
                yield Shortfall(tags, rating, kva + lost + inner, lost + inner, frozenset(nodes))

    def _starved(self, limits: Mapping[Link, _Limit]) -> Iterator[tuple[list[Link], set[Node]]]:
        """The parts behind the minimum cut that go short, each with the links that feed it."""
        import networkx as nx

        def whole(kva: float) -> int:
            return max(0, round(kva * _UNITS_IN_A_KVA))

        links = [link for link in self._links if link.start in self._reached]
        needs = {
            node: whole(self._demands.get(node, Power()).kva + self._lost_at[node])
            for node in self._reached
        }
        # All that unlimited links reach is one with the supply, which leaves a small graph.
        free = _ranked([link for link in links if link not in limits]).keys()
        links = [link for link in links if link.end not in free]
        endless = sum(needs.values()) + 1
        graph: nx.DiGraph[Node] = nx.DiGraph()
        graph.add_nodes_from((SUPPLY, _SINK))
        for link in links:
            start = SUPPLY if link.start in free else link.start
            room = whole(limits[link].kva) if link in limits else endless
            room += graph.get_edge_data(start, link.end, {"capacity": 0})["capacity"]
            graph.add_edge(start, link.end, capacity=room)
        graph.add_edges_from(
            (node, _SINK, {"capacity": need}) for node, need in needs.items() if node not in free
        )
        # Cut on the reversed graph: networkx then gives the cut that is nearest to the supply.
        _, (behind, _) = nx.minimum_cut(graph.reverse(copy=False), _SINK, SUPPLY)
        inside = graph.subgraph(behind - {_SINK})
        for nodes in sorted(nx.weakly_connected_components(inside), key=lambda n: min(map(str, n))):
            cut = [link for link in links if link.end in nodes and link.start not in nodes]
            if sum(map(needs.__getitem__, nodes)) > sum(whole(limits[link].kva) for link in cut):
                yield cut, nodes


def _ranked(links: Sequence[Link]) -> dict[Node, tuple[int, int]]:
    """The nodes that the supply reaches, upstream first: (reserves passed, place in the order).

    A node waits for all its ordinary feeds, unless they form a ring.
    """
    onward: dict[Node, list[Link]] = defaultdict(list)
    awaited: dict[Node, int] = defaultdict(int)
    for link in links:
        onward[link.start].append(link)
        awaited[link.end] += not link.reserve
    ranks: dict[Node, tuple[int, int]] = {}
    waiting: list[tuple[int, bool, int, Node]] = [(0, False, 0, SUPPLY)]
    pushed = 0
    while waiting:
        level, _, _, node = heapq.heappop(waiting)
        if node not in ranks:
            ranks[node] = level, len(ranks)
            for link in onward[node]:
                awaited[link.end] -= not link.reserve
                pushed += 1
                entry = level + link.reserve, awaited[link.end] > 0, pushed, link.end
                heapq.heappush(waiting, entry)
    return ranks
