"""Numbers in a sheet. Its column, or else the sheet, says whether 1,250 has a decimal comma."""

import math
import re
from collections.abc import Collection
from datetime import datetime, time, timedelta

from cutline.engine.importers.cells import Cell, Share
from cutline.engine.importers.questions import MARKS, AmbiguousError, RowError, question
from cutline.engine.importers.spreadsheet import Record, Table, folded
from cutline.engine.importers.units import Unit, unit_in
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import Field
from cutline.engine.model.quantities import (
    SECONDS,
    decimal_mark,
    read_entry,
    thousands_mark,
    unit_named,
)
from cutline.engine.text.formatting import headed
from cutline.engine.text.translation import tr

_NOTHING = re.compile(
    r"[-–—.?/]*|n[./]?[ad]\.?|none|null|nan|nil|s\.?o\.?|n[eé]ant|tbc|tbd|r\.?a\.?s\.?|"
    r"aucune?|no outages?",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    r"(?:(\d+) ?(?:days?|d|j),? ?)?(\d+):([0-5]?\d)(?::([0-5]?\d(?:[.,]\d+)?))? ?(?:h|hrs?|hours)?"
)
_PIECE = re.compile(r"(\d+(?:[.,]\d{1,2})?) ?([^\W\d]*)\.?[ ,:&]*(?:and |et )?")
_EXCEL_ZERO = datetime(1899, 12, 31)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and _NOTHING.fullmatch(cell) is not None


class Numbers:
    """`large` are the roles in which thousands are usual, so other cells can vouch for them."""

    def __init__(self, table: Table, large: Collection[str]) -> None:
        self._table, self._large = table, large
        self._seen: dict[str, set[str | None]] = {}
        for role in table.form.numeric:
            texts = {record.cells.get(role) for record in table.records}
            self._seen[role] = {decimal_mark(t) for t in texts if isinstance(t, str)} - {None}
        self._stated = MARKS.get(table.answers.get("decimal", ""))

    def unit(self, role: str, choices: dict[str, str], m_is_minutes: bool = False) -> Unit:
        """Of a column. `choices` are offered if its heading cannot be understood."""
        answer, heading = (
            self._table.answers.get(f"unit {role}"),
            self._table.headings.get(role, ""),
        )
        unit = unit_in(f"({answer})" if answer else heading, m_is_minutes)
        if unit.unclear or (unit.metres and role not in ("rate", "length")):
            raise self.no_unit(
                role, choices, tr("{answer} is not a known unit.", answer=quoted(answer or heading))
            )
        return unit

    def no_unit(self, role: str, choices: dict[str, str], why: str) -> AmbiguousError:
        return question(
            headed(self._table.form.label(role), why),
            f"unit {role}",
            {unit: tr(words) for unit, words in choices.items()},
        )

    def read(
        self, record: Record, role: str, field: Field, scale: float
    ) -> tuple[str, float] | None:
        """(field, value), or None for an empty cell. A bare number is multiplied by `scale`."""
        cell = record.cells.get(role, "")
        if is_blank(cell):
            return None
        if isinstance(cell, float):
            if not math.isfinite(cell):
                raise RowError(tr("{label} is not a number.", label=field.label))
            return field.name, cell * scale * (
                100 if isinstance(cell, Share) and self.unit(role, {}).percent else 1
            )
        if not isinstance(cell, str):
            raise RowError(
                tr("{label} was turned into a date or time by the spreadsheet.", label=field.label)
            )
        text = self._settled(record, role, folded(cell.lstrip("'=")))
        if text.endswith("%") and field.name == "failure_rate":
            text, scale = text[:-1].strip(), scale * (1 if self.unit(role, {}).percent else 0.01)
        text = re.sub(r"\s*[x×*·]\s*10\s*\^?\s*\(?([-−]\d+|(?<=\^)\d+)\)?", r"e\1", text)
        try:
            name, value = read_entry(text, field, comma="," in text and "." not in text)
        except CutlineError as error:
            raise RowError(str(error)) from error
        return name, value * (scale if is_bare(text) else 1)

    def hours(self, record: Record, role: str, field: Field, unit_h: float) -> float | None:
        """A length of time: also as 2:30, as 1 d 4 h, or as a spreadsheet's own time."""
        cell = record.cells.get(role, "")
        if isinstance(cell, datetime) and cell.year <= 1900:
            cell = cell - _EXCEL_ZERO
        if isinstance(cell, time):
            cell = datetime.combine(_EXCEL_ZERO, cell) - _EXCEL_ZERO
        if isinstance(cell, timedelta):
            return round(cell.total_seconds(), 2) / 3600
        if isinstance(cell, str) and (hours := _spelt(cell.lower(), unit_h)) is not None:
            return hours
        entry = self.read(record, role, field, unit_h)
        return entry[1] if entry else None

    def _settled(self, record: Record, role: str, text: str) -> str:
        """Without a mark that parts thousands."""
        if (mark := thousands_mark(text)) is None:
            return text
        seen = self._seen[role] or set().union(*self._seen.values())
        if not seen and (self._table.separator, mark) == (",", ".") and not text.endswith("000"):
            return text.replace(mark, "", 1) if self._stated == "," else text
        if (self._stated or (seen == {mark} and mark)) == mark:
            return text
        if self._stated or (len(seen) == 1 and role in self._large):
            return text.replace(mark, "", 1)
        whole, decimal = text.replace(mark, "", 1), text.replace(mark, ".", 1)
        meanings = {name: decimal if own == mark else whole for name, own in MARKS.items()}
        raise question(
            tr(
                "{place}: {text} could be {whole} or {decimal}.",
                place=record.place,
                text=quoted(text),
                whole=whole,
                decimal=decimal,
            ),
            "decimal",
            {
                "point": tr("Decimal point: {meanings}", meanings=meanings["point"]),
                "comma": tr("Decimal comma: {meanings}", meanings=meanings["comma"]),
            },
        )


def is_bare(cell: Cell) -> bool:
    """Whether it is a number with no unit of its own."""
    if isinstance(cell, str):
        return re.fullmatch(r"['=]?[-+−]?[\d\s.,'’]*\d[.,]?(e[-+−]?\d+)?", cell, re.I) is not None
    return isinstance(cell, float)


def _spelt(text: str, unit_h: float) -> float | None:
    """In a column of minutes, 2:30 is minutes and seconds."""
    if len(text) > 60:
        return None
    if match := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (
            float((g or "0").replace(",", ".")) for g in match.groups()
        )
        shift = 60 if unit_h < 0.1 and match[4] is None and match[1] is None else 1
        return 24 * days + (hours + minutes / 60 + seconds / 3600) / shift
    text = re.sub(r"^pt?(?=\d)|(?<=d)t(?=\d)", "", text)  # ISO 8601.
    pieces = list(_PIECE.finditer(text))
    if sum(len(piece[0]) for piece in pieces) != len(text) or not pieces or not pieces[0][2]:
        return None
    total, last = 0.0, math.inf
    for piece in pieces:
        unit = "min" if piece[2] == "m" or (not piece[2] and last == 3600) else unit_named(piece[2])
        if SECONDS.get(unit, math.inf) >= last:
            return None
        last = SECONDS[unit]
        total += float(piece[1].replace(",", ".")) * last / 3600
    return total
