"""What is known about a design before any stage is looked at: network, modes and fault zones."""

from collections import defaultdict
from collections.abc import Iterable, Set
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple, assert_never

from cutline.engine.fault_tree.failure_modes import Effect, FailureMode, failure_modes
from cutline.engine.fault_tree.gates import TooLargeError
from cutline.engine.model import behaviour
from cutline.engine.model.behaviour import switches_on_call
from cutline.engine.model.design import Design
from cutline.engine.network.feeds import build_network
from cutline.engine.network.k_out_of_n import find_k_out_of_n
from cutline.engine.network.nets import partition
from cutline.engine.network.rings import Rings
from cutline.engine.text.translation import tr

_MAX_UNITS = 100_000

ModeTable = dict[tuple[str, int], list[int]]
"""Failure modes by (tag, unit). A common cause is listed under `WHOLE`: it takes a whole bank."""


@dataclass(frozen=True)
class FaultZones:
    """The fault zones of one stage: the sets of nets that a short circuit makes dead together."""

    of_net: dict[int, int]
    """The zone of each net."""
    faults: dict[int, frozenset[int]]
    """By zone, the failure modes that make it dead."""

    def faults_at(self, net: int) -> frozenset[int]:
        """Return the failure modes that make a net dead."""
        return self.faults.get(self.of_net[net], frozenset())

    def is_boundary(self, nets: Iterable[int], failed: Set[int]) -> bool:
        """Whether the `failed` modes make just one of a switch's `nets` dead."""
        dead = [net for net in nets if not failed.isdisjoint(self.faults_at(net))]
        return len(dead) == 1


class _FaultPath(NamedTuple):
    """A series component that lets a fault zone spread between its two nets, until some time."""

    until: float
    nets: list[int]


class _ShortCircuit(NamedTuple):
    """A failure mode that makes the nets at its component dead, until that is isolated."""

    mode: int
    until: float
    nets: list[int]


class PowerSystem:
    """A design's network, with its failure modes and the stages that follow a failure.

    A failure mode is known by its index in `modes`. Times are in seconds since the failure.
    """

    modes: list[FailureMode]
    stopping_modes: ModeTable
    """The modes that make a component stop working."""
    demand_modes: ModeTable
    """The modes that keep a component from acting when it is called."""
    zone_times: list[float]
    """The times at which the fault zones change, from 0 on."""
    times: list[float]
    """The times at which the stages start, from 0 on."""

    def __init__(self, design: Design) -> None:
        _check_size(design)
        self.design = design
        self.network = build_network(design)
        self.k_out_of_n = find_k_out_of_n(self.network)
        self.rings = Rings(self.network)
        self._fault_paths = [
            _FaultPath(until, self.network.nets_at(c))
            for c in design.components
            if (until := behaviour.passes_fault_until(c, design.settings))
        ]
        self._set_modes(failure_modes(design))

    def with_modes(self, modes: list[FailureMode]) -> "PowerSystem":
        """Return the same network with other failure modes, such as those of a What if."""
        other = copy(self)
        other._set_modes(modes)
        return other

    def zones(self, time: float) -> FaultZones:
        """Return the fault zones as they are at that time."""
        since = max(change for change in self.zone_times if change <= time)
        if since not in self._zones_since:
            self._zones_since[since] = self._find_zones(time)
        return self._zones_since[since]

    def _table_for(self, effect: Effect) -> dict[tuple[str, int], list[int]]:
        """Return the table by which the rules of supply find the modes with this effect."""
        match effect:
            case Effect.FAULT | Effect.OPEN:
                return self.stopping_modes
            case Effect.DEMAND:
                return self.demand_modes
            case _:
                assert_never(effect)

    def _set_modes(self, modes: list[FailureMode]) -> None:
        """Take these failure modes, and work out again all that depends on them."""
        self.modes = modes
        self.stopping_modes = defaultdict(list)
        self.demand_modes = defaultdict(list)
        self._short_circuits: list[_ShortCircuit] = []
        for index, mode in enumerate(modes):
            table = self._table_for(mode.effect)
            for tag in self.design.members_of(mode.owner):
                table[tag, mode.unit].append(index)
            if mode.effect.has_fault_zone:
                component = self.design.by_id[mode.owner]
                until = behaviour.isolated_at(component)
                nets = self.network.nets_at(component)
                self._short_circuits.append(_ShortCircuit(index, until, nets))
        changes = {0.0}
        changes.update(path.until for path in self._fault_paths)
        changes.update(fault.until for fault in self._short_circuits)
        self.zone_times = sorted(changes - {behaviour.NEVER})
        self._zones_since: dict[float, FaultZones] = {}
        self.times = self._stage_starts()

    def _stage_starts(self) -> list[float]:
        settings = self.design.settings
        times = set(self.zone_times)
        for component in self.design.components:
            times.update(behaviour.supply_period(component, settings) or ())
            if switches_on_call(component):
                times.add(behaviour.operates_at(component, settings))
        return sorted(times - {behaviour.NEVER})

    def _find_zones(self, time: float) -> FaultZones:
        joins = ((nets[0], nets[1]) for until, nets in self._fault_paths if time < until)
        zone_of = partition(range(len(self.network.nets)), joins)
        faults = defaultdict(list)
        for mode, until, nets in self._short_circuits:
            if time < until:
                for net in nets:
                    faults[zone_of[net]].append(mode)
        return FaultZones(zone_of, {zone: frozenset(modes) for zone, modes in faults.items()})


def _check_size(design: Design) -> None:
    """Raise `TooLargeError` if the banks have too many units to give each its failure modes."""
    units = sum(c.units or 1 for c in design.components)
    if units > _MAX_UNITS:
        raise TooLargeError(
            tr(
                "With its banks, the design has {units:,} units. The limit is {max_units:,}.",
                units=units,
                max_units=_MAX_UNITS,
            )
        )
