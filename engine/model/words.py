"""Figures and lists as an engineer writes them, for the screen, the terminal and the report."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from cutline.engine.model.design import HOURS_A_YEAR


def natural(tag: str) -> tuple[list[str], str]:
    """A sort key that puts Q2 before Q10."""
    parts = re.split(r"([0-9]+)", tag.casefold())
    return [part.zfill(12) if i % 2 else part for i, part in enumerate(parts)], tag


def one_line(text: str) -> str:
    """Users' text with line breaks and control characters turned into spaces."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def listed(names: Sequence[str], limit: int = 4, joint: str = "and") -> str:
    if len(names) > limit:
        return f"{', '.join(names[: limit - 1])} {joint} {len(names) - limit + 1:,} more"
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else "".join(names)


def runs_of(tags: Iterable[str]) -> list[str]:
    """In order, with five or more that are numbered in a row as "E1 to E800"."""
    runs: list[list[str]] = []
    following = ""
    for tag in sorted(tags, key=natural):
        runs[-1].append(tag) if tag == following else runs.append([tag])
        numbered = re.fullmatch(r"(.*?)([1-9][0-9]{0,8})", tag)
        following = f"{numbered[1]}{int(numbered[2]) + 1}" if numbered else ""
    return [each for run in runs for each in ([f"{run[0]} to {run[-1]}"] if run[4:] else run)]


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def figure(value: float, digits: int = 3) -> str:
    """A result, to `digits` significant figures; with an exponent only if very small or large."""
    if math.isinf(value):
        return "∞"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not -4 <= power < 9:
        return f"{mantissa}e{power}"
    return f"{float(f'{mantissa}e{power}'):,.{max(0, digits - 1 - power)}f}"


def short(value: float, digits: int = 3) -> str:
    """As `figure`, without trailing zeros."""
    text = figure(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def stated(value: float) -> str:
    """An input, with the digits that were given (up to 12) and no separators."""
    return f"{Decimal(f'{value:.12g}'):f}"


def period(seconds: float, digits: int = 3) -> str:
    """A time in the unit that suits it."""
    for unit, size, start in (("h", 3600, 3600), ("min", 60, 120), ("s", 1, 1), ("ms", 1e-3, 1e-3)):
        if seconds >= start:
            return f"{short(seconds / size, digits)} {unit}"
    return "under 1 ms" if seconds else "0 s"


def hours(value: float) -> str:
    """A computed duration. Two figures are all that the data support, three from 100 h on."""
    return period(value * 3600, 3 if value >= 100 else 2)


def yearly(hours_a_year: float) -> str:
    return f"{hours(hours_a_year)} a year" if hours_a_year else "no downtime"


def how_often(per_year: float) -> str:
    if per_year == 0:
        return "no interruptions"
    if per_year >= 0.95:
        count = short(per_year, 3 if per_year >= 100 else 2)
        return f"{count} interruption{'' if count == '1' else 's'} a year"
    if per_year < 1e-6:
        return "under one interruption in a million years"
    return f"one interruption in {short(1 / per_year, 2)} years"


def availability(downtime_h: float) -> str:
    """A percentage with two figures after its nines, so that designs can be told apart."""
    lost = min(downtime_h / HOURS_A_YEAR, 1.0) * 100
    if lost == 0:
        return "100%"
    if lost < 1e-11:
        return "over 99.99999999999%"
    return f"{100 - lost:.{max(1, 1 - math.floor(math.log10(lost)))}f}%"


def money(amount: float, currency: str) -> str:
    return f"{short(amount, 3 if abs(amount) < 1000 else 4)} {one_line(currency)}".strip()


def percent(share: float) -> str:
    if 0 < share < 0.001:
        return "< 0.1%"
    return f"{share * 100:.1f}%"
