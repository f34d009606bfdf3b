"""Bounds on the power that a net can be asked for, in any state of the network."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from cutline.engine.model.behaviour import DEFAULT_POWER_FACTOR
from cutline.engine.model.design import Component
from cutline.engine.network.feeds import Network
from cutline.engine.studies.review.flows import Node
from cutline.engine.studies.review.losses import Losses, Power, has_losses


class _Downstream(NamedTuple):
    """The total demand that a net can reach, and the components with losses on the way."""

    kva: float
    with_losses: tuple[Component, ...]


class DemandBounds:
    """Shows which ratings no state can exceed, so that the capacity review need not try them."""

    def __init__(self, network: Network, demands: Mapping[Node, Power], losses: Losses) -> None:
        self._network = network
        self._demands = demands
        self._losses = losses
        self.has_losses = any(map(has_losses, network.design.components))
        """Whether any component of the design has losses."""
        power_factors = (power.kw / power.kva for power in demands.values() if power.kva)
        self._worst_power_factor = min([DEFAULT_POWER_FACTOR, *power_factors])
        self._downstream = cache(self._find_downstream)

    def can_exceed(self, rating_kva: float, path: Iterable[Component], net: int) -> bool:
        """Whether a component on a path to a net could ever carry more than this rating.

        It cannot if the rating covers the whole demand downstream and all the losses, with each
        loss taken at a load of that rating: no component downstream can then carry more.
        """
        kva, with_losses = self._downstream(net)
        at_rating = Power(rating_kva, rating_kva * self._worst_power_factor)
        for component in (*filter(has_losses, path), *with_losses):
            kva += self._losses.loss_in(component, at_rating).kva
            if kva > rating_kva:
                break
        return kva > rating_kva

    def has_losses_downstream(self, net: int) -> bool:
        """Whether a net's busbars, or anything that it can feed, have losses."""
        return self.has_losses and bool(self._downstream(net).with_losses)

    def _find_downstream(self, net: int) -> _Downstream:
        network = self._network
        nets = network.downstream(net)
        loads = (load.id for below in nets for load in network.nets[below].loads)
        nodes: set[Node] = {*nets, *loads}
        kva = sum(self._demands[node].kva for node in nodes if node in self._demands)
        components: list[Component] = []
        for below in nets if self.has_losses else ():
            components += network.nets[below].buses
            for feed in network.outgoing_feeds.get(below, ()):
                components += feed.own_components
        return _Downstream(kva, tuple(filter(has_losses, components)))
