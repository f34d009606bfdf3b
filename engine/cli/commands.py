"""What each command does. A command returns its exit status, and imports late what is slow."""

import json
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from msgspec.structs import replace

from cutline.engine.cli.fleet import fleet
from cutline.engine.cli.json_output import analysis_json
from cutline.engine.cli.text_output import analysis_text, columns
from cutline.engine.drawing.edit.false_connections import picture_findings
from cutline.engine.export.formats import FORMATS, exported
from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.report.options import ReportOptions
from cutline.engine.solver.design_solver import DesignSolver, Progress, check_point
from cutline.engine.solver.results import Analysis
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.storage.design_file import SUFFIX, load_design
from cutline.engine.storage.examples import example_names, example_path, example_titles
from cutline.engine.studies.review.capacity import overload_findings
from cutline.engine.text.formatting import format_list, one_line

Command = Callable[[Namespace], int]

_JSON_ROWS, _FEWER_ROWS, _MANY_POINTS = 20, 3, 200


@contextmanager
def progress_line() -> Iterator[Progress | None]:
    """A counter on a terminal's standard error, once the work has taken half a second."""
    if not sys.stderr.isatty():
        yield None
        return
    due, width = time.monotonic() + 0.5, 0

    def show(done: int, total: int) -> None:
        nonlocal due, width
        if time.monotonic() > due:
            words = f"Step {done + 1:,} of {total:,} (Ctrl+C cancels)"
            due, width = time.monotonic() + 0.1, len(words)
            print(f"\r{words}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)


def status_of(analysis: Analysis) -> int:
    for error in analysis.errors:
        print(f"cutline-cli: {one_line(error.message)}", file=sys.stderr)
    return 1 if analysis.errors else 0


def named_designs(paths: Sequence[Path]) -> list[tuple[str, Design]]:
    """By the names of their files; with their folders, if two would be alike."""
    alike = len({path.stem for path in paths}) < len(paths)
    return [(str(path) if alike else path.stem, load_design(path)) for path in paths]


def _check_ending(output: Path, *endings: str) -> None:
    if output.suffix.lower() not in endings:
        allowed = format_list(endings, len(endings), "or")
        raise CutlineError(f"Cannot write {output}: its name must end in {allowed}.")


def analyse(options: Namespace) -> int:
    if options.files[1:]:
        with progress_line() as progress:
            return fleet(options.files, options.point, options.json, progress)
    design = load_design(options.files[0])
    chosen = list(dict.fromkeys(options.point or ()))
    for tag in chosen:
        check_point(design, tag)
    study = DesignSolver(design)
    with progress_line() as progress:
        analysis = study.analysis(detailed=chosen, progress=progress)
    analysis = analysis.with_findings((*overload_findings(study.plant), *picture_findings(design)))
    tags = chosen or list(design.points)
    if options.json:
        rows = _JSON_ROWS if len(tags) <= _MANY_POINTS else _FEWER_ROWS
        unexplained = (t for t in tags if t in analysis.points and t not in analysis.details)
        tables = study.cut_set_tables(unexplained, rows)
        print(json.dumps(analysis_json(analysis, tags, tables), allow_nan=False))
    else:
        print(analysis_text(design, analysis, tags))
    return 1 if analysis.errors else 0


def report(options: Namespace) -> int:
    from cutline.engine.report.pdf import prepare_report, report_pdf

    _check_ending(options.output, ".pdf")
    design = load_design(options.file)
    for tag in options.point or ():
        check_point(design, tag)
    rivals = named_designs([options.file, *options.compare]) if options.compare else []
    chosen = {"paper": options.paper, "sheet": options.sheet, "language": options.language}
    chosen |= {"points": tuple(options.point or ())}
    chosen |= {name: tuple(vars(options)[name] or ()) for name in ("without", "also")}
    contents = replace(design.report, **{name: value for name, value in chosen.items() if value})
    with progress_line() as progress:
        order = ReportOptions(options.file.stem, options.date or date.today(), tuple(rivals))
        brief = prepare_report(replace(design, report=contents), order, progress)
        content = report_pdf(brief, progress)
    write_atomically(options.output, content)
    return status_of(brief.analysis)


def export(options: Namespace) -> int:
    _check_ending(options.output, *FORMATS)
    design = load_design(options.file)
    if options.point is not None:
        check_point(design, options.point)
    study = DesignSolver(design)
    point = options.point or next(iter(leading_points(design)), None)
    analysis = study.analysis(filter(None, [point]))
    try:
        with progress_line() as progress:
            content = exported(options.output.suffix.lower(), design, study, point, progress)
    except CutlineError:
        if any(point in error.components for error in analysis.errors):
            return status_of(analysis)
        raise
    write_atomically(options.output, content)
    return status_of(analysis)


def example(options: Namespace) -> int:
    if options.name is None:
        if options.output:
            raise CutlineError(f"Name the example to write: {', '.join(example_names())}.")
        print(columns([*example_titles().items()], figures=()))
        return 0
    content = example_path(options.name.removesuffix(SUFFIX)).read_bytes()
    if options.output is None:
        sys.stdout.buffer.write(content)
    elif (
        options.output.is_file()
        and options.output.stat().st_size
        and options.output.read_bytes() != content
    ):
        raise CutlineError(f"{options.output} exists, and may be your own work. Give another name.")
    else:
        write_atomically(options.output, content)
    return 0
