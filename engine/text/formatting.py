"""Figures and lists as an engineer writes them, for the screen, the terminal and the report."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal

from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import N_, current_language, localise_number, tr, trn


def natural_sort_key(tag: str) -> tuple[list[str], str]:
    """A sort key that puts Q2 before Q10."""
    parts = re.split(r"([0-9]+)", tag.casefold())
    return [part.zfill(12) if i % 2 else part for i, part in enumerate(parts)], tag


def unaccented(text: str) -> str:
    """In lower case, to search in."""
    letters = unicodedata.normalize("NFKD", text)
    return "".join(c for c in letters if not unicodedata.combining(c)).casefold()


def one_line(text: str) -> str:
    """Users' text with line breaks and control characters turned into spaces."""
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() or c == "\xa0" else " " for c in text)
    )


def format_list(names: Sequence[str], limit: int = 4, joint: str = "and") -> str:
    """`joint` is "and" or "or"."""
    if len(names) > limit:
        names = [
            *names[: limit - 1],
            trn(len(names) - limit + 1, "{count:,} more", "{count:,} more"),
        ]
    if len(names) < 2:
        return "".join(names)
    decimal_commas = current_language() != "en" and any(re.search(r"\d,\d", name) for name in names)
    first = clauses(names[:-1]) if decimal_commas else ", ".join(names[:-1])
    return f"{first} {tr('and') if joint == 'and' else tr('or')} {names[-1]}"


def clauses(parts: Iterable[str]) -> str:
    """With semicolons, before which French has a space."""
    return ("; " if current_language() == "en" else "\xa0; ").join(parts)


def runs_of(tags: Iterable[str]) -> list[str]:
    """In order, with five or more that are numbered in a row as "E1 to E800"."""
    runs: list[list[str]] = []
    following = ""
    for tag in sorted(tags, key=natural_sort_key):
        runs[-1].append(tag) if tag == following else runs.append([tag])
        numbered = re.fullmatch(r"(.*?)([1-9][0-9]{0,8})", tag)
        following = f"{numbered[1]}{int(numbered[2]) + 1}" if numbered else ""
    return [
        each
        for run in runs
        for each in ([tr("{run} to {run2}", run=run[0], run2=run[-1])] if run[4:] else run)
    ]


def whole(count: int) -> str:
    return localise_number(f"{count:,}")


def headed(head: object, rest: object) -> str:
    """French has a space before the colon."""
    return tr("{head}: {rest}", head=head, rest=rest)


def format_count(count: int, one: str, several: str) -> str:
    return f"{whole(count)} {trn(count, one, several)}"


def _rounded(value: float, digits: int) -> str:
    if math.isinf(value):
        return "∞"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not -4 <= power < 9:
        return f"{mantissa}e{power}"
    return f"{float(f'{mantissa}e{power}'):,.{max(0, digits - 1 - power)}f}"


def figure(value: float, digits: int = 3) -> str:
    """A result, to `digits` significant figures; with an exponent only if very small or large."""
    return localise_number(_rounded(value, digits))


def short(value: float, digits: int = 3, grouped: bool = True) -> str:
    """As `figure`, without trailing zeros. Unless `grouped`, no comma parts the thousands."""
    text = _rounded(value, digits)
    text = text if grouped else text.replace(",", "\xa0" if value >= 10_000 else "")
    return localise_number(
        text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text
    )


def number_in(text: str) -> float:
    """One that `figure` or `short` wrote."""
    return float(text.replace(localise_number(","), "").replace(localise_number("."), "."))


def given(value: float) -> str:
    """An input, to be read."""
    return localise_number(stated(value))


def stated(value: float) -> str:
    """An input, with the digits that were given (up to 12), as a file holds it."""
    return f"{Decimal(f'{value:.12g}'):f}"


def format_duration(seconds: float, digits: int = 3) -> str:
    """A time in the unit that suits it."""
    for unit, size, start in (("h", 3600, 3600), ("min", 60, 120), ("s", 1, 1), ("ms", 1e-3, 1e-3)):
        if seconds >= start:
            return f"{short(seconds / size, digits)} {unit}"
    return tr("under 1 ms") if seconds else "0 s"


def hours(value: float) -> str:
    """A computed duration. Two figures are all that the data support, three from 100 h on."""
    return format_duration(value * 3600, 3 if value >= 100 else 2)


def yearly(hours_a_year: float) -> str:
    return (
        tr("{hours_a_year} a year", hours_a_year=hours(hours_a_year))
        if hours_a_year
        else tr("no downtime")
    )


def frequency(per_year: float) -> tuple[str, str]:
    """(times a year, "") if it is frequent, else ("", the time between). Both empty for never."""
    if per_year >= 0.95:
        return short(per_year, 3 if per_year >= 100 else 2), ""
    if per_year < 1e-6:
        return "", tr("over a million years") if per_year else ""
    return "", years(1 / per_year, 2)


def years(count: float, digits: int = 3) -> str:
    text = short(count, digits)
    return f"{text} {trn(_plural_count(text), 'year', 'years')}"


def _plural_count(text: str) -> int:
    """English has 1.5 years, and French 1,5 an."""
    number = number_in(text)
    return 1 if number == 1 or (number < 2 and current_language() == "fr") else 2


def how_often(per_year: float) -> str:
    often, gap = frequency(per_year)
    if often:
        one, several = N_("{often} interruption a year"), N_("{often} interruptions a year")
        return tr(one if _plural_count(often) == 1 else several, often=often)
    return tr("one interruption in {gap}", gap=gap) if gap else tr("no interruptions")


def availability(downtime_h: float) -> str:
    """A percentage with two figures after its nines, so that designs can be told apart."""
    lost = min(downtime_h / HOURS_A_YEAR, 1.0) * 100
    if lost == 0:
        return localise_number("100%")
    if lost < 1e-11:
        return tr("over {limit}", limit=localise_number("99.99999999999%"))
    return localise_number(f"{100 - lost:.{max(1, 1 - math.floor(math.log10(lost)))}f}%")


def money(amount: float, currency: str) -> str:
    return f"{short(amount, 3 if abs(amount) < 1000 else 4)} {one_line(currency)}".strip()


def rough_percent(share: float, digits: int = 2) -> str:
    return short(100 * share, digits) + localise_number("%")


def percent(share: float) -> str:
    if 0 < share < 0.001:
        return localise_number("< 0.1%")
    return localise_number(f"{share * 100:.1f}%")
