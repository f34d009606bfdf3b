"""The command `example`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.storage.design_file import SUFFIX
from cutline.engine.storage.examples import example_names, example_path, example_titles
from cutline.engine.terminal.command import Command, ExitStatus
from cutline.engine.terminal.tables import format_table


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to write")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: print it")


def _run(options: Namespace) -> ExitStatus:
    if options.name is not None:
        _write_example(options.name, options.output)
    elif options.output:
        raise CutlineError(f"Name the example to write: {', '.join(example_names())}.")
    else:
        print(format_table([*example_titles().items()], numeric_columns=()))
    return ExitStatus.DONE


def _write_example(name: str, output: Path | None) -> None:
    content = example_path(name.removesuffix(SUFFIX)).read_bytes()
    if output is None:
        sys.stdout.buffer.write(content)
    elif output.is_file() and output.read_bytes() not in (b"", content):
        raise CutlineError(f"{output} exists, and may be your own work. Give another name.")
    else:
        write_atomically(output, content)


COMMAND = Command("list the examples, or write one to a file", _add_arguments, _run)
