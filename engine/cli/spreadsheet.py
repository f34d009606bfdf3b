"""What `parts` and `outages` share: reading a spreadsheet, with answers to what it leaves open."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from cutline.engine.importers.questions import DATE_ORDERS, DECIMAL_MARKS, AmbiguousError, Answers
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.storage.design_file import read_file
from cutline.engine.terminal.command import print_error
from cutline.engine.text.formatting import format_count, format_list

_MAX_ROWS_LISTED = 50
_MAX_CHOICES_LISTED = 8

Content = TypeVar("Content")


def add_spreadsheet(parser: ArgumentParser, metavar: str, *, has_dates: bool) -> None:
    """Add the argument `file`, and the options that settle what is ambiguous in that file."""
    parser.add_argument("file", type=Path, metavar=metavar, help="a CSV or XLSX file")
    group = parser.add_argument_group("if the file is ambiguous, a message asks for one of these")
    group.add_argument("--sheet", metavar="NAME", help='the worksheet to read, or "all"')
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1252")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark")
    if has_dates:
        group.add_argument("--dates", choices=DATE_ORDERS, help="the order of day, month and year")
    group.add_argument("--column", action="append", metavar="ROLE=HEADING", help="a column's role")
    group.add_argument("--unit", action="append", metavar="ROLE=UNIT", help="a column's unit")


def read_spreadsheet(options: Namespace, reader: Callable[[bytes, Answers], Content]) -> Content:
    """Read the file with `reader`. If it is ambiguous, the error names the options to give."""
    answers = _answers(options)
    content = read_file(options.file)
    try:
        return reader(content, answers)
    except AmbiguousError as error:
        choices = [_as_option(key, answer) for key, answer in error.choices]
        listed = format_list(choices, _MAX_CHOICES_LISTED, "or")
        raise CutlineError(f"{options.file}: {error} Give {listed}.") from error
    except CutlineError as error:
        raise CutlineError(f"{options.file}: {error}") from error


def print_remarks(left_out: Sequence[object], notes: Sequence[str]) -> None:
    """Print the rows that were left out, and the reader's notes, on standard error."""
    for row in left_out[:_MAX_ROWS_LISTED]:
        print_error(f"Left out. {row}")
    if len(left_out) > _MAX_ROWS_LISTED:
        others = format_count(len(left_out) - _MAX_ROWS_LISTED, "more row", "more rows")
        print_error(f"Left out: {others}.")
    for note in notes:
        print_error(note)


def _answers(options: Namespace) -> dict[str, str]:
    given = vars(options)
    answers = {k: given[k] for k in ("sheet", "encoding", "decimal", "dates") if given.get(k)}
    for key in ("column", "unit"):
        for pair in given[key] or ():
            role, _, value = pair.partition("=")
            if not (role and value):
                raise CutlineError(f"Write --{key} as ROLE={key.upper()}, not {quoted(pair)}.")
            answers[f"{key} {role.strip().lower()}"] = value
    return answers


def _as_option(key: str, answer: str) -> str:
    """Return an answer as it is typed on the command line, in quotes if a shell needs them."""
    flag, _, role = key.partition(" ")
    if role:
        answer = f"{role}={answer}"
    value = " ".join(answer.split())
    if re.fullmatch(r"[\w=/.-]+", value):
        return f"--{flag} {value}"
    return f'--{flag} "{value}"'
