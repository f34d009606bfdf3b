"""The paths that power really takes: through transfer switches and UPSs, and back to the sources.

A function that returns a node serves any `SupplyLogic`. The others need one whose nodes are all
TRUE or FALSE, such as `after_failure` gives.
"""

import heapq
from collections.abc import Callable, Iterable
from enum import Enum, auto
from functools import cached_property
from itertools import count
from typing import NamedTuple, assert_never

from cutline.engine.fault_tree.dispatch.roles import PathCost, is_reserve
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, TransferFeed
from cutline.engine.network.k_out_of_n import has_unit
from cutline.engine.network.nets import BranchRun
from cutline.engine.network.traversal import reachable


def on_second_input(logic: SupplyLogic, transfer: TransferFeed) -> int:
    """Return the node that says that a transfer switch looks to its input `b`.

    It stays on `a` for as long as that is live, even from a battery.
    """
    return logic.net_lost(transfer.a)


def has_transferred(logic: SupplyLogic, transfer: TransferFeed) -> bool:
    """Whether a transfer switch has left its input `a`."""
    return on_second_input(logic, transfer) == TRUE


def input_in_use(logic: SupplyLogic, feed: Feed) -> tuple[int, ...]:
    """Return the one net that a feed takes its power from, or none if it has only its own."""
    if not isinstance(feed, TransferFeed):
        return feed.starts
    return (feed.b,) if has_transferred(logic, feed) else (feed.a,)


def ups_inputs_lost(logic: SupplyLogic, run: BranchRun, *, obey_direction: bool) -> dict[int, int]:
    """Return the node that says that each UPS on a run has no input, by its index in the steps.

    The UPS then runs on its stored energy. With `obey_direction`, a UPS on a step that is not
    permitted never has an input; without, it has one whenever the net before it is live.
    """
    positions = [index for index, step in enumerate(run.steps) if kind_of(step.component).is_ups]
    if not positions:
        return {}
    lost = [node for _, node in logic.nets_along(run)]
    if obey_direction:
        lost = [
            node if step.permitted else TRUE for node, step in zip(lost, run.steps, strict=True)
        ]
    return {index: lost[index] for index in positions}


class Route(NamedTuple):
    """One way in which a feed can be in use: from the net `start`, through `components`.

    It is in use while the feed delivers, all of `if_true` are true and all of `if_false` are false.
    """

    start: int | None
    """None if the first of its components is itself the supply."""
    components: tuple[Component, ...]
    is_reserve: bool
    """Whether it takes load only where no other route reaches."""
    if_true: tuple[int, ...] = ()
    if_false: tuple[int, ...] = ()


def routes_of(logic: SupplyLogic, feed: Feed) -> list[Route]:
    """List the ways in which a feed can be in use. Only one of them is, at any time.

    A transfer switch has one for each input. A run has one from its start, and one from each UPS on
    it, for when that is the last to have no input.
    """
    components = feed.own_components
    if isinstance(feed, TransferFeed):
        transferred = (on_second_input(logic, feed),)
        return [
            Route(feed.a, components, is_reserve=False, if_false=transferred),
            Route(feed.b, components, is_reserve=True, if_true=transferred),
        ]
    reserve = is_reserve(feed)
    inputs_lost = ups_inputs_lost(logic, feed, obey_direction=True)
    nodes = tuple(inputs_lost.values())
    routes = [Route(None if feed.source else feed.start, components, reserve, if_false=nodes)]
    for number, step_index in enumerate(inputs_lost):
        from_ups = tuple(step.component for step in feed.steps[step_index:])
        routes.append(Route(None, from_ups, reserve, (nodes[number],), nodes[number + 1 :]))
    return routes


class Trace(Enum):
    """Which of the live feeds and inputs count as carrying a net."""

    EVERY_PATH = auto()
    """All of them. A timeline names everything that would restore the supply at that moment."""
    PREFERRED_PATH = auto()
    """Only what must operate. What if shows one tie closed, where either of two would do."""


class SupplyPaths:
    """The feeds that carry each live net, in one state of the network."""

    def __init__(self, logic: SupplyLogic, trace: Trace) -> None:
        self._logic = logic
        self._network = logic.system.network
        self._trace = trace

    def feeds_into(self, net: int) -> list[Feed]:
        """List the feeds that carry a live net."""
        match self._trace:
            case Trace.EVERY_PATH:
                return self._delivering(self._network.feeds.get(net, ()))
            case Trace.PREFERRED_PATH:
                cheapest = self._cheapest_feeds.get(net)
                return self._with_parallel_units(cheapest) if cheapest else []
            case _:
                assert_never(self._trace)

    def inputs_of(self, feed: Feed) -> tuple[int, ...]:
        """Return the nets to which the trace goes on from a feed."""
        match self._trace:
            case Trace.EVERY_PATH:
                return feed.starts
            case Trace.PREFERRED_PATH:
                return input_in_use(self._logic, feed)
            case _:
                assert_never(self._trace)

    def _delivering(self, feeds: Iterable[Feed]) -> list[Feed]:
        return [feed for feed in feeds if self._logic.feed_lost(feed) == FALSE]

    def _with_parallel_units(self, feed: Feed) -> list[Feed]:
        """List a feed with the others that share its load: units in parallel all run."""
        rules = self._logic.system.k_out_of_n.get(feed.end, ())
        units = [unit for rule in rules for unit in rule.feeds]
        if not units:
            units = list(filter(has_unit, self._network.feeds[feed.end]))
        return self._delivering(units) if feed in units else [feed]

    @cached_property
    def _cheapest_feeds(self) -> dict[int, Feed]:
        """For each live net, the last feed of the path that costs least, by Dijkstra's method."""
        logic = self._logic
        queue: list[tuple[PathCost, int, Feed]] = []
        turn = count()  # Of paths that cost the same, the first to be offered wins.

        def offer(feed: Feed, cost_before: PathCost) -> None:
            if logic.feed_lost(feed) == FALSE and logic.net_lost(feed.end) == FALSE:
                cost = cost_before.extended(feed, self._network.design.settings)
                heapq.heappush(queue, (cost, next(turn), feed))

        for feed in filter(self._can_start_a_path, self._network.all_feeds()):
            offer(feed, PathCost())
        cheapest: dict[int, Feed] = {}
        while queue:
            cost, _, feed = heapq.heappop(queue)
            if feed.end in cheapest:
                continue
            cheapest[feed.end] = feed
            for onward in self._network.outgoing_feeds.get(feed.end, ()):
                if feed.end in input_in_use(logic, onward):
                    offer(onward, cost)
        return cheapest

    def _can_start_a_path(self, feed: Feed) -> bool:
        """Whether what a feed delivers is its own: from its source, or from a UPS on it."""
        if isinstance(feed, TransferFeed):
            return False
        return feed.source is not None or self._logic.net_lost(feed.start) == TRUE


def trace_to_sources(
    nets: Iterable[int], paths_at: Callable[[int], SupplyPaths | None]
) -> dict[int, list[Feed]]:
    """Follow the supply of these nets upstream. Return each net on the way, with its feeds in use.

    `paths_at` gives the state in which to follow a net, or None to stop short of that net.
    """
    feeds_in_use: dict[int, list[Feed]] = {}

    def upstream_nets(net: int) -> list[int]:
        paths = paths_at(net)
        if paths is None:
            return []
        feeds_in_use[net] = paths.feeds_into(net)
        return [start for feed in feeds_in_use[net] for start in paths.inputs_of(feed)]

    reachable(nets, upstream_nets)
    return feeds_in_use


def components_gained(
    points: Iterable[Component], supplied: SupplyLogic, unsupplied: SupplyLogic
) -> list[Component]:
    """List the components on every path that feeds the points in one state but not in the other.

    The trace stops at nets that are live in both.
    """
    network = supplied.system.network
    paths = SupplyPaths(supplied, Trace.EVERY_PATH)

    def paths_at(net: int) -> SupplyPaths | None:
        is_gained = supplied.net_lost(net) == FALSE and unsupplied.net_lost(net) != FALSE
        return paths if is_gained else None

    traced = trace_to_sources((net for point in points for net in network.nets_at(point)), paths_at)
    return [c for feeds in traced.values() for feed in feeds for c in feed.own_components]
