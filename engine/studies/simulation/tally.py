"""Counts a study point's interruptions, in sums whose size does not grow with the years."""

import math
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass, field

from cutline.engine.text.time_units import HOURS_A_YEAR

YEAR_S = 3600 * HOURS_A_YEAR
BAND_EDGES_S = (
    *(0, 1, 10, 60, 300, 900),
    *(3600 * hours for hours in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)),
    math.inf,
)
"""The bands of a year's downtime. Band i runs up to edge i, so band 0 is the years with none."""


@dataclass
class Tally:
    """The number and the duration of a study point's interruptions.

    The sums of squares give the confidence intervals: `duration_squares` is over single
    interruptions, and the other two are over the totals of single years. `bands` counts the years
    in each band of downtime but the first, and `breaches` those with more than `limit_s`.
    `planned_s` is the time in planned shutdowns, which is in none of the other sums.
    """

    limit_s: float = math.inf
    count: int = 0
    seconds: float = 0
    duration_squares: float = 0
    count_squares: float = 0
    seconds_squares: float = 0
    breaches: int = 0
    bands: Counter[int] = field(default_factory=Counter)
    planned_s: float = 0
    _year: int = 0
    _count_this_year: int = 0
    _seconds_this_year: float = 0

    def add(self, start: float, end: float) -> None:
        """Add an interruption, which must come after all earlier ones.

        It is counted in the year in which it starts, and its downtime is shared between the years
        that it covers. What lies before time 0 is the warm-up, and is left out.
        """
        is_new = start >= 0
        start = max(start, 0)
        if end > start:
            self.duration_squares += (end - start) ** 2
        while end > start:
            year = int(start // YEAR_S)
            if year != self._year:
                self.close_year()
                self._year = year
            if is_new:
                self._count_this_year += 1
                is_new = False
            until = min(end, (year + 1) * YEAR_S)
            self._seconds_this_year += until - start
            start = until

    def close_year(self) -> None:
        """Add the current year to the totals."""
        count = self._count_this_year
        seconds = self._seconds_this_year
        self._count_this_year = 0
        self._seconds_this_year = 0
        if not seconds:
            return
        self.count += count
        self.seconds += seconds
        self.count_squares += count**2
        self.seconds_squares += seconds**2
        if seconds > self.limit_s:
            self.breaches += 1
        # Rounding keeps the clock's noise from crossing an edge, but must not lead to band 0.
        self.bands[bisect_left(BAND_EDGES_S, round(seconds, 3) or 1)] += 1

    def merge(self, other: "Tally") -> None:
        """Add the totals of another batch of years."""
        self.count += other.count
        self.seconds += other.seconds
        self.duration_squares += other.duration_squares
        self.count_squares += other.count_squares
        self.seconds_squares += other.seconds_squares
        self.breaches += other.breaches
        self.bands += other.bands
        self.planned_s += other.planned_s
