"""`cutline-cli`: arguments, errors and the exit status."""

import argparse
import gc
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import NoReturn

from cutline.engine.cli import commands, importing, reviewing, simulating, sizing
from cutline.engine.cli.values import add_number
from cutline.engine.export.formats import FORMATS
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import CHAPTERS, EXTRA_CHAPTERS, FIELDS
from cutline.engine.text.translation import LANGUAGES
from cutline.engine.version import program

_INTERRUPTED = 130


def day(text: str) -> date:
    return date.fromisoformat(text)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CutlineError(
            f"{message.removeprefix('argument ').rstrip('.')}. See {self.prog} --help."
        )


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="cutline-cli",
        description="Reliability of a power design, without a screen. `cutline` opens the editor.",
        epilog="Exit status: 0 done, 1 the design has errors, 2 unreadable input or a wrong call.",
    )
    parser.add_argument("--version", action="version", version=program())
    choice = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def command(name: str, run: commands.Command, purpose: str) -> argparse.ArgumentParser:
        sub = choice.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.set_defaults(run=run)
        if name in ("analyse", "compare"):
            sub.add_argument("files", type=Path, nargs="+", metavar="FILE", help=".cutline designs")
        elif name in ("parts", "outages"):
            metavar = "SHEET" if name == "parts" else "LOG"
            sub.add_argument("file", type=Path, metavar=metavar, help="a CSV or XLSX file")
        elif name not in ("example", "size"):
            sub.add_argument("file", type=Path, metavar="FILE", help="a .cutline design")
        return sub

    analyse = command(
        "analyse", commands.analyse, "print the figures of every point; of several files, one table"
    )
    analyse.add_argument(
        "--point", action="append", metavar="ID", help="only this bus, load or group, explained"
    )
    analyse.add_argument("--json", action="store_true", help="print JSON instead of tables")

    review = command("review", reviewing.review, "Tier tests, overloads, what to fix first")
    review.add_argument("--point", metavar="ID", help="the point to advise on")
    review.add_argument("--json", action="store_true", help="print JSON instead of tables")

    compare = command("compare", reviewing.compare, "set options side by side, against the first")
    compare.add_argument("--point", metavar="ID", help="default: a critical load, or the main bus")

    simulate = command(
        "simulate", simulating.simulate, "follow the design through random histories"
    )
    simulating.add_options(simulate)
    simulate.add_argument("--point", action="append", metavar="ID", help="print only this one")

    mission = command("mission", simulating.mission, "a point's reliability with no repair")
    mission.add_argument("--point", metavar="ID", help="default: a critical load, or the main bus")
    add_number(mission, "--time", "mission_h", "default: the design's, or a year", dest="mission_h")
    for each in (simulate, mission):
        each.add_argument("--json", action="store_true", help="print JSON instead of tables")

    sizing.add_studies(command("size", sizing.size, "size a plant of identical units"))

    report = command("report", commands.report, "write the PDF report")
    report.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf")
    report.add_argument(
        "--point",
        action="append",
        metavar="ID",
        help="a point to explain; may be repeated (default: a critical load and the main bus)",
    )

    report.add_argument(
        "--compare", type=Path, action="append", metavar="FILE", help="an option to set beside it"
    )

    report.add_argument("--language", choices=LANGUAGES, help="default: the design's, or en")
    report.add_argument("--paper", choices=FIELDS["paper"].choices, help="of the text pages")
    report.add_argument("--sheet", choices=FIELDS["sheet"].choices, help="of the drawing")
    report.add_argument(
        "--without", action="append", choices=CHAPTERS, metavar="CHAPTER", help=", ".join(CHAPTERS)
    )
    report.add_argument(
        "--with", dest="also", action="append", choices=EXTRA_CHAPTERS, help="a chapter to add"
    )
    report.add_argument("--date", type=day, metavar="YYYY-MM-DD", help="default: today")

    export = command("export", commands.export, "write a workbook, a drawing or a fault tree")
    export.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help=", ".join(FORMATS)
    )
    export.add_argument("--point", metavar="ID", help="default: a critical load, or the main bus")

    importing.add_answers(command("parts", importing.parts, "print a parts list as understood"))

    outages = command("outages", importing.outages, "a utility's figures, from its outage log")
    importing.add_outage_options(outages)
    outages.add_argument("--json", action="store_true", help="print JSON instead of tables")
    importing.add_answers(outages, dated=True)

    example = command("example", commands.example, "list the examples, or write one out")
    example.add_argument("name", nargs="?", metavar="NAME")
    example.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: print it")
    return parser


def main() -> int:
    multiprocessing.freeze_support()
    gc.disable()  # The process is short, and its tables are large and stay in use.
    return run([name for argument in sys.argv[1:] for name in _expanded(argument)])


def _expanded(argument: str) -> list[str]:
    """The shells of Windows leave *.cutline to the program."""
    path = Path(argument)
    if sys.platform == "win32" and "*" in path.name:
        return sorted(map(str, path.parent.glob(path.name))) or [argument]
    return [argument]


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A console's code page may lack a tag's letters.
            redirected = sys.platform == "win32" and not stream.isatty()
            stream.reconfigure(encoding="utf-8" if redirected else None, errors="backslashreplace")
    try:
        options = _parser().parse_args(arguments)
        status: int = options.run(options)
        sys.stdout.flush()
        return status
    except CutlineError as error:
        print(f"cutline-cli: {error}", file=sys.stderr)
    except MemoryError:
        print("cutline-cli: There is not enough memory for this design.", file=sys.stderr)
    except KeyboardInterrupt:
        print("cutline-cli: Cancelled.", file=sys.stderr)
        return _INTERRUPTED
    except OSError as error:
        # Nothing more can be printed, and Python would try again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            print(f"cutline-cli: Cannot write the output: {error.strerror}.", file=sys.stderr)
    except Exception as error:
        print(f"cutline-cli: A fault in Cutline stopped the work: {error!r}", file=sys.stderr)
    return 2
