"""The command `export`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from cutline.engine.export.formats import FORMATS, export_design
from cutline.engine.model.errors import CutlineError
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.storage.design_file import load_design
from cutline.engine.terminal.arguments import (
    add_design_file,
    add_point,
    check_extension,
    choose_point,
)
from cutline.engine.terminal.command import Command, ExitStatus, report_errors
from cutline.engine.terminal.progress import progress_line


def _add_arguments(parser: ArgumentParser) -> None:
    add_design_file(parser)
    help_text = f"the file to write: {', '.join(FORMATS)}"
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help=help_text)
    add_point(parser)


def _run(options: Namespace) -> ExitStatus:
    check_extension(options.output, *FORMATS)
    design = load_design(options.file)
    point = choose_point(design, options.point)
    solver = DesignSolver(design)
    analysis = solver.analysis([point] if point else [])
    try:
        with progress_line() as progress:
            content = export_design(options.output.suffix.lower(), design, solver, point, progress)
    except CutlineError:
        # The design's own error says better why the point cannot be exported.
        if any(point in error.components for error in analysis.errors):
            return report_errors(analysis)
        raise
    write_atomically(options.output, content)
    return report_errors(analysis)


COMMAND = Command("write a workbook, a drawing or a fault tree", _add_arguments, _run)
