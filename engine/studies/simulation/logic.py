"""The rules of supply with no shared clock: whatever waits or runs out is a leaf of its own."""

from collections import defaultdict
from collections.abc import Collection
from functools import cached_property

from cutline.engine.fault_tree.failure_modes import (
    Effect,
    FailureMode,
    assumed_failure,
    failure_modes,
)
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import FaultZones, PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed
from cutline.engine.network.nets import Run


class SimulationLogic:
    """Leaf i is `modes[i]`. After the real modes come, by tag:

    `waiting`: a generator has not started, or a device has not closed or transferred.
    `spent`: a battery or tank is empty.
    Then, by (fault, seconds), `young`: that fault has not yet lasted so long.
    """

    def __init__(self, plant: PowerSystem) -> None:
        self.design = design = plant.design
        self.modes = failure_modes(design, carried_over=False)
        self.running: dict[int, Component] = {}
        for c in (c for c in design.components if c.running_failure_rate):
            for unit in range(1, c.units + 1) if c.units else (0,):
                self.running[len(self.modes)] = c
                self.modes.append(FailureMode(c.id, unit, Effect.OPEN, 0, c.repair_h or 0, 0, 0))
        self.real = len(self.modes)
        self.waiting = {c.id: self._suppose(c) for c in design.components if self._waits(c)}
        self.spent = {c.id: self._suppose(c) for c in design.components if self._lasts(c)}
        self.plant = plant.with_modes(self.modes)
        self.young: dict[tuple[int, float], int] = {}
        self._zones = self._aging_zones()
        self._aging = {leaf: fault for (fault, _), leaf in self.young.items()}
        self.circuit = GateGraph(len(self.modes) + len(self.young))

    def _waits(self, c: Component) -> bool:
        if kind_of(c).needs_starting:
            return behaviour.acts_on_demand(c)
        return kind_of(c).is_transfer_switch or behaviour.is_open(c)

    def _lasts(self, c: Component) -> bool:
        return (
            not kind_of(c).is_grid and behaviour.supply_period(c, self.design.settings) is not None
        )

    def _suppose(self, c: Component) -> int:
        self.modes.append(assumed_failure(c.id, Effect.DEMAND))
        return len(self.modes) - 1

    def _aging_zones(self) -> FaultZones:
        """A fault's zone only shrinks, so each net is in it until some age."""
        nets, times = range(len(self.plant.network.nets)), self.plant.zone_times
        until: dict[int, dict[int, float]] = defaultdict(dict)
        for start, end in zip(times, (*times[1:], behaviour.NEVER), strict=True):
            zones = self.plant.zones(start)
            for net in nets:
                until[net].update(dict.fromkeys(zones.faults_at(net), end))

        def leaf(fault: int, age: float) -> int:
            if age == behaviour.NEVER:
                return fault
            return self.young.setdefault((fault, age), len(self.modes) + len(self.young))

        faults = {
            net: frozenset(leaf(*pair) for pair in sorted(until[net].items())) for net in nets
        }
        return FaultZones({net: net for net in nets}, faults)

    def view(self, on: Collection[int] = (), off: Collection[int] = ()) -> SupplyLogic:
        """Gates with some leaves held `on`, and others `off`."""

        def leaf(index: int) -> int:
            if index in self._aging:
                return self.circuit.all((FIRST_LEAF + index, FIRST_LEAF + self._aging[index]))
            return TRUE if index in on else FALSE if index in off else FIRST_LEAF + index

        return SupplyLogic(self.plant, behaviour.NEVER, self.circuit, leaf, self._zones)

    def at_rest(self, on: Collection[int]) -> SupplyLogic:
        """With nothing failed, and those leaves on. Its gates are all TRUE or FALSE."""
        return SupplyLogic(
            self.plant,
            behaviour.NEVER,
            GateGraph(0),
            lambda i: TRUE if i in on else FALSE,
            self._zones,
        )

    @cached_property
    def feeds_of(self) -> dict[str, list[Feed]]:
        found = defaultdict(list)
        for feed in self.plant.network.all_feeds():
            own = [s.component for s in feed.steps] if isinstance(feed, Run) else [feed.switch]
            for c in (*own, *([feed.source] if isinstance(feed, Run) and feed.source else ())):
                found[c.id].append(feed)
        return found

    def input_lost(self, phase: SupplyLogic, ups: Component) -> tuple[Run, int] | None:
        """The run that it feeds, and the node that says that it has no input."""
        for run in self.feeds_of.get(ups.id, ()):
            if isinstance(run, Run):
                for step, (_, lost) in zip(run.steps, phase.nets_along(run), strict=True):
                    if step.component is ups and step.forward:
                        return run, lost
        return None

    def cords_lost(self, phase: SupplyLogic, load: Component) -> int:
        return phase.circuit.all(map(phase.net_lost, self.plant.network.nets_at(load)))

    def backed_up(self, tag: str, rest: SupplyLogic, phase: SupplyLogic) -> list[int]:
        """The loss, in `phase`, of each net or load that a component stands by for.

        Those are the first on its way down that are live at `rest`, and the loads before them.
        """
        network, found = self.plant.network, list[tuple[int, Component | None]]()
        nets = list(dict.fromkeys(feed.end for feed in self.feeds_of.get(tag, ())))
        seen = set(nets)
        for net in nets:
            if rest.net_lost(net) == FALSE:
                found.append((net, None))
                continue
            loads = network.nets[net].loads
            found += [(net, load) for load in loads if self.cords_lost(rest, load) == FALSE]
            onward = dict.fromkeys(f.end for f in network.onward.get(net, ()) if f.end not in seen)
            seen.update(onward)
            nets += onward
        return [
            self.cords_lost(phase, load) if load else phase.net_lost(net) for net, load in found
        ]
