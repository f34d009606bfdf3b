"""Parses a date, a time of day or both, in the many forms that outage logs use.

Whether 01/02/2024 has its day or its month first is left open here: see `date_order`.
"""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from cutline.engine.importers.cells import Cell
from cutline.engine.importers.normalise import normalise
from cutline.engine.importers.numbers import is_blank
from cutline.engine.importers.questions import (
    DAY_FIRST,
    MONTH_FIRST,
    SWAPPED,
    YEAR_FIRST,
    ImpossibleError,
    RowError,
)
from cutline.engine.model.errors import quoted
from cutline.engine.text.translation import tr

DAY_S = 86_400

_ANY_ORDER = ""
"""The order of a date that can be read in only one way, such as 2024-02-01 or 1 Feb 2024."""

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
"""Weekdays, small words and the "th" of "4th", which say nothing about a date."""
_AM_PM = r"(?: ?(?P<am_pm>[ap])\.? ?m\b\.?)"
_ZONE = (
    r"(?: ?(?P<zone>z|utc|gmt|wat|cat|eat|sast|cet)?"
    r"(?P<offset> ?[+-](?(zone)\d\d?|\d\d)(?::?\d\d)?)?)?"
)
_TIME = re.compile(
    r"(?:^|(?<=[ t,@]))(?P<h>\d\d?)(?:(?: ?[:h] ?|\.)(?P<m>\d\d)"
    r"(?:(?::|\.|m|min)(?P<s>\d\d(?:[.,]\d+)?)s?)?|(?= ?[ap]\.? ?m\b)|(?= ?h$))"
    rf"(?: ?(?:h|hrs?|hours|mn|min))?{_AM_PM}?{_ZONE}$"
)
_MILITARY_TIME = re.compile(
    r"(?:^|(?<=\d[ t]))(?P<h>\d\d?)(?P<m>\d\d)(?P<s>\d\d)? ?(?:h|hrs?|hours|z)?$"
)
_DATE_THEN_TIME = re.compile(r"(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})[ T](\d\d?:.*)")
_TIME_BEFORE_YEAR = re.compile(
    r"(?P<before>.*?)\b(?P<time>\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (?P<after>[^+-].*\d{4}|\d{4}.*)"
)
_NAMED_TIME = re.compile(r"(?:12(?::00)? ?)?(noon|midi|midnight|minuit)$")
_NAMED_TIMES = {"noon": "12:00pm", "midi": "12:00", "midnight": "12:00am", "minuit": "00:00"}
_SERIAL_NUMBER = re.compile(r"[2-7]\d{4}([.,]\d+)?|0[.,]\d{3,}")
_UNIX_TIME = re.compile(r"[12]\d{9}(\d{3})?")
_UTC_OFFSETS_H = {"z": 0, "utc": 0, "gmt": 0, "wat": 1, "cet": 1, "cat": 2, "sast": 2, "eat": 3}
_SERIAL_EPOCH = datetime(1899, 12, 30)
"""A spreadsheet keeps a date as a serial number: the days since this one."""
_MAX_TEXT_LENGTH = 80


class Day(NamedTuple):
    """A date as it is written, with its meaning in each order of day and month that is valid."""

    text: str
    ordinals: tuple[tuple[str, int], ...]
    """Pairs of an order and the `date.toordinal()` that it gives."""
    is_native: bool = False
    """Whether the spreadsheet holds it as a date, not as text."""

    @property
    def needs_order(self) -> bool:
        """Whether it is written as three numbers that do not start with a full year."""
        return self.ordinals[0][0] != _ANY_ORDER

    @property
    def orders(self) -> set[str]:
        """The orders in which it is a valid date."""
        return {order for order, _ in self.ordinals}

    @property
    def first_ordinal(self) -> int:
        """Its ordinal in the first order that is valid. For a native date, that is as stored."""
        return self.ordinals[0][1]

    def ordinal_in(self, order: str) -> int | None:
        """Return its ordinal in a log with that order, or None if there is no such date."""
        ordinals = dict(self.ordinals)
        if order in ordinals:
            return ordinals[order]
        if order == SWAPPED:
            return self.first_ordinal  # Dates that stayed text were not swapped.
        return ordinals.get(_ANY_ORDER)


class Timestamp(NamedTuple):
    """A date, a time of day, both or neither."""

    day: Day | None = None
    time_s: float | None = None
    """The time of day, in seconds after midnight."""
    utc_offset_s: int | None = None
    has_am_pm: bool = False

    def on_day(self, day: Day | None) -> "Timestamp":
        """Return the same time of day with another date."""
        return Timestamp(day, self.time_s, self.utc_offset_s, self.has_am_pm)


def parse_timestamp(cell: Cell) -> Timestamp:
    """Return the date and time in a cell. Raises RowError if it holds something else."""
    if isinstance(cell, str):
        return _parse_text_in_parts(cell)
    if isinstance(cell, time):
        seconds = cell.second + cell.microsecond / 1e6
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=seconds)
    if isinstance(cell, timedelta):
        return _from_number(cell.total_seconds() / DAY_S)
    if isinstance(cell, datetime):
        if cell.year <= 1900:  # A time such as 24:00, which the spreadsheet gave its first date.
            return _from_number((cell - _SERIAL_EPOCH).total_seconds() / DAY_S - 1)
        return _from_datetime(cell)
    return _from_number(cell)


def _from_number(number: float) -> Timestamp:
    """Read a fraction of a day, a serial number from 1954 to 2119, or digits such as 2115."""
    if 0 <= number <= 1:
        return Timestamp(time_s=round(number * DAY_S))
    if 20_000 < number < 80_000:
        return _from_datetime(_SERIAL_EPOCH + timedelta(days=number))
    return _parse_text(f"{number:.15g}")


def _from_datetime(moment: datetime) -> Timestamp:
    seconds = moment.second + round(moment.microsecond / 1e6)
    return Timestamp(_native_day(moment.date()), 3600 * moment.hour + 60 * moment.minute + seconds)


@lru_cache(maxsize=4096)
def _native_day(day: date) -> Day:
    """Return a spreadsheet's own date, which may have had its day and month swapped on entry."""
    swapped = _ordinal(day.year, day.day, day.month) or day.toordinal()
    return Day(day.isoformat(), ((_ANY_ORDER, day.toordinal()), (SWAPPED, swapped)), is_native=True)


def _parse_text_in_parts(cell: str) -> Timestamp:
    """Parse the date and the time separately where possible, so that the cache can serve.

    A long log repeats its dates and its times of day, but not their pairs.
    """
    if parts := _DATE_THEN_TIME.fullmatch(cell):
        date_part = _parse_text(parts[1])
        time_part = _parse_text(parts[2])
        if date_part.time_s is None and time_part.day is None:
            return time_part.on_day(date_part.day)
    return _parse_text(cell)


@lru_cache(maxsize=8192)
def _parse_text(cell: str) -> Timestamp:
    if is_blank(cell):
        return Timestamp()
    text = _standardise(cell)
    if _SERIAL_NUMBER.fullmatch(text):
        return _from_number(float(text.replace(",", ".")))
    if _UNIX_TIME.fullmatch(text):
        return _from_datetime(datetime(1970, 1, 1) + timedelta(seconds=int(text[:10])))
    match = _find_time(text) or _find_military_time(text)
    if not match:
        return Timestamp(_parse_day(text))
    parts = match.groupdict()
    time_s = _seconds_after_midnight(parts)
    if time_s is None:
        raise ImpossibleError(tr("there is no time {cell}.", cell=quoted(cell)))
    date_text = text[: match.start()]
    day = _parse_day(date_text) if date_text else None
    return Timestamp(day, time_s, _utc_offset_s(parts), has_am_pm=bool(parts.get("am_pm")))


def _standardise(cell: str) -> str:
    """Return the text in lower case, with its time of day in digits and at the end."""
    text = cell.lower() if cell.isascii() else normalise(cell)
    text = text[:_MAX_TEXT_LENGTH].strip("'=\"")
    if text.endswith(("n", "t", "i")):  # Quicker than the search, which most cells do not need.
        text = _NAMED_TIME.sub(lambda name: _NAMED_TIMES[name[1]], text)
    if parts := _TIME_BEFORE_YEAR.fullmatch(text):
        return f"{parts['before']}{parts['after']} {parts['time']}"
    return text


def _find_time(text: str) -> re.Match[str] | None:
    """Find a time such as 21:15, 21h15 or 9.15 pm at the end of the text."""
    match = _TIME.search(text)
    if match and match.start() == 0 and "." in text[:3] and match["s"]:
        return None  # 05.01.24 is a date.
    return match


def _find_military_time(text: str) -> re.Match[str] | None:
    """Find a time such as 2115 that stands alone or follows a whole date, and so is not a year."""
    match = _MILITARY_TIME.search(text)
    if not match:
        return None
    before = text[: match.start()]
    stands_alone = not before and len(re.sub(r"\D", "", text)) <= 4
    if stands_alone or re.search(r"\d{4}|\d+\D\d+\D\d+", before):
        return match
    return None


def _seconds_after_midnight(parts: dict[str, str]) -> float | None:
    """Return the time of day in the groups of a match, or None if there is no such time."""
    hour = int(parts["h"])
    minute = int(parts["m"] or 0)
    seconds = float((parts["s"] or "0").replace(",", "."))
    am_pm = parts.get("am_pm")
    if am_pm == "a":
        if hour > 12:
            return None
        hour %= 12
    elif am_pm == "p" and hour < 12:
        hour += 12
    time_s = 3600 * hour + 60 * minute + seconds
    if time_s > DAY_S or minute > 59 or seconds >= 61:
        return None
    return time_s


def _utc_offset_s(parts: dict[str, str]) -> int | None:
    """Return the offset of a time zone such as "wat" or "+01:00", or None if none is given."""
    if offset := (parts.get("offset") or "").strip():
        digits = offset[1:].replace(":", "")
        if len(digits) <= 2:
            digits += "00"
        seconds = 3600 * int(digits[:-2]) + 60 * int(digits[-2:])
        return -seconds if offset.startswith("-") else seconds
    if zone := parts.get("zone"):
        return 3600 * _UTC_OFFSETS_H[zone]
    return None


@lru_cache(maxsize=8192)
def _parse_day(text: str) -> Day:
    """Parse a date without a time of day. Raises RowError."""
    written = re.sub(r"(?<=\d)t$", "", text).strip(" ,@")
    numbers, month = _split_date(text, written)
    ordinals = []
    for order, (year, month_number, day) in _date_readings(numbers, month).items():
        century = 2000 if len(year) == 2 else 0
        if ordinal := _ordinal(century + int(year), month_number, int(day)):
            ordinals.append((order, ordinal))
    if not ordinals:
        raise ImpossibleError(tr("there is no date {text}.", text=quoted(written)))
    return Day(written, tuple(ordinals))


def _split_date(text: str, written: str) -> tuple[list[str], int | None]:
    """Return the three numbers of a date, or its two numbers and the month that it names.

    Raises RowError, which quotes the date as it is `written`.
    """
    tokens = _date_tokens(text)
    if len(tokens) == 2:
        raise RowError(
            tr(
                "{text} is not a date or a time. A date needs a day, a month and a year.",
                text=quoted(written),
            )
        )
    numbers = [token for token in tokens if token.isdecimal()]
    month = next((_month_named(token) for token in tokens if not token.isdecimal()), None)
    is_date = len(tokens) == 3 and len(numbers) == (2 if month else 3)
    if not is_date or max(map(len, numbers)) > 4:
        raise RowError(tr("{text} is not a date or a time.", text=quoted(written)))
    return numbers, month


def _date_tokens(text: str) -> list[str]:
    """Return the numbers and words of a date. 20240201 counts as three numbers."""
    text = _FILLER.sub(" ", text)
    if compact := re.fullmatch(r"\s*((?:19|20)\d\d)(\d\d)(\d\d)\s*", text):
        return list(compact.groups())
    return re.findall(r"\d+|[^\W\d]+", text)


def _date_readings(numbers: list[str], month: int | None) -> dict[str, tuple[str, int, str]]:
    """Return the (year, month, day) that a date means in each order that it could be in."""
    starts_with_year = len(numbers[0]) == 4
    if month and starts_with_year:
        return {_ANY_ORDER: (numbers[0], month, numbers[1])}
    if month:
        return {_ANY_ORDER: (numbers[1], month, numbers[0])}
    first, second, third = numbers
    if starts_with_year:
        return {_ANY_ORDER: (first, int(second), third)}
    readings = {DAY_FIRST: (third, int(second), first), MONTH_FIRST: (third, int(first), second)}
    if len(first) == len(third) == 2:
        readings[YEAR_FIRST] = (first, int(second), third)
    return readings


def _month_named(word: str) -> int | None:
    """Return the number of the only month whose name starts with a word of 3 letters or more."""
    months = [
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None


def _ordinal(year: int, month: int, day: int) -> int | None:
    """Return `date.toordinal()`, or None if there is no such day or the year is implausible."""
    if not 1950 <= year < 2200:
        return None
    try:
        return date(year, month, day).toordinal()
    except ValueError:
        return None
