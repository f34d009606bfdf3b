"""Turns the entries of an outage log into outages, for one order of day and month."""

from collections.abc import Sequence
from typing import NamedTuple

from cutline.engine.importers.log_rows import Entries, Entry
from cutline.engine.importers.questions import ImpossibleError, RowError
from cutline.engine.importers.spreadsheet import Failures, Record, Table
from cutline.engine.importers.timestamps import DAY_S, Timestamp
from cutline.engine.model.errors import quoted
from cutline.engine.text.formatting import format_duration
from cutline.engine.text.translation import tr

_MAX_LOG_DAYS = 36_500
"""The longest outage that is believed while the length of the log is not known."""
_WHOLE_DAYS_MARGIN_S = 600
"""How nearly a stated duration must be the time from start to end plus whole days."""
_ROUNDING_S = 400
"""A stated duration may differ from the times by this much, or by a tenth, without a note."""


class Outage(NamedTuple):
    """The outage in one row of a log."""

    start_s: float | None
    """In seconds from the year 1. None if the row has no date."""
    duration_s: float
    is_timed: bool
    """Whether it has a date and a time of day. Only then can it be seen to overlap another."""
    record: Record


class Interpretation(NamedTuple):
    """The outages that a log holds if its dates are in one given order."""

    outages: list[Outage]
    failures: Failures
    all_starts_s: list[float]
    """The start of every row with a date, including the failures."""

    @property
    def dated_outages(self) -> list[Outage]:
        """The outages that have a date."""
        return [outage for outage in self.outages if outage.start_s is not None]

    @property
    def span_days(self) -> float:
        """The time from the start of the first outage to that of the last; 0 without dates."""
        starts = [outage.start_s for outage in self.outages if outage.start_s is not None]
        if not starts:
            return 0
        return (max(starts) - min(starts)) / DAY_S


def interpret(table: Table, entries: Entries, order: str, days: float | None) -> Interpretation:
    """Return the outages of a log whose dates are in `order`, and which was kept for `days`."""
    finder = _OutageFinder(table, entries, order, days)
    outages = []
    failures = []
    for record, entry in entries:
        try:
            outages.append(finder.outage_in(record, entry))
        except RowError as error:
            failures.append((record, error.with_traceback(None)))
    return Interpretation(outages, failures, finder.all_starts_s)


def fits_12_hour_clock(time_s: float) -> bool:
    """Return whether a time of day is from 1:00 to 12:59, so that it could be AM or PM."""
    return 3600 <= time_s < 13 * 3600


class _OutageFinder:
    """Works out when the outage in a row began and how long it lasted."""

    def __init__(self, table: Table, entries: Entries, order: str, days: float | None) -> None:
        self._notes = table.notes
        self._order = order
        self._max_duration_s = (days or _MAX_LOG_DAYS) * DAY_S
        offsets = (entry.start.utc_offset_s for _, entry in entries)
        # All times are converted to the first time zone that the log names.
        self._utc_offset_s = next((offset for offset in offsets if offset is not None), 0)
        self._log_has_times = any(entry.start.time_s is not None for _, entry in entries)
        self.all_starts_s: list[float] = []

    def outage_in(self, record: Record, entry: Entry) -> Outage:
        """Return the outage in a row. Raises RowError."""
        start = entry.start
        start_s = self._seconds(start)
        if start.day:
            self.all_starts_s.append(start_s)
        duration_s = self._duration_s(entry, start_s)
        self._check_duration(duration_s)
        lacks_time = start.time_s is None and self._log_has_times
        if lacks_time and (start.day is None or "start" in record.cells):
            raise RowError(tr("it has no start."))
        if start.day is None:
            return Outage(None, duration_s, is_timed=False, record=record)
        return Outage(start_s, duration_s, is_timed=start.time_s is not None, record=record)

    def _seconds(self, timestamp: Timestamp) -> float:
        """Return the seconds from the year 1, or from midnight if there is no date."""
        time_s = timestamp.time_s or 0
        if timestamp.utc_offset_s is not None:
            time_s -= timestamp.utc_offset_s - self._utc_offset_s
        if timestamp.day is None:
            return time_s
        ordinal = timestamp.day.ordinal_in(self._order)
        if ordinal is None:
            raise ImpossibleError(
                tr("there is no date {text} in that order.", text=quoted(timestamp.day.text))
            )
        return ordinal * DAY_S + time_s

    def _duration_s(self, entry: Entry, start_s: float) -> float:
        """Return the time from start to end if the row has both, and else its stated duration."""
        start, end, stated_s = entry
        if start.time_s is None or end.time_s is None:
            return _stated_duration_s(entry)
        _check_times_are_comparable(start, end)
        duration_s = self._seconds(end) - start_s
        if not end.day:
            duration_s %= DAY_S
            if duration_s == 0 and end.time_s > start.time_s:  # From 00:00 to 24:00.
                duration_s = DAY_S
            duration_s = _add_whole_days(duration_s, stated_s)
        if stated_s and _disagree(duration_s, stated_s):
            self._notes.append(tr("Where a duration and the times disagree, the times were used."))
        return duration_s

    def _check_duration(self, duration_s: float) -> None:
        if duration_s < 0:
            raise ImpossibleError(tr("it ends before it starts."))
        if duration_s == 0:
            raise ImpossibleError(tr("its duration is zero."))
        if duration_s > self._max_duration_s:
            raise ImpossibleError(
                tr(
                    "it lasts {length}, longer than the log was kept.",
                    length=format_duration(duration_s),
                )
            )


def _stated_duration_s(entry: Entry) -> float:
    """Return the duration that a row states. Without one, raise RowError with what it lacks."""
    if entry.duration_s is not None:
        return entry.duration_s
    if entry.end.time_s is not None:
        raise RowError(tr("it has no time of day for its start."))
    raise RowError(tr("it has no end time or duration."))


def _check_times_are_comparable(start: Timestamp, end: Timestamp) -> None:
    if start.has_am_pm != end.has_am_pm:
        unmarked = end if start.has_am_pm else start
        if fits_12_hour_clock(unmarked.time_s or 0):
            raise RowError(tr("only one of its two times has AM or PM."))
    if end.day and not start.day:
        raise RowError(tr("it has no date for its start."))


def _add_whole_days(duration_s: float, stated_s: float | None) -> float:
    """Add the whole days that a stated duration has, and that two times of day cannot show."""
    if not stated_s:
        return duration_s
    difference_s = stated_s - duration_s
    remainder_s = (difference_s + _WHOLE_DAYS_MARGIN_S) % DAY_S - _WHOLE_DAYS_MARGIN_S
    if abs(remainder_s) < _WHOLE_DAYS_MARGIN_S:
        return duration_s + DAY_S * round(difference_s / DAY_S)
    return duration_s


def _disagree(duration_s: float, stated_s: float) -> bool:
    return duration_s > 0 and abs(stated_s - duration_s) > max(_ROUNDING_S, duration_s / 10)


def merge_outages(outages: Sequence[Outage]) -> tuple[float, ...]:
    """Return the durations in seconds, with rows that overlap or touch counted as one outage.

    Those with a date and time come first, in order of time; the others follow in the log's order.
    """
    timed = sorted(
        (outage.start_s or 0, outage.duration_s) for outage in outages if outage.is_timed
    )
    durations_s = [end_s - start_s for start_s, end_s in _merge_periods(timed)]
    durations_s += [outage.duration_s for outage in outages if not outage.is_timed]
    return tuple(map(_round_duration, durations_s))


def _merge_periods(periods: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """Merge sorted (start, duration) pairs into (start, end) pairs that do not touch."""
    merged: list[tuple[float, float]] = []
    for start_s, duration_s in periods:
        # An outage that runs past midnight may be written as until 23:59, and again from 00:00.
        allowed_gap_s = 60 if start_s % DAY_S == 0 else 0
        if merged and start_s <= merged[-1][1] + allowed_gap_s:
            first_start_s, end_s = merged[-1]
            merged[-1] = (first_start_s, max(end_s, start_s + duration_s))
        else:
            merged.append((start_s, start_s + duration_s))
    return merged


def _round_duration(duration_s: float) -> float:
    """Round to 1 ms, but not to 0. Whole seconds become an int, which a design saves shorter."""
    rounded = max(round(float(duration_s), 3), 0.001)
    return int(rounded) if rounded.is_integer() else rounded
