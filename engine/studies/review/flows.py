"""Checks by maximum flow whether the live part of a network can carry its loads, in one state."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cutline.engine.model.behaviour import rating_of
from cutline.engine.model.design import Component
from cutline.engine.studies.review.losses import Losses, Power, has_losses
from cutline.engine.studies.review.minimum_cut import Edge, regions_behind_minimum_cut

Node = int | str | tuple[str]
"""A net's number `n`; `-n - 1` for the inlet of that net's busbar; a load's tag; or `SUPPLY`."""

SUPPLY = ("supply",)
_VA_PER_KVA = 1000  # Maximum flow is reliable only on whole numbers, so it works in VA.


@dataclass(frozen=True, eq=False)
class Link:
    """A path for power from one node to another."""

    start: Node
    end: Node
    components: tuple[Component, ...] = ()
    """The components that the power passes, in order."""
    is_standby: bool = False
    """Whether it is a standby path, which is used only where no other reaches."""
    overloadable: frozenset[str] = frozenset()
    """The tags of the only components on it that could ever be overloaded."""
    has_any_loss: bool = field(init=False)
    """Whether any of its components has losses."""
    rating_kva: float = field(init=False)
    """The smallest rating on it, in kVA; infinite if there is none."""

    def __post_init__(self) -> None:
        ratings = (rating_of(component) or math.inf for component in self.components)
        object.__setattr__(self, "rating_kva", min(ratings, default=math.inf))
        object.__setattr__(self, "has_any_loss", any(map(has_losses, self.components)))


class Shortfall(NamedTuple):
    """A bottleneck: components that together must carry more than their rating.

    They must carry `kva`, of which `lost_kva` are losses. `nodes` are the nodes behind them.
    """

    tags: tuple[str, ...]
    rating_kva: float
    kva: float
    lost_kva: float
    nodes: frozenset[Node]


class _Limit(NamedTuple):
    """The most that a link can deliver, and the tag of the component that sets this limit.

    That component also carries `lost_kva`: the losses between it and the end of the link.
    """

    kva: float
    tag: str = ""
    lost_kva: float = 0


_NO_LIMIT = _Limit(math.inf)
_NO_POWER = Power()


class Loading:
    """The power that each component carries and loses, in one state of the network.

    Parallel feeds share the power by their ratings, or equally if any has none. That sharing is
    also a flow, so if it overloads nothing, no search for a maximum flow is needed.

    `lost_kw` and `carried_kva` are by tag. `headroom_kva` is the smallest margin on any link,
    and is negative if the sharing overloads one.
    """

    def __init__(
        self, links: Sequence[Link], demands: Mapping[Node, Power], losses: Losses
    ) -> None:
        self.lost_kw: dict[str, float] = defaultdict(float)
        self.carried_kva: dict[str, float] = {}
        self.headroom_kva = math.inf
        self._demands = demands
        self._losses = losses
        self._ranks = _rank_nodes(links)
        self._links = [link for link in links if link.start in self._ranks]
        self._limits: dict[Link, _Limit] = {}
        self._lost_kva_at: dict[Node, float] = defaultdict(float)
        self._share_demands()

    def _share_demands(self) -> None:
        """Pass each node's demand to the links that feed it, from the loads up to the supply."""
        feeds: dict[Node, list[Link]] = defaultdict(list)
        for link in self._links:
            feeds[link.end].append(link)
        demands = dict(self._demands)
        for node in reversed(self._ranks):
            for link, delivered in self._split(node, feeds[node], demands.get(node, _NO_POWER)):
                drawn = self._carry(link, delivered) if link.components else delivered
                before = demands.get(link.start)
                demands[link.start] = before.plus(drawn) if before else drawn

    def _split(self, node: Node, feeds: list[Link], demand: Power) -> list[tuple[Link, Power]]:
        """Return the part of a node's demand that each of its feeds delivers."""
        if len(feeds) == 1:
            return [(feeds[0], demand)]
        shares = _shares(self._feeds_in_use(node, feeds))
        return [(link, demand.times(shares.get(link, 0))) for link in feeds]

    def _feeds_in_use(self, node: Node, feeds: Sequence[Link]) -> list[Link]:
        """Return the feeds of a node that come from upstream, over the fewest standby links."""
        level, position = self._ranks[node]
        in_use = []
        for link in feeds:
            link_level, start_position = self._ranks[link.start]
            if link.is_standby:
                link_level += 1
            if start_position < position and link_level == level:
                in_use.append(link)
        return in_use

    def _carry(self, link: Link, delivered: Power) -> Power:
        """Record the loads, losses and limit along a link, and return the power that it draws."""
        power = delivered
        limit = _NO_LIMIT
        for component in reversed(link.components):
            tag = component.id
            self.carried_kva[tag] = max(self.carried_kva.get(tag, 0), power.kva)
            if tag in link.overloadable:
                lost_kva = power.kva - delivered.kva
                limit = min(limit, _Limit((rating_of(component) or 0) - lost_kva, tag, lost_kva))
            # A tie is two links, and the loss of an idle one must not be counted twice.
            if (
                link.has_any_loss
                and has_losses(component)
                and (power.kva or tag not in self.lost_kw)
            ):
                loss = self._losses.loss_in(component, power)
                self.lost_kw[tag] += loss.kw
                power = power.plus(loss)
        if limit.tag:
            self._limits[link] = limit
            self.headroom_kva = min(self.headroom_kva, limit.kva - delivered.kva)
        self._lost_kva_at[link.start] += power.kva - delivered.kva
        return power

    def shortfalls(self) -> Iterator[Shortfall]:
        """Find every bottleneck. Each one's limits are then lifted, so that it hides no other."""
        if self.headroom_kva >= -0.5 / _VA_PER_KVA:
            return
        limits = dict(self._limits)
        while regions := list(self._starved_regions(limits)):
            for feeds, nodes in regions:
                yield self._shortfall([limits.pop(link) for link in feeds], nodes)

    def _shortfall(self, limits: Sequence[_Limit], nodes: set[Node]) -> Shortfall:
        """Describe the bottleneck that some limits form for the nodes behind them."""
        demand_kva = sum(self._demands[node].kva for node in nodes if node in self._demands)
        lost_behind = sum(self._lost_kva_at[node] for node in nodes)
        lost_in_feeds = sum(limit.lost_kva for limit in limits)
        return Shortfall(
            tags=tuple(dict.fromkeys(limit.tag for limit in limits)),
            rating_kva=sum(limit.kva for limit in limits) + lost_in_feeds,
            kva=demand_kva + lost_behind + lost_in_feeds,
            lost_kva=lost_behind + lost_in_feeds,
            nodes=frozenset(nodes),
        )

    def _starved_regions(
        self, limits: Mapping[Link, _Limit]
    ) -> Iterator[tuple[list[Link], set[Node]]]:
        """Find the regions that need more than can enter them: (their feeds, their nodes)."""
        needs_va = {
            node: _whole_va(self._demands.get(node, _NO_POWER).kva + self._lost_kva_at[node])
            for node in self._ranks
        }
        capacities_va = {link: _whole_va(limit.kva) for link, limit in limits.items()}
        edges = [Edge(link.start, link.end, capacities_va.get(link)) for link in self._links]
        for nodes in regions_behind_minimum_cut(SUPPLY, edges, needs_va):
            feeds = [link for link in self._links if link.end in nodes and link.start not in nodes]
            if sum(map(needs_va.__getitem__, nodes)) > sum(map(capacities_va.__getitem__, feeds)):
                yield feeds, nodes


def _shares(feeds: Sequence[Link]) -> dict[Link, float]:
    """Return the share of each parallel feed: by rating, or equal if any has no rating."""
    total_kva = sum([link.rating_kva for link in feeds])
    if total_kva < math.inf:
        return {link: link.rating_kva / total_kva for link in feeds}
    return dict.fromkeys(feeds, 1 / len(feeds))


def _whole_va(kva: float) -> int:
    return max(0, round(kva * _VA_PER_KVA))


def _rank_nodes(links: Sequence[Link]) -> dict[Node, tuple[int, int]]:
    """Return the nodes that the supply reaches, upstream first, each with (level, position).

    The level is the number of standby links on the way to a node, and the position is its place
    in this order. A node comes after all its ordinary feeds, unless they form a ring.
    """
    links_from: dict[Node, list[Link]] = defaultdict(list)
    pending_feeds: dict[Node, int] = defaultdict(int)
    for link in links:
        links_from[link.start].append(link)
        if not link.is_standby:
            pending_feeds[link.end] += 1
    ranks: dict[Node, tuple[int, int]] = {}
    # Each entry is (level, whether feeds are still pending, order of arrival, node).
    queue: list[tuple[int, bool, int, Node]] = [(0, False, 0, SUPPLY)]
    arrivals = 0
    while queue:
        level, _, _, node = heapq.heappop(queue)
        if node in ranks:
            continue
        ranks[node] = level, len(ranks)
        for link in links_from[node]:
            end_level = level
            if link.is_standby:
                end_level += 1
            else:
                pending_feeds[link.end] -= 1
            arrivals += 1
            heapq.heappush(queue, (end_level, pending_feeds[link.end] > 0, arrivals, link.end))
    return ranks
