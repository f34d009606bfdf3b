"""What each row of an outage log says, before the order of day and month is settled."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

from cutline.engine.importers.cells import Cell
from cutline.engine.importers.numbers import Numbers, is_bare, is_blank
from cutline.engine.importers.questions import NO_COLUMN, AmbiguousError, RowError
from cutline.engine.importers.spreadsheet import Record, Table, folded
from cutline.engine.importers.timestamps import Day, Stamp, stamp_of
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import Field, Holds
from cutline.engine.text.translation import N_, tr

_DURATION = Field("duration", N_("Duration"), Holds.NUMBER, unit="h")
_UNITS = {"min": N_("Minutes"), "h": N_("Hours"), "s": N_("Seconds")}
_CLOCK = re.compile(r"\b(?:(d+|j+) ?: ?)?(h+|hrs?|hours|m+|min) ?[:.] ?(m+|mn|mins?|s+|sec)\b")
_COUNT = re.compile(r"(no|nb|number|nombre)\W+(of |de |d\W)?(outage|interruption|trip|coupure).*")
_SAMPLE = 200


class Entry(NamedTuple):
    start: Stamp
    end: Stamp
    duration_s: float | None


Entries = list[tuple[Record, Entry]]
Failed = list[tuple[Record, RowError]]


def entries_of(table: Table) -> tuple[Entries, Failed]:
    _drop_quiet_rows(table)
    _mend_times(table)
    _check_order(table)
    reader = _Reader(table)
    entries, failed = table.each(reader.entry)
    # A spreadsheet keeps a plain date as its midnight.
    stamps = [stamp for _, entry in entries[:_SAMPLE] for stamp in entry[:2]]
    if all(
        s.day.stored and not s.second if s.day else s.second is None for s in stamps
    ) and not any(e.start.second or e.end.second for _, e in entries):
        entries = [
            (r, Entry(Stamp(e.start.day), Stamp(e.end.day), e.duration_s)) for r, e in entries
        ]
    _check_other_columns(table, entries)
    if len(entries) > 2 and not any(
        c != "" for r, c in entries[-1][0].cells.items() if r != "duration"
    ):
        *rows, last = (entry.duration_s or 0 for _, entry in entries)
        if math.isclose(sum(rows), last, rel_tol=0.01):  # A total with no label.
            table.records.remove(entries.pop()[0])
    return entries, failed


def _drop_quiet_rows(table: Table) -> None:
    """Those of a form that were not filled in, and the days that had no outage."""

    def tells(record: Record) -> bool:
        cells = (cell for role, cell in record.cells.items() if role != "date")
        return bool(record.flaw) or not all(map(is_blank, cells))

    told = list(filter(tells, table.records))
    if quiet := len(table.records) - len(told):
        table.notes.append(tr("Rows with no times, taken as no outage: {quiet:,}.", quiet=quiet))
    table.records = told


def _mend_times(table: Table) -> None:
    """Take in AM or PM from the next column, and 21.15 that was typed for 21:15."""
    times = (record.cells.get(role) for record in table.records for role in ("start", "end"))
    typed = any(isinstance(cell, float) and 1 < cell <= 24 for cell in times)
    for role in ("start", "end"):
        if (index := table.columns.get(role)) is None:
            continue
        cells = [record.cells[role] for record in table.records]
        for record, cell in zip(table.records, cells, strict=True):
            if typed and isinstance(cell, float) and cell <= 24:
                cell = record.cells[role] = f"{cell:.2f}"
            half = record.others[index + 1] if len(record.others) > index + 1 else ""
            if isinstance(half, str) and half.lower() in ("am", "pm", "a.m.", "p.m."):
                record.cells[role] = f"{cell} {half}"


def _check_order(table: Table) -> None:
    """A log that has On before Off may be one of the hours with a supply."""
    columns = table.columns
    if (
        columns.get("end", math.inf) < columns.get("start", -1)
        and "column start" not in table.answers
    ):
        start, end = (table.headings[role] for role in ("start", "end"))
        message = tr(
            "{end} stands before {start}. A log of supply cannot be read.",
            end=quoted(end),
            start=quoted(start),
        )
        raise AmbiguousError(message, {("column start", start): tr("Each row is an outage")})


def _is_date(cell: Cell) -> bool:
    try:
        return not isinstance(cell, float) and stamp_of(cell).day is not None
    except RowError:
        return False


def _check_other_columns(table: Table, entries: Entries) -> None:
    """A column that was not recognised may hold what would change the result."""
    undated = "end" in table.columns and not any(entry.end.day for _, entry in entries)
    for index, heading in table.unused():
        cells = [c for r in table.records[:_SAMPLE] for c in r.others[index : index + 1] if c != ""]
        if (
            undated
            and "column end-date" not in table.answers
            and cells
            and all(map(_is_date, cells))
        ):
            raise AmbiguousError(
                tr(
                    "{heading} holds dates, and may be the day on which an outage ended.",
                    heading=quoted(heading),
                ),
                {
                    ("column end-date", heading): tr("It is"),
                    ("column end-date", NO_COLUMN): tr("It is not"),
                },
            )
        if _COUNT.fullmatch(folded(heading)) and {*cells} - {"1", 1.0}:
            raise CutlineError(
                tr(
                    "{heading} counts several to a row. Give each its own row.",
                    heading=quoted(heading),
                )
            )
        minutes = re.fullmatch(r"\W*(min|mins|minutes|mn)\W*", folded(heading))
        if minutes and table.columns.get("duration") == index - 1 and "end" not in table.columns:
            raise CutlineError(
                tr(
                    "The duration runs on into {heading}. Put it in one column.",
                    heading=quoted(heading),
                )
            )


class _Reader:
    def __init__(self, table: Table) -> None:
        self._table, self._numbers = table, Numbers(table, ("duration",))
        self._clock = _CLOCK.search(folded(table.headings.get("duration", "")))
        self._above: Day | None = None
        self._last_s = 0.0
        self._unit_h: float | None = None
        with suppress(AmbiguousError):  # It is asked for if a cell needs it.
            if not self._clock or "unit duration" in table.answers:
                self._unit_h = self._numbers.unit("duration", _UNITS, m_is_minutes=True).hours

    def entry(self, record: Record) -> Entry:
        cells = record.cells
        above, self._above = self._above, None  # A date that cannot be read is not handed down.
        written = cells.get("date", "")
        day = stamp_of(
            "" if written in ('"', "''", "//", "idem", "ditto", "do", "-do-") else written
        )
        # A date is often written once, for all the outages of its day.
        self._above = day.day or above
        start = _joined(day if day.day else Stamp(self._above, *day[1:]), cells.get("start"))
        if not day.day and self._above is start.day and (start.second or 0) < self._last_s:
            start = start._replace(day=None)  # Earlier than the row above: perhaps the next day.
        self._last_s = start.second or 0
        end = _joined(stamp_of(cells.get("end-date", "")), cells.get("end"))
        if "duration" not in cells:
            return Entry(start, end, None)
        if end.second is None:
            return Entry(start, end, self._duration(record))
        try:
            return Entry(start, end, self._duration(record))
        except AmbiguousError:
            # Two times of day cannot show that an outage lasted for days.
            if not end.day and not self._could_agree(record, start, end):
                raise
        except RowError:
            pass
        return Entry(start, end, None)

    def _could_agree(self, record: Record, start: Stamp, end: Stamp) -> bool:
        """Whether a bare duration is the time between the two, in some unit."""
        seconds = ((end.second or 0) - (start.second or 0)) % 86_400
        value = self._numbers.hours(record, "duration", _DURATION, 1) or 0
        return any(
            math.isclose(value * size, seconds, rel_tol=0.4) for size in (1, 60, 3600, 86_400)
        )

    def _duration(self, record: Record) -> float | None:
        cell, clock = record.cells["duration"], self._clock
        if self._unit_h is None and is_bare(cell):
            heading = quoted(self._table.headings["duration"])
            why = tr(
                "{heading} does not say in which unit {cell} is.",
                heading=heading,
                cell=quoted(cell),
            )
            raise self._numbers.no_unit("duration", _UNITS, why)
        if clock and clock[1] and isinstance(cell, str):
            record = record._replace(cells={"duration": cell.replace(":", " d ", 1)})
        unit_h = self._unit_h or (1 / 60 if clock and clock[2][0] == "m" else 1)
        hours = self._numbers.hours(record, "duration", _DURATION, unit_h)
        return None if hours is None else round(hours * 3600, 3)


def _joined(day: Stamp, cell: Cell | None) -> Stamp:
    """A date with the cell of its time column, if there is such a column."""
    clock = stamp_of("" if cell is None else cell)
    if clock.second is None and (cell is None or day.second):
        return day._replace(day=clock.day) if clock.day else day
    return clock if clock.day else Stamp(day.day, *clock[1:])
