"""What happens, moment by moment, after failures that the engineer supposes.

What can be live comes from the rules that build the fault trees. Dispatch says which sources and
switches are called on, and only those are shown as started or closed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cutline.engine.fault_tree.contingencies import Failure
from cutline.engine.fault_tree.dispatch.actions import (
    Action,
    describe_actions,
    isolations_at,
    operations_of,
    running_out,
)
from cutline.engine.fault_tree.dispatch.roles import runs_out_at
from cutline.engine.fault_tree.dispatch.sequence import DispatchSequence
from cutline.engine.fault_tree.gates import TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import SupplyState, terminals_in
from cutline.engine.fault_tree.tolerance import beyond_tolerance
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.text.formatting import format_list, join_with_semicolons, natural_sort_key
from cutline.engine.text.translation import N_, tr

_MOST_TAGS_NAMED = 3


@dataclass(frozen=True)
class Moment:
    """The state of the supply from `time_s` until the next moment. Critical loads come first."""

    time_s: float
    changes: str
    """What changes at that time, as a list of clauses; nothing at the time of the failure."""
    state: SupplyState
    without_supply: tuple[str, ...]
    """The loads that are interrupted."""
    riding_through: tuple[str, ...]
    """The loads that have no supply, but for no longer than their tolerance."""
    on_battery: tuple[str, ...]

    @property
    def verdict(self) -> str:
        """How the loads fare, in up to three short sentences."""
        lists = (
            (N_("Without supply: {loads}."), self.without_supply),
            (N_("Riding through: {loads}."), self.riding_through),
            (N_("On battery: {loads}."), self.on_battery),
        )
        sentences = [
            tr(message, loads=format_list(tags, _MOST_TAGS_NAMED))
            for message, tags in lists
            if tags
        ]
        return " ".join(sentences) or tr("Every load is supplied.")


def find_moments(
    system: PowerSystem, normal: SupplyState, failures: Sequence[Failure]
) -> list[Moment]:
    """List the moments that follow these failures. Stages in which nothing changes are left out.

    `normal` is the state with nothing failed. The logic recurses, so call this with a deep stack.
    """
    return _Scenario(system, normal, failures).moments()


class _Scenario:
    """The stages that follow one set of failures. A stage is known by its index."""

    def __init__(
        self, system: PowerSystem, normal: SupplyState, failures: Sequence[Failure]
    ) -> None:
        self._normal = normal
        self._settings = system.design.settings
        self._normally_live = {system.network.net_of[end] for end in normal.live}
        modes = [mode for failure in failures for mode in failure.modes]
        self._dispatch = DispatchSequence(system, modes, self._normally_live)
        self._system = self._dispatch.system
        self._stages = list(self._dispatch.stages())
        self._loads = [c for c in system.design.components if kind_of(c).is_load]
        self._loads.sort(key=lambda c: (not c.critical, natural_sort_key(c.id)))
        self._interrupted: list[list[str]] = [[] for _ in self._stages]
        self._riding_through: list[list[str]] = [[] for _ in self._stages]
        for load in self._loads:
            self._judge(load)

    def moments(self) -> list[Moment]:
        """List a moment for the first stage, and for each that looks different from the last."""
        nets = self._system.network.nets
        # A battery that runs out unused is no news, though its own terminals go dead.
        unimportant = terminals_in(
            self._system, (net for net in self._dispatch.battery_only if not nets[net].buses)
        )
        result: list[Moment] = []
        last_look = None
        for index, time in enumerate(self._system.times):
            state = self._state(index)
            interrupted = tuple(self._interrupted[index])
            riding = tuple(self._riding_through[index])
            look = (state.live - unimportant, state.on_battery, state.operated, interrupted, riding)
            if look != last_look:
                on_battery = tuple(c.id for c in self._loads if _is_on_battery(c, state))
                changes = self._describe_changes(index)
                result.append(Moment(time, changes, state, interrupted, riding, on_battery))
            last_look = look
        return result

    def _judge(self, load: Component) -> None:
        """Note the stages in which a load is interrupted, and those that it rides through."""
        lost = [stage.logic.point_lost(load) for stage in self._stages]
        tolerance = behaviour.tolerance_of(load, self._settings)
        too_long = beyond_tolerance(GateGraph(0), load.id, self._system.times, lost, tolerance)
        for index, node in enumerate(lost):
            if too_long[index] == TRUE:
                self._interrupted[index].append(load.id)
            elif node == TRUE:
                self._riding_through[index].append(load.id)

    def _state(self, index: int) -> SupplyState:
        """Return what the drawing shows in a stage."""
        stage = self._stages[index]
        available = set[int]().union(*(later.available for later in self._stages[index:]))
        return replace(
            self._normal,
            live=terminals_in(self._system, stage.live),
            standby=terminals_in(self._system, available - stage.live - self._normally_live),
            on_battery=terminals_in(self._system, stage.on_battery),
            operated=frozenset(c.id for c in stage.acting if not kind_of(c).can_supply),
        )

    def _describe_changes(self, index: int) -> str:
        """Say what happens at the start of a stage."""
        if index == 0:
            return ""
        time = self._system.times[index]
        happenings = [
            *isolations_at(self._system, self._dispatch.failed, time),
            *operations_of(self._stages[index].acting - self._stages[index - 1].acting),
            *((running_out(supply), supply) for supply in self._emptied(index)),
        ]
        if not set(self._interrupted[index]).issubset(self._interrupted[index - 1]):
            happenings += ((Action.ASSUME_EMPTY, c) for c in self._expired_unused(index))
        return join_with_semicolons(describe_actions(happenings))

    def _emptied(self, index: int) -> list[Component]:
        """List the supplies in use that run out at the start of a stage."""
        time = self._system.times[index]
        return [c for c in self._stages[index - 1].acting if runs_out_at(c, self._settings) == time]

    def _expired_unused(self, index: int) -> list[Component]:
        """List the batteries whose autonomy passed before this stage, while they were not in use.

        The reader would expect them to help when another load is interrupted.
        """
        time = self._system.times[index]
        emptied = {c for earlier in range(1, index + 1) for c in self._emptied(earlier)}
        return [
            battery
            for battery in self._dispatch.batteries
            if 0 < runs_out_at(battery, self._settings) < time and battery not in emptied
        ]


def _is_on_battery(load: Component, state: SupplyState) -> bool:
    """Whether a load has a live cord, and only batteries supply those that it has."""
    live_cords = state.live.intersection(terminals_of(load))
    return bool(live_cords) and live_cords <= state.on_battery
