"""Fault zones: the nets that a short circuit makes dead, as time passes after it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.model import behaviour
from cutline.engine.network.dominators import SUPPLY, Dominators
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import partition


class Spread(NamedTuple):
    """A way into a zone: if the mode `stuck` is in force, any of these `faults` makes it dead."""

    stuck: int
    faults: frozenset[int]


@dataclass(frozen=True)
class FaultZones:
    """The fault zones of one stage: the sets of nets that a short circuit makes dead together."""

    of_net: dict[int, int]
    """The zone of each net."""
    faults: dict[int, frozenset[int]]
    """By zone, the failure modes that make it dead."""
    spreads: dict[int, list[Spread]] = field(default_factory=dict)
    """By zone, the short circuits next door that reach it if a breaker or fuse fails to trip.

    Those that would leave the whole zone without supply anyway are not listed.
    """

    def faults_at(self, net: int) -> frozenset[int]:
        """Return the failure modes that alone make a net dead."""
        return self.faults.get(self.of_net[net], frozenset())

    def is_dead(self, net: int, failed: Set[int]) -> bool:
        """Whether the `failed` modes put a net in a fault zone."""
        spreads = self.spreads.get(self.of_net[net], ())
        return not failed.isdisjoint(self.faults_at(net)) or any(
            stuck in failed and not failed.isdisjoint(faults) for stuck, faults in spreads
        )

    def is_boundary(self, nets: Iterable[int], failed: Set[int]) -> bool:
        """Whether the `failed` modes make just one of a switch's `nets` dead."""
        dead = [net for net in nets if self.is_dead(net, failed)]
        return len(dead) == 1


class _FaultPath(NamedTuple):
    """A series component that lets a fault zone spread between its two nets, until some time."""

    until: float
    nets: list[int]


class _TimedMode(NamedTuple):
    """A short circuit or a failure to trip, which acts on the nets at its component for a time."""

    mode: int
    until: float
    nets: list[int]


class FaultPaths:
    """The ways by which a short circuit can spread in a network, whatever the failure modes."""

    def __init__(self, network: Network) -> None:
        design = network.design
        self.network = network
        self.paths = [
            _FaultPath(until, network.nets_at(c))
            for c in design.components
            if (until := behaviour.passes_fault_until(c, design.settings))
        ]

    @cached_property
    def dominators(self) -> Dominators:
        """What power must pass to reach each net, from any source or stored energy."""
        network = self.network
        design = network.design
        supplies = (c for c in design.components if behaviour.supply_period(c, design.settings))
        outputs = [(SUPPLY, network.nets_at(supply)[-1]) for supply in supplies]
        return Dominators(outputs + network.permitted_links)


class ZoneHistory:
    """The fault zones at any time after a failure, for one list of failure modes.

    `stuck_modes` are the indices of the failures to trip.
    """

    def __init__(
        self, paths: FaultPaths, modes: Sequence[FailureMode], stuck_modes: Iterable[int]
    ) -> None:
        self._paths = paths
        network = paths.network
        design = network.design
        self._short_circuits = []
        for index, mode in enumerate(modes):
            if mode.effect.has_fault_zone:
                component = design.by_id[mode.owner]
                until = behaviour.isolated_at(component)
                self._short_circuits.append(_TimedMode(index, until, network.nets_at(component)))
        restored_s = behaviour.round_time(design.settings.switching_s)
        self._stuck_devices = [
            _TimedMode(index, restored_s, network.nets_at(design.by_id[modes[index].owner]))
            for index in stuck_modes
        ]
        changes = {0.0}
        changes.update(path.until for path in paths.paths)
        changes.update(mode.until for mode in self._short_circuits + self._stuck_devices)
        self.times = sorted(changes - {behaviour.NEVER})
        """The times at which the fault zones change, from 0 on."""
        self._zones_since: dict[float, FaultZones] = {}

    def at(self, time: float) -> FaultZones:
        """Return the fault zones as they are at that time."""
        since = max(change for change in self.times if change <= time)
        if since not in self._zones_since:
            self._zones_since[since] = self._find_zones(since)
        return self._zones_since[since]

    def _find_zones(self, time: float) -> FaultZones:
        joins = ((nets[0], nets[1]) for until, nets in self._paths.paths if time < until)
        zone_of = partition(range(len(self._paths.network.nets)), joins)
        faults = defaultdict(list)
        for mode, until, nets in self._short_circuits:
            if time < until:
                for net in nets:
                    faults[zone_of[net]].append(mode)
        zones = FaultZones(zone_of, {zone: frozenset(modes) for zone, modes in faults.items()})
        if stuck_devices := [device for device in self._stuck_devices if time < device.until]:
            self._add_spreads(zones, stuck_devices)
        return zones

    def _add_spreads(self, zones: FaultZones, stuck_devices: list[_TimedMode]) -> None:
        """Let the short circuits on each side of a stuck device reach the zone on the other."""
        nets_in = defaultdict(list)
        for net, zone in zones.of_net.items():
            nets_in[zone].append(net)
        cuts_off = self._paths.dominators.cuts_off
        for mode, _, sides in stuck_devices:
            for near, far in (sides, sides[::-1]):
                zone = zones.of_net[near]
                if all(cuts_off(far, net) for net in nets_in[zone]):
                    continue
                if faults := zones.faults_at(far) - zones.faults_at(near):
                    zones.spreads.setdefault(zone, []).append(Spread(mode, faults))
