"""A supply that is too small is no supply: the nets whose feeds may not carry their firm demand."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feed_capacity import FeedCapacities, rating_va, volt_amperes
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.firm_demand import FirmDemands
from cutline.engine.network.nets import BranchRun
from cutline.engine.network.rings import Rings


class RatedInput(NamedTuple):
    """A branch, or one input of a transfer switch, with the net at its start and its capacity."""

    feed: Feed
    start: int
    capacity: int


class RatedFeed(NamedTuple):
    """A feed with its capacity in volt-amperes. A transfer switch has one for each input.

    A capacity that is not below the firm demand only says that the input is enough alone.
    """

    feed: Feed
    capacities: tuple[int, ...]

    @property
    def inputs(self) -> list[RatedInput]:
        """Its inputs, in the order of `capacities`."""
        feed = self.feed
        starts = (feed.start,) if isinstance(feed, BranchRun) else feed.starts
        return [RatedInput(feed, *pair) for pair in zip(starts, self.capacities, strict=True)]


@dataclass(frozen=True)
class CapacityRule:
    """The rule that a net is live only if its live feeds can carry `needed` volt-amperes.

    That is its `firm_demand`, unless even the normal supply is too small: then it is what the
    normal supply can carry. A transfer switch counts once, by its best live input.
    """

    net: int
    feeds: tuple[RatedFeed, ...]
    firm_demand: int
    needed: int
    is_inside_branch: bool = False
    """Whether the net is a source's terminal or a joint on its only feed, and not at its end."""
    normal_supply: tuple[RatedInput, ...] = ()
    """The inputs that are live with nothing failed, if they are too small."""

    @property
    def is_normal_supply_too_small(self) -> bool:
        """Whether the feeds that are live with nothing failed cannot carry the firm demand."""
        return self.needed < self.firm_demand

    @property
    def can_bind(self) -> bool:
        """Whether some feed can be live, and yet not be enough alone."""
        return any(0 < va < self.needed for feed in self.feeds for va in feed.capacities)


@dataclass(frozen=True)
class CapacityRules:
    """The rules of the nets that have a feed too small for their firm demand."""

    rules: tuple[CapacityRule, ...] = ()

    @cached_property
    def at_net(self) -> dict[int, CapacityRule]:
        """By the net at the end of some feeds, its rule if that can bind."""
        return {r.net: r for r in self.rules if r.can_bind and not r.is_inside_branch}

    @cached_property
    def overloaded_nets(self) -> dict[Feed, set[int]]:
        """By run, the nets inside it that it is too small ever to make live."""
        nets: dict[Feed, set[int]] = {}
        for rule in self.rules:
            if rule.is_inside_branch and rule.can_bind:
                nets.setdefault(rule.feeds[0].feed, set()).add(rule.net)
        return nets


def find_capacity_rules(network: Network, rings: Rings, *, with_shed: bool) -> list[CapacityRule]:
    """List a rule for each net with a feed that cannot carry its firm demand alone.

    Each needs its whole firm demand, whatever the normal supply can carry.
    """
    components = network.design.components
    rated = (c for c in components if c.rating_kva is not None)
    ratings = [rating_va(c) for c in rated if not kind_of(c).is_point]
    if not ratings or not any(c.demand_kva for c in components):
        return []
    smallest = min(ratings)
    firm = FirmDemands(network)
    demands_kva = firm.kva_by_net(with_shed=with_shed)
    demands = {net: va for net, kva in demands_kva.items() if (va := volt_amperes(kva)) > smallest}
    capacities = FeedCapacities(network, rings)
    rules = []
    for net in sorted(demands.keys() & network.feeds.keys(), key=lambda net: (-demands[net], net)):
        demand = demands[net]
        feeds = (RatedFeed(f, tuple(capacities.of_inputs(f, demand))) for f in network.feeds[net])
        rules.append(CapacityRule(net, tuple(feeds), demand, demand))
    for feed in network.all_feeds():
        if isinstance(feed, BranchRun):
            rules += _rules_inside(feed, demands, firm, capacities)
    return [rule for rule in rules if rule.can_bind]


def _rules_inside(
    run: BranchRun, demands: dict[int, int], firm: FirmDemands, capacities: FeedCapacities
) -> Iterator[CapacityRule]:
    """Yield the rules for the terminal of a run's source, and for the joints along it."""
    for position, (net, step) in enumerate(zip(run.inner_nets, run.steps, strict=True)):
        is_inside = position > 0 or run.source
        if is_inside and net in demands and firm.lies_towards(net, step.to_net):
            demand = demands[net]
            feed = RatedFeed(run, (capacities.along(run, demand)[position],))
            yield CapacityRule(net, (feed,), demand, demand, is_inside_branch=True)
