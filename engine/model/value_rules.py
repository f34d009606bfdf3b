"""What one field may hold."""

from typing import NoReturn

from msgspec import Struct
from msgspec.structs import asdict

from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import (
    FIELDS,
    MAX_CELL,
    Holds,
)
from cutline.engine.text.formatting import format_list, headed
from cutline.engine.text.translation import tr


def refuse(owner: str, problem: str) -> NoReturn:
    raise CutlineError(headed(owner, problem))


def check_value(owner: str, name: str, value: object) -> None:
    field = FIELDS[name]
    match field.holds:
        case Holds.NUMBER | Holds.COUNT:
            whole = field.holds is Holds.COUNT
            if isinstance(value, bool) or not isinstance(value, int if whole else int | float):
                wanted = tr("a whole number") if whole else tr("a number")
                refuse(
                    owner,
                    tr(
                        "{name} must be {wanted}, not {value}.",
                        name=name,
                        wanted=wanted,
                        value=quoted(value),
                    ),
                )
            if value < 0:
                refuse(
                    owner,
                    tr("{name} cannot be negative ({value}).", name=name, value=quoted(value)),
                )
            if not field.low <= value <= field.high:
                refuse(
                    owner,
                    tr(
                        "{name} must lie between {low:,.15g} and {high:,.15g}, not {value}.",
                        name=name,
                        low=field.low,
                        high=field.high,
                        value=quoted(value),
                    ),
                )
        case Holds.FLAG if not isinstance(value, bool):
            refuse(
                owner,
                tr("{name} must be true or false, not {value}.", name=name, value=quoted(value)),
            )
        case Holds.TEXT if not _is_text(value):
            refuse(owner, tr("{name} must be text, not {value}.", name=name, value=quoted(value)))
        case Holds.CHOICE if value not in field.choices:
            options = format_list([*map(quoted, field.choices)], 9, "or")
            refuse(
                owner,
                tr(
                    "{name} must be {options}, not {value}.",
                    name=name,
                    options=options,
                    value=quoted(value),
                ),
            )
        case Holds.TAGS if not (isinstance(value, tuple) and all(map(_is_text, value))):
            refuse(owner, tr("{name} must be a list of tags.", name=name))
        case Holds.NUMBERS if not (
            isinstance(value, tuple)
            and value
            and all(type(n) in (int, float) and field.low <= n <= field.high for n in value)
        ):
            refuse(
                owner,
                tr(
                    "{name} must be a list of numbers from {low} to {high:,.0f}.",
                    name=name,
                    low=field.low,
                    high=field.high,
                ),
            )
        case Holds.CELL if not is_cell(value):
            refuse(
                owner,
                tr(
                    "{name} must be two whole numbers of grid steps, up to {max_cell:,}.",
                    name=name,
                    max_cell=MAX_CELL,
                ),
            )


def is_cell(value: object) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and all(map(is_step, value))


def is_step(value: object) -> bool:
    return type(value) is int and abs(value) <= MAX_CELL


def _is_text(value: object) -> bool:
    # JSON can spell half of a surrogate pair, which no file could hold again.
    return isinstance(value, str) and (
        value.isascii() or not any("\ud800" <= c <= "\udfff" for c in value)
    )


def check_values(owner: str, item: Struct) -> list[str]:
    """Returns the names of the fields that were given."""
    given = [
        (name, value)
        for name, value in asdict(item).items()
        if (value is not None or name in ("id", "members")) and name != "kind"
    ]
    for name, value in given:
        check_value(owner, name, value)
    return [name for name, _ in given]
