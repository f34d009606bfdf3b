"""A field's number as a person types it and reads it."""

import re

from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import Field, Holds
from cutline.engine.model.words import stated

_TIMES = {"ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}
_SCALES = (
    _TIMES,
    {"va": 1.0, "kva": 1e3, "mva": 1e6},
    {"m": 1.0, "km": 1e3},
    {"": 100.0, "%": 1.0},
)
_SPELT = {"sec": "s", "mins": "min", "hr": "h", "hrs": "h", "hours": "h", "days": "d"}
_NUMBER = re.compile(r"([+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[+-]?[0-9]+)?)\s*(\D*)")
_GROUPED = re.compile(r"(?<=[0-9])\s(?=[0-9]{3}(?![0-9]))")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def read_number(text: str, field: Field, shown_unit: str = "") -> float:
    """In the field's unit; a bare number is in `shown_unit`, if that is given.

    A comma is a decimal mark, and refused where it could part thousands.
    """
    match = _NUMBER.fullmatch(_GROUPED.sub("", text.strip().lower()))
    if not match:
        raise CutlineError(f"{field.label}: {quoted(text)} is not a number.")
    digits, unit, own = match[1], _SPELT.get(match[2], match[2]), field.unit.lower()
    unit = unit or shown_unit.lower()
    if _EITHER.fullmatch(digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise CutlineError(
            f"{field.label}: {digits} could be {whole} or {decimal}. Type one of those."
        )
    value = float(digits.replace(",", "."))
    if unit and unit != own:
        scale = next((s for s in _SCALES if own in s and unit in s), None)
        if scale is None or (unit == "%" and field.high != 1):
            wanted = f"is in {field.unit}" if own else "has no unit"
            raise CutlineError(f"{field.label} {wanted}, not {quoted(unit)}.")
        value = value * scale[unit] / scale[own]
    if field.holds is Holds.COUNT and not value.is_integer():
        raise CutlineError(f"{field.label} must be a whole number.")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def write_number(value: float, field: Field) -> tuple[str, str]:
    """(digits, unit): the field's own unit, unless whole minutes read better."""
    minutes = round(value * _TIMES.get(field.unit, 0) / 60, 9)
    odd = minutes >= 2 if field.unit == "s" else 0 < minutes < 60 and field.name == "autonomy_h"
    return (stated(minutes), "min") if odd and minutes.is_integer() else (stated(value), field.unit)
