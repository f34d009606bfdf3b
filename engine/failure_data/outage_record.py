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

from cutline.engine.failure_data.confidence_intervals import Interval, count_interval, mean_interval
from cutline.engine.failure_data.grid_surveys import with_outages
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.text import formatting
from cutline.engine.text.sections import Section
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import stored, tr

_EDGES_S = (0, 300, 900, 1800, *(3600 * h for h in (1, 2, 4, 8, 12, 24, 48)), math.inf)
_FROM_A_LOG = stored("The site's outage log")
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
                tr(
                    "The outages add up to {total} days, and the log was kept for {days}.",
                    total=formatting.short(total / 86400),
                    days=formatting.short(self.days, 6),
                )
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
        source = f"{_FROM_A_LOG}; {name}"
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
    for c in sorted(design.components, key=lambda c: formatting.natural_sort_key(c.id)):
        if c.autonomy_h:
            found[behaviour.burns_fuel(c), behaviour.moment(c.autonomy_h * 3600)].append(c.id)
    named = {}
    for fuel in (False, True):
        for key in sorted(key for key in found if key[0] is fuel)[:_MAX_RESERVES]:
            tags = formatting.format_list(found[key], 3)
            named[
                tr("The fuel of {tags}", tags=tags)
                if fuel
                else tr("The battery of {tags}", tags=tags)
            ] = key[1]
    return named


def record_section(record: OutageRecord, reserves: Mapping[str, float]) -> Section:
    count, often, long = len(record.durations_s), record.outages_interval, record.repair_interval
    lead = tr(
        "{outages} in {days} days: {outages_per_year} a year (95% range {low} to {high}), of "
        "{repair_h} h on average ({low2} to {high2} h).",
        outages=formatting.format_count(count, "outage", "outages"),
        days=formatting.short(record.days, 6),
        outages_per_year=formatting.short(record.outages_per_year, 4),
        low=formatting.short(often.low),
        high=formatting.short(often.high),
        repair_h=formatting.short(record.repair_h, 4),
        low2=formatting.short(long.low),
        high2=formatting.short(long.high),
    )
    if count < _FEW:
        lead += tr(" So few outages say little.")
    rows = [
        (
            name,
            formatting.format_duration(seconds),
            formatting.whole(record.longer_than(seconds)),
            formatting.percent(record.longer_than(seconds) / count),
            formatting.percent(record.predicted_share(seconds)),
        )
        for name, seconds in reserves.items()
    ]
    note = tr(
        "Predicted is what the figures assume: exponential outage times of this mean. Where the "
        "log has more long outages than that, the figures understate; simulate with the log."
    )
    heads = (tr("Reserve"), tr("Lasts"), tr("Longer outages"), tr("Observed"), tr("Predicted"))
    return Section(tr("Outage log"), lead, heads, rows, (1, 2, 3, 4), note)
