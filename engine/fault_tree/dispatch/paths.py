"""The routes that power really takes along one feed: through a transfer switch or a UPS.

A function that returns a node serves any `SupplyLogic`. The others need one whose nodes are all
TRUE or FALSE, such as `after_failure` gives.
"""

from dataclasses import replace
from typing import NamedTuple

from cutline.engine.fault_tree.dispatch.roles import is_reserve
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.shortage_gates import capacity_gate
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.capacity_rules import RatedFeed
from cutline.engine.network.feeds import Feed, TransferFeed
from cutline.engine.network.nets import BranchRun


def on_second_input(logic: SupplyLogic, transfer: TransferFeed) -> int:
    """Return the node that says that a transfer switch looks to its input `b`.

    It stays on `a` for as long as that is live, even from a battery, unless `a` is too small and
    `b` is larger.
    """
    first_lost = logic.net_lost(transfer.a)
    rule = logic.capacity_rules.at_net.get(transfer.end)
    if rule is None:
        return first_lost
    first, second = dict(rule.feeds)[transfer]
    if first >= min(second, rule.needed):
        return first_lost
    on_first = (RatedFeed(feed, tuple(min(va[0], v) for v in va)) for feed, va in rule.feeds)
    too_small = capacity_gate(
        logic.graph,
        replace(rule, feeds=tuple(on_first)),
        {feed: logic.feed_lost(feed) for feed, _ in rule.feeds},
        {feed: logic.inputs_lost(feed) for feed, _ in rule.feeds},
        transfer.switch.id,
    )
    return logic.graph.any([first_lost, too_small])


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


def live_routes(logic: SupplyLogic, feed: Feed) -> list[Route]:
    """List the routes by which a feed can deliver now. Only a transfer switch can have two."""
    inputs_lost = logic.inputs_lost(feed)
    if FALSE not in inputs_lost:
        return []
    if isinstance(feed, TransferFeed):
        routes = (
            Route(feed.a, feed.components, is_reserve=False),
            Route(feed.b, feed.components, is_reserve=True),
        )
        return [route for route, lost in zip(routes, inputs_lost, strict=True) if lost == FALSE]
    return [r for r in routes_of(logic, feed) if FALSE not in r.if_true and TRUE not in r.if_false]
