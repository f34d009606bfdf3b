"""The rules of supply with no shared clock: whatever waits or runs out is a leaf of its own."""

from collections import defaultdict
from collections.abc import Collection

from cutline.engine.fault_tree.dispatch.roles import add_holds, can_run_out, waits_for_call
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import (
    FailureMode,
    inherent_failure_modes,
    unit_numbers,
)
from cutline.engine.fault_tree.fault_zones import FaultZones
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component


class SimulationLogic:
    """The leaves of a simulation, and the rules of supply built on them.

    The leaves are numbered from 0: first the failure `modes`, then those of `waiting`, `depleted`
    and `uncleared`.
    """

    def __init__(self, system: PowerSystem) -> None:
        design = system.design
        self.modes = inherent_failure_modes(design)
        self.running_failures: dict[int, Component] = {}
        """The generator of each mode that occurs only while it runs."""
        for component in design.components:
            if component.running_failure_rate:
                self._add_running_failures(component)
        modes_and_holds = list(self.modes)
        self.waiting = add_holds(modes_and_holds, filter(waits_for_call, design.components))
        """By tag: a generator has not started, or a device has not closed or transferred."""
        self.depleted = add_holds(
            modes_and_holds, (c for c in design.components if can_run_out(c, design.settings))
        )
        """By tag: a battery or fuel tank is empty."""
        self.system = system.with_modes(modes_and_holds)
        self.uncleared: dict[tuple[int, float], int] = {}
        """By (mode, seconds): that short circuit has not yet lasted so long."""
        self._zones = self._shrinking_zones()
        self._fault_of = {leaf: fault for (fault, _), leaf in self.uncleared.items()}
        self.graph = GateGraph(len(modes_and_holds) + len(self.uncleared))

    def view(self, on: Collection[int] = (), off: Collection[int] = ()) -> SupplyLogic:
        """Return the logic in `graph`, with some leaves fixed `on` and others `off`.

        A leaf that is in both is on.
        """

        def node_of(leaf: int) -> int:
            if leaf in self._fault_of:
                return self.graph.all((FIRST_LEAF + leaf, FIRST_LEAF + self._fault_of[leaf]))
            if leaf in on:
                return TRUE
            if leaf in off:
                return FALSE
            return FIRST_LEAF + leaf

        return SupplyLogic(self.system, behaviour.NEVER, self.graph, node_of, self._zones)

    def at_rest(self, on: Collection[int]) -> SupplyLogic:
        """Return the logic with only these leaves on. Its nodes are all TRUE or FALSE."""
        return after_failure(self.system, on, behaviour.NEVER, self._zones)

    def _add_running_failures(self, generator: Component) -> None:
        """Add a mode for each unit. It has no rate: a timer of running hours sets it off."""
        repair_h = generator.repair_h or 0
        for unit in unit_numbers(generator.units):
            self.running_failures[len(self.modes)] = generator
            self.modes.append(
                FailureMode(generator.id, unit, Effect.OPEN, rate=0, repair_h=repair_h, q=0, w=0)
            )

    def _shrinking_zones(self) -> FaultZones:
        """Give each net a zone of its own, with the leaves that make it dead.

        A fault zone only shrinks, so a net is in it until the short circuit reaches some age.
        """
        nets = range(len(self.system.network.nets))
        times = self.system.zone_times
        dead_until: dict[int, dict[int, float]] = defaultdict(dict)
        for start, end in zip(times, (*times[1:], behaviour.NEVER), strict=True):
            zones = self.system.zones(start)
            for net in nets:
                dead_until[net].update(dict.fromkeys(zones.faults_at(net), end))
        leaves = {}
        for net in nets:
            ages = sorted(dead_until[net].items())
            leaves[net] = frozenset(self._uncleared_leaf(fault, age) for fault, age in ages)
        return FaultZones({net: net for net in nets}, leaves)

    def _uncleared_leaf(self, fault: int, age: float) -> int:
        """Return the leaf for a short circuit that is younger than `age`; add it if it is new."""
        if age == behaviour.NEVER:
            return fault
        return self.uncleared.setdefault((fault, age), len(self.system.modes) + len(self.uncleared))
