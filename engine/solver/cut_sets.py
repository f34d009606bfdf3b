"""The leading cut sets of a point, each worked out on its own as a checker would."""

import heapq
import math
from collections.abc import Iterator
from itertools import count, islice

from cutline.engine.solver.decision_diagrams import EMPTY_SET, NONE
from cutline.engine.solver.outage_intervals import OutageInterval
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import CutSet, CutSetTable
from cutline.engine.solver.sums import spell_hours
from cutline.engine.text.time_units import HOURS_A_YEAR

Levels = tuple[int, ...]


class CutSetLister:
    """Lists rows for any point of a solver. Points share the rows that they have in common."""

    def __init__(self, solver: PointSolver) -> None:
        self._solver, self._nodes = solver, solver.diagrams.families
        self._figures: dict[tuple[Levels, float, float, Levels], tuple[float, float]] = {}
        self._sizes = {NONE: 0, EMPTY_SET: 1}
        self._tables: dict[tuple[int, int], CutSetTable] = {}

    def table(self, tag: str, limit: int) -> CutSetTable:
        """The `limit` rows with the most downtime, and the sum of the rest."""
        solver = self._solver
        timelines, result = solver.timelines(tag), solver.result(tag)
        if (key := (id(timelines), limit)) in self._tables:
            return self._tables[key]
        found: dict[Levels, list[OutageInterval]] = {}
        for spell in timelines.spells:
            for levels in islice(self._by_weight(spell), limit):
                found.setdefault(levels, []).append(spell)
        if len(timelines.stages) > 2:  # Only then can one set have two spells.
            for levels in found:
                found[levels] = [s for s in timelines.spells if self._holds(s.sets, levels)]
        rows = [self._row(levels, spells) for levels, spells in found.items()]
        rows.sort(key=lambda r: (-r.downtime_h_per_year, -r.interruptions_per_year, r.events))
        del rows[limit:]
        others = self._size(timelines.cut_sets) - len(rows)
        rest = (
            result.interruptions_per_year - sum(row.interruptions_per_year for row in rows),
            result.downtime_h_per_year - sum(row.downtime_h_per_year for row in rows),
        )
        interruptions, downtime = (max(0.0, value) if others else 0.0 for value in rest)
        self._tables[key] = CutSetTable(tuple(rows), others, interruptions, downtime)
        return self._tables[key]

    def _by_weight(self, spell: OutageInterval) -> Iterator[Levels]:
        """A spell's sets, best first by an upper bound on their downtime."""
        nodes, sums = self._nodes, self._solver.sums.frequencies(spell.start)
        length, largest = (spell.end - spell.start) / 3600, sums.largest
        heap: list[tuple[float, int, int, float, float, Levels]] = []
        # The newest entry wins a tie, so that millions of equal sets are walked depth first.
        ticket = count(0, -1)

        def offer(family: int, p: float, f: float, levels: Levels) -> None:
            most_p, most_f = largest(family)
            bound = HOURS_A_YEAR * p * most_p
            if length != math.inf:
                bound = min(bound, length * (f * most_p + p * most_f))
            rank = -round(math.log(bound), 7) if bound else math.inf
            heapq.heappush(heap, (rank, next(ticket), family, p, f, levels))

        offer(spell.sets, 1.0, 0.0, ())
        while heap:
            _, _, family, p, f, levels = heapq.heappop(heap)
            if family == EMPTY_SET:
                yield levels
                continue
            level = nodes.level[family]
            if nodes.low[family] != NONE:
                offer(nodes.low[family], p, f, levels)
            q, w = sums.q[level], sums.w[level]
            offer(nodes.high[family], p * q, f * q + p * w, (*levels, level))

    def _row(self, levels: Levels, spells: list[OutageInterval]) -> CutSet:
        interruptions = downtime = 0.0
        events, begun_by = self._solver.trees.events, []
        for spell in spells:
            riding = spell.riders != NONE and self._holds(spell.riders, levels)
            left_out = tuple(sorted(self._inside(spell.smaller, levels) or ())) if riding else ()
            begun_by.append(tuple(events[level].number for level in left_out))
            key = levels, spell.start, spell.end, left_out
            if key not in self._figures:
                self._figures[key] = self._work_out(*key)
            interruptions += self._figures[key][0]
            downtime += self._figures[key][1]
        numbers = tuple(sorted(events[level].number for level in levels))
        times = tuple((spell.start, spell.end) for spell in spells)
        return CutSet(numbers, interruptions, downtime, times, tuple(begun_by))

    def _work_out(
        self, levels: Levels, start: float, end: float, left_out: Levels
    ) -> tuple[float, float]:
        """(interruptions, downtime) of one set of events in one spell."""
        sums, length = self._solver.sums.frequencies(start), (end - start) / 3600
        product, interruptions = 1.0, 0.0
        for level in levels:
            own = 0.0 if level in left_out else sums.w[level] * product
            product, interruptions = product * sums.q[level], interruptions * sums.q[level] + own
        if end == math.inf and not any(self._solver.trees.events[i].on_demand for i in levels):
            return interruptions, HOURS_A_YEAR * product
        by_speed = {0.0: (1.0, 0.0)}
        for level in levels:
            joined: dict[float, tuple[float, float]] = {}
            for speed, (p, f) in by_speed.items():
                for term in sums.terms[level]:
                    p0, f0 = joined.get(speed + term.speed, (0.0, 0.0))
                    joined[speed + term.speed] = p0 + p * term.q, f0 + f * term.q + p * term.w
            by_speed = joined
        return interruptions, sum(f * spell_hours(s, length) for s, (_, f) in by_speed.items())

    def _holds(self, family: int, levels: Levels) -> bool:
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

    def _inside(self, family: int, levels: Levels) -> set[int] | None:
        """The members of the family's sets that lie within `levels`; None if no set does."""
        nodes, members = self._nodes, set(levels)
        known: dict[int, set[int] | None] = {NONE: None, EMPTY_SET: set()}

        def within(node: int) -> set[int] | None:
            if node not in known:
                found, level = within(nodes.low[node]), nodes.level[node]
                if level in members and (rest := within(nodes.high[node])) is not None:
                    found = {level, *rest, *(found or ())}
                known[node] = found
            return known[node]

        return within(family)

    def _size(self, family: int) -> int:
        if family not in self._sizes:
            high, low = self._nodes.high[family], self._nodes.low[family]
            self._sizes[family] = self._size(high) + self._size(low)
        return self._sizes[family]
