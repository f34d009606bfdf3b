"""Whether some live feeds are enough to carry a net, and by how much they fall short if not."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from cutline.engine.fault_tree.dispatch.paths import Route, live_routes
from cutline.engine.fault_tree.failure_modes import WHOLE
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.model.behaviour import rating_of
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feed_capacity import VA_IN_A_KVA
from cutline.engine.network.feeds import Feed, TransferFeed
from cutline.engine.network.names import net_name
from cutline.engine.network.nets import BranchRun
from cutline.engine.network.traversal import breadth_first
from cutline.engine.text.formatting import natural_sort_key


class Shortage(NamedTuple):
    """What some feeds give a net, against what it needs: in kVA, or as a count of units."""

    given: float
    needed: float
    is_count: bool = False


def shortage_at(logic: SupplyLogic, net: int, routes: Mapping[Feed, Route]) -> Shortage | None:
    """Return how these live routes fall short of a net's rules, or None if they meet them all.

    The net must have enough units in parallel, and enough capacity.
    """
    for units in logic.system.k_out_of_n.get(net, ()):
        weights = dict(zip(units.feeds, units.weights, strict=True))
        if routes.keys() <= weights.keys():  # Any other feed meets this rule alone.
            given = sum(weights[feed] for feed in routes)
            if given < units.needed:
                scale = 1 if units.is_stated else VA_IN_A_KVA
                return Shortage(given / scale, units.needed / scale, units.is_stated)
    if rule := logic.capacity_rules.at_net.get(net):
        given = sum(va[_input_number(f, routes[f])] for f, va in rule.feeds if f in routes)
        if given < rule.needed:
            return Shortage(given / VA_IN_A_KVA, rule.needed / VA_IN_A_KVA)
    return None


def _input_number(feed: Feed, route: Route) -> int:
    return int(isinstance(feed, TransferFeed) and route.is_reserve)


class Shortfall(NamedTuple):
    """A net that is dead because its live feeds are too few or too small."""

    bus: Component | None
    """Its busbar, if it has one."""
    feeds: tuple[str, ...]
    """A name for each of those feeds."""
    shortage: Shortage


class ShortfallFinder:
    """Finds the supplies that are too small, at one time after the `failed` modes.

    With `for_shed`, it takes the view by which shed loads are judged.
    """

    def __init__(
        self, system: PowerSystem, failed: Collection[int], time: float, *, for_shed: bool = False
    ) -> None:
        self._system = system
        self._failed = frozenset(failed)
        self._time = time
        self._for_shed = for_shed
        self._logic = self._logic_of(system)

    def above(self, nets: Iterable[int]) -> list[Shortfall]:
        """List the shortfalls that keep power from those of these nets that are dead."""
        feeds = self._system.network.feeds

        def dead_starts(net: int) -> list[int]:
            starts = (start for feed in self._working_feeds(net) for start in feed.starts)
            return [start for start in starts if self._is_starved(start)]

        starved = [net for net in nets if net in feeds and self._is_starved(net)]
        found = (s for net in breadth_first(starved, dead_starts) for s in self._shortfalls_at(net))
        return list(dict.fromkeys(found))

    def _logic_of(self, system: PowerSystem) -> SupplyLogic:
        logic = after_failure(system, self._failed, self._time)
        return logic.for_shed_loads() if self._for_shed else logic

    @cached_property
    def _whatever_the_size(self) -> SupplyLogic:
        return self._logic_of(self._system.without_capacity_rules())

    def _is_starved(self, net: int) -> bool:
        """Whether a net is dead, and neither a short circuit nor its own busbar is the cause."""
        return (
            self._logic.net_lost(net) == TRUE
            and not self._system.zones(self._time).is_dead(net, self._failed)
            and all(map(self._works, self._system.network.nets[net].buses))
        )

    def _works(self, component: Component) -> bool:
        return self._failed.isdisjoint(self._system.stopping_modes.get((component.id, WHOLE), ()))

    def _working_feeds(self, net: int) -> list[Feed]:
        feeds = self._system.network.feeds.get(net, ())
        return [feed for feed in feeds if all(map(self._works, feed.own_components))]

    def _shortfalls_at(self, net: int) -> Iterator[Shortfall]:
        """Yield the shortfall of a net itself, and those inside the runs that lead to it."""
        routes = {}
        for feed in self._working_feeds(net):
            if live := live_routes(self._logic, feed):
                routes[feed] = self._largest(feed, live)
            elif isinstance(feed, BranchRun) and (inside := self._shortfall_inside(feed)):
                yield inside
        if routes and (shortage := shortage_at(self._logic, net, routes)):
            names = sorted({self._name(route) for route in routes.values()}, key=natural_sort_key)
            bus = next(iter(self._system.network.nets[net].buses), None)
            yield Shortfall(bus, tuple(names), shortage)

    def _largest(self, feed: Feed, routes: list[Route]) -> Route:
        rule = self._logic.capacity_rules.at_net.get(feed.end)
        if rule is None:
            return routes[0]
        capacities = dict(rule.feeds)[feed]
        return max(routes, key=lambda route: capacities[_input_number(feed, route)])

    def _shortfall_inside(self, run: BranchRun) -> Shortfall | None:
        """Return the shortfall at the first net inside a run that power reaches and overloads."""
        overloaded = self._logic.capacity_rules.overloaded_nets.get(run)
        if not overloaded or not (routes := live_routes(self._whatever_the_size, run)):
            return None
        start = routes[0].start
        if start is not None and self._logic.net_lost(start) != FALSE:
            return None
        first = next(net for net in run.inner_nets if net in overloaded)
        rules = self._logic.capacity_rules.rules
        rule = next(r for r in rules if r.net == first and r.feeds[0].feed is run)
        shortage = Shortage(rule.feeds[0].capacities[0] / VA_IN_A_KVA, rule.needed / VA_IN_A_KVA)
        return Shortfall(None, (self._name(routes[0]),), shortage)

    def _name(self, route: Route) -> str:
        """Name a route after its lowest rating; else after its supply, or where it starts."""
        rated = [c for c in route.components if c.rating_kva is not None]
        if rated:
            return min(rated, key=lambda c: rating_of(c) or 0).id
        units = [c for c in route.components if kind_of(c).is_unit or kind_of(c).is_source]
        if units or route.start is None:
            return (units or route.components)[0].id
        return net_name(self._system.network, route.start)
