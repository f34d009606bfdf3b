"""Totals over families of cut sets, found without listing the cut sets.

For a cut set, P is the product of its members' q, and F = Σ w(i) × product of the other q is how
often it begins. Its repair rate 1/r is the sum of its members' repair rates.

For an outage interval [a, b), exp(−a / r) is a product over the members too, so it is folded into
q and w. Downtime also needs the cut set's r, so that sum carries the repair rate down the diagram.
A point that rides through a time τ has a + τ in place of a, and each interruption lasts τ longer.
Only non-negative terms are added: results reach 1e-15, where differences would cancel.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.model.behaviour import round_time
from cutline.engine.solver.decision_diagrams import EMPTY_SET, NO_SETS, DecisionDiagrams
from cutline.engine.solver.outage_intervals import Timelines
from cutline.engine.text.time_units import HOURS_A_YEAR

ModesByLevel = Sequence[Sequence[FailureMode]]
"""The failure modes of the event at each level of the decision diagrams."""


class Term(NamedTuple):
    """The total q and w of those modes of one event that share a repair rate (1/r, per hour)."""

    repair_rate: float
    q: float
    w: float


def chance_unrepaired(mode: FailureMode, elapsed_s: float) -> float:
    """Return the chance that a failure is not yet repaired `elapsed_s` after it began."""
    if elapsed_s == 0:
        return 1.0
    if not mode.repair_h:
        return 0.0
    return math.exp(-elapsed_s / 3600 / mode.repair_h)


def repair_rate_of(mode: FailureMode) -> float:
    """Return 1/r, per hour. It is infinite if the repair takes no time."""
    return 1 / mode.repair_h if mode.repair_h else math.inf


def interruption_hours(repair_rate: float, interval_h: float, ride_through_h: float) -> float:
    """Return how long a cut set's interruption lasts: min(b − a, τ + r)."""
    return min(interval_h, ride_through_h + 1 / repair_rate)


def is_passive(mode: FailureMode) -> bool:
    """Whether a mode's end can end an interruption, though its start never begins one.

    That holds for a failure on demand and for maintenance. Without such a member, a cut set's F × r
    is simply 8,760 × P.
    """
    return not mode.effect.has_failure_rate and mode.repair_h < math.inf


def _group_into_terms(modes: Sequence[FailureMode], start_s: float) -> list[Term]:
    by_repair_rate: dict[float, tuple[float, float]] = {}
    for mode in modes:
        unrepaired = chance_unrepaired(mode, start_s)
        repair_rate = repair_rate_of(mode)
        q, w = by_repair_rate.get(repair_rate, (0.0, 0.0))
        by_repair_rate[repair_rate] = q + mode.q * unrepaired, w + mode.w * unrepaired
    return [Term(repair_rate, q, w) for repair_rate, (q, w) in by_repair_rate.items()]


class Frequencies:
    """The sums of P and F over families, for failures that must last until `start_s`."""

    def __init__(self, diagrams: DecisionDiagrams, modes: ModesByLevel, start_s: float) -> None:
        self.diagrams = diagrams
        self.modes = modes
        self.start_s = start_s
        self.terms = [_group_into_terms(event_modes, start_s) for event_modes in modes]
        self.q = [sum(term.q for term in terms) for terms in self.terms]
        self.w = [sum(term.w for term in terms) for terms in self.terms]
        self._totals = {NO_SETS: (0.0, 0.0), EMPTY_SET: (1.0, 0.0)}
        self._new_interruptions: dict[tuple[int, int], float] = {}
        self._probabilities_excluding: dict[tuple[int, int], float] = {}

    def totals(self, family: int) -> tuple[float, float]:
        """Return (ΣP, ΣF) over a family's cut sets."""
        totals = self._totals.get(family)
        if totals is None:
            nodes = self.diagrams.families
            q = self.q[nodes.level[family]]
            w = self.w[nodes.level[family]]
            p_low, f_low = self.totals(nodes.low[family])
            p, f = self.totals(nodes.high[family])
            totals = self._totals[family] = p_low + q * p, f_low + w * p + q * f
        return totals

    def new_interruptions(self, family: int, smaller: int) -> float:
        """Return ΣF without the interruptions that the cut sets of `smaller` already count.

        A member's term is left out if it belongs to a cut set of `smaller` inside its own.
        """
        if smaller == NO_SETS or family in (NO_SETS, EMPTY_SET):
            return self.totals(family)[1]
        total = self._new_interruptions.get((family, smaller))
        if total is None:
            self.diagrams.budget.spend_step()
            nodes = self.diagrams.families
            level = nodes.level[family]
            if nodes.level[smaller] < level:
                total = self.new_interruptions(family, nodes.low[smaller])
            else:
                with_event, without_event = self._split(smaller, level)
                either = self.diagrams.union(with_event, without_event)
                high = nodes.high[family]
                total = (
                    self.new_interruptions(nodes.low[family], without_event)
                    + self.q[level] * self.new_interruptions(high, either)
                    + self.w[level] * self._probability_excluding(high, with_event)
                )
            self._new_interruptions[family, smaller] = total
        return total

    def _probability_excluding(self, family: int, excluded: int) -> float:
        """Return ΣP of the cut sets that contain no cut set of `excluded`."""
        if excluded == NO_SETS or family == NO_SETS:
            return self.totals(family)[0]
        if excluded == EMPTY_SET:
            return 0.0
        total = self._probabilities_excluding.get((family, excluded))
        if total is None:
            self.diagrams.budget.spend_step()
            nodes = self.diagrams.families
            level = nodes.level[family]
            if nodes.level[excluded] < level:
                total = self._probability_excluding(family, nodes.low[excluded])
            else:
                with_event, without_event = self._split(excluded, level)
                either = self.diagrams.union(with_event, without_event)
                p_high = self._probability_excluding(nodes.high[family], either)
                p_low = self._probability_excluding(nodes.low[family], without_event)
                total = p_low + self.q[level] * p_high
            self._probabilities_excluding[family, excluded] = total
        return total

    def _split(self, family: int, level: int) -> tuple[int, int]:
        """Split a family into the cut sets with a level's event (taken out), and those without."""
        nodes = self.diagrams.families
        if nodes.level[family] == level:
            return nodes.high[family], nodes.low[family]
        return NO_SETS, family


class RepairRates:
    """The range of the repair rates of the cut sets in each family."""

    def __init__(self, diagrams: DecisionDiagrams, modes: ModesByLevel) -> None:
        self._nodes = diagrams.families
        self.passive = [any(map(is_passive, event)) for event in modes]
        self._lowest = [min(map(repair_rate_of, event)) for event in modes]
        self._highest = [max(map(repair_rate_of, event)) for event in modes]
        self._ranges = {NO_SETS: (math.inf, 0.0, False), EMPTY_SET: (0.0, 0.0, False)}

    def range_of(self, family: int) -> tuple[float, float, bool]:
        """Return the lowest and highest repair rate, and whether any member is passive."""
        rate_range = self._ranges.get(family)
        if rate_range is None:
            level = self._nodes.level[family]
            lowest_low, highest_low, passive_low = self.range_of(self._nodes.low[family])
            lowest, highest, passive = self.range_of(self._nodes.high[family])
            rate_range = self._ranges[family] = (
                min(lowest_low, lowest + self._lowest[level]),
                max(highest_low, highest + self._highest[level]),
                passive_low or passive or self.passive[level],
            )
        return rate_range


# Two negative stand-ins for the repair rate, for when its value matters to no cut set below.
# Every r is longer than the interval, so downtime is F × the interval's length:
_ENDED_BY_INTERVAL = -1.0
# No r is longer and no member is passive, so downtime is F × r, which is 8,760 × P:
_ENDED_BY_REPAIR = -2.0

State = tuple[int, float, bool]
"""A family, the repair rate of the members chosen above it, and whether one is passive."""


class Downtimes:
    """Downtime in hours a year, for intervals of `length_s` at a point that rides through a time.

    The `frequencies` are those at the end of that time.
    """

    def __init__(
        self,
        frequencies: Frequencies,
        repair_rates: RepairRates,
        length_s: float,
        ride_through_s: float,
    ) -> None:
        self._frequencies = frequencies
        self._repair_rates = repair_rates
        self._length_h = length_s / 3600
        self._ride_through_h = ride_through_s / 3600
        self._remaining_h = (length_s - ride_through_s) / 3600
        self._nodes = frequencies.diagrams.families
        self._budget = frequencies.diagrams.budget
        self._cached_weights: dict[State, tuple[float, float]] = {}

    def total(self, family: int) -> float:
        """Return the downtime of all the cut sets in a family."""
        return self._weights(self._root_state(family))[1]

    def by_mode(self, family: int, count_once: str = "") -> Iterator[tuple[FailureMode, float]]:
        """Yield each failure mode with the downtime of the cut sets that contain it.

        A cut set is left out of a mode's downtime if a mode of the owner `count_once` comes
        earlier in it.
        """
        slopes = self._slopes(family, count_once)
        for level in {level for level, _ in slopes}:
            for mode in self._frequencies.modes[level]:
                per_q, per_w = slopes[level, repair_rate_of(mode)]
                unrepaired = chance_unrepaired(mode, self._frequencies.start_s)
                yield mode, unrepaired * (mode.q * per_q + mode.w * per_w)

    def of_owner(self, family: int, owner: str) -> float:
        """Return the downtime of the cut sets with any of an owner's modes, each counted once."""
        by_mode = self.by_mode(family, count_once=owner)
        return sum(hours for mode, hours in by_mode if mode.owner == owner)

    def _slopes(self, family: int, count_once: str) -> dict[tuple[int, float], tuple[float, float]]:
        """Find the downtime that one unit of q, and one of w, adds to each term.

        Terms are known by (level, repair rate). The diagram is walked from the top, carrying to
        each state the totals P and F of the members chosen on the ways to it.
        """
        nodes = self._nodes
        totals_above: dict[int, dict[State, tuple[float, float]]] = defaultdict(dict)
        totals_above[family][self._root_state(family)] = 1.0, 0.0

        def carry_to(state: State, p: float, f: float) -> None:
            before = totals_above[state[0]].get(state, (0.0, 0.0))
            totals_above[state[0]][state] = before[0] + p, before[1] + f

        slopes: dict[tuple[int, float], tuple[float, float]] = {}
        for node in reversed(nodes.below(family)):
            level = nodes.level[node]
            carried_terms = self._terms_without(level, count_once)
            for (_, repair_rate, passive), (p, f) in totals_above.pop(node, {}).items():
                carry_to(self._state(nodes.low[node], repair_rate, passive), p, f)
                for term in carried_terms:
                    below = self._state_with_term(node, repair_rate, passive, term)
                    carry_to(below, p * term.q, f * term.q + p * term.w)
                for term in self._frequencies.terms[level]:
                    below = self._state_with_term(node, repair_rate, passive, term)
                    per_f, per_p = self._weights(below)
                    key = level, term.repair_rate
                    per_q, per_w = slopes.get(key, (0.0, 0.0))
                    slopes[key] = per_q + f * per_f + p * per_p, per_w + p * per_f
        return slopes

    def _terms_without(self, level: int, owner: str) -> list[Term]:
        if not owner:
            return self._frequencies.terms[level]
        others = [mode for mode in self._frequencies.modes[level] if mode.owner != owner]
        return _group_into_terms(others, self._frequencies.start_s)

    def _root_state(self, family: int) -> State:
        return self._state(family, repair_rate=0.0, passive=False)

    def _state(self, family: int, repair_rate: float, passive: bool) -> State:
        """Make a state, with a stand-in for the repair rate where one will do."""
        if repair_rate >= 0:
            lowest, highest, passive_below = self._repair_rates.range_of(family)
            length_h = self._remaining_h
            if length_h <= 0 or 0 < (repair_rate + highest) * length_h <= 1:
                return family, _ENDED_BY_INTERVAL, False
            repaired_first = length_h == math.inf or (repair_rate + lowest) * length_h >= 1
            if repaired_first and not (passive or passive_below):
                return family, _ENDED_BY_REPAIR, False
        return family, repair_rate, passive

    def _state_with_term(self, node: int, repair_rate: float, passive: bool, term: Term) -> State:
        """Make the state below a node, once a term of its event has been chosen as a member."""
        high = self._nodes.high[node]
        if repair_rate < 0:
            return high, repair_rate, False
        passive = passive or self._repair_rates.passive[self._nodes.level[node]]
        return self._state(high, repair_rate + term.repair_rate, passive)

    def _weights(self, state: State) -> tuple[float, float]:
        """Return (per_f, per_p): members above with totals P and F give F·per_f + P·per_p hours."""
        family, repair_rate, passive = state
        if repair_rate < 0 or family == NO_SETS:
            p, f = self._frequencies.totals(family)
            if repair_rate == _ENDED_BY_INTERVAL:
                return self._length_h * p, self._length_h * f
            return self._ride_through_h * p, self._ride_through_h * f + HOURS_A_YEAR * p
        if family == EMPTY_SET:
            if not repair_rate:
                return 0.0, 0.0
            return interruption_hours(repair_rate, self._length_h, self._ride_through_h), 0.0
        weights = self._cached_weights.get(state)
        if weights is None:
            self._budget.spend_step()
            low = self._nodes.low[family]
            per_f, per_p = self._weights(self._state(low, repair_rate, passive))
            for term in self._frequencies.terms[self._nodes.level[family]]:
                below = self._state_with_term(family, repair_rate, passive, term)
                per_f_high, per_p_high = self._weights(below)
                per_f += term.q * per_f_high
                per_p += term.w * per_f_high + term.q * per_p_high
            weights = self._cached_weights[state] = per_f, per_p
        return weights


class Sums:
    """The sums for one set of failure data, for any outage interval."""

    def __init__(self, diagrams: DecisionDiagrams, modes: ModesByLevel) -> None:
        self._diagrams = diagrams
        self._modes = modes
        self._repair_rates = RepairRates(diagrams, modes)
        self._frequencies: dict[float, Frequencies] = {}
        self._downtimes: dict[tuple[float, float, float], Downtimes] = {}

    def frequencies(self, start_s: float) -> Frequencies:
        """Return the sums of P and F for the failures that must last until that time."""
        if start_s not in self._frequencies:
            self._frequencies[start_s] = Frequencies(self._diagrams, self._modes, start_s)
        return self._frequencies[start_s]

    def downtimes(self, start_s: float, end_s: float, ride_through_s: float) -> Downtimes:
        """Return the sums of downtime for the outage interval [start_s, end_s)."""
        key = start_s, end_s, ride_through_s
        if key not in self._downtimes:
            frequencies = self.frequencies(start_s + ride_through_s)
            length_s = round_time(end_s - start_s)
            self._downtimes[key] = Downtimes(
                frequencies, self._repair_rates, length_s, ride_through_s
            )
        return self._downtimes[key]

    def total_interruptions(self, timelines: Timelines) -> float:
        """Return a study point's interruptions a year."""
        total = 0.0
        for interval in timelines.intervals:
            frequencies = self.frequencies(interval.start + timelines.ride_through_s)
            minimal = self._diagrams.difference(interval.cut_sets, interval.non_minimal)
            total += frequencies.totals(minimal)[1]
            total += frequencies.new_interruptions(interval.non_minimal, interval.minimal_at_start)
        return total

    def total_downtime(self, timelines: Timelines) -> float:
        """Return a study point's downtime, in hours a year."""
        hours = (downtimes.total(cut_sets) for downtimes, cut_sets in self.by_interval(timelines))
        return sum(hours, 0.0)

    def by_interval(self, timelines: Timelines) -> Iterator[tuple[Downtimes, int]]:
        """Yield the sums of downtime for each of a point's outage intervals, with its cut sets."""
        for interval in timelines.intervals:
            downtimes = self.downtimes(interval.start, interval.end, timelines.ride_through_s)
            yield downtimes, interval.cut_sets
