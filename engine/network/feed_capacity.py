"""The capacity of a feed: the most power that could arrive through it, with every device closed.

Capacities are in whole volt-amperes, which add up exactly.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.network.dominators import SUPPLY
from cutline.engine.network.feeds import Feed, Network, TransferFeed
from cutline.engine.network.nets import BranchRun
from cutline.engine.network.rings import Rings
from cutline.engine.network.traversal import reachable

VA_IN_A_KVA = 1000
UNLIMITED = 10**20
"""The capacity of a path on which nothing is rated."""


def volt_amperes(kva: float) -> int:
    """Convert to whole volt-amperes: at least 1, so that even no demand takes one live feed."""
    return max(1, round(kva * VA_IN_A_KVA))


def rating_va(component: Component) -> int:
    """Return a component's rating in volt-amperes, or `UNLIMITED` if it has none."""
    rating = behaviour.rating_of(component)
    return UNLIMITED if rating is None else volt_amperes(rating)


class _Inlet(NamedTuple):
    """A feed as the flow sees it: it draws on its `starts`, and passes at most `limit`.

    A feed from a source, or through a UPS with stored energy, starts at `SUPPLY`.
    """

    starts: tuple[int, ...]
    limit: int


class FeedCapacities:
    """Works out maximum flows from all sources and the stored energy of UPSs.

    A result is exact where it is below the amount `enough` that the caller asks about. Otherwise it
    may be any value from there up to the true one, which saves most of the work. Ask about the
    largest amounts first, so that later answers are already known.
    """

    def __init__(self, network: Network, rings: Rings) -> None:
        self._network = network
        self._rings = rings
        self._inlets: dict[int, list[_Inlet]] = {}
        self._inflows: dict[tuple[int, int | None], tuple[int, int]] = {}
        """By (net, avoided net): the flow that can arrive, and the `enough` that it was for."""

    def of_inputs(self, feed: Feed, enough: int) -> list[int]:
        """Return the capacity of a branch, or of each input of a transfer switch."""
        if isinstance(feed, TransferFeed):
            limit = rating_va(feed.switch)
            return [min(limit, self._arriving(start, feed.end, enough)) for start in feed.starts]
        return [self.along(feed, enough)[-1]]

    def along(self, run: BranchRun, enough: int) -> list[int]:
        """Return the capacity of a run at its start, and after each of its steps."""
        arriving = 0 if run.source else self._arriving(run.start, run.end, enough)
        return list(self._pass_along(run, arriving))

    def _pass_along(self, run: BranchRun, arriving: int) -> Iterator[int]:
        """Yield what a run can carry at each of its nets, if so much arrives at its start."""
        capacity = arriving
        if run.source:
            capacity = rating_va(run.source) if self._has_supply(run.source) else 0
        yield capacity
        for step in run.steps:
            if step.forward and self._has_supply(step.component):
                capacity = UNLIMITED
            elif not step.permitted:
                capacity = 0
            capacity = min(capacity, rating_va(step.component))
            yield capacity

    def _has_supply(self, component: Component) -> bool:
        return behaviour.supply_period(component, self._network.design.settings) is not None

    def _arriving(self, start: int, end: int, enough: int) -> int:
        """Return the flow that can arrive at the net `start` without passing the net `end`."""
        if start not in self._rings.upstream.get(end, ()):
            return 0
        in_one_ring = start in self._rings.ring_of.get(end, ())
        return self._inflow(start, end if in_one_ring else None, enough)

    def _inflow(self, net: int, avoided: int | None, enough: int) -> int:
        """Return the flow that can arrive at a net. A chain of single feeds needs no search."""
        chain = []
        while (flow := self._known_inflow(net, avoided, enough)) is None:
            inlets = self._inlets_of(net)
            if len(inlets) != 1 or len(inlets[0].starts) != 1 or net in self._rings.ring_of:
                flow = self._search(net, avoided, enough)
                self._inflows[net, avoided] = flow, enough
                break
            chain.append((net, inlets[0].limit))
            net = inlets[0].starts[0]
        for lower_net, limit in reversed(chain):
            flow = min(flow, limit)
            self._inflows[lower_net, avoided] = flow, enough
        return flow

    def _known_inflow(self, net: int, avoided: int | None, enough: int) -> int | None:
        if net == SUPPLY:
            return UNLIMITED
        if (net, avoided) not in self._inflows:
            return None
        flow, was_enough = self._inflows[net, avoided]
        if flow >= enough or flow < was_enough:
            return flow
        return None

    def _inlets_of(self, net: int) -> list[_Inlet]:
        if net not in self._inlets:
            inlets = map(self._as_inlet, self._network.feeds.get(net, ()))
            self._inlets[net] = [inlet for inlet in inlets if inlet.starts and inlet.limit]
        return self._inlets[net]

    def _as_inlet(self, feed: Feed) -> _Inlet:
        useful = self._rings.upstream.get(feed.end, ())
        starts = tuple(start for start in feed.starts if start in useful)
        if isinstance(feed, TransferFeed):
            return _Inlet(starts, rating_va(feed.switch))
        *_, own_supply = self._pass_along(feed, 0)
        if own_supply:
            return _Inlet((SUPPLY,), own_supply)
        *_, limit = self._pass_along(feed, UNLIMITED)
        return _Inlet(starts, limit)

    def _search(self, net: int, avoided: int | None, enough: int) -> int:
        """Find the flow into a net that has several feeds. Usually one path is already enough."""

        def nets_above(lower: int, least: int) -> list[int]:
            inlets = (inlet for inlet in self._inlets_of(lower) if inlet.limit >= least)
            return [start for inlet in inlets for start in inlet.starts if start != avoided]

        if SUPPLY in reachable([net], lambda lower: nets_above(lower, enough)):
            return enough
        upstream = reachable([net], lambda lower: nets_above(lower, 1))
        if SUPPLY not in upstream:
            return 0
        return self._maximum_flow(upstream, net)

    def _maximum_flow(self, nets: set[int], target: int) -> int:
        """Return the maximum flow from `SUPPLY` to one of these nets, through the others."""
        import networkx as nx

        limits: Counter[tuple[int, int]] = Counter()
        switch_nodes = count(len(self._network.nets))
        for net in nets:
            for starts, limit in self._inlets_of(net):
                start = starts[0]
                if len(starts) > 1:  # The two inputs of a transfer switch share its rating.
                    start = next(switch_nodes)
                    limits.update({(upper, start): UNLIMITED for upper in starts})
                limits[start, net] += limit
        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_edges_from((*edge, {"capacity": limit}) for edge, limit in limits.items())
        return int(nx.maximum_flow_value(graph, SUPPLY, target))
