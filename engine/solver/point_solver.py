"""Calculates a study point's results from its fault trees."""

import math
from collections import Counter
from collections.abc import Sequence

from cutline.engine.fault_tree.failure_modes import WHOLE, FailureMode
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.tolerance import ride_through_of
from cutline.engine.fault_tree.trees import FaultTrees
from cutline.engine.model.behaviour import round_time
from cutline.engine.solver.budget import Budget
from cutline.engine.solver.decision_diagrams import EMPTY_SET, NO_SETS, DecisionDiagrams
from cutline.engine.solver.outage_intervals import Stage, Timelines, split_by_timeline
from cutline.engine.solver.results import ExactCheck, PlannedShutdown, PointResult
from cutline.engine.solver.sums import Sums, chance_unrepaired
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.time_units import HOURS_A_YEAR, SECONDS_AN_HOUR

# A single point of failure is at least this likely to outlast the stored energy,
_MIN_CHANCE_UNREPAIRED = 0.01
# or does so at least this many times a year.
_MIN_INTERRUPTIONS = 0.01
_TIE_TOLERANCE = 1e-9


def probability_of_any(modes: Sequence[FailureMode]) -> float:
    """Return the probability that at least one of some independent failure modes is in force."""
    if any(mode.q >= 1 for mode in modes):
        return 1.0
    # Adding 0.0 turns −0.0 into 0.0.
    return -math.expm1(sum(math.log1p(-mode.q) for mode in modes)) + 0.0


def _may_last(mode: FailureMode, seconds: float) -> bool:
    """Whether a mode happens by itself, and lasts so long in enough cases or often enough."""
    if not mode.effect.has_failure_rate:
        return False
    chance = chance_unrepaired(mode, seconds)
    return chance >= _MIN_CHANCE_UNREPAIRED or mode.w * chance >= _MIN_INTERRUPTIONS


class PointSolver:
    """Solves the study points of one design, which share the decision diagrams and every cache."""

    def __init__(self, trees: FaultTrees, budget: Budget) -> None:
        self.trees = trees
        jobs = {level for level, event in enumerate(trees.events) if event.is_planned}
        self.diagrams = DecisionDiagrams(trees.graph, budget, exclusive=jobs)
        self._has_jobs = bool(jobs)
        self.sums = Sums(self.diagrams, [event.modes for event in trees.events])
        self.event_probabilities = [probability_of_any(event.modes) for event in trees.events]
        # These two are keyed by tolerance and top nodes, so that like points are solved once.
        self._timelines: dict[tuple[float, ...], Timelines] = {}
        self._results: dict[tuple[float, ...], PointResult] = {}
        self._probabilities = {FALSE: 0.0, TRUE: 1.0}
        self._counts_by_order: dict[int, dict[int, int]] = {NO_SETS: {}, EMPTY_SET: {0: 1}}
        self._lasting_owners: dict[tuple[int, float], frozenset[str]] = {}

    def timelines(self, tag: str) -> Timelines:
        """Return a point's stages, cut sets and outage intervals."""
        tops = self.trees.tops[tag]
        tolerance_s = self.trees.tolerances[tag]
        ride_through_s = ride_through_of(tolerance_s)
        key = (ride_through_s, *tops)
        if key not in self._timelines:
            times = self.trees.times
            self._timelines[key] = split_by_timeline(self.diagrams, times, tops, ride_through_s)
        return self._timelines[key]

    def result(self, tag: str) -> PointResult:
        """Return a point's results."""
        tolerance_s = self.trees.tolerances[tag]
        key = (tolerance_s, *self.trees.tops[tag])
        if key not in self._results:
            timelines = self.timelines(tag)
            single_points = self._single_points_of_failure(timelines)
            exact_check = self._exact_check(self.leading_stage(timelines))
            self._results[key] = PointResult(
                self.sums.total_interruptions(timelines),
                self.sums.total_downtime(timelines),
                single_points,
                dict(sorted(self._count_by_order(timelines.cut_sets).items())),
                exact_check,
                self._planned_shutdowns(timelines, tolerance_s),
                timelines.ride_through_s,
            )
        return self._results[key]

    def leading_stage(self, timelines: Timelines) -> Stage:
        """Return the stage whose own minimal cut sets give the most downtime within it.

        The earliest wins a tie.
        """
        leading = timelines.stages[0]
        if len(timelines.stages) == 1:
            return leading
        most_downtime = 0.0
        for stage in timelines.stages:
            if stage.function != TRUE:
                downtimes = self.sums.downtimes(stage.start, stage.end, timelines.ride_through_s)
                downtime = downtimes.total(stage.minimal)
                if downtime > most_downtime * (1 + _TIE_TOLERANCE):
                    leading = stage
                    most_downtime = downtime
        return leading

    def first_order_events(self, family: int) -> list[int]:
        """List the levels of the events that are each a whole cut set of the family."""
        nodes = self.diagrams.families
        levels = []
        while family > EMPTY_SET and 1 in self._count_by_order(family):
            if 0 in self._count_by_order(nodes.high[family]):
                levels.append(nodes.level[family])
            family = nodes.low[family]
        return levels

    def probability(self, function: int) -> float:
        """Return the exact probability that a function is true."""
        probability = self._probabilities.get(function)
        if probability is None:
            nodes = self.diagrams.functions
            q = self.event_probabilities[nodes.level[function]]
            high = self.probability(nodes.high[function])
            low = self.probability(nodes.low[function])
            probability = self._probabilities[function] = q * high + (1 - q) * low
        return probability

    def _exact_check(self, stage: Stage) -> ExactCheck:
        """Check the plain tree, as another solver would: in it maintenance jobs can coincide."""
        cut_sets = self.diagrams.minimal_sets(stage.function)
        cut_set_sum, _ = self.sums.frequencies(0.0).totals(cut_sets)
        return ExactCheck(self.probability(stage.function), cut_set_sum, stage.start)

    def _single_points_of_failure(self, timelines: Timelines) -> tuple[str, ...]:
        owners: set[str] = set()
        for interval in timelines.intervals:
            start_s = interval.start + timelines.ride_through_s
            for level in self.first_order_events(interval.cut_sets):
                owners |= self._owners_lasting_until(level, start_s)
        return tuple(sorted(owners))

    def _planned_shutdowns(
        self, timelines: Timelines, tolerance_s: float
    ) -> tuple[PlannedShutdown, ...]:
        """List the jobs that, alone, still leave the point without supply when they end."""
        units: Counter[FailureMode] = Counter()
        for interval in timelines.intervals if self._has_jobs else ():
            for job in self._jobs_alone(interval.cut_sets):
                length_s = round_time(job.repair_h * SECONDS_AN_HOUR)
                if max(interval.start, tolerance_s) < length_s <= interval.end:
                    units[job._replace(unit=WHOLE)] += 1
        shutdowns = (
            PlannedShutdown(job.owner, count * job.q * HOURS_A_YEAR / job.repair_h, job.repair_h)
            for job, count in units.items()
        )
        return tuple(sorted(shutdowns, key=lambda shutdown: natural_sort_key(shutdown.tag)))

    def _jobs_alone(self, family: int) -> list[FailureMode]:
        """List the maintenance modes that are each a whole cut set of the family."""
        events = (self.trees.events[level] for level in self.first_order_events(family))
        return [job for event in events if event.is_planned for job in event.modes]

    def _owners_lasting_until(self, level: int, start_s: float) -> frozenset[str]:
        """Find the owners of an event's modes that happen by themselves, and may last that long."""
        if (level, start_s) not in self._lasting_owners:
            self._lasting_owners[level, start_s] = frozenset(
                mode.owner for mode in self.trees.events[level].modes if _may_last(mode, start_s)
            )
        return self._lasting_owners[level, start_s]

    def _count_by_order(self, family: int) -> dict[int, int]:
        """Count a family's cut sets of each order, as sets of failure modes and not of events."""
        counts = self._counts_by_order.get(family)
        if counts is None:
            nodes = self.diagrams.families
            mode_count = len(self.trees.events[nodes.level[family]].modes)
            counts = dict(self._count_by_order(nodes.low[family]))
            for order, count in self._count_by_order(nodes.high[family]).items():
                counts[order + 1] = counts.get(order + 1, 0) + count * mode_count
            self._counts_by_order[family] = counts
        return counts
