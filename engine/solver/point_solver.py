"""A point's figures from its fault trees. Points share the diagrams and every memo."""

import math
from collections.abc import Sequence

from cutline.engine.fault_tree.failure_modes import Effect, FailureMode
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.fault_tree.trees import FaultTrees
from cutline.engine.model.behaviour import moment
from cutline.engine.solver.budget import Budget
from cutline.engine.solver.decision_diagrams import EMPTY_SET, NONE, DecisionDiagrams
from cutline.engine.solver.outage_intervals import Stage, Timelines, split_by_timeline
from cutline.engine.solver.results import ExactCheck, PointResult
from cutline.engine.solver.sums import Downtimes, Frequencies, RepairRates, survival

_NOTICEABLE = 0.01  # A lone failure less likely than this to outlast the reserve is no weak point.


class Sums:
    """The sums of one set of failure modes, for any spell."""

    def __init__(self, diagrams: DecisionDiagrams, modes: Sequence[Sequence[FailureMode]]) -> None:
        self._diagrams, self._modes = diagrams, modes
        self._speeds = RepairRates(diagrams, modes)
        self._frequencies: dict[float, Frequencies] = {}
        self._downtimes: dict[tuple[float, float], Downtimes] = {}

    def frequencies(self, start_s: float) -> Frequencies:
        if start_s not in self._frequencies:
            self._frequencies[start_s] = Frequencies(self._diagrams, self._modes, start_s)
        return self._frequencies[start_s]

    def downtimes(self, start_s: float, end_s: float) -> Downtimes:
        if (start_s, end_s) not in self._downtimes:
            length = moment(end_s - start_s)
            self._downtimes[start_s, end_s] = Downtimes(
                self.frequencies(start_s), self._speeds, length
            )
        return self._downtimes[start_s, end_s]

    def interruptions(self, timelines: Timelines) -> float:
        total = 0.0
        for spell in timelines.spells:
            sums = self.frequencies(spell.start)
            total += sums.totals(self._diagrams.without(spell.sets, spell.riders))[1]
            total += sums.begun_outside(spell.riders, spell.smaller)
        return total

    def downtime(self, timelines: Timelines) -> float:
        return sum((self.downtimes(s.start, s.end).total(s.sets) for s in timelines.spells), 0.0)


def any_of(modes: Sequence[FailureMode]) -> float:
    """The probability that at least one of some independent modes is in force."""
    if any(mode.q >= 1 for mode in modes):
        return 1.0
    return -math.expm1(sum(math.log1p(-mode.q) for mode in modes)) + 0.0


class PointSolver:
    def __init__(self, trees: FaultTrees, budget: Budget) -> None:
        self.trees = trees
        self.diagrams = DecisionDiagrams(trees.circuit, budget)
        self.sums = Sums(self.diagrams, [event.modes for event in trees.events])
        self.chances = [any_of(event.modes) for event in trees.events]
        self._timelines: dict[tuple[int, ...], Timelines] = {}
        self._results: dict[tuple[int, ...], PointResult] = {}
        self._probability = {FALSE: 0.0, TRUE: 1.0}
        self._orders: dict[int, dict[int, int]] = {NONE: {}, EMPTY_SET: {0: 1}}
        self._lone: dict[tuple[int, float], frozenset[str]] = {}

    def timelines(self, tag: str) -> Timelines:
        tops = self.trees.tops[tag]
        if (key := tuple(tops)) not in self._timelines:
            self._timelines[key] = split_by_timeline(self.diagrams, self.trees.times, tops)
        return self._timelines[key]

    def result(self, tag: str) -> PointResult:
        if (key := tuple(self.trees.tops[tag])) not in self._results:
            timelines = self.timelines(tag)
            single = set[str]()
            for spell in timelines.spells:
                for level in self.lone_events(spell.sets):
                    single |= self._lone_owners(level, spell.start)
            stage = self.leading_stage(timelines)
            cut_set_sum = self.sums.frequencies(0.0).totals(stage.minimal)[0]
            self._results[key] = PointResult(
                self.sums.interruptions(timelines),
                self.sums.downtime(timelines),
                tuple(sorted(single)),
                dict(sorted(self._count_by_order(timelines.cut_sets).items())),
                ExactCheck(self.chance(stage.function), cut_set_sum, stage.start),
            )
        return self._results[key]

    def leading_stage(self, timelines: Timelines) -> Stage:
        """The one whose own cut sets give the most downtime within it; the earliest on a tie."""
        best, most = timelines.stages[0], 0.0
        for stage in timelines.stages if len(timelines.stages) > 1 else ():
            if stage.function != TRUE:
                downtime = self.sums.downtimes(stage.start, stage.end).total(stage.minimal)
                if downtime > most * (1 + 1e-9):
                    best, most = stage, downtime
        return best

    def lone_events(self, family: int) -> list[int]:
        """The levels of the events that are cut sets alone."""
        nodes, levels = self.diagrams.families, []
        while family > EMPTY_SET and 1 in self._count_by_order(family):
            if 0 in self._count_by_order(nodes.high[family]):
                levels.append(nodes.level[family])
            family = nodes.low[family]
        return levels

    def _lone_owners(self, level: int, start_s: float) -> frozenset[str]:
        if (level, start_s) not in self._lone:
            self._lone[level, start_s] = frozenset(
                mode.owner
                for mode in self.trees.events[level].modes
                if mode.effect is not Effect.DEMAND and survival(mode, start_s) >= _NOTICEABLE
            )
        return self._lone[level, start_s]

    def _count_by_order(self, family: int) -> dict[int, int]:
        found = self._orders.get(family)
        if found is None:
            nodes = self.diagrams.families
            ways = len(self.trees.events[nodes.level[family]].modes)
            found = dict(self._count_by_order(nodes.low[family]))
            for order, count in self._count_by_order(nodes.high[family]).items():
                found[order + 1] = found.get(order + 1, 0) + count * ways
            self._orders[family] = found
        return found

    def chance(self, function: int) -> float:
        found = self._probability.get(function)
        if found is None:
            nodes = self.diagrams.functions
            q = self.chances[nodes.level[function]]
            high, low = self.chance(nodes.high[function]), self.chance(nodes.low[function])
            found = self._probability[function] = q * high + (1 - q) * low
        return found
