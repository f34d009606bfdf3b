"""Units in parallel: how many of a bus's generators or converters must be live to carry it."""

from dataclasses import dataclass

from cutline.engine.model.behaviour import rating_of
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.nets import Run
from cutline.engine.text.translation import tr

_VA_IN_A_KVA = 1000  # Whole volt-amperes add up exactly.


@dataclass(frozen=True)
class KOutOfN:
    """The live ones among `feeds` carry the net if their `weights` add up to `needed`."""

    feeds: tuple[Feed, ...]
    weights: tuple[int, ...]
    needed: int
    bus: Component | None

    @property
    def summary(self) -> str:
        """For the drawing: "2 of 3", or the kVA where the units differ or fall short."""
        undersized = self.needed > sum(self.weights) and not (self.bus and self.bus.needs)
        if undersized or len(set(self.weights)) > 1:
            needed, installed = self.needed / _VA_IN_A_KVA, sum(self.weights) / _VA_IN_A_KVA
            return tr("{needed:,.0f} of {installed:,.0f} kVA", needed=needed, installed=installed)
        return tr(
            "{value} of {count}",
            value=-(-self.needed // max(self.weights, default=1)),
            count=len(self.feeds),
        )


def find_k_out_of_n(network: Network) -> dict[int, list[KOutOfN]]:
    """By net, where one live feed may not be enough. Buses wired together each bring their own."""
    quorums = {}
    for index, net in enumerate(network.nets):
        if net.is_node and index in network.feeds:
            stating = [
                bus for bus in net.buses if bus.needs or bus.of or bus.demand_kva is not None
            ]
            rules = (_quorum(network, index, bus) for bus in stating or net.buses or (None,))
            if found := [quorum for quorum in rules if quorum]:
                quorums[index] = found
    return quorums


def _quorum(network: Network, net: int, bus: Component | None) -> KOutOfN | None:
    def is_unit(feed: Feed) -> bool:
        if not (bus and bus.of):
            return any(kind_of(component).is_unit for component in feed.components)
        behind = network.nets[feed.start].buses if isinstance(feed, Run) and feed.steps else ()
        return any(component.id in bus.of for component in (*feed.components, *behind))

    feeds = tuple(filter(is_unit, network.feeds[net]))
    if bus and bus.needs:
        return KOutOfN(feeds, (1,) * len(feeds), bus.needs, bus)
    ratings = [rating for rating in map(_rating, feeds) if rating is not None]
    demand = bus.demand_kva if bus else None
    if not feeds or len(ratings) < len(feeds) or (demand is None and len(feeds) == 1):
        return None
    if demand is None:
        demand = sum(load.demand_kva or 0 for load in network.loads_below(net))
    return KOutOfN(feeds, tuple(map(_volt_amperes, ratings)), _volt_amperes(demand), bus)


def _rating(feed: Feed) -> float | None:
    ratings = [rating_of(c) for c in feed.components if not kind_of(c).is_load]
    return min((rating for rating in ratings if rating is not None), default=None)


def _volt_amperes(kva: float) -> int:
    """At least 1, so that even no demand takes one live feed."""
    return max(1, round(kva * _VA_IN_A_KVA))
