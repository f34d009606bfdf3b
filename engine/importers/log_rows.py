"""Reads the start, end and duration in each row of an outage log.

The order of day and month is still open at this step: see `date_order`.
"""

import logging
import math
import re
from typing import NamedTuple

from cutline.engine.importers.cells import Cell
from cutline.engine.importers.normalise import normalise
from cutline.engine.importers.numbers import NumberReader, is_bare_number, is_blank
from cutline.engine.importers.questions import NO_COLUMN, AmbiguousError, RowError, make_question
from cutline.engine.importers.spreadsheet import Failures, Record, Table
from cutline.engine.importers.timestamps import DAY_S, Day, Timestamp, parse_timestamp
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import Field, ValueType
from cutline.engine.text.translation import N_, tr

_log = logging.getLogger(__name__)

_DURATION = Field("duration", N_("Duration"), ValueType.NUMBER, unit="h")
_UNIT_CHOICES = {"min": N_("Minutes"), "h": N_("Hours"), "s": N_("Seconds")}
_CLOCK_FORMAT = re.compile(
    r"\b(?:(?P<days>d+|j+) ?: ?)?(?P<first>h+|hrs?|hours|m+|min) ?[:.] ?(m+|mn|mins?|s+|sec)\b"
)
"""The "hh:mm", "mm:ss" or "dd:hh:mm" in the heading of a column of durations."""
_COUNT_HEADING = re.compile(
    r"(no|nb|number|nombre)\W+(of |de |d\W)?(outage|interruption|trip|coupure).*"
)
_MINUTES_HEADING = re.compile(r"\W*(min|mins|minutes|mn)\W*")
_DITTO_MARKS = ('"', "''", "//", "idem", "ditto", "do", "-do-")
_SAMPLE_ROWS = 200


class Entry(NamedTuple):
    """What one row of a log states. Any part of it may be missing."""

    start: Timestamp
    end: Timestamp
    duration_s: float | None


Entries = list[tuple[Record, Entry]]


def read_entries(table: Table) -> tuple[Entries, Failures]:
    """Return the entries of a log, and the rows that cannot be read.

    Rows that report no outage are removed from the table, as is a total.
    """
    _drop_rows_without_outage(table)
    _restore_typed_times(table)
    _attach_am_pm(table)
    _check_start_precedes_end(table)
    entries, failures = table.parse_records(_EntryReader(table).read)
    if _has_only_plain_dates(entries):
        entries = [(record, _without_times(entry)) for record, entry in entries]
    _check_unused_columns(table, entries)
    if _ends_with_unlabelled_total(entries):
        total_record, _ = entries.pop()
        table.records.remove(total_record)
    return entries, failures


def _drop_rows_without_outage(table: Table) -> None:
    """Remove the rows with at most a date: unused rows of a form, and days without an outage."""

    def reports_outage(record: Record) -> bool:
        cells = (cell for role, cell in record.cells.items() if role != "date")
        return bool(record.problem) or not all(map(is_blank, cells))

    kept = list(filter(reports_outage, table.records))
    if dropped := len(table.records) - len(kept):
        table.notes.append(tr("Rows with no times, taken as no outage: {count:,}.", count=dropped))
    table.records = kept


def _time_roles(table: Table) -> list[str]:
    return [role for role in ("start", "end") if role in table.columns]


def _restore_typed_times(table: Table) -> None:
    """Turn numbers such as 21.15, which were typed for 21:15, back into text.

    A spreadsheet's own time is a fraction of a day, so any number over 1 shows the habit.
    """
    numbers = [
        (record, role, cell)
        for role in _time_roles(table)
        for record in table.records
        if isinstance(cell := record.cells[role], float) and cell <= 24
    ]
    if any(number > 1 for _, _, number in numbers):
        for record, role, number in numbers:
            record.cells[role] = f"{number:.2f}"


def _attach_am_pm(table: Table) -> None:
    """Join each time with the AM or PM in the column after it."""
    for role in _time_roles(table):
        next_column = table.columns[role] + 1
        for record in table.records:
            am_pm = record.cell_at(next_column)
            if isinstance(am_pm, str) and am_pm.lower() in ("am", "pm", "a.m.", "p.m."):
                record.cells[role] = f"{record.cells[role]} {am_pm}"


def _check_start_precedes_end(table: Table) -> None:
    """Ask about a log that has On before Off: its rows may be the hours with a supply."""
    columns = table.columns
    if "start" not in columns or "end" not in columns or "column start" in table.answers:
        return
    if columns["end"] < columns["start"]:
        start_heading = table.headings["start"]
        message = tr(
            "{end} comes before {start}. Cutline cannot read a log of the hours with supply.",
            end=quoted(table.headings["end"]),
            start=quoted(start_heading),
        )
        raise make_question(message, "column start", {start_heading: tr("Each row is an outage")})


def _has_only_plain_dates(entries: Entries) -> bool:
    """Return whether the log has no times but the midnight that a spreadsheet adds to a date."""

    def is_plain(timestamp: Timestamp) -> bool:
        if timestamp.day:
            return timestamp.day.is_native
        return timestamp.time_s is None

    if any(entry.start.time_s or entry.end.time_s for _, entry in entries):
        return False
    return all(is_plain(entry.start) and is_plain(entry.end) for _, entry in entries[:_SAMPLE_ROWS])


def _without_times(entry: Entry) -> Entry:
    return Entry(Timestamp(entry.start.day), Timestamp(entry.end.day), entry.duration_s)


def _ends_with_unlabelled_total(entries: Entries) -> bool:
    """Return whether the last row has only a duration, which is the sum of those above it."""
    if len(entries) <= 2:
        return False
    last_record, _ = entries[-1]
    if any(cell != "" for role, cell in last_record.cells.items() if role != "duration"):
        return False
    *durations, last = (entry.duration_s or 0 for _, entry in entries)
    return math.isclose(sum(durations), last, rel_tol=0.01)


def _check_unused_columns(table: Table, entries: Entries) -> None:
    """Stop if a column without a role seems to hold something that would change the result."""
    may_lack_end_dates = (
        "end" in table.columns
        and "column end-date" not in table.answers
        and not any(entry.end.day for _, entry in entries)
    )
    for index, heading in table.unused_columns():
        sample = (record.cell_at(index) for record in table.records[:_SAMPLE_ROWS])
        cells = [cell for cell in sample if cell != ""]
        if may_lack_end_dates:
            _check_not_end_dates(heading, cells)
        _check_not_a_count(heading, cells)
        _check_not_minutes_of_duration(heading, index, table)


def _check_not_end_dates(heading: str, cells: list[Cell]) -> None:
    if cells and all(map(_is_date, cells)):
        message = tr(
            "{heading} holds dates, and may be the day on which an outage ended.",
            heading=quoted(heading),
        )
        labels = {heading: tr("It is the end date"), NO_COLUMN: tr("It is not the end date")}
        raise make_question(message, "column end-date", labels)


def _is_date(cell: Cell) -> bool:
    try:
        return not isinstance(cell, float) and parse_timestamp(cell).day is not None
    except RowError:
        return False


def _check_not_a_count(heading: str, cells: list[Cell]) -> None:
    if _COUNT_HEADING.fullmatch(normalise(heading)) and set(cells) - {"1", 1.0}:
        raise CutlineError(
            tr(
                "{heading} counts several outages in one row. Give each outage its own row.",
                heading=quoted(heading),
            )
        )


def _check_not_minutes_of_duration(heading: str, index: int, table: Table) -> None:
    follows_duration = table.columns.get("duration") == index - 1
    is_minutes = _MINUTES_HEADING.fullmatch(normalise(heading))
    if is_minutes and follows_duration and "end" not in table.columns:
        raise CutlineError(
            tr(
                "The duration continues in the column {heading}. Put it in one column.",
                heading=quoted(heading),
            )
        )


class _EntryReader:
    """Reads the rows of a log from the top down, since a row may take its date from above."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._numbers = NumberReader(table, large_roles=("duration",))
        self._clock_format = _CLOCK_FORMAT.search(normalise(table.headings.get("duration", "")))
        self._unit_h = self._duration_unit_h()
        self._day_above: Day | None = None
        self._start_above_s = 0.0

    def read(self, record: Record) -> Entry:
        """Return the entry in the next row. Raises RowError."""
        start = self._read_start(record)
        end_date = parse_timestamp(record.cells.get("end-date", ""))
        end = _combine(end_date, record.cells.get("end"))
        if "duration" not in record.cells:
            return Entry(start, end, None)
        if end.time_s is None:
            return Entry(start, end, self._read_duration_s(record))
        return Entry(start, end, self._read_optional_duration_s(record, start, end))

    def _duration_unit_h(self) -> float | None:
        """Return the unit of the durations, if known. It is asked for only if a cell needs it."""
        if self._clock_format and "unit duration" not in self._table.answers:
            return None
        try:
            return self._numbers.column_unit("duration", _UNIT_CHOICES, m_is_minutes=True).hours
        except AmbiguousError as error:
            _log.debug("The unit of the durations is not known: %s", error)
            return None

    def _read_start(self, record: Record) -> Timestamp:
        """Return the start of an outage. A date is often written once for all rows of its day."""
        day_above = self._day_above
        self._day_above = None  # If this date cannot be read, the rows below must not take one.
        date_cell = record.cells.get("date", "")
        date = parse_timestamp("" if date_cell in _DITTO_MARKS else date_cell)
        self._day_above = date.day or day_above
        if date.day:
            start = _combine(date, record.cells.get("start"))
        else:
            start = _combine(date.on_day(day_above), record.cells.get("start"))
            if start.day is day_above and (start.time_s or 0) < self._start_above_s:
                start = start.on_day(None)  # Earlier than the row above: perhaps the next day.
        self._start_above_s = start.time_s or 0
        return start

    def _read_optional_duration_s(
        self, record: Record, start: Timestamp, end: Timestamp
    ) -> float | None:
        """Return the duration of a row that also has an end, or None if it cannot be read."""
        try:
            return self._read_duration_s(record)
        except AmbiguousError:
            # Two times of day cannot show that an outage lasted for days, so the duration matters.
            if not end.day and not self._could_agree(record, start, end):
                raise
            return None
        except RowError:
            return None

    def _could_agree(self, record: Record, start: Timestamp, end: Timestamp) -> bool:
        """Return whether a duration without a unit is, in some unit, the time from start to end."""
        seconds = ((end.time_s or 0) - (start.time_s or 0)) % DAY_S
        number = self._numbers.read_hours(record, "duration", _DURATION, unit_h=1) or 0
        return any(
            math.isclose(number * unit_s, seconds, rel_tol=0.4) for unit_s in (1, 60, 3600, DAY_S)
        )

    def _read_duration_s(self, record: Record) -> float | None:
        cell = record.cells["duration"]
        if self._unit_h is None and is_bare_number(cell):
            reason = tr(
                "{heading} does not say in which unit {cell} is.",
                heading=quoted(self._table.headings["duration"]),
                cell=quoted(cell),
            )
            raise self._numbers.unit_question("duration", _UNIT_CHOICES, reason)
        if self._clock_format and self._clock_format["days"] and isinstance(cell, str):
            record = record._replace(cells={"duration": cell.replace(":", " d ", 1)})
        unit_h = self._unit_h or self._clock_unit_h()
        hours = self._numbers.read_hours(record, "duration", _DURATION, unit_h)
        if hours is None:
            return None
        return round(hours * 3600, 3)

    def _clock_unit_h(self) -> float:
        """Return the unit of the 2 in "2:30": a minute under "mm:ss", and else an hour."""
        if self._clock_format and self._clock_format["first"].startswith("m"):
            return 1 / 60
        return 1


def _combine(date: Timestamp, time_cell: Cell | None) -> Timestamp:
    """Combine a date with the cell of its time column, which is None if there is no such column.

    Either cell may hold both a date and a time. What the time column holds comes first.
    """
    if time_cell is None:
        return date
    time = parse_timestamp(time_cell)
    if time.time_s is None and date.time_s:
        return date.on_day(time.day or date.day)
    if time.day:
        return time
    return time.on_day(date.day)
