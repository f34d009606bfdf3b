"""Totals over families of cut sets, found without listing the sets.

For a set, P is the product of its members' q, and F = Σ w(i) × product of the other q is how often
it begins. exp(−a / r) is a product over the members too, so it is folded into q and w. Downtime
also needs the set's r, so that sum carries Σ 1/r down the diagram. Only non-negative terms are
added: results reach 1e-15, where differences would cancel.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cutline.engine.fault_tree.failure_modes import Effect, FailureMode
from cutline.engine.solver.decision_diagrams import EMPTY_SET, NONE, DecisionDiagrams
from cutline.engine.text.time_units import HOURS_A_YEAR


class Term(NamedTuple):
    """Modes of one event that share a repair time. `speed` is 1/r, an hour."""

    speed: float
    q: float
    w: float


def survival(mode: FailureMode, start_s: float) -> float:
    """The chance that a mode is still in force `start_s` after it began."""
    if start_s == 0:
        return 1.0
    return math.exp(-start_s / 3600 / mode.repair_h) if mode.repair_h else 0.0


def repair_rate_of(mode: FailureMode) -> float:
    return 1 / mode.repair_h if mode.repair_h else math.inf


def spell_hours(speed: float, length_h: float) -> float:
    """min(b − a, r) for a set whose Σ 1/r is `speed`."""
    return min(length_h, 1 / speed)


def _terms(modes: Sequence[FailureMode], start_s: float) -> list[Term]:
    by_speed: dict[float, tuple[float, float]] = {}
    for mode in modes:
        alive, speed = survival(mode, start_s), repair_rate_of(mode)
        q, w = by_speed.get(speed, (0.0, 0.0))
        by_speed[speed] = q + mode.q * alive, w + mode.w * alive
    return [Term(speed, q, w) for speed, (q, w) in by_speed.items()]


class Frequencies:
    """Sums for spells that start at `start_s`. `modes` has each level's failure modes."""

    def __init__(
        self, diagrams: DecisionDiagrams, modes: Sequence[Sequence[FailureMode]], start_s: float
    ) -> None:
        self.diagrams, self.modes, self.start_s = diagrams, modes, start_s
        self.terms = [_terms(event, start_s) for event in modes]
        self.q = [sum(term.q for term in terms) for terms in self.terms]
        self.w = [sum(term.w for term in terms) for terms in self.terms]
        self._totals = {NONE: (0.0, 0.0), EMPTY_SET: (1.0, 0.0)}
        self._largest = dict(self._totals)
        self._begun: dict[tuple[int, int], float] = {}
        self._clear: dict[tuple[int, int], float] = {}

    def totals(self, family: int) -> tuple[float, float]:
        """(ΣP, ΣF)."""
        found = self._totals.get(family)
        if found is None:
            nodes = self.diagrams.families
            q, w = self.q[nodes.level[family]], self.w[nodes.level[family]]
            p_low, f_low = self.totals(nodes.low[family])
            p, f = self.totals(nodes.high[family])
            found = self._totals[family] = p_low + q * p, f_low + w * p + q * f
        return found

    def largest(self, family: int) -> tuple[float, float]:
        """Upper bounds on P and F of any one set."""
        found = self._largest.get(family)
        if found is None:
            nodes = self.diagrams.families
            q, w = self.q[nodes.level[family]], self.w[nodes.level[family]]
            p_low, f_low = self.largest(nodes.low[family])
            p, f = self.largest(nodes.high[family])
            found = self._largest[family] = max(p_low, q * p), max(f_low, w * p + q * f)
        return found

    def begun_outside(self, family: int, smaller: int) -> float:
        """ΣF without the terms of members that belong to a set of `smaller` inside their own."""
        if smaller == NONE or family in (NONE, EMPTY_SET):
            return self.totals(family)[1]
        found = self._begun.get((family, smaller))
        if found is None:
            self.diagrams.budget.spend()
            nodes = self.diagrams.families
            level = nodes.level[family]
            if nodes.level[smaller] < level:
                found = self.begun_outside(family, nodes.low[smaller])
            else:
                holding, lacking = self._split(smaller, level)
                high, either = nodes.high[family], self.diagrams.union(holding, lacking)
                found = (
                    self.begun_outside(nodes.low[family], lacking)
                    + self.q[level] * self.begun_outside(high, either)
                    + self.w[level] * self._clear_of(high, holding)
                )
            self._begun[family, smaller] = found
        return found

    def _clear_of(self, family: int, barred: int) -> float:
        """ΣP of the sets that contain no set of `barred`."""
        if barred == NONE or family == NONE:
            return self.totals(family)[0]
        if barred == EMPTY_SET:
            return 0.0
        found = self._clear.get((family, barred))
        if found is None:
            self.diagrams.budget.spend()
            nodes = self.diagrams.families
            level = nodes.level[family]
            if nodes.level[barred] < level:
                found = self._clear_of(family, nodes.low[barred])
            else:
                holding, lacking = self._split(barred, level)
                with_it = self._clear_of(nodes.high[family], self.diagrams.union(holding, lacking))
                found = self._clear_of(nodes.low[family], lacking) + self.q[level] * with_it
            self._clear[family, barred] = found
        return found

    def _split(self, family: int, level: int) -> tuple[int, int]:
        nodes = self.diagrams.families
        at_top = nodes.level[family] == level
        return (nodes.high[family], nodes.low[family]) if at_top else (NONE, family)


class RepairRates:
    """For each family: the least and the greatest Σ 1/r of its sets, and if any has a demand."""

    def __init__(self, diagrams: DecisionDiagrams, modes: Sequence[Sequence[FailureMode]]) -> None:
        self._nodes = diagrams.families
        self.on_demand = [any(m.effect is Effect.DEMAND for m in event) for event in modes]
        self._least = [min(map(repair_rate_of, event)) for event in modes]
        self._most = [max(map(repair_rate_of, event)) for event in modes]
        self._known = {NONE: (math.inf, 0.0, False), EMPTY_SET: (0.0, 0.0, False)}

    def of(self, family: int) -> tuple[float, float, bool]:
        found = self._known.get(family)
        if found is None:
            level = self._nodes.level[family]
            least_low, most_low, demand_low = self.of(self._nodes.low[family])
            least, most, demand = self.of(self._nodes.high[family])
            found = self._known[family] = (
                min(least_low, least + self._least[level]),
                max(most_low, most + self._most[level]),
                demand_low or demand or self.on_demand[level],
            )
        return found


# Two stand-ins for Σ 1/r, for when its value no longer matters to any set below:
_CAPPED = -1.0  # every r outlasts the spell, so downtime is F × its length;
_PLAIN = -2.0  # none does and no member is a demand mode, so F × r is 8,760 × P.

State = tuple[int, float, bool]
"""A family, Σ 1/r of the members chosen above it, and whether one of them is a demand mode."""


class Downtimes:
    """Downtime in hours a year, for spells that last `length_s` from the start of `sums`."""

    def __init__(self, sums: Frequencies, speeds: RepairRates, length_s: float) -> None:
        self._sums, self._speeds, self._length = sums, speeds, length_s / 3600
        self._nodes, self._budget = sums.diagrams.families, sums.diagrams.budget
        self._known: dict[State, tuple[float, float]] = {}

    def total(self, family: int) -> float:
        return self._weights(self._state(family, 0.0, False))[1]

    def by_mode(self, family: int, barred: str = "") -> Iterator[tuple[FailureMode, float]]:
        """Each mode with the downtime of the sets that hold it.

        Sets in which a mode of the owner `barred` comes earlier are left out.
        """
        nodes, sums = self._nodes, self._sums
        arriving: dict[int, dict[State, tuple[float, float]]] = defaultdict(dict)
        arriving[family][self._state(family, 0.0, False)] = 1.0, 0.0

        def arrive(state: State, p: float, f: float) -> None:
            before = arriving[state[0]].get(state, (0.0, 0.0))
            arriving[state[0]][state] = before[0] + p, before[1] + f

        # For each term, the downtime that a unit of its q and of its w brings.
        slopes: dict[tuple[int, float], tuple[float, float]] = {}
        for node in reversed(nodes.below(family)):
            level = nodes.level[node]
            onward = sums.terms[level]
            if barred:
                onward = _terms([m for m in sums.modes[level] if m.owner != barred], sums.start_s)
            for (_, speed, demand), (p, f) in arriving.pop(node, {}).items():
                arrive(self._state(nodes.low[node], speed, demand), p, f)
                for term in onward:
                    arrive(
                        self._joined(node, speed, demand, term), p * term.q, f * term.q + p * term.w
                    )
                for term in sums.terms[level]:
                    for_f, for_p = self._weights(self._joined(node, speed, demand, term))
                    by_q, by_w = slopes.get((level, term.speed), (0.0, 0.0))
                    slopes[level, term.speed] = by_q + f * for_f + p * for_p, by_w + p * for_f
        for level in {level for level, _ in slopes}:
            for mode in sums.modes[level]:
                by_q, by_w = slopes[level, repair_rate_of(mode)]
                yield mode, survival(mode, sums.start_s) * (mode.q * by_q + mode.w * by_w)

    def holding(self, family: int, owner: str) -> float:
        """The downtime of the sets that hold any of an owner's modes, each counted once."""
        return sum(hours for mode, hours in self.by_mode(family, owner) if mode.owner == owner)

    def _state(self, family: int, speed: float, demand: bool) -> State:
        if speed >= 0:
            least, most, demand_below = self._speeds.of(family)
            if 0 < (speed + most) * self._length <= 1:
                return family, _CAPPED, False
            uncapped = self._length == math.inf or (speed + least) * self._length >= 1
            if uncapped and not (demand or demand_below):
                return family, _PLAIN, False
        return family, speed, demand

    def _joined(self, family: int, speed: float, demand: bool, term: Term) -> State:
        """The state below a node whose event has been chosen."""
        high = self._nodes.high[family]
        if speed < 0:
            return high, speed, False
        demand = demand or self._speeds.on_demand[self._nodes.level[family]]
        return self._state(high, speed + term.speed, demand)

    def _weights(self, state: State) -> tuple[float, float]:
        """(x, y) such that members above with totals P and F give a downtime of F·x + P·y."""
        family, speed, demand = state
        if speed < 0 or family == NONE:
            p, f = self._sums.totals(family)
            if speed == _CAPPED:
                return self._length * p, self._length * f
            return 0.0, HOURS_A_YEAR * p
        if family == EMPTY_SET:
            return (spell_hours(speed, self._length) if speed else 0.0), 0.0
        found = self._known.get(state)
        if found is None:
            self._budget.spend()
            x, y = self._weights(self._state(self._nodes.low[family], speed, demand))
            for term in self._sums.terms[self._nodes.level[family]]:
                x_high, y_high = self._weights(self._joined(family, speed, demand, term))
                x += term.q * x_high
                y += term.w * x_high + term.q * y_high
            found = self._known[state] = x, y
        return found
