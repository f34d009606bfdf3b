"""Validation of single values against the type and range that `FIELDS` gives for their field."""

from typing import NoReturn, assert_never

from msgspec import Struct
from msgspec.structs import asdict

from cutline.engine.model.design import OutageClass
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import FIELDS, MAX_CELL, MAX_OUTAGE_CLASSES, Field, ValueType
from cutline.engine.text.formatting import format_list, with_heading
from cutline.engine.text.translation import tr

_NEVER_OPTIONAL = ("id", "members")


def refuse(owner: str, problem: str) -> NoReturn:
    """Raise CutlineError with the message "owner: problem".

    `owner` names what is wrong, such as 'Breaker "Q1"', and `problem` is a whole sentence.
    """
    raise CutlineError(with_heading(owner, problem))


def check_values(owner: str, item: Struct) -> list[str]:
    """Check every field that is given in `item`, but for its kind, and return their names."""
    names = []
    for name, value in asdict(item).items():
        if (value is not None or name in _NEVER_OPTIONAL) and name != "kind":
            if problem := value_problem(name, value):
                refuse(owner, problem)
            names.append(name)
    return names


def check_value(owner: str, name: str, value: object) -> None:
    """Raise CutlineError, naming `owner`, if the field `name` cannot hold `value`."""
    if problem := value_problem(name, value):
        refuse(owner, problem)


def value_problem(name: str, value: object) -> str | None:
    """Return a sentence on why the field `name` cannot hold `value`, or None if it can."""
    field = FIELDS[name]
    match field.value_type:
        case ValueType.NUMBER | ValueType.COUNT:
            return _number_problem(field, value)
        case ValueType.TEXT:
            return _text_problem(field, value)
        case ValueType.FLAG:
            return _flag_problem(field, value)
        case ValueType.CELL:
            return _cell_problem(field, value)
        case ValueType.CHOICE:
            return _choice_problem(field, value)
        case ValueType.TAGS:
            return _tag_list_problem(field, value)
        case ValueType.NUMBERS:
            return _number_list_problem(field, value)
        case ValueType.OUTAGE_CLASSES:
            return _outage_classes_problem(field, value)
        case _:
            assert_never(field.value_type)


def _number_problem(field: Field, value: object) -> str | None:
    name = field.name
    if field.value_type is ValueType.COUNT and (
        isinstance(value, bool) or not isinstance(value, int)
    ):
        return tr("{name} must be a whole number, not {value}.", name=name, value=quoted(value))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return tr("{name} must be a number, not {value}.", name=name, value=quoted(value))
    if value < 0:
        return tr("{name} cannot be negative ({value}).", name=name, value=quoted(value))
    if not field.low <= value <= field.high:
        return tr(
            "{name} must lie between {low:,.15g} and {high:,.15g}, not {value}.",
            name=name,
            low=field.low,
            high=field.high,
            value=quoted(value),
        )
    return None


def _text_problem(field: Field, value: object) -> str | None:
    if _is_text(value):
        return None
    return tr("{name} must be text, not {value}.", name=field.name, value=quoted(value))


def _flag_problem(field: Field, value: object) -> str | None:
    if isinstance(value, bool):
        return None
    return tr("{name} must be true or false, not {value}.", name=field.name, value=quoted(value))


def _cell_problem(field: Field, value: object) -> str | None:
    if is_cell(value):
        return None
    return tr(
        "{name} must be two whole numbers of grid steps, up to {max_cell:,}.",
        name=field.name,
        max_cell=MAX_CELL,
    )


def _choice_problem(field: Field, value: object) -> str | None:
    if value in field.choices:
        return None
    choices = [quoted(choice) for choice in field.choices]
    return tr(
        "{name} must be {options}, not {value}.",
        name=field.name,
        options=format_list(choices, limit=len(choices), joint="or"),
        value=quoted(value),
    )


def _tag_list_problem(field: Field, value: object) -> str | None:
    if isinstance(value, tuple) and all(map(_is_text, value)):
        return None
    return tr("{name} must be a list of tags.", name=field.name)


def _number_list_problem(field: Field, value: object) -> str | None:
    def is_in_range(number: object) -> bool:
        return (type(number) is int or type(number) is float) and field.low <= number <= field.high

    if isinstance(value, tuple) and value and all(map(is_in_range, value)):
        return None
    return tr(
        "{name} must be a list of numbers from {low} to {high:,.0f}.",
        name=field.name,
        low=field.low,
        high=field.high,
    )


def _outage_classes_problem(field: Field, value: object) -> str | None:
    is_list = isinstance(value, tuple) and all(isinstance(item, OutageClass) for item in value)
    if not (is_list and isinstance(value, tuple) and 0 < len(value) <= MAX_OUTAGE_CLASSES):
        return tr(
            "{name} must be a list of 1 to {limit} outage classes.",
            name=field.name,
            limit=MAX_OUTAGE_CLASSES,
        )
    for number, outage_class in enumerate(value, start=1):
        for name, class_value in asdict(outage_class).items():
            if problem := value_problem(name, class_value):
                heading = tr("{name}, class {number}", name=field.name, number=number)
                return with_heading(heading, problem)
    return None


def is_cell(value: object) -> bool:
    """Return whether a value is a place on the drawing: a pair of coordinates."""
    return isinstance(value, tuple) and len(value) == 2 and all(map(is_coordinate, value))


def is_coordinate(value: object) -> bool:
    """Return whether a value is a whole number of grid steps that lies within the drawing."""
    return type(value) is int and abs(value) <= MAX_CELL


def _is_text(value: object) -> bool:
    """Return whether a value is a string that can be saved.

    JSON can spell half of a surrogate pair, which could not be written to a file again.
    """
    if not isinstance(value, str):
        return False
    return value.isascii() or not any("\ud800" <= c <= "\udfff" for c in value)
