"""What a site's outage log says of its grid, beside what exponential outage times predict."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from cutline.engine.files.grids import with_outages
from cutline.engine.model import behaviour, words
from cutline.engine.model.design import HOURS_A_YEAR, Component, Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.studies.intervals import Interval, count_interval, mean_interval
from cutline.engine.studies.wording import Section

_EDGES_S = (0, 300, 900, 1800, *(3600 * h for h in (1, 2, 4, 8, 12, 24, 48)), math.inf)
_FEW, _MAX_RESERVES = 10, 3


class Band(NamedTuple):
    """Outages of over `low_s`, up to `high_s`."""

    low_s: float
    high_s: float
    observed: int
    predicted: float


@dataclass(frozen=True)
class OutageRecord:
    durations_s: tuple[float, ...]
    days: float

    def check(self) -> None:
        if (total := sum(self.durations_s)) >= self.days * 86_400:
            raise CutlineError(
                f"The outages add up to {words.short(total / 86_400)} days, and the log was kept "
                f"for {words.short(self.days, 6)}."
            )

    @cached_property
    def _sorted(self) -> list[float]:
        return sorted(self.durations_s)

    @property
    def outages_per_year(self) -> float:
        return len(self.durations_s) * HOURS_A_YEAR / 24 / self.days

    @cached_property
    def repair_h(self) -> float:
        return math.fsum(self.durations_s) / len(self.durations_s) / 3600

    @property
    def outages_interval(self) -> Interval:
        return count_interval(len(self.durations_s)).times(HOURS_A_YEAR / 24 / self.days)

    @property
    def repair_interval(self) -> Interval:
        count, mean = len(self.durations_s), self.repair_h
        squares = math.fsum((seconds / 3600 - mean) ** 2 for seconds in self.durations_s)
        return mean_interval(mean, squares / max(count - 1, 1), count)

    def longer_than(self, seconds: float) -> int:
        return len(self._sorted) - bisect_right(self._sorted, seconds)

    def predicted_share(self, seconds: float) -> float:
        """Of outages that last longer, as the cut-set sums take it."""
        return math.exp(-seconds / 3600 / self.repair_h)

    @cached_property
    def bands(self) -> list[Band]:
        count, longer, share = len(self._sorted), self.longer_than, self.predicted_share
        return [
            Band(low, high, longer(low) - longer(high), count * (share(low) - share(high)))
            for low, high in pairwise(_EDGES_S)
        ]

    def fitted_to(self, utility: Component, name: str) -> Component:
        source = (
            f"The site's outage log ({name}): {words.counted(len(self.durations_s), 'outage')} in "
            f"{words.short(self.days, 6)} days"
        )
        figures = (float(f"{each:.6g}") for each in (self.outages_per_year, self.repair_h))
        fitted = with_outages(utility, next(figures), next(figures), source)
        return replace(fitted, log_days=self.days, logged_s=self.durations_s)


def logs_of(design: Design) -> dict[OutageRecord, list[str]]:
    """Each log in a design, with the utilities that have it."""
    found = defaultdict(list)
    for c in design.components:
        if c.logged_s and c.log_days:
            found[OutageRecord(c.logged_s, c.log_days)].append(c.id)
    return found


def reserves_of(design: Design) -> dict[str, float]:
    """The shortest batteries and tanks, in seconds, by name."""
    found: dict[tuple[bool, float], list[str]] = defaultdict(list)
    for c in sorted(design.components, key=lambda c: words.natural(c.id)):
        if c.autonomy_h:
            found[behaviour.burns_fuel(c), behaviour.moment(c.autonomy_h * 3600)].append(c.id)
    named = {}
    for fuel in (False, True):
        for key in sorted(key for key in found if key[0] is fuel)[:_MAX_RESERVES]:
            tags = words.listed(found[key], 3)
            named[f"The fuel of {tags}" if fuel else f"The battery of {tags}"] = key[1]
    return named


def record_section(record: OutageRecord, reserves: Mapping[str, float]) -> Section:
    count, often, long = len(record.durations_s), record.outages_interval, record.repair_interval
    lead = (
        f"{words.counted(count, 'outage')} in {words.short(record.days, 6)} days: "
        f"{words.short(record.outages_per_year, 4)} a year (95% range {words.short(often.low)} to "
        f"{words.short(often.high)}), of {words.short(record.repair_h, 4)} h on average "
        f"({words.short(long.low)} to {words.short(long.high)} h)."
    )
    if count < _FEW:
        lead += " So few outages say little."
    rows = [
        (
            name,
            words.period(seconds),
            f"{record.longer_than(seconds):,}",
            words.percent(record.longer_than(seconds) / count),
            words.percent(record.predicted_share(seconds)),
        )
        for name, seconds in reserves.items()
    ]
    note = (
        "Predicted is what the figures assume: exponential outage times of this mean. Where the "
        "log has more long outages than that, the figures understate; simulate with the log."
    )
    heads = ("Reserve", "Lasts", "Longer outages", "Observed", "Predicted")
    return Section("Outage log", lead, heads, rows, (1, 2, 3, 4), note)
