"""What a point has suffered, in sums whose size does not grow with the years."""

import math
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass, field

from cutline.engine.text.time_units import HOURS_A_YEAR

YEAR_S = 3600 * HOURS_A_YEAR
EDGES_S = (
    0,
    1,
    10,
    60,
    300,
    900,
    *(3600 * h for h in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)),
    math.inf,
)
"""Of a year's downtime. Band i runs up to edge i, so that band 0 is the years with none."""


@dataclass
class Tally:
    """Squares are those of single outages, or of the totals of single years.

    `bands` counts the years with downtime, and `breaches` those with more than `limit_s`.
    """

    limit_s: float = math.inf
    count: int = 0
    seconds: float = 0
    outage_squares: float = 0
    count_squares: float = 0
    seconds_squares: float = 0
    breaches: int = 0
    bands: Counter[int] = field(default_factory=Counter)
    _year: int = 0
    _count: int = 0
    _seconds: float = 0

    def add(self, start: float, end: float) -> None:
        """Outages come in order. What lies before time 0 is the warm-up."""
        counts, start = start >= 0, max(start, 0)
        if end > start:
            self.outage_squares += (end - start) ** 2
        while end > start:
            if (year := int(start // YEAR_S)) != self._year:
                self.close_year()
                self._year = year
            until = min(end, (year + 1) * YEAR_S)
            self._count += counts
            self._seconds += until - start
            counts, start = False, until

    def close_year(self) -> None:
        count, seconds, self._count, self._seconds = self._count, self._seconds, 0, 0
        if seconds:
            self.count += count
            self.seconds += seconds
            self.count_squares += count**2
            self.seconds_squares += seconds**2
            self.breaches += seconds > self.limit_s
            self.bands[bisect_left(EDGES_S, round(seconds, 3) or 1)] += 1

    def merge(self, other: "Tally") -> None:
        for name in (
            "count",
            "seconds",
            "outage_squares",
            "count_squares",
            "seconds_squares",
            "breaches",
            "bands",
        ):
            setattr(self, name, getattr(self, name) + getattr(other, name))


class GroupWatch:
    """A group is out while `too_many` members are. A member's gap counts only once it has ended."""

    def __init__(self, members: list[int], too_many: int, tally: Tally) -> None:
        self.members, self._too_many, self.tally = members, too_many, tally
        self.changes: list[tuple[float, int]] = []
        self.room = 500 + 4 * len(members)
        self._out, self._since = 0, 0.0

    def settle(self, until: float) -> None:
        """No gap that is yet to be told of began before `until`."""
        self.changes.sort()
        done = bisect_left(self.changes, (until, -1))
        for time, step in self.changes[:done]:  # A loss is -1, so that touching gaps are one.
            self._out -= step
            if step < 0 and self._out == self._too_many:
                self._since = time
            elif step > 0 and self._out == self._too_many - 1:
                self.tally.add(self._since, time)
        del self.changes[:done]
        self.room = 500 + 4 * len(self.members) + 2 * len(self.changes)
