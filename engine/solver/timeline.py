"""A cut set's timeline in words: what delays the loss of supply, and what ends it."""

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
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure, is_shed
from cutline.engine.fault_tree.trees import FaultTrees
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.solver.results import CutSet, PointResult
from cutline.engine.text.formatting import (
    format_duration,
    format_list,
    format_number,
    join_with_semicolons,
)
from cutline.engine.text.translation import tr, trn

_MOST_TAGS_NAMED = 3


class TimelineWriter:
    """Describes the cut sets of one design."""

    def __init__(self, system: PowerSystem, trees: FaultTrees) -> None:
        self._system = system
        self._trees = trees
        index_of = {mode: index for index, mode in enumerate(system.modes)}
        self._modes_of = {e.number: [index_of[mode] for mode in e.modes] for e in trees.events}
        self._leaf_of = {e.number: leaf for leaf, e in enumerate(trees.events, FIRST_LEAF)}
        self._groups = {group.id: group for group in system.design.groups}

    def describe(self, tag: str, cut_set: CutSet, result: PointResult) -> str:
        """Describe the intervals for which a cut set leaves a study point without supply.

        `result` is that of the point. The text is a list of clauses in the order of time, with no
        capital and no full stop. Maintenance alone is no listed cut set, and has no timeline.
        """
        events = [self._modes_of[number] for number in cut_set.events]
        timeline = _Timeline(self._system, tag, events)
        clauses = []
        for start, end in cut_set.outage_intervals:
            if start:
                clauses.append(timeline.describe_delay(start))
            clauses += self._describe_members_lost(tag, cut_set, start)
            clauses.append(timeline.describe_interruption(start, end))
            clauses += [
                reason for reason in timeline.describe_reasons(end) if reason not in clauses
            ]
        if result.ride_through_s:
            duration = format_duration(result.ride_through_s)
            clauses.append(tr("a gap counts only if it lasts over {duration}", duration=duration))
        return join_with_semicolons(clauses)

    def _describe_members_lost(self, tag: str, cut_set: CutSet, time: float) -> Iterator[str]:
        """Name the members that a group of groups lacks at that time, unless it lacks them all."""
        group = self._groups.get(tag)
        if group is None or self._groups.keys().isdisjoint(group.members):
            return
        stage = self._trees.times.index(time)
        tops = {member: self._trees.tops[member][stage] for member in group.members}
        true = self._trees.graph.true_nodes(
            tops.values(), map(self._leaf_of.__getitem__, cut_set.events)
        )
        lost = [member for member, top in tops.items() if top in true]
        if 0 < len(lost) < len(tops):
            members = format_list(lost, _MOST_TAGS_NAMED)
            yield trn(len(lost), "{members} is lost", "{members} are lost", members=members)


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
