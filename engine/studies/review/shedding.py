"""Chooses loads to shed, so that the standby generators, or fewer of them, can carry the rest."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.behaviour import is_standby_source
from cutline.engine.model.design import Component, Design
from cutline.engine.network.feed_capacity import VA_IN_A_KVA
from cutline.engine.studies.review.selection import runs_feeding
from cutline.engine.text.formatting import natural_sort_key

_MAX_LOADS = 12  # Each one is solved twice, to say what shedding costs it.
_STEPS_FOR_A_NET = 2
_ROUNDING_KVA = 1e-6


class _Shortage(NamedTuple):
    """A net whose demand some of its feeds could carry, if it were `excess_kva` smaller."""

    net: int
    excess_kva: float


def loads_to_shed(system: PowerSystem, point: str) -> Iterator[tuple[Component, ...]]:
    """Yield sets of loads whose shedding may improve a study point, each only once."""
    network = system.network
    runs = runs_feeding(network, point)
    standby_nets = {run.end for run in runs if run.source and is_standby_source(run.source)}
    on_standby = {net for start in standby_nets for net in network.downstream(start)}
    on_standby.update(run.start for run in runs if run.source and is_standby_source(run.source))
    protected = _protected_loads(system.design, point)
    proposed = set()
    for net, excess_kva in _shortages(system):
        if net not in on_standby:
            continue
        start = next((run.end for run in runs if run.source and run.start == net), net)
        below = (load for load in network.loads_below(start) if load.id not in protected)
        loads = _fewest_loads([c for c in below if c.demand_kva and not c.shed], excess_kva)
        if loads and loads not in proposed:
            proposed.add(loads)
            yield loads


def _protected_loads(design: Design, point: str) -> set[str]:
    """Return what is never shed: the point, critical loads, and all that shares a group with them.

    So the chillers that a service needs are not given up for its IT load.
    """
    essential = {*design.members_of(point), *(c.id for c in design.components if c.critical)}
    groups = (design.members_of(group.id) for group in design.groups)
    return essential.union(*(members for members in groups if not essential.isdisjoint(members)))


def _shortages(system: PowerSystem) -> Iterator[_Shortage]:
    """Yield the shortages of the nets whose supply depends on the ratings of their feeds."""
    diversity = system.design.settings.diversity
    for rule in system.capacity_rules.rules:
        too_small = ([va for va in feed.capacities if va < rule.needed] for feed in rule.feeds)
        for excess_kva in _excesses_kva(rule.needed, [max(va, default=0) for va in too_small]):
            yield _Shortage(rule.net, excess_kva / diversity)
    for net, unit_rules in system.k_out_of_n.items():
        for units in (rule for rule in unit_rules if not rule.is_stated):
            yield from (_Shortage(net, kva) for kva in _excesses_kva(units.needed, units.weights))


def _excesses_kva(demand_va: int, capacities_va: Sequence[int]) -> list[float]:
    """Return the least reductions of a demand that each let it do without one more feed."""
    totals = reversed([*accumulate(sorted(filter(None, capacities_va)))])
    excesses = [(demand_va - total) / VA_IN_A_KVA for total in totals if total < demand_va]
    return excesses[:_STEPS_FOR_A_NET]


def _fewest_loads(loads: Sequence[Component], kva: float) -> tuple[Component, ...]:
    """Choose few loads that add up to `kva`: the largest, and at last the smallest that is enough.

    The result is empty if there are not enough.
    """
    remaining = sorted(loads, key=lambda c: (c.demand_kva, natural_sort_key(c.id)))
    chosen: list[Component] = []
    while remaining and len(chosen) < _MAX_LOADS:
        if enough := [c for c in remaining if (c.demand_kva or 0) >= kva - _ROUNDING_KVA]:
            return tuple(sorted((*chosen, enough[0]), key=lambda c: natural_sort_key(c.id)))
        chosen.append(remaining.pop())
        kva -= chosen[-1].demand_kva or 0
    return ()
