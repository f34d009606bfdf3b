"""Finds, for the report, the places where a feed is too small to carry the firm demand alone."""

from collections.abc import Iterator
from typing import NamedTuple

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.shortage_gates import is_implied
from cutline.engine.model.behaviour import is_standby_source
from cutline.engine.network.capacity_rules import CapacityRule, CapacityRules
from cutline.engine.network.feed_capacity import VA_IN_A_KVA
from cutline.engine.network.feeds import Feed, Network, TransferFeed
from cutline.engine.network.names import net_name
from cutline.engine.text.translation import tr


class SmallFeeds(NamedTuple):
    """A place where the sizes of the feeds decide whether there is supply."""

    place: str
    firm_demand_kva: float
    needed_kva: float
    """The firm demand or, if that is less, what the normal supply can carry."""
    feeds: tuple[tuple[str, float | None], ...]
    """The name and capacity in kVA of each feed. None stands for one that is enough alone."""


def find_small_feeds(system: PowerSystem, *, with_shed: bool) -> tuple[SmallFeeds, ...]:
    """List the rules for supplies that are too small, as far as the fault trees use them.

    `with_shed` adds those by which shed loads are judged, where they differ.
    """
    network = system.network
    rules = list(_rules_in_use(system, system.capacity_rules))
    found = [_describe(network, rule, net_name(network, rule.net)) for rule in rules]
    if with_shed:
        reached = _nets_without_standby(network)
        for rule in _rules_in_use(system, system.shed_capacity_rules):
            if rule not in rules and _binds_without_standby(rule, reached):
                place = tr("{name}, for shed loads", name=net_name(network, rule.net))
                found.append(_describe(network, rule, place))
    return tuple(found)


def _rules_in_use(system: PowerSystem, rules: CapacityRules) -> Iterator[CapacityRule]:
    """Yield the rules that add to those for units in parallel. One is enough for each branch."""
    overloaded: set[Feed] = set()
    for rule in rules.rules:
        if not rule.can_bind:
            continue
        if not rule.is_inside_branch:
            if not is_implied(rule, system.k_out_of_n.get(rule.net, [])):
                yield rule
        elif rule.feeds[0].feed not in overloaded:
            overloaded.add(rule.feeds[0].feed)
            yield rule


def _nets_without_standby(network: Network) -> set[int]:
    """Return the nets that power can reach while every standby generator is stopped."""
    ends = {run.end for source, run in network.source_feeds() if not is_standby_source(source)}
    return {net for end in ends for net in network.downstream(end)}


def _binds_without_standby(rule: CapacityRule, reached: set[int]) -> bool:
    """Whether a feed that is too small can be live while every standby generator is stopped."""
    for feed, capacities in rule.feeds:
        if isinstance(feed, TransferFeed):
            usable = [start in reached for start in feed.starts]
        elif feed.source:
            usable = [not is_standby_source(feed.source)]
        else:
            usable = [feed.start in reached]
        if any(live and 0 < va < rule.needed for live, va in zip(usable, capacities, strict=True)):
            return True
    return False


def _describe(network: Network, rule: CapacityRule, place: str) -> SmallFeeds:
    feeds = (
        (name, va / VA_IN_A_KVA if va < rule.needed else None)
        for feed, capacities in rule.feeds
        for name, va in zip(_input_names(network, feed), capacities, strict=True)
    )
    return SmallFeeds(
        place, rule.firm_demand / VA_IN_A_KVA, rule.needed / VA_IN_A_KVA, tuple(feeds)
    )


def _input_names(network: Network, feed: Feed) -> list[str]:
    """Name a branch by where it starts and what is in it, and each input of a transfer switch."""
    if isinstance(feed, TransferFeed):
        tag = feed.switch.id
        return [tr("{tag}, first supply", tag=tag), tr("{tag}, second supply", tag=tag)]
    start = [feed.source.id] if feed.source else [b.id for b in network.nets[feed.start].buses[:1]]
    return [" → ".join((*start, *(step.component.id for step in feed.steps)))]
