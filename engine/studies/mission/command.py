"""The command `mission`. The keys of its JSON are a promise to users' scripts."""

from argparse import ArgumentParser, Namespace

from cutline.engine.model.errors import CutlineError
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.design_file import load_design
from cutline.engine.terminal.arguments import (
    add_design_file,
    add_json,
    add_number,
    add_point,
    choose_point,
)
from cutline.engine.terminal.command import Command, ExitStatus, report_errors
from cutline.engine.terminal.json_output import finite_or_none, print_json
from cutline.engine.terminal.tables import format_section


def _add_arguments(parser: ArgumentParser) -> None:
    add_design_file(parser)
    add_point(parser)
    add_number(parser, "--time", "mission_h", "the mission time (default: the design's, or a year)")
    add_json(parser)


def _run(options: Namespace) -> ExitStatus:
    from cutline.engine.studies.mission.reliability import calculate_mission
    from cutline.engine.studies.mission.wording import mission_section

    design = load_design(options.file)
    point = choose_point(design, options.point or None)
    if point is None:
        raise CutlineError("The design has no busbar or load.")
    solver = DesignSolver(design)
    analysis = solver.analysis([point])
    if analysis.errors and not analysis.points:
        return report_errors(analysis)
    hours = design.simulation.mission_h if options.time is None else options.time
    mission = calculate_mission(solver, point, hours)
    if options.json:
        print_json(
            {
                "point": point,
                "mission_h": mission.hours,
                "reliability": mission.reliability,
                "mttf_h": finite_or_none(mission.mttf_h),
                "curve": mission.curve,
            }
        )
    else:
        print(format_section(mission_section(mission)))
    return report_errors(analysis)


COMMAND = Command("print a study point's reliability if nothing is repaired", _add_arguments, _run)
