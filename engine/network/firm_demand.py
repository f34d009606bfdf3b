"""The firm demand of a net: the load that can get its power only through that net."""

from collections import defaultdict

from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.dominators import SUPPLY, Dominators
from cutline.engine.network.feeds import Network
from cutline.engine.network.traversal import reachable


class FirmDemands:
    """Finds the loads that no utility or generator can reach without passing a given net.

    For a net that no utility can reach, only the generators count. So one generator behind two
    transfer switches must carry the loads of both.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        loads = (c for c in network.design.components if kind_of(c).is_load and c.demand_kva)
        self._loads = dict(enumerate(loads, len(network.nets)))  # By graph node.
        cords = [(net, node) for node, load in self._loads.items() for net in network.nets_at(load)]
        links = network.permitted_links + cords
        utilities: list[tuple[int, int]] = []
        generators: list[tuple[int, int]] = []
        for index, net in enumerate(network.nets):
            kinds = [kind_of(source) for source in net.sources]
            utilities += ((SUPPLY, index) for kind in kinds if kind.is_grid)
            generators += ((SUPPLY, index) for kind in kinds if not (kind.is_grid or kind.is_store))
        self._from_all = Dominators(links + utilities + generators)
        self._from_generators = self._from_all
        self._reached_by_utility = _reached(links, utilities) - {SUPPLY}
        if utilities and len(self._reached_by_utility) < len(self._from_all.parent):
            self._from_generators = Dominators(links + generators)

    def kva_by_net(self, *, with_shed: bool) -> dict[int, float]:
        """Return the firm demand of each net that has one, in kVA.

        A busbar's own `demand_kva` replaces that of the loads. A busbar that states how many units
        it `needs` has none.
        """
        network = self._network
        diversity = network.design.settings.diversity
        counted = {
            node: load.demand_kva or 0
            for node, load in self._loads.items()
            if with_shed or not load.shed
        }
        trees = {self._from_all, self._from_generators}
        totals = {tree: tree.totals_below(counted) for tree in trees}
        demands = {}
        for index, net in enumerate(network.nets):
            stated = [bus.demand_kva for bus in net.buses if bus.demand_kva is not None]
            of_loads = diversity * totals[self._tree_of(index)].get(index, 0)
            demand = max(stated, default=of_loads)
            if demand and not any(bus.needs for bus in net.buses):
                demands[index] = demand
        return demands

    def loads_of(self, net: int) -> list[Component]:
        """List the loads with a demand that rest on a net, the shed ones among them."""
        tree = self._tree_of(net)
        reached = ((node, load) for node, load in self._loads.items() if node in tree.parent)
        return [load for node, load in reached if tree.cuts_off(net, node)]

    def lies_towards(self, joint: int, neighbour: int) -> bool:
        """Whether the firm demand of a net inside a branch lies on the side of this neighbour."""
        return self._tree_of(joint).parent.get(neighbour) == joint

    def _tree_of(self, net: int) -> Dominators:
        return self._from_all if net in self._reached_by_utility else self._from_generators


def _reached(links: list[tuple[int, int]], supplies: list[tuple[int, int]]) -> set[int]:
    onward = defaultdict(list)
    for start, end in links + supplies:
        onward[start].append(end)
    return reachable([SUPPLY], onward.__getitem__)
