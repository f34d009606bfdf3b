"""The trace from a net back to the sources that carry it.

All of this needs a `SupplyLogic` whose nodes are TRUE or FALSE, such as `after_failure` gives.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

from cutline.engine.fault_tree.dispatch.paths import Route, live_routes, routes_of
from cutline.engine.fault_tree.dispatch.roles import PathCost, runs_out_at
from cutline.engine.fault_tree.dispatch.shortfalls import shortage_at
from cutline.engine.fault_tree.gates import FALSE
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model.design import Component
from cutline.engine.network.feeds import Feed, TransferFeed
from cutline.engine.network.k_out_of_n import has_unit
from cutline.engine.network.traversal import reachable

Routes = dict[Feed, Route]
"""The feeds that carry one net, each with its route in use."""


class _Offer(NamedTuple):
    """A route that could carry the net at the end of its feed."""

    feed: Feed
    route: Route
    is_last_resort: bool
    """Whether it passes over a live input: that of a UPS, or the first of a transfer switch."""


class _Cost(NamedTuple):
    last_resorts: int = 0
    path: PathCost = PathCost()


class PreferredPaths:
    """The feeds that carry each live net in one state, with the least waiting and switching.

    A net takes feeds, the cheapest first, until it has enough units and enough capacity.
    """

    def __init__(self, logic: SupplyLogic) -> None:
        self._logic = logic
        self._network = logic.system.network

    def routes_into(self, net: int) -> Routes:
        """Return the feeds that carry a live net. If one of its units runs, they all do."""
        chosen = self._chosen.get(net, {})
        units = [unit for rule in self._logic.system.k_out_of_n.get(net, ()) for unit in rule.feeds]
        if not units:
            units = list(filter(has_unit, self._network.feeds.get(net, ())))
        if chosen.keys().isdisjoint(units):
            return chosen
        running = {unit: live[0] for unit in units if (live := live_routes(self._logic, unit))}
        return running | chosen

    def needs_second_input(self, transfer: TransferFeed) -> bool:
        """Whether the net after a transfer switch is carried through its input `b`."""
        route = self._chosen.get(transfer.end, {}).get(transfer)
        return route is not None and route.is_reserve

    @cached_property
    def _chosen(self) -> dict[int, Routes]:
        """Choose the feeds of every live net, by Dijkstra's method.

        A route is offered only once the net at its start is carried, so no ring feeds itself.
        """
        offers_from: dict[int | None, list[_Offer]] = defaultdict(list)
        for offer in self._offers():
            offers_from[offer.route.start].append(offer)
        queue: list[tuple[_Cost, int, _Offer]] = []
        turn = count()  # Of paths that cost the same, the first to be offered wins.

        def offer_from(start: int | None, before: _Cost) -> None:
            for offer in offers_from[start]:
                path = before.path.extended(offer.feed, self._network.design.settings)
                cost = _Cost(before.last_resorts + offer.is_last_resort, path)
                heapq.heappush(queue, (cost, next(turn), offer))

        offer_from(None, _Cost())
        offered: dict[int, Routes] = defaultdict(dict)
        chosen: dict[int, Routes] = {}
        while queue:
            cost, _, (feed, route, _) = heapq.heappop(queue)
            net = feed.end
            if net in chosen or not self._adds_to(offered[net], feed, route):
                continue
            offered[net][feed] = route
            if shortage_at(self._logic, net, offered[net]) is None:
                chosen[net] = self._without_needless(net, offered[net])
                offer_from(net, cost)
        return chosen

    def _offers(self) -> Iterator[_Offer]:
        logic = self._logic
        ring_of = logic.system.rings.ring_of
        for feed in self._network.all_feeds():
            if logic.net_lost(feed.end) != FALSE:
                continue
            routes = live_routes(logic, feed)
            for number, route in enumerate(routes):
                yield _Offer(feed, route, is_last_resort=number > 0)
            if routes and routes[0].start in ring_of.get(feed.end, ()):
                # The input of a UPS in a ring may be live only from that UPS itself.
                yield from (_Offer(feed, route, True) for route in self._stored_routes(feed))

    def _stored_routes(self, feed: Feed) -> Iterator[Route]:
        """Yield the routes from each UPS on a feed that still has stored energy."""
        settings = self._network.design.settings
        for route in routes_of(self._logic, feed)[1:]:
            ups = route.components[0]
            if route.start is None and self._logic.time < runs_out_at(ups, settings):
                yield route

    def _adds_to(self, offered: Routes, feed: Feed, route: Route) -> bool:
        """Whether a route gives a net more than the one that its feed already offers."""
        if feed not in offered:
            return True
        before = shortage_at(self._logic, feed.end, offered)
        after = shortage_at(self._logic, feed.end, offered | {feed: route})
        return after is None or (before is not None and after.given > before.given)

    def _without_needless(self, net: int, routes: Routes) -> Routes:
        """Drop the feeds that a later, larger one has made needless, the dearest first."""
        for feed in reversed(list(routes)[:-1]):
            others = {other: route for other, route in routes.items() if other is not feed}
            if others and shortage_at(self._logic, net, others) is None:
                routes = others
        return routes


def trace_to_sources(
    nets: Iterable[int], paths_at: Callable[[int], PreferredPaths | None]
) -> dict[int, Routes]:
    """Follow the supply of these nets upstream. Return each net on the way, with its feeds in use.

    `paths_at` gives the state in which to follow a net, or None to stop short of that net.
    """
    in_use: dict[int, Routes] = {}

    def upstream_nets(net: int) -> list[int]:
        paths = paths_at(net)
        if paths is None:
            return []
        in_use[net] = paths.routes_into(net)
        return [route.start for route in in_use[net].values() if route.start is not None]

    reachable(nets, upstream_nets)
    return in_use


def components_gained(
    points: Iterable[Component], supplied: SupplyLogic, unsupplied: SupplyLogic
) -> list[Component]:
    """List the components on every path that feeds the points in one state but not in the other.

    The trace stops at nets that are live in both. A shed load is traced in its own view.
    """
    network = supplied.system.network
    gained: list[Component] = []

    def trace(nets: Iterable[int], now: SupplyLogic, before: SupplyLogic) -> None:
        def upstream_nets(net: int) -> list[int]:
            if now.net_lost(net) != FALSE or before.net_lost(net) == FALSE:
                return []
            feeds = [feed for feed in network.feeds.get(net, ()) if now.feed_lost(feed) == FALSE]
            gained.extend(c for feed in feeds for c in feed.own_components)
            return [start for feed in feeds for start in feed.starts]

        reachable(nets, upstream_nets)

    nets_by_view: dict[tuple[SupplyLogic, SupplyLogic], list[int]] = defaultdict(list)
    for point in points:
        views = supplied.for_point(point), unsupplied.for_point(point)
        nets_by_view[views] += network.nets_at(point)
    for views, nets in nets_by_view.items():
        trace(nets, *views)
    return gained
