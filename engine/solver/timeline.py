"""A cut set's timeline in words: what delays the loss of supply, and what ends it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from cutline.engine.fault_tree.dispatch.actions import (
    Action,
    Happening,
    describe_actions,
    isolations_at,
    opened_switches,
    operations_of,
    running_out,
    stuck_devices,
)
from cutline.engine.fault_tree.dispatch.roles import runs_out_at, waits_for_call
from cutline.engine.fault_tree.dispatch.shortfalls import Shortfall, ShortfallFinder
from cutline.engine.fault_tree.dispatch.tracing import components_gained
from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure, is_shed
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.solver.results import PointResult
from cutline.engine.text.formatting import (
    format_duration,
    format_list,
    format_number,
    join_with_semicolons,
    natural_sort_key,
    with_heading,
)
from cutline.engine.text.time_units import SECONDS_AN_HOUR
from cutline.engine.text.translation import tr, trn

_MOST_TAGS_NAMED = 3

Intervals = tuple[tuple[float, float], ...]
"""The times [from, until) for which a point is without supply, in seconds since the failure."""


def describe_timeline(
    system: PowerSystem,
    tag: str,
    events: Sequence[Sequence[int]],
    intervals: Intervals,
    result: PointResult,
) -> str:
    """Describe the `intervals` for which a cut set leaves a study point without supply.

    `events` has the indices of each event's failure modes, and `result` is that of the point. The
    text is a list of clauses in the order of time, with no capital and no full stop.
    """
    timeline = _Timeline(system, tag, events)
    if all(system.modes[event[0]].effect.is_planned for event in events):
        jobs = [system.modes[index] for event in events for index in event]
        return _describe_jobs(timeline, jobs, intervals, result)
    descriptions = []
    for start, end in intervals:
        if start:
            descriptions.append(timeline.describe_delay(start))
        descriptions.append(timeline.describe_interruption(start, end))
        descriptions += (c for c in timeline.describe_reasons(end) if c not in descriptions)
    if result.ride_through_s:
        duration = format_duration(result.ride_through_s)
        descriptions.append(tr("a gap counts only if it lasts over {duration}", duration=duration))
    return join_with_semicolons(descriptions)


def _describe_jobs(
    timeline: "_Timeline", jobs: list[FailureMode], intervals: Intervals, result: PointResult
) -> str:
    """Describe maintenance alone. Each of the event's jobs is a planned shutdown, or needs none."""
    shut_down = {shutdown.tag for shutdown in result.planned_shutdowns}
    owners_by_text: dict[str, set[str]] = defaultdict(set)
    for job in sorted(jobs, key=lambda job: (job.owner not in shut_down, -job.repair_h)):
        length_s = behaviour.round_time(job.repair_h * SECONDS_AN_HOUR)
        if job.owner in shut_down:
            text = tr("a planned shutdown of {duration}", duration=format_duration(length_s))
        else:
            text = timeline.describe_harmless_job(length_s, intervals)
        owners_by_text[text].add(job.owner)
    if len(owners_by_text) == 1:
        return next(iter(owners_by_text))
    return join_with_semicolons(
        with_heading(format_list(sorted(owners, key=natural_sort_key), _MOST_TAGS_NAMED), text)
        for text, owners in owners_by_text.items()
    )


class _Timeline:
    """What happens to the supply of one study point after one set of failures."""

    def __init__(self, system: PowerSystem, tag: str, events: Sequence[Sequence[int]]) -> None:
        self._system = system
        self._design = system.design
        self._points = [self._design.by_id[member] for member in self._design.members_of(tag)]
        self._failed = frozenset(event[0] for event in events)
        """One mode of each event. Any other choice has the same intervals."""
        self._every_mode = frozenset(index for event in events for index in event)

    def describe_delay(self, start: float) -> str:
        """Say why the point keeps its supply until `start`."""
        # Only stored energy that runs out can end a supply. Trace it only if two kinds do at once.
        causes = self._running_out(self._design.components, start)
        if len(causes) > 1:
            in_use = self._path(supplied_at=self._stage_before(start), lost_at=start)
            causes = self._running_out(in_use, start)
        duration = format_duration(start)
        if Action.EMPTY_BATTERY in causes:
            return tr("the battery runs out after {duration}", duration=duration)
        if Action.EMPTY_FLYWHEEL in causes:
            return tr("the flywheel runs down after {duration}", duration=duration)
        if Action.EMPTY_TANK in causes:
            return tr("the fuel runs out after {duration}", duration=duration)
        return tr("the supply is lost after {duration}", duration=duration)

    def describe_interruption(self, start: float, end: float) -> str:
        """Say how long the point is without supply, and list what restores it."""
        if end == behaviour.NEVER:
            if any(self._system.modes[index].effect.is_planned for index in self._failed):
                return tr("without supply until the repair or the job is done")
            return tr("without supply until repaired")
        duration = format_duration(end - start)
        if actions := describe_actions(self._restoring_actions(end)):
            return tr(
                "without supply for {duration}, then restored ({actions})",
                duration=duration,
                actions=format_list(actions),
            )
        return tr("without supply for {duration}, until switching is done", duration=duration)

    def describe_reasons(self, end: float) -> Iterator[str]:
        """Say what is shed, and what supply is too small, in the stage that ends at `end`.

        The modes of one event can leave different supplies live. So a reason is given only if it
        holds with all of them in force.
        """
        time = self._stage_before(end)
        logic = after_failure(self._system, self._every_mode, time)
        if shed := [point.id for point in self._points if is_shed(logic, point)]:
            loads = format_list(shed, _MOST_TAGS_NAMED)
            yield trn(len(shed), "{loads} is shed", "{loads} are shed", loads=loads)
        if shortfall := next(self._shortfalls(logic), None):
            yield _describe_shortfall(shortfall)

    def _shortfalls(self, logic: SupplyLogic) -> Iterator[Shortfall]:
        """Yield the supplies that would carry a point, if they were large enough."""
        system = self._system
        if not (system.capacity_rules.rules or system.shed_capacity_rules.rules):
            return
        failed = self._every_mode
        whatever_the_size = after_failure(system.without_capacity_rules(), failed, logic.time)
        for point in self._points:
            if logic.point_lost(point) == TRUE and whatever_the_size.point_lost(point) == FALSE:
                finder = ShortfallFinder(system, failed, logic.time, for_shed=bool(point.shed))
                found = finder.above(system.network.nets_at(point))
                yield from (shortfall for shortfall in found if not shortfall.shortage.is_count)

    def describe_harmless_job(self, length_s: float, intervals: Intervals) -> str:
        """Say why a job of that length needs no planned shutdown."""
        duration = format_duration(length_s)
        if length_s <= intervals[0][0]:
            return tr(
                "no shutdown, because the stored energy outlasts the job of {duration}",
                duration=duration,
            )
        if any(start < length_s <= end for start, end in intervals):
            return tr(
                "no shutdown, because the job of {duration} is ridden through", duration=duration
            )
        restored_s = max(end for _, end in intervals if end < length_s)
        if actions := describe_actions(self._restoring_actions(restored_s)):
            return tr(
                "no shutdown, because the switching is done before the job ({actions})",
                actions=format_list(actions),
            )
        return tr("no shutdown, because the switching is done before the job")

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
            if opened_at == time and any(zones.of_net[net] in dead_zones for net in nets_at(switch))
        )
        stuck = stuck_devices(system, self._failed)
        return [*isolations_at(system, self._failed, time), *operations_of(switches, stuck)]

    def _path(self, *, supplied_at: float, lost_at: float) -> list[Component]:
        """List the point, or a group's members, and what supplies it at one time only."""
        supplied = after_failure(self._system, self._failed, supplied_at)
        unsupplied = after_failure(self._system, self._failed, lost_at)
        return [*self._points, *components_gained(self._points, supplied, unsupplied)]

    def _stage_before(self, time: float) -> float:
        """Return the start of the stage that ends at `time`."""
        return max(start for start in self._system.times if start < time)


def _describe_shortfall(shortfall: Shortfall) -> str:
    return tr(
        "the supply from {feeds} is too small ({given} of {needed} kVA)",
        feeds=format_list(shortfall.feeds, _MOST_TAGS_NAMED),
        given=format_number(shortfall.shortage.given, 5),
        needed=format_number(shortfall.shortage.needed, 5),
    )
