"""Walks a family of cut sets from the one with the most downtime down, without listing them all."""

import heapq
import math
from collections.abc import Iterator
from itertools import count

from cutline.engine.solver.decision_diagrams import EMPTY_SET, NO_SETS
from cutline.engine.solver.sums import Frequencies
from cutline.engine.text.time_units import HOURS_A_YEAR

_RANK_DECIMALS = 7  # Bounds that differ only by rounding count as a tie.
_WHOLE_FAMILY = -1

Levels = tuple[int, ...]
"""A cut set, as the levels of its events in rising order."""

_Bounds = tuple[float, float, int, float, float]
"""(max P, max F, first, lesser P, lesser F) of a family. A plain tuple, because it is quicker.

Along the family's low edges, `first` is the first node whose event can give the maximum P or F. The
"lesser" cut sets are those that branch off before it; the last two numbers are their bounds.
"""


class Ranking:
    """Ranks cut sets by an upper bound on their downtime, for one set of `frequencies`."""

    def __init__(self, frequencies: Frequencies) -> None:
        self._frequencies = frequencies
        self._nodes = frequencies.diagrams.families
        self._bounds: dict[int, _Bounds] = {
            NO_SETS: (0.0, 0.0, NO_SETS, 0.0, 0.0),
            EMPTY_SET: (1.0, 0.0, EMPTY_SET, 0.0, 0.0),
        }

    def largest_first(
        self, family: int, length_h: float, ride_through_h: float
    ) -> Iterator[Levels]:
        """Yield the cut sets of an outage interval of that length, in falling order."""
        nodes = self._nodes
        heap: list[tuple[float, int, int, int, float, float, Levels]] = []
        # The newest entry wins a tie, so that millions of equal cut sets are walked depth first.
        tie_breakers = count(0, -1)

        def rank(probability: float, frequency: float) -> float:
            """Return a number that is lower for a higher bound on the downtime."""
            if not frequency:
                return math.inf
            until_repaired = HOURS_A_YEAR * probability + frequency * ride_through_h
            bound = min(until_repaired, frequency * length_h)
            return -round(math.log(bound), _RANK_DECIMALS) if bound else math.inf

        def push(node: int, stop: int, p: float, f: float, levels: Levels) -> None:
            """Queue the cut sets from `node` until `stop`, below `levels` with totals p and f."""
            max_p, max_f, first, lesser_p, lesser_f = self._bounds_of(node)
            if first != node:
                lesser = rank(p * lesser_p, f * lesser_p + p * lesser_f)
                heapq.heappush(heap, (lesser, next(tie_breakers), node, first, p, f, levels))
            if stop == _WHOLE_FAMILY:
                leading = rank(p * max_p, f * max_p + p * max_f)
                heapq.heappush(heap, (leading, next(tie_breakers), first, stop, p, f, levels))

        push(family, _WHOLE_FAMILY, 1.0, 0.0, ())
        while heap:
            _, _, node, stop, p, f, levels = heapq.heappop(heap)
            if node == EMPTY_SET:
                yield levels
                continue
            level = nodes.level[node]
            if nodes.low[node] not in (NO_SETS, stop):
                push(nodes.low[node], stop, p, f, levels)
            q = self._frequencies.q[level]
            w = self._frequencies.w[level]
            push(nodes.high[node], _WHOLE_FAMILY, p * q, f * q + p * w, (*levels, level))

    def _bounds_of(self, family: int) -> _Bounds:
        """Return upper bounds on P and F of any one cut set in a family."""
        bounds = self._bounds.get(family)
        if bounds is None:
            nodes = self._nodes
            q = self._frequencies.q[nodes.level[family]]
            w = self._frequencies.w[nodes.level[family]]
            p_low, f_low, first, lesser_p, lesser_f = self._bounds_of(nodes.low[family])
            p_high, f_high, _, _, _ = self._bounds_of(nodes.high[family])
            p, f = q * p_high, w * p_high + q * f_high
            if p < p_low and f < f_low:
                bounds = p_low, f_low, first, max(p, lesser_p), max(f, lesser_f)
            else:
                bounds = max(p, p_low), max(f, f_low), family, 0.0, 0.0
            self._bounds[family] = bounds
        return bounds
