"""A cut set's timeline in words: what delays the loss of supply, and what ends it."""

from collections.abc import Collection, Iterable

from cutline.engine.fault_tree.dispatch.actions import (
    Action,
    Happening,
    describe_actions,
    isolations_at,
    opened_switches,
    operations_of,
    running_out,
)
from cutline.engine.fault_tree.dispatch.paths import components_gained
from cutline.engine.fault_tree.dispatch.roles import runs_out_at, waits_for_call
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.text.formatting import format_duration, format_list, join_with_semicolons
from cutline.engine.text.translation import tr


def describe_timeline(
    system: PowerSystem,
    tag: str,
    failed: Collection[int],
    intervals: tuple[tuple[float, float], ...],
) -> str:
    """Describe the `intervals` for which a cut set leaves a study point without supply.

    `failed` has one failure mode of each event; any other choice has the same timeline. The result
    is a list of clauses in the order of time, with no capital and no full stop.
    """
    timeline = _Timeline(system, tag, frozenset(failed))
    descriptions = []
    for start, end in intervals:
        if start:
            descriptions.append(timeline.describe_delay(start))
        descriptions.append(timeline.describe_interruption(start, end))
    return join_with_semicolons(descriptions)


class _Timeline:
    """What happens to the supply of one study point after one set of failures."""

    def __init__(self, system: PowerSystem, tag: str, failed: frozenset[int]) -> None:
        self._system = system
        self._design = system.design
        self._points = [self._design.by_id[member] for member in self._design.members_of(tag)]
        self._failed = failed

    def describe_delay(self, start: float) -> str:
        """Say why the point keeps its supply until `start`."""
        # Only a battery or tank that runs out can end a supply. Trace it only if both do at once.
        causes = self._running_out(self._design.components, start)
        if len(causes) > 1:
            in_use = self._path(supplied_at=self._stage_before(start), lost_at=start)
            causes = self._running_out(in_use, start)
        duration = format_duration(start)
        if Action.EMPTY_BATTERY in causes:
            return tr("the battery runs out after {duration}", duration=duration)
        if Action.EMPTY_TANK in causes:
            return tr("the fuel runs out after {duration}", duration=duration)
        return tr("the supply is lost after {duration}", duration=duration)

    def describe_interruption(self, start: float, end: float) -> str:
        """Say how long the point is without supply, and list what restores it."""
        if end == behaviour.NEVER:
            return tr("without supply until repaired")
        duration = format_duration(end - start)
        if actions := describe_actions(self._restoring_actions(end)):
            return tr(
                "without supply for {duration}, then restored ({actions})",
                duration=duration,
                actions=format_list(actions),
            )
        return tr("without supply for {duration}, until switching is done", duration=duration)

    def _running_out(self, components: Iterable[Component], time: float) -> set[Action]:
        settings = self._design.settings
        return {running_out(c) for c in components if runs_out_at(c, settings) == time}

    def _restoring_actions(self, time: float) -> list[Happening]:
        """List all that happens at `time` on the paths that supply the point from then on."""
        settings = self._design.settings
        path = self._path(supplied_at=time, lost_at=self._stage_before(time))
        called = (
            c for c in path if waits_for_call(c) and behaviour.operates_at(c, settings) == time
        )
        return [*self._fault_clearing(path, time), *operations_of(called)]

    def _fault_clearing(self, path: list[Component], time: float) -> list[Happening]:
        """List what takes the nets of a path out of a fault zone at `time`."""
        system = self._system
        nets_at = system.network.nets_at
        zones = system.zones(self._stage_before(time))
        nets = (net for component in path for net in nets_at(component))
        dead_zones = {zones.of_net[net] for net in nets if zones.is_dead(net, self._failed)}
        if not dead_zones:
            return []
        switches = (
            switch
            for switch, opened_at in opened_switches(system, self._failed, time).items()
            if opened_at == time and zones.of_net[nets_at(switch)[0]] in dead_zones
        )
        return [*isolations_at(system, self._failed, time), *operations_of(switches)]

    def _path(self, *, supplied_at: float, lost_at: float) -> list[Component]:
        """List the point, or a group's members, and what supplies it at one time only."""
        supplied = after_failure(self._system, self._failed, supplied_at)
        unsupplied = after_failure(self._system, self._failed, lost_at)
        return [*self._points, *components_gained(self._points, supplied, unsupplied)]

    def _stage_before(self, time: float) -> float:
        """Return the start of the stage that ends at `time`."""
        times = self._system.times
        return times[times.index(time) - 1]
