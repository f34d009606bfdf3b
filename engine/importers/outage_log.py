"""A site's outage log: its rows read, checked and merged into outages."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from cutline.engine.importers.log_headings import LOG
from cutline.engine.importers.log_rows import Entries, entries_of
from cutline.engine.importers.questions import (
    DAY_FIRST,
    MONTH_FIRST,
    SWAPPED,
    YEAR_FIRST,
    AmbiguousError,
    Answers,
    ImpossibleError,
    RowError,
    question,
)
from cutline.engine.importers.spreadsheet import LeftOut, Record, Table, folded, read_table
from cutline.engine.importers.timestamps import DAY_S, Stamp
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.text.formatting import format_duration, format_list, short
from cutline.engine.text.translation import N_, tr

_ORDERS = {
    DAY_FIRST: N_("Day, month, year"),
    MONTH_FIRST: N_("Month, day, year"),
    YEAR_FIRST: N_("Year, month, day"),
    SWAPPED: N_("Day first, and swap back those that the spreadsheet changed"),
}
_HINTS = {DAY_FIRST: r"(dd|jj)\W+mm", MONTH_FIRST: r"(?<!y\W)mm\W+(dd|jj)"}
_SUPPLIES = re.compile(r"(site|feeder|incomer|location|station|depart|arrivee)( (id|name|code))?")


@dataclass(frozen=True)
class Log:
    """`durations_s` in the order of the log, after merging. `span_days` is 0 if it has no dates."""

    durations_s: tuple[float, ...]
    rows: int
    span_days: float
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]
    reading: str

    @property
    def merged(self) -> int:
        return self.rows - len(self.left_out) - len(self.durations_s)

    @property
    def tally(self) -> str:
        return tr(
            "Rows: {rows:,}; merged with another: {merged:,}; left out: {count:,}.",
            rows=self.rows,
            merged=self.merged,
            count=len(self.left_out),
        )


class _Outage(NamedTuple):
    """`start_s` counts from year 1. Only one that is `timed` can be seen to overlap another."""

    start_s: float | None
    duration_s: float
    timed: bool
    record: Record


class _Reading(NamedTuple):
    """`starts` has those of the impossible rows too."""

    outages: list[_Outage]
    failed: list[tuple[Record, RowError]]
    starts: list[float]

    @property
    def dated(self) -> list[_Outage]:
        return [outage for outage in self.outages if outage.start_s is not None]

    @property
    def span_days(self) -> float:
        starts = [outage.start_s for outage in self.outages if outage.start_s is not None]
        return (max(starts) - min(starts)) / DAY_S if starts else 0


def read_log(content: bytes, days: float | None, answers: Answers) -> Log:
    """`days` is the time for which the log was kept, if that is known yet."""
    table = read_table(content, LOG, answers)
    entries, failed = entries_of(table)
    reading = _settled(table, entries, days)
    failed = sorted(failed + reading.failed, key=lambda pair: (pair[0].sheet, pair[0].number))
    left_out = tuple(LeftOut(record.place, str(error)) for record, error in failed)
    unread = [r for r, (_, e) in zip(left_out, failed, strict=True) if type(e) is RowError]
    if not table.records:
        raise CutlineError(tr("No row of the log has times or a duration."))
    if not reading.outages or 2 * len(unread) > len(table.records):
        raise CutlineError(
            tr("Too few rows of the log can be used. {unread}", unread=(unread or left_out)[0])
        )
    if days and reading.span_days > days + 1:
        first, last = (pick(reading.dated, key=lambda o: o.start_s or 0) for pick in (min, max))
        raise CutlineError(
            tr(
                "The log runs over {span_days:,} days, not {days}: from {first} ({place}) to "
                "{last} ({place2}). Correct the number of days, or the date.",
                span_days=int(reading.span_days) + 1,
                days=short(days, 6),
                first=_date(first),
                place=first.record.place,
                last=_date(last),
                place2=last.record.place,
            )
        )
    _note_doubts(table, entries)
    durations, notes = _merged(reading.outages), tuple(dict.fromkeys(table.notes))
    return Log(durations, len(table.records), reading.span_days, left_out, notes, table.reading)


def _date(outage: _Outage) -> str:
    return date.fromordinal(int((outage.start_s or 0) // DAY_S)).isoformat()


def _settled(table: Table, entries: Entries, days: float | None) -> _Reading:
    """Under the one order of day and month that fits, or any if they all give the same outages."""
    dates = {s.day: r for r, e in reversed(entries) for s in (e.start, e.end) if s.day}
    heads = folded(" ".join(table.headings.values()))
    hinted = [order for order, pattern in _HINTS.items() if re.search(pattern, heads)]
    if "dates" in table.answers:
        return _under(table, entries, table.answers["dates"], days)
    written = [day for day in dates if day.readings[0][0]]
    possible = [{order for order, _ in day.readings} for day in written]
    orders = [o for o in (hinted[:1] or _ORDERS) if all(o in each for each in possible)]
    if not written:
        orders = [DAY_FIRST]
    elif not orders:
        lone = {
            order: next(
                (d for d, own in zip(written, possible, strict=True) if own & {*_HINTS} == {order}),
                None,
            )
            for order in _HINTS
        }
        if len(found := [day for day in lone.values() if day]) == 1 and not hinted:
            orders = [order for order, day in lone.items() if day]
        else:
            shown = format_list(
                [f"{quoted(day.text)} ({dates[day].place})" for day in found or written[:1]]
            )
            raise _ask(tr("The dates are not all in one order: {shown}.", shown=shown), [*_HINTS])
    if all("." in day.text for day in written) and DAY_FIRST in orders:
        orders = [DAY_FIRST]
    stored = [date.fromordinal(day.readings[0][1]) for day in dates if day.stored]
    # Set to the other order, a spreadsheet takes what dates it can, wrongly, and leaves the rest.
    if written and stored and len(orders) == 1 and all(day.day <= 12 for day in stored):
        orders.append(SWAPPED)
    readings = {order: _under(table, entries, order, days) for order in orders}
    months_long = any(o.duration_s > 27 * DAY_S for r in readings.values() for o in r.outages)
    if months_long and not written and all(day.day <= 12 for day in stored):
        readings[SWAPPED] = _under(table, entries, SWAPPED, days)
    fitting = {o: r for o, r in readings.items() if not days or r.span_days <= days + 1}
    room = ((days or math.inf) + 1) * DAY_S
    wholly = {
        o: r for o, r in fitting.items() if r.starts and max(r.starts) - min(r.starts) <= room
    }
    fitting = wholly or fitting
    first, *others = (
        fitting or dict([min(readings.items(), key=lambda p: p[1].span_days)])
    ).values()
    if any(sorted(_merged(r.outages)) != sorted(_merged(first.outages)) for r in others):
        if SWAPPED in fitting:
            message = tr(
                "The spreadsheet's own dates are all before the 13th, so it may have swapped "
                "their day and month."
            )
        else:
            day = next(day for day in written if len({n for _, n in day.readings}) > 1)
            message = tr(
                "{place}: {text} could have its day or its month first.",
                place=dates[day].place,
                text=quoted(day.text),
            )
        raise _ask(message, list(fitting))
    return min((first, *others), key=lambda reading: reading.span_days)


def _ask(message: str, orders: Sequence[str]) -> AmbiguousError:
    return question(message, "dates", {order: tr(_ORDERS[order]) for order in orders})


def _under(table: Table, entries: Entries, order: str, days: float | None) -> _Reading:
    zone = next((e.start.offset_s for _, e in entries if e.start.offset_s is not None), 0)
    twelve_hours = any(e.start.half or e.end.half for _, e in entries)
    timed = any(e.start.second is not None for _, e in entries)

    reading = _Reading([], [], [])

    def moment(stamp: Stamp) -> float:
        second = (stamp.second or 0) - (0 if stamp.offset_s is None else stamp.offset_s - zone)
        if stamp.day is None:
            return second
        known = dict(stamp.day.readings)
        fallback = next(iter(known)) if order == SWAPPED else ""
        if (ordinal := known.get(order) or known.get(fallback)) is None:
            raise ImpossibleError(
                tr("there is no date {text} in that order.", text=quoted(stamp.day.text))
            )
        return ordinal * DAY_S + second

    def outage(record: Record, start: Stamp, end: Stamp, stated: float | None) -> _Outage:
        began, length = moment(start), stated
        reading.starts.extend([began] if start.day else [])
        if start.second is not None and end.second is not None:
            plain = end if start.half else start
            if twelve_hours and start.half != end.half and 3600 <= (plain.second or 0) < 46_800:
                raise RowError(tr("one of its times has AM or PM, and the other has not."))
            if end.day and not start.day:
                raise RowError(tr("it has no date for its start."))
            length = moment(end) - began if end.day else (moment(end) - began) % DAY_S
            if not end.day and length == 0 and end.second > start.second:
                length = DAY_S
            if stated and not end.day and abs((stated - length + 600) % DAY_S - 600) < 600:
                length += DAY_S * round((stated - length) / DAY_S)
            if stated and length > 0 and abs(stated - length) > max(400, length / 10):
                table.notes.append(
                    tr("Where a duration and the times disagree, the times were used.")
                )
        if length is None:
            if end.second is not None:
                raise RowError(tr("it has no time of day for its start."))
            raise RowError(tr("it has no end time or duration."))
        if length <= 0:
            raise ImpossibleError(
                tr("it ends before it starts.") if length else tr("it lasts no time.")
            )
        if length > (days or 36_500) * DAY_S:
            raise ImpossibleError(
                tr(
                    "it lasts {length}, longer than the log was kept.",
                    length=format_duration(length),
                )
            )
        if start.second is None and timed and (start.day is None or "start" in record.cells):
            raise RowError(tr("it has no start."))
        placed = start.day is not None
        return _Outage(
            began if placed else None, length, placed and start.second is not None, record
        )

    for record, entry in entries:
        try:
            reading.outages.append(outage(record, *entry))
        except RowError as error:
            reading.failed.append((record, error.with_traceback(None)))
    return reading


def _merged(outages: Sequence[_Outage]) -> tuple[float, ...]:
    """Rows that overlap or touch are one outage."""
    spans: list[list[float]] = []
    for start, length in sorted((o.start_s or 0, o.duration_s) for o in outages if o.timed):
        # One that runs past midnight may be written as until 23:59, and again from 00:00.
        if spans and start <= spans[-1][1] + 60 * (start % DAY_S == 0):
            spans[-1][1] = max(spans[-1][1], start + length)
        else:
            spans.append([start, start + length])
    lengths = [end - start for start, end in spans] + [o.duration_s for o in outages if not o.timed]
    rounded = (max(round(float(length), 3), 0.001) for length in lengths)
    return tuple(int(length) if length.is_integer() else length for length in rounded)


def _note_doubts(table: Table, entries: Entries) -> None:
    times = [(e.start, e.end) for _, e in entries if None not in (e.start.second, e.end.second)]
    seconds = [stamp.second or 0 for pair in times for stamp in pair]
    overnight = any(not b.day and (b.second or 0) < (a.second or 0) for a, b in times)
    if overnight and min(seconds) >= 3600 and max(seconds) < 46_800:
        table.notes.append(tr("No time is after 12:59. They were read on the 24-hour clock."))
    if not any(e.start.day and e.start.second is not None for _, e in entries):
        table.notes.append(tr("Without dates and times of day, rows that overlap cannot be found."))
    for index, heading in table.unused():
        if _SUPPLIES.fullmatch(folded(heading)):
            names = {
                folded(str(c)) for r in table.records for c in r.others[index : index + 1] if c
            }
            if len(names) > 1:
                table.notes.append(
                    tr(
                        "{heading} has {count:,} different entries. All rows were taken as "
                        "outages of one supply.",
                        heading=quoted(heading),
                        count=len(names),
                    )
                )
