"""The command `analyse`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from cutline.engine.cli.analysis_json import analysis_json
from cutline.engine.cli.analysis_text import analysis_text
from cutline.engine.cli.fleet import analyse_fleet
from cutline.engine.drawing.edit.false_connections import find_false_connections
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.results import Analysis
from cutline.engine.storage.design_file import load_design
from cutline.engine.studies.review.capacity import overload_findings
from cutline.engine.terminal.arguments import add_design_files, add_json, add_points, check_points
from cutline.engine.terminal.command import Command, ExitStatus, exit_status
from cutline.engine.terminal.json_output import print_json
from cutline.engine.terminal.progress import progress_line

_MANY_POINTS = 200
_CUT_SETS_A_POINT = 20
_CUT_SETS_WITH_MANY_POINTS = 3


def _add_arguments(parser: ArgumentParser) -> None:
    add_design_files(parser)
    add_points(parser, "print only this busbar, load or group, with its cut sets")
    add_json(parser)


def _run(options: Namespace) -> ExitStatus:
    if len(options.files) > 1:
        with progress_line() as progress:
            return analyse_fleet(options.files, options.point, options.json, progress)
    design = load_design(options.files[0])
    chosen = list(dict.fromkeys(options.point))
    check_points(design, chosen)
    solver = DesignSolver(design)
    with progress_line() as progress:
        analysis = solver.analysis(detailed=chosen, progress=progress)
    analysis = analysis.with_findings(
        (*overload_findings(solver.system), *find_false_connections(design))
    )
    tags = chosen or list(design.points)
    if options.json:
        _print_as_json(solver, analysis, tags)
    else:
        print(analysis_text(design, analysis, tags))
    return exit_status(bool(analysis.errors))


def _print_as_json(solver: DesignSolver, analysis: Analysis, tags: Sequence[str]) -> None:
    rows = _CUT_SETS_A_POINT if len(tags) <= _MANY_POINTS else _CUT_SETS_WITH_MANY_POINTS
    without_details = (t for t in tags if t in analysis.points and t not in analysis.details)
    print_json(analysis_json(analysis, tags, solver.cut_set_tables(without_details, rows)))


COMMAND = Command(
    "print the results of every study point; for several files, one row for each",
    _add_arguments,
    _run,
)
