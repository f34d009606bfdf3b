"""The rules of supply with no shared clock: whatever waits or runs out is a leaf of its own."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import copy
from typing import assert_never

from cutline.engine.fault_tree.dispatch.roles import add_holds, can_run_out, waits_for_call
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import (
    FailureMode,
    inherent_failure_modes,
    unit_numbers,
)
from cutline.engine.fault_tree.fault_zones import FaultZones, Spread
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Settings
from cutline.engine.network.feeds import Network
from cutline.engine.network.traversal import reachable


class SimulationLogic:
    """The leaves of a simulation, and the rules of supply built on them.

    The leaves are numbered from 0: first the failure `modes`, then those of `waiting` and
    `depleted`, then the same two for the shed loads, and last those of `uncleared`.
    """

    def __init__(self, system: PowerSystem) -> None:
        design = system.design
        inherent = inherent_failure_modes(design)
        self.modes = [mode for mode in inherent if not _is_failure_to_trip(mode)]
        stuck = list(filter(_is_failure_to_trip, inherent))
        reach = _FaultReach(system.with_modes(self.modes + stuck))
        self.running_failures: dict[int, Component] = {}
        """The generator of each mode that occurs only while it runs."""
        for component in design.components:
            if component.running_failure_rate:
                self._add_running_failures(component, behaviour.repair_time_of(component, design))
        self.failures_to_trip: dict[int, int] = {}
        """The short circuit of each mode in which one device fails to clear that one."""
        trip_modes = self._add_failures_to_trip(reach)

        leaves = list(self.modes)
        holds = _add_holds(leaves, design.components, design.settings)
        self.waiting = holds[0]
        """By tag: a generator has not started, or a device has not closed or transferred."""
        self.depleted = holds[1]
        """By tag: a battery or fuel tank is empty."""
        self._shed_holds = _add_holds(leaves, _serving_shed_loads(system.network), design.settings)
        self._other_holds = _leaves_of(self._shed_holds)
        self._is_for_shed_loads = False
        self.system = system.with_modes(leaves)
        self.uncleared: dict[tuple[int, float], int] = {}
        """By (mode, seconds): that short circuit has not yet lasted so long."""
        self._zones = self._shrinking_zones(reach, trip_modes)
        self._fault_of = {leaf: fault for (fault, _), leaf in self.uncleared.items()}
        self.graph = GateGraph(len(leaves) + len(self.uncleared))

    def for_shed_loads(self, always_on: Collection[str]) -> "SimulationLogic":
        """Return the logic of the shed loads, for which no standby generator ever runs.

        It has the same failures, but holds of its own: a battery goes on draining for a shed load,
        though a generator has taken over for the other loads. What is `always_on` for the whole
        site waits for no call.
        """
        other = copy(self)
        waiting, other.depleted = self._shed_holds
        other.waiting = {tag: hold for tag, hold in waiting.items() if tag not in always_on}
        all_holds = _leaves_of((self.waiting, self.depleted, *self._shed_holds))
        other._other_holds = all_holds - _leaves_of((other.waiting, other.depleted))
        other._is_for_shed_loads = True
        return other

    def view(self, on: Collection[int] = (), off: Collection[int] = ()) -> SupplyLogic:
        """Return the logic in `graph`, with some leaves fixed `on` and others `off`.

        A leaf that is in both is on.
        """

        def node_of(leaf: int) -> int:
            if leaf in self._fault_of:
                return self.graph.all((FIRST_LEAF + leaf, FIRST_LEAF + self._fault_of[leaf]))
            if leaf in on:
                return TRUE
            if leaf in off or leaf in self._other_holds:
                return FALSE
            return FIRST_LEAF + leaf

        logic = SupplyLogic(self.system, behaviour.NEVER, self.graph, node_of, self._zones)
        return logic.for_shed_loads() if self._is_for_shed_loads else logic

    def at_rest(self, on: Collection[int]) -> SupplyLogic:
        """Return the logic with only these leaves on. Its nodes are all TRUE or FALSE."""
        logic = after_failure(self.system, on, behaviour.NEVER, self._zones)
        return logic.for_shed_loads() if self._is_for_shed_loads else logic

    def _add_running_failures(self, generator: Component, repair_h: float) -> None:
        """Add a mode for each unit. It has no rate: a timer of running hours sets it off."""
        for unit in unit_numbers(generator.units):
            self.running_failures[len(self.modes)] = generator
            self.modes.append(
                FailureMode(generator.id, unit, Effect.OPEN, rate=0, repair_h=repair_h, q=0, w=0)
            )

    def _add_failures_to_trip(self, reach: "_FaultReach") -> dict[tuple[int, int], int]:
        """Add a mode for each device and each short circuit that it should hold back.

        Return their indices by the pairs of `reach`.
        """
        indices = {}
        for stuck, fault in sorted({pair for ages in reach.through.values() for pair in ages}):
            indices[stuck, fault] = len(self.modes)
            self.failures_to_trip[len(self.modes)] = fault
            self.modes.append(reach.modes[stuck]._replace(repair_h=self.modes[fault].repair_h))
        return indices

    def _shrinking_zones(
        self, reach: "_FaultReach", trip_modes: dict[tuple[int, int], int]
    ) -> FaultZones:
        """Give each net a zone of its own, with the leaves that make it dead."""
        nets = range(len(self.system.network.nets))
        leaves = {}
        for net in nets:
            ages = sorted(reach.alone[net].items())
            leaves[net] = frozenset(self._uncleared_leaf(fault, age) for fault, age in ages)
        spreads = {
            net: [
                Spread(trip_modes[stuck, fault], frozenset([self._uncleared_leaf(fault, age)]))
                for (stuck, fault), age in sorted(ages.items())
            ]
            for net, ages in reach.through.items()
        }
        return FaultZones({net: net for net in nets}, leaves, spreads)

    def _uncleared_leaf(self, fault: int, age: float) -> int:
        """Return the leaf for a short circuit that is younger than `age`; add it if it is new."""
        if age == behaviour.NEVER:
            return fault
        return self.uncleared.setdefault((fault, age), len(self.system.modes) + len(self.uncleared))


class _FaultReach:
    """Until what age each short circuit makes each net dead. A fault zone only shrinks."""

    def __init__(self, system: PowerSystem) -> None:
        self.modes = system.modes
        self.alone: dict[int, dict[int, float]] = defaultdict(dict)
        """By net, the age for each short circuit."""
        self.through: dict[int, dict[tuple[int, int], float]] = defaultdict(dict)
        """By net, the age for each pair of a failure to trip and a short circuit."""
        times = system.zone_times
        for start, end in zip(times, (*times[1:], behaviour.NEVER), strict=True):
            zones = system.zones(start)
            for net, zone in zones.of_net.items():
                self.alone[net].update(dict.fromkeys(zones.faults_at(net), end))
                for stuck, faults in zones.spreads.get(zone, ()):
                    self.through[net].update(((stuck, fault), end) for fault in faults)


def _is_failure_to_trip(mode: FailureMode) -> bool:
    match mode.effect:
        case Effect.STUCK:
            return True
        case Effect.FAULT | Effect.OPEN | Effect.DEMAND | Effect.MAINTENANCE:
            return False
        case _:
            assert_never(mode.effect)


def _add_holds(
    leaves: list[FailureMode], components: Sequence[Component], settings: Settings
) -> tuple[dict[str, int], dict[str, int]]:
    """Append the holds of those that wait for a call, and then of those that can run out."""
    waiting = add_holds(leaves, filter(waits_for_call, components))
    return waiting, add_holds(leaves, (c for c in components if can_run_out(c, settings)))


def _leaves_of(holds: Sequence[dict[str, int]]) -> set[int]:
    return {leaf for by_tag in holds for leaf in by_tag.values()}


def _serving_shed_loads(network: Network) -> list[Component]:
    """List what lies on a path to a shed load, without the standby generators."""

    def nets_before(net: int) -> Iterator[int]:
        return (start for feed in network.feeds.get(net, ()) for start in feed.starts)

    components = network.design.components
    cords = [net for load in components if load.shed for net in network.nets_at(load)]
    feeds = (feed for net in reachable(cords, nets_before) for feed in network.feeds.get(net, ()))
    tags = {component.id for feed in feeds for component in feed.components}
    return [c for c in components if c.id in tags and not behaviour.is_standby_source(c)]
