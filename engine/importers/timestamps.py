"""A date, a time of day or both, as logs write them. Which number is the day is settled later."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from cutline.engine.importers.cells import Cell
from cutline.engine.importers.numbers import is_blank
from cutline.engine.importers.questions import (
    DAY_FIRST,
    MONTH_FIRST,
    SWAPPED,
    YEAR_FIRST,
    ImpossibleError,
    RowError,
)
from cutline.engine.importers.spreadsheet import folded
from cutline.engine.model.errors import quoted
from cutline.engine.text.translation import tr

DAY_S = 86_400

_MONTH_NAMES = (
    "january janvier janeiro", "february fevrier fevereiro", "march mars marco",
    "april avril abril", "may mai maio", "june juin junho", "july juillet julho",
    "august aout agosto", "september septembre setembro", "october octobre outubro",
    "november novembre novembro", "december decembre dezembro",
)  # fmt: skip
_FILLER = re.compile(
    r"\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|lun(?:di)?|mardi|"
    r"mer(?:credi)?|jeu(?:di)?|ven(?:dredi)?|sam(?:edi)?|dim(?:anche)?|le|the|of|de|at|a|as|on|t)\b"
    r"|(?<=\d)(?:st|nd|rd|th|er|t)\b|^mar\.?(?= \d+(?: [a-z]|/))"
)
_HALF = r"(?: ?(?P<half>[ap])\.? ?m\b\.?)"
_ZONE = (
    r"(?: ?(?P<zone>z|utc|gmt|wat|cat|eat|sast|cet)?"
    r"(?P<offset> ?[+-](?(zone)\d\d?|\d\d)(?::?\d\d)?)?)?"
)
_TIME = re.compile(
    r"(?:^|(?<=[ t,@]))(?P<h>\d\d?)(?:(?: ?[:h] ?|\.)(?P<m>\d\d)"
    r"(?:(?::|\.|m|min)(?P<s>\d\d(?:[.,]\d+)?)s?)?|(?= ?[ap]\.? ?m\b)|(?= ?h$))"
    rf"(?: ?(?:h|hrs?|hours|mn|min))?{_HALF}?{_ZONE}$"
)
_MILITARY = re.compile(
    r"(?:^|(?<=\d[ t]))(?P<h>\d\d?)(?P<m>\d\d)(?P<s>\d\d)? ?(?:h|hrs?|hours|z)?$"
)
_PAIR = re.compile(r"(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})[ T](\d\d?:.*)")
_NAMED_TIMES = {"noon": "12:00pm", "midi": "12:00", "midnight": "12:00am", "minuit": "00:00"}
_ZONES_H = {"z": 0, "utc": 0, "gmt": 0, "wat": 1, "cet": 1, "cat": 2, "sast": 2, "eat": 3}
_SERIAL_ZERO = datetime(1899, 12, 30)


class Day(NamedTuple):
    """The date under each order that it could be in. A spreadsheet's own date is `stored`."""

    text: str
    readings: tuple[tuple[str, int], ...]
    stored: bool = False


class Stamp(NamedTuple):
    """`second` of the day. `offset_s` is that of its time zone. `half`: it has AM or PM."""

    day: Day | None = None
    second: float | None = None
    offset_s: int | None = None
    half: bool = False


def stamp_of(cell: Cell) -> Stamp:
    """Raises RowError."""
    if isinstance(cell, str):
        # A long log repeats its dates and its times of day, but not their pairs.
        if pair := _PAIR.fullmatch(cell):
            day, clock = _from_text(pair[1]), _from_text(pair[2])
            if day.second is None and clock.day is None:
                return Stamp(day.day, *clock[1:])
        return _from_text(cell)
    if isinstance(cell, time):
        cell = timedelta(
            hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6
        )
    if isinstance(cell, timedelta):
        cell = cell.total_seconds() / DAY_S
    if isinstance(cell, datetime) and cell.year <= 1900:
        cell = (cell - _SERIAL_ZERO).total_seconds() / DAY_S - 1
    if isinstance(cell, float):
        if 0 <= cell <= 1:
            return Stamp(second=round(cell * DAY_S))
        if not 20_000 < cell < 80_000:
            return _from_text(f"{cell:.15g}")
        cell = _SERIAL_ZERO + timedelta(days=cell)
    second = 3600 * cell.hour + 60 * cell.minute + cell.second + round(cell.microsecond / 1e6)
    return Stamp(_stored(cell.date()), second)


@lru_cache(maxsize=4096)
def _stored(day: date) -> Day:
    swapped = _ordinal(day.year, day.day, day.month) or day.toordinal()
    return Day(day.isoformat(), (("", day.toordinal()), (SWAPPED, swapped)), stored=True)


@lru_cache(maxsize=8192)
def _from_text(cell: str) -> Stamp:
    if is_blank(cell):
        return Stamp()
    text = (cell.lower() if cell.isascii() else folded(cell))[:80].strip("'=\"")
    if text[-1:] in "nti":
        text = re.sub(
            r"(12(?::00)? ?)?(noon|midi|midnight|minuit)$", lambda m: _NAMED_TIMES[m[2]], text
        )
    if inside := re.fullmatch(
        r"(.*?)\b(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? ([^+-].*\d{4}|\d{4}.*)", text
    ):
        text = (
            f"{inside[1]}{inside[3]} {inside[2]}"  # The time before the date, or before the year.
        )
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?|0[.,]\d{3,}", text):
        return stamp_of(float(text.replace(",", ".")))
    if re.fullmatch(r"[12]\d{9}(\d{3})?", text):  # Unix time.
        return stamp_of(datetime(1970, 1, 1) + timedelta(seconds=int(text[:10])))
    match = _TIME.search(text)
    if match and not match.start() and "." in text[:3] and match["s"]:
        match = None  # 05.01.24 is a date.
    if not match and (military := _MILITARY.search(text)):
        before = text[: military.start()]
        alone = not before and len(re.sub(r"\D", "", text)) <= 4
        match = military if alone or re.search(r"\d{4}|\d+\D\d+\D\d+", before) else None
    if not match:
        return Stamp(_day(text))
    parts = match.groupdict()
    hour, minute, half = int(parts["h"]), int(parts["m"] or 0), parts.get("half")
    if half and (hour <= 12 or half == "a"):
        hour = hour % 12 + 12 * (half == "p") if hour <= 12 else 99
    seconds = float((parts["s"] or "0").replace(",", "."))
    second = 3600 * hour + 60 * minute + seconds
    if second > DAY_S or minute > 59 or seconds >= 61:
        raise ImpossibleError(tr("there is no time {cell}.", cell=quoted(cell)))
    rest = text[: match.start()]
    return Stamp(_day(rest) if rest else None, second, _offset(parts), bool(half))


def _offset(parts: dict[str, str]) -> int | None:
    zone, offset = parts.get("zone"), (parts.get("offset") or "").strip()
    if not offset:
        return 3600 * _ZONES_H[zone] if zone else None
    digits = offset[1:].replace(":", "")
    hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
    return int(f"{offset[0]}1") * (3600 * int(hours) + 60 * int(minutes))


@lru_cache(maxsize=8192)
def _day(text: str) -> Day:
    shown = re.sub(r"(?<=\d)t$", "", text).strip(" ,@")
    bare = _FILLER.sub(" ", text)
    if compact := re.fullmatch(r"\s*((?:19|20)\d\d)(\d\d)(\d\d)\s*", bare):
        bare = "-".join(compact.groups())
    tokens = re.findall(r"\d+|[^\W\d]+", bare)
    months = [_month(token) for token in tokens if not token.isdecimal()]
    numbers = [token for token in tokens if token.isdecimal()]
    if len(tokens) != 3 or None in months or months[1:] or max(map(len, numbers)) > 4:
        lacks = tr(" It needs a day, a month and a year.") if len(tokens) == 2 else ""
        raise RowError(
            tr("{shown} is not a date or a time.{lacks}", shown=quoted(shown), lacks=lacks)
        )
    month = next(iter(months), None)
    if month and len(numbers[0]) == 4:
        orders = {"": (numbers[0], month, numbers[1])}
    elif month:
        orders = {"": (numbers[1], month, numbers[0])}
    elif len(numbers[0]) == 4:
        orders = {"": (numbers[0], int(numbers[1]), numbers[2])}
    else:
        a, b, c = numbers
        orders = {DAY_FIRST: (c, int(b), a), MONTH_FIRST: (c, int(a), b)}
        orders |= {YEAR_FIRST: (a, int(b), c)} if len(a) == len(c) == 2 else {}
    readings = (
        (order, _ordinal(int(year) + 2000 * (len(year) == 2), number, int(day)))
        for order, (year, number, day) in orders.items()
    )
    if not (valid := tuple((order, ordinal) for order, ordinal in readings if ordinal)):
        raise ImpossibleError(tr("there is no date {shown}.", shown=quoted(shown)))
    return Day(shown, valid)


def _month(word: str) -> int | None:
    found = [
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return found[0] if len(found) == 1 else None


def _ordinal(year: int, month: int, day: int) -> int:
    """0 if there is no such day."""
    try:
        return date(year, month, day).toordinal() if 1950 <= year < 2200 else 0
    except ValueError:
        return 0
