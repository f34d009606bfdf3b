"""A field's number as a person types it and reads it.

A point and a comma are both decimal marks, whatever the desktop's language. The language only
decides whether `1,250` or `1.250` might mean thousands; where it might, the number is refused.
"""

import re
from typing import NamedTuple

from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import FIELDS, Field, Holds, unit_words
from cutline.engine.text.formatting import stated
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr

_YEAR = HOURS_A_YEAR * 3600
SECONDS = {"ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}
SECONDS |= {"week": 7 * 86400.0, "month": _YEAR / 12, "year": _YEAR}
_RATES = {f"/{unit}": _YEAR / seconds for unit, seconds in SECONDS.items()}
_RATES["fit"] = HOURS_A_YEAR / 1e9
METRES = {"m": 1.0, "km": 1e3, "ft": 0.3048, "mile": 1609.344}
_SCALES = (
    SECONDS,
    _RATES,
    {"va": 1.0, "kva": 1e3, "mva": 1e6},
    {"w": 1.0, "kw": 1e3, "mw": 1e6},
    {"v": 1.0, "kv": 1e3},
    {"ω": 1.0, "mω": 1e-3},
    METRES,
    {"": 100.0, "%": 1.0},
)
# In English, French and Portuguese.
_SPELT = {
    word: unit
    for unit, words in {
        "s": "sec secs second seconds seconde secondes seg segundo segundos",
        "min": "mn mins minute minutes minuto minutos",
        "h": "hr hrs hour hours heure heures hora horas",
        "d": "day days j jour jours dia dias",
        "week": "weeks semaine semaines semana semanas",
        "month": "months mois mês mes meses",
        "year": "y yr yrs years a an ans année années ano anos annum",
        "ω": "ohm ohms",
        "mω": "mohm mohms",
        "m": "metre metres meter meters mètre mètres metro metros",
        "km": "kilometre kilometres kilometer kilometers kilomètre kilomètres",
        "ft": "foot feet pied pieds",
        "mile": "miles mi",
    }.items()
    for word in words.split()
}
_NUMBER = re.compile(r"([+-]?[0-9.,]*[0-9][.,]?)(e[+-]?[0-9]{1,4})?\s*(\D*)")
_SPACED = re.compile(r"([+-]?[1-9][0-9]{0,2}(?:[\s'’][0-9]{3})+)(?![0-9])")
_PLAIN = re.compile(r"[+-]?[0-9]*[.,]?[0-9]*")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\2[0-9]{3})*)((?!\2)[.,][0-9]*)?")
_CLOCK = re.compile(r"([0-9]+)\s*h\s*([0-5][0-9]|[0-9](?=\s*m))\s*(?:min|mn)?")
_PER = re.compile(r"(?:/|per |par |por |a |an )\s*(.+)")


class Entry(NamedTuple):
    """A number and the field that it is for, which may not be the one it was typed into."""

    name: str
    value: float


def read_entry(text: str, field: Field, shown_unit: str = "", comma: bool = False) -> Entry:
    """As `read_number`; but a rate may be typed for an MTBF, and a time for a rate."""
    words = text.strip().lower()
    if field.name in ("failure_rate", "mtbf_h"):
        named = re.fullmatch(r"(?:mtbf|mttf)\s*[=:]?\s*(.*)", words)
        match = _NUMBER.fullmatch(_unspaced(words))
        unit = unit_named(match[3]) if match else ""
        if named or unit in SECONDS:
            field, words, shown_unit = FIELDS["mtbf_h"], named[1] if named else words, ""
        elif unit in _RATES and field.name == "mtbf_h":
            field = FIELDS["failure_rate"]
    return Entry(field.name, read_number(words, field, shown_unit, comma))


def read_number(text: str, field: Field, shown_unit: str = "", comma: bool = False) -> float:
    """In the field's unit; a bare number is in `shown_unit`, if that is given.

    `comma` says that the user's language writes decimals with a comma.
    """
    words, own = _unspaced(text.strip().lower()), field.unit.lower()
    if clock := _CLOCK.fullmatch(words):
        words = f"{int(clock[1][:9]) * 60 + int(clock[2])} min"
    match = _NUMBER.fullmatch(words)
    digits = match and _digits(match[1], field, "," in match[1] if match[2] else comma)
    if not match or not digits:
        raise CutlineError(
            tr("{label}: {text} is not a number.", label=field.label, text=quoted(text))
        )
    value, unit = float(digits + (match[2] or "")), unit_named(match[3]) or shown_unit.lower()
    if unit and unit != own:
        scale = next((s for s in _SCALES if own in s and unit in s), None)
        if scale is None or (unit == "%" and field.high != 1):
            wanted = tr("is in {unit}", unit=unit_words(field.unit)) if own else tr("has no unit")
            advice = tr(" For minutes, type min.") if unit == "m" and own in SECONDS else ""
            raise CutlineError(
                tr(
                    "{label} {wanted}, not {match}.{advice}",
                    label=field.label,
                    wanted=wanted,
                    match=quoted(match[3] or unit),
                    advice=advice,
                )
            )
        value = value * scale[unit] / scale[own]
    if field.holds is Holds.COUNT and not value.is_integer():
        raise CutlineError(tr("{label} must be a whole number.", label=field.label))
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _figures(text: str) -> str:
    match = re.match(r"[^0-9.,]*([0-9.,]*[0-9])(e[+-]?[0-9])?", _unspaced(text.lower()))
    return match[1] + "e" * bool(match[2]) if match else ""


def thousands_mark(text: str) -> str | None:
    """The mark in a number such as 1,250, which could part thousands or decimals."""
    figures = _figures(text)
    grouped = _GROUPED.fullmatch(figures)
    return grouped[2] if grouped and _PLAIN.fullmatch(figures) else None


def decimal_mark(text: str) -> str | None:
    """The one that a number shows its writer to use, if it shows that."""
    figures = _figures(text)
    if thousands_mark(text) or not (marks := re.findall("[.,]", figures)):
        return None
    if grouped := _GROUPED.fullmatch(figures):
        return "." if grouped[2] == "," else ","
    return None if marks[1:] else marks[0]


def _unspaced(words: str) -> str:
    """Without the spaces that part thousands."""
    words = words.replace("−", "-")
    match = _SPACED.match(words)
    return re.sub(r"[\s'’]", "", match[1]) + words[match.end() :] if match else words


def unit_named(words: str) -> str:
    words = words.strip().rstrip(".")
    per = _PER.fullmatch(words)
    return f"/{_SPELT.get(per[1], per[1])}" if per else _SPELT.get(words, words)


def _digits(typed: str, field: Field, comma: bool) -> str | None:
    """With a decimal point and nothing else; None if it is no number."""
    grouped, plain = _GROUPED.fullmatch(typed), _PLAIN.fullmatch(typed)
    if grouped and plain and (grouped[2] == ("." if comma else ",") or field.holds is Holds.COUNT):
        whole, decimal = typed.replace(grouped[2], ""), typed.replace(grouped[2], ".,"[comma])
        if field.holds is Holds.COUNT:
            return whole
        raise CutlineError(
            tr(
                "{label}: {typed} could be {whole} or {decimal}. Type one of those.",
                label=field.label,
                typed=typed,
                whole=whole,
                decimal=decimal,
            )
        )
    if grouped and not plain:
        typed = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    return typed.replace(",", ".") if grouped or plain else None


def write_number(value: float, field: Field, comma: bool = False) -> tuple[str, str]:
    """(digits, unit): the field's own unit, unless whole minutes read better."""
    minutes = round(value * SECONDS.get(field.unit, 0) / 60, 9)
    odd = minutes >= 2 if field.unit == "s" else 0 < minutes < 60 and field.name == "autonomy_h"
    value, unit = (minutes, "min") if odd and minutes.is_integer() else (value, field.unit)
    return write_digits(value, comma), unit


def write_digits(value: float, comma: bool = False) -> str:
    return stated(value).replace(".", ".,"[comma])
