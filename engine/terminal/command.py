"""What a command is, and how it tells its caller about errors."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from cutline.engine.solver.results import Analysis
from cutline.engine.text.formatting import to_single_line


class ExitStatus(IntEnum):
    """The exit status of `cutline-cli`. The numbers are a promise to users' scripts."""

    DONE = 0
    HAS_ERRORS = 1
    """The input has errors. What could be done with it was done."""
    UNUSABLE = 2
    """The input cannot be read, or the call is wrong."""
    INTERRUPTED = 130


@dataclass(frozen=True)
class Command:
    """One command of `cutline-cli`.

    Every command's module is loaded at each start, so `run` imports late what is slow to import.
    """

    purpose: str
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], ExitStatus]


def print_error(message: object) -> None:
    """Print a message on standard error, after the program's name."""
    print(f"cutline-cli: {message}", file=sys.stderr)


def exit_status(has_errors: bool) -> ExitStatus:
    """Return the exit status of a command that ran to its end."""
    return ExitStatus.HAS_ERRORS if has_errors else ExitStatus.DONE


def report_errors(analysis: Analysis) -> ExitStatus:
    """Print the errors of a design on standard error, and return the exit status."""
    for error in analysis.errors:
        print_error(to_single_line(error.message))
    return exit_status(bool(analysis.errors))
