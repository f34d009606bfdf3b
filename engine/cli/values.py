"""Numbers on the command line, by the rules of the editor's fields."""

import re
from argparse import ArgumentParser, ArgumentTypeError
from functools import partial
from typing import Any

from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.quantities import read_entry
from cutline.engine.model.value_rules import check_value
from cutline.engine.text.time_units import HOURS_A_YEAR


def number(name: str, text: str) -> float:
    """For the field with that name. An MTBF may be given as a rate."""
    try:
        given, value = read_entry(text, FIELDS[name])
        if given != name:
            value = HOURS_A_YEAR / value if value else float("inf")
        check_value("", name, value)
    except CutlineError as error:
        raise ArgumentTypeError(
            re.sub(rf"^(: {name}|{FIELDS[name].label}:?) ", "", str(error))
        ) from error
    return value


def add_number(parser: ArgumentParser, flag: str, name: str, about: str, **more: Any) -> None:
    metavar = FIELDS[name].unit.upper().replace("%", "PERCENT") or "N"
    parser.add_argument(flag, type=partial(number, name), metavar=metavar, help=about, **more)
