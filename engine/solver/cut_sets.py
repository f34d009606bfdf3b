"""Lists the leading cut sets of a study point, each calculated on its own as a checker would."""

import math
from collections.abc import Container, Iterator
from itertools import islice

from cutline.engine.solver.decision_diagrams import EMPTY_SET, NO_SETS, DecisionDiagrams
from cutline.engine.solver.outage_intervals import OutageInterval, Timelines
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.ranking import Levels, Ranking
from cutline.engine.solver.results import CutSet, CutSetTable, PointResult
from cutline.engine.solver.sums import Frequencies, interruption_hours, is_passive
from cutline.engine.text.time_units import HOURS_A_YEAR


class CutSetLister:
    """Makes the table of cut sets for any study point. Points share the work on common rows."""

    def __init__(self, solver: PointSolver) -> None:
        self._solver = solver
        self._nodes = solver.diagrams.families
        self._contributions: dict[
            tuple[Levels, float, float, float, Levels], tuple[float, float]
        ] = {}
        events = solver.trees.events
        self._jobs = {level for level, event in enumerate(events) if event.is_planned}
        on_demand = {level for level, event in enumerate(events) if event.on_demand}
        self._without_rate = self._jobs | on_demand
        self._all_sets = _SetCounter(solver.diagrams, range(len(events)))
        self._sets_without_rate = _SetCounter(solver.diagrams, self._without_rate)
        self._sets_on_demand = _SetCounter(solver.diagrams, on_demand)
        self._rankings: dict[float, Ranking] = {}
        self._tables: dict[tuple[int, int], CutSetTable] = {}

    def table(self, tag: str, limit: int) -> CutSetTable:
        """Return the `limit` cut sets with the most downtime, and the sums of the rest."""
        timelines = self._solver.timelines(tag)
        result = self._solver.result(tag)
        key = id(timelines), limit
        if key not in self._tables:
            candidates = self._candidates(timelines, limit)
            rows = [
                self._make_row(levels, intervals, timelines.ride_through_s)
                for levels, intervals in candidates.items()
                if not self._is_planned(levels)
            ]
            rows.sort(key=lambda r: (-r.downtime_h_per_year, -r.interruptions_per_year, r.events))
            set_count = self._all_sets.count(timelines.cut_sets)
            planned_count = self._count_planned(timelines.cut_sets)
            self._tables[key] = _make_table(tuple(rows[:limit]), set_count, planned_count, result)
        return self._tables[key]

    def _is_planned(self, levels: Levels) -> bool:
        """Whether a cut set has a maintenance job, and no member with a failure rate."""
        return not self._jobs.isdisjoint(levels) and self._without_rate.issuperset(levels)

    def _count_planned(self, family: int) -> int:
        if not self._jobs:
            return 0
        return self._sets_without_rate.count(family) - self._sets_on_demand.count(family)

    def _candidates(self, timelines: Timelines, limit: int) -> dict[Levels, list[OutageInterval]]:
        """Find the `limit` leading cut sets of each interval, each with all its intervals."""
        candidates: dict[Levels, list[OutageInterval]] = {}
        for interval in timelines.intervals:
            for levels in islice(self._largest_first(interval, timelines.ride_through_s), limit):
                candidates.setdefault(levels, []).append(interval)
        if len(timelines.stages) > 2:  # Only then can one cut set have two intervals.
            for levels in candidates:
                candidates[levels] = [
                    interval
                    for interval in timelines.intervals
                    if self._contains(interval.cut_sets, levels)
                ]
        return candidates

    def _largest_first(self, interval: OutageInterval, ride_through_s: float) -> Iterator[Levels]:
        """Yield an interval's cut sets, in falling order of an upper bound on their downtime."""
        start_s = interval.start + ride_through_s
        if start_s not in self._rankings:
            self._rankings[start_s] = Ranking(self._solver.sums.frequencies(start_s))
        length_h = (interval.end - interval.start) / 3600
        ranking = self._rankings[start_s]
        return ranking.largest_first(interval.cut_sets, length_h, ride_through_s / 3600)

    def _make_row(
        self, levels: Levels, intervals: list[OutageInterval], ride_through_s: float
    ) -> CutSet:
        events = self._solver.trees.events
        interruptions = downtime = 0.0
        begun_by = []
        for interval in intervals:
            already_counted = self._already_counted(levels, interval)
            begun_by.append(tuple(events[level].number for level in already_counted))
            key = levels, interval.start, interval.end, ride_through_s, already_counted
            if key not in self._contributions:
                self._contributions[key] = self._contribution(*key)
            interruptions += self._contributions[key][0]
            downtime += self._contributions[key][1]
        numbers = tuple(sorted(events[level].number for level in levels))
        times = tuple((interval.start, interval.end) for interval in intervals)
        return CutSet(numbers, interruptions, downtime, times, tuple(begun_by))

    def _already_counted(self, levels: Levels, interval: OutageInterval) -> Levels:
        """Find the members whose interruptions are counted by smaller cut sets inside this one."""
        if interval.non_minimal == NO_SETS or not self._contains(interval.non_minimal, levels):
            return ()
        return tuple(sorted(self._members_of_subsets(interval.minimal_at_start, levels) or ()))

    def _contribution(
        self,
        levels: Levels,
        start_s: float,
        end_s: float,
        ride_through_s: float,
        already_counted: Levels,
    ) -> tuple[float, float]:
        """Calculate the interruptions and the downtime of one cut set in one outage interval."""
        frequencies = self._solver.sums.frequencies(start_s + ride_through_s)
        probability = 1.0
        interruptions = 0.0
        for level in levels:
            interruptions *= frequencies.q[level]
            if level not in already_counted:
                interruptions += frequencies.w[level] * probability
            probability *= frequencies.q[level]
        has_passive_member = any(is_passive(frequencies.modes[level][0]) for level in levels)
        if end_s == math.inf and not (has_passive_member or ride_through_s):
            return interruptions, HOURS_A_YEAR * probability
        interval_h = (end_s - start_s) / 3600
        return interruptions, _downtime(frequencies, levels, interval_h, ride_through_s / 3600)

    def _contains(self, family: int, levels: Levels) -> bool:
        """Whether a family has exactly this cut set."""
        nodes = self._nodes
        for level in levels:
            while nodes.level[family] < level:
                family = nodes.low[family]
            if nodes.level[family] != level:
                return False
            family = nodes.high[family]
        while family > EMPTY_SET:
            family = nodes.low[family]
        return family == EMPTY_SET

    def _members_of_subsets(self, family: int, levels: Levels) -> set[int] | None:
        """Unite the family's cut sets that lie within `levels`. Return None if none does."""
        nodes = self._nodes
        allowed = set(levels)
        cache: dict[int, set[int] | None] = {NO_SETS: None, EMPTY_SET: set()}

        def members_below(node: int) -> set[int] | None:
            if node not in cache:
                members = members_below(nodes.low[node])
                level = nodes.level[node]
                if level in allowed and (others := members_below(nodes.high[node])) is not None:
                    members = {level, *others, *(members or ())}
                cache[node] = members
            return cache[node]

        return members_below(family)


class _SetCounter:
    """Counts the cut sets whose events are all at some of the `levels`."""

    def __init__(self, diagrams: DecisionDiagrams, levels: Container[int]) -> None:
        self._nodes = diagrams.families
        self._levels = levels
        self._counts = {NO_SETS: 0, EMPTY_SET: 1}

    def count(self, family: int) -> int:
        if family not in self._counts:
            total = self.count(self._nodes.low[family])
            if self._nodes.level[family] in self._levels:
                total += self.count(self._nodes.high[family])
            self._counts[family] = total
        return self._counts[family]


def _downtime(
    frequencies: Frequencies, levels: Levels, interval_h: float, ride_through_h: float
) -> float:
    """Sum a cut set's downtime over every choice of one term for each of its events."""
    by_repair_rate = {0.0: (1.0, 0.0)}
    for level in levels:
        extended: dict[float, tuple[float, float]] = {}
        for repair_rate, (p, f) in by_repair_rate.items():
            for term in frequencies.terms[level]:
                joint_rate = repair_rate + term.repair_rate
                p_before, f_before = extended.get(joint_rate, (0.0, 0.0))
                extended[joint_rate] = p_before + p * term.q, f_before + f * term.q + p * term.w
        by_repair_rate = extended
    return sum(
        f * interruption_hours(rate, interval_h, ride_through_h)
        for rate, (_, f) in by_repair_rate.items()
    )


def _make_table(
    rows: tuple[CutSet, ...], set_count: int, planned_count: int, result: PointResult
) -> CutSetTable:
    """Complete the rows with what the other cut sets add to the point's totals."""
    other_count = set_count - len(rows)
    if other_count == planned_count:
        return CutSetTable(rows, other_count, 0.0, 0.0, planned_count)
    interruptions = result.interruptions_per_year - sum(row.interruptions_per_year for row in rows)
    downtime = result.downtime_h_per_year - sum(row.downtime_h_per_year for row in rows)
    return CutSetTable(
        rows, other_count, max(0.0, interruptions), max(0.0, downtime), planned_count
    )
