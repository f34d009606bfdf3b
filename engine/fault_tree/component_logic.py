"""Why one component supplies or conducts nothing in one stage, as gates."""

from collections.abc import Callable, Iterable

from cutline.engine.fault_tree.failure_modes import WHOLE
from cutline.engine.fault_tree.gates import FALSE, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import ModeTable, PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.text.translation import tr

Modes = frozenset[int]
NO_MODES: Modes = frozenset()


class ComponentLogic:
    """Builds the gates for single components, `time` seconds after a failure.

    `leaf` gives the node that stands for a failure mode. At the time NEVER every device has
    operated and every source supplies, unless a leaf holds it back.

    A list of "causes" holds nodes of which any one is enough. Modes that are `covered` are left out
    of such a list, because a gate above it has them already.
    """

    def __init__(
        self, system: PowerSystem, time: float, graph: GateGraph, leaf: Callable[[int], int]
    ) -> None:
        self.system = system
        self.time = time
        self.graph = graph
        self._leaf = leaf
        self._settings = system.design.settings
        self._is_standby_stopped = False

    def _source_causes(self, source: Component, covered: Modes) -> list[int]:
        """List the causes for which a source supplies nothing."""
        is_stopped = self._is_standby_stopped and behaviour.is_standby_source(source)
        if is_stopped or not self._supplies(source):
            return [TRUE]
        causes = self._demand_causes(source, covered)
        if source.units:  # A bank's gate for failures on demand already counts its stopped units.
            whole_bank = self.system.stopping_modes.get((source.id, WHOLE), ())
            return causes + self._leaves(whole_bank, covered)
        return causes + self._stop_causes(source, covered)

    def _has_operated(self, switch: Component) -> bool:
        """Whether an open device or a transfer switch has had the time to operate."""
        return self.time >= behaviour.operates_at(switch, self._settings)

    def _supplies(self, component: Component) -> bool:
        """Whether a component that works supplies power of its own in this stage."""
        period = behaviour.supply_period(component, self._settings)
        if period is None:
            return False
        start, end = period
        if self.time == behaviour.NEVER:
            return end > 0
        return start <= self.time < end

    def _stop_causes(
        self, component: Component, covered: Modes, also_covered: Modes = NO_MODES
    ) -> list[int]:
        """List the causes for which a component does not work."""
        stopping = self.system.stopping_modes
        modes = [m for m in stopping.get((component.id, WHOLE), ()) if m not in also_covered]
        return self._leaves(modes, covered) + self._bank_causes(component, covered, [stopping])

    def _demand_causes(self, component: Component, covered: Modes) -> list[int]:
        """List the causes for which a component does not act when called, though it may work."""
        system = self.system
        causes = self._leaves(system.demand_modes.get((component.id, WHOLE), ()), covered)
        tables = [system.stopping_modes, system.demand_modes]
        return causes + self._bank_causes(component, covered, tables)

    def _bank_causes(self, bank: Component, covered: Modes, tables: list[ModeTable]) -> list[int]:
        """List one gate for a bank, that the modes in `tables` leave it short of units."""
        if not bank.units or not bank.needs:
            return []
        tag = bank.id
        units_lost = []
        for unit in range(1, bank.units + 1):
            modes = [mode for table in tables for mode in table.get((tag, unit), ())]
            label = tr("{tag} unit {unit} unavailable", tag=tag, unit=unit)
            units_lost.append(self.graph.any(self._leaves(modes, covered), label))
        label = tr(
            "{tag} short of units (needs {needs} of {units})",
            tag=tag,
            needs=bank.needs,
            units=bank.units,
        )
        return [self.graph.short_of(units_lost, bank.needs, label)]

    def _leaves(self, modes: Iterable[int], covered: Modes) -> list[int]:
        """List the nodes of those modes that are not covered and can occur."""
        return [node for m in modes if m not in covered and (node := self._leaf(m)) != FALSE]
