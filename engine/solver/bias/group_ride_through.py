"""A group whose members ride through unlike times, to which the sums give the shortest of them."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.fault_tree.tolerance import ride_through_of
from cutline.engine.model.behaviour import round_time
from cutline.engine.model.design import Design
from cutline.engine.solver.decision_diagrams import NO_SETS
from cutline.engine.solver.outage_intervals import OutageInterval, Timelines
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import YearlyTotals


class GroupRideThrough:
    """Sums a group's cut sets again, with each member judged by its own ride-through time."""

    def __init__(self, design: Design, solver: PointSolver) -> None:
        self._design = design
        self._solver = solver
        self._groups = {group.id: group for group in design.groups}

    def is_mixed(self, tag: str) -> bool:
        """Whether a study point is a group whose members ride through unlike times."""
        return tag in self._groups and len(self._ride_throughs(tag)) > 1

    def correction(self, tag: str, timelines: Timelines) -> YearlyTotals:
        """Estimate what to add to a group's totals for the gaps that its members ride through."""
        interruptions = downtime_h = 0.0
        sums = self._solver.sums
        for interval in timelines.intervals:
            for cut_sets, delay_s in self._by_delay(tag, interval):
                non_minimal = self._solver.diagrams.intersection(cut_sets, interval.non_minimal)
                part = interval._replace(cut_sets=cut_sets, non_minimal=non_minimal)
                for sign, ride_through_s in ((1, delay_s), (-1, timelines.ride_through_s)):
                    term = replace(timelines, intervals=[part], ride_through_s=ride_through_s)
                    interruptions += sign * sums.total_interruptions(term)
                    downtime_h += sign * sums.total_downtime(term)
        return YearlyTotals(interruptions, downtime_h)

    def _by_delay(self, tag: str, interval: OutageInterval) -> Iterator[tuple[int, float]]:
        """Split an interval's cut sets by the seconds from its start until the group is lost."""
        starts = [time for time in self._solver.trees.times if time >= interval.start]
        moments = {round_time(s + own) for s in starts for own in self._ride_throughs(tag)}
        remaining = interval.cut_sets
        for moment in sorted(moment for moment in moments if moment < interval.end):
            lost = self._lost_at(tag, remaining, moment)
            if lost != NO_SETS:
                yield lost, round_time(moment - interval.start)
            remaining = self._solver.diagrams.difference(remaining, lost)
            if remaining == NO_SETS:
                return

    def _lost_at(self, tag: str, cut_sets: int, moment: float) -> int:
        """Select the cut sets after which a point has ridden through all it can at `moment`."""
        tops = self._solver.trees.tops[tag]
        if tops[0] == TRUE:  # A member that has no results is never supplied.
            return cut_sets
        if group := self._groups.get(tag):
            members = [self._lost_at(member, cut_sets, moment) for member in group.members]
            spare = len(members) - (group.needs or len(members))
            return self._in_at_least(spare + 1, members, cut_sets)
        gap_start = round_time(moment - self._ride_through(tag))
        if gap_start < 0:
            return NO_SETS
        diagrams = self._solver.diagrams
        stage = bisect_right(self._solver.trees.times, gap_start) - 1
        return diagrams.satisfying(cut_sets, diagrams.function(tops[stage]))

    def _in_at_least(self, count: int, families: Sequence[int], cut_sets: int) -> int:
        """Select those of `cut_sets` that are in `count` or more of the families."""
        diagrams = self._solver.diagrams
        by_count = [cut_sets, *[NO_SETS] * count]
        for family in families:
            for n in range(count, 0, -1):
                in_one_more = diagrams.intersection(by_count[n - 1], family)
                by_count[n] = diagrams.union(by_count[n], in_one_more)
        return by_count[count]

    def _ride_throughs(self, tag: str) -> set[float]:
        return set(map(self._ride_through, self._design.members_of(tag)))

    def _ride_through(self, tag: str) -> float:
        return ride_through_of(self._solver.trees.tolerances[tag])
