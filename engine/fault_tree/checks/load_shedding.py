"""Chooses the loads to shed, so that standby generators which are too small can carry the rest."""

from collections.abc import Iterable, Sequence, Set
from typing import NamedTuple

from cutline.engine.model.design import Component
from cutline.engine.network.feed_capacity import VA_IN_A_KVA
from cutline.engine.text.formatting import natural_sort_key

_ROUNDING_KVA = 0.4 / VA_IN_A_KVA  # Demands are compared in whole volt-amperes.


class StandbyLimit(NamedTuple):
    """The most that some `loads` may draw, before diversity, if some `generators` are to count."""

    generators: frozenset[Component]
    loads: frozenset[Component]
    most_kva: float

    def excess_kva(self, shed: Set[Component]) -> float:
        """Return by how much the other loads exceed the limit. It is met at 0 or less."""
        return demand_kva(self.loads - shed) - self.most_kva - _ROUNDING_KVA

    def overlaps(self, other: "StandbyLimit") -> bool:
        """Whether both limits lie on the way from the same generator to the same load."""
        return bool(self.generators & other.generators and self.loads & other.loads)


def demand_kva(loads: Iterable[Component]) -> float:
    """Add up the demands of some loads."""
    return sum(load.demand_kva or 0 for load in loads)


def choose_loads_to_shed(
    limits: Sequence[StandbyLimit], candidates: Set[Component]
) -> set[Component]:
    """Choose few of the `candidates` that meet all the limits; none if that cannot be done.

    The largest go first, which takes the fewest. The last of them then gives way to the smallest
    load that does as well.
    """
    largest_first = sorted(candidates, key=lambda c: (-(c.demand_kva or 0), natural_sort_key(c.id)))
    shed: set[Component] = set()
    for limit in sorted(limits, key=lambda limit: len(limit.loads)):
        excess = limit.excess_kva(shed)
        for load in largest_first:
            if excess > 0 and load in limit.loads and load not in shed:
                shed.add(load)
                excess -= load.demand_kva or 0
        if excess > 0:
            return set()
    if not shed:
        return shed
    shed.remove(next(load for load in reversed(largest_first) if load in shed))
    unmet = [(limit, excess) for limit in limits if (excess := limit.excess_kva(shed)) > 0]
    enough = [
        load
        for load in largest_first
        if load not in shed
        and all(load in limit.loads and (load.demand_kva or 0) >= kva for limit, kva in unmet)
    ]
    return shed | {min(enough, key=lambda load: load.demand_kva or 0)} if unmet else shed
