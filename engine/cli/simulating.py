"""`simulate` and `mission`. The keys of the JSON are a promise to users' scripts."""

import dataclasses
import json
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from msgspec.structs import replace

from cutline.engine.cli.commands import progress_line, status_of
from cutline.engine.cli.json_output import Json, finite
from cutline.engine.cli.text_output import section_text
from cutline.engine.cli.values import add_number
from cutline.engine.model.design import Design, SimulationSettings
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS
from cutline.engine.solver.design_solver import DesignSolver, check_point
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.design_file import load_design

if TYPE_CHECKING:
    from cutline.engine.studies.simulation.results import Simulation


def add_options(parser: ArgumentParser) -> None:
    add_number(parser, "--years", "years", "default: the design's, or 1000")
    add_number(parser, "--seed", "seed", "default: the design's, or 1")
    parser.add_argument("--outage-times", choices=FIELDS["outage_times"].choices)
    add_number(parser, "--spread", "spread", "of lognormal times: standard deviation over mean")
    add_number(parser, "--service-level", "service_level", "the availability promised for a year")


def _design(options: Namespace) -> Design:
    design = load_design(options.file)
    given = ((name, vars(options).get(name)) for name in SimulationSettings.__struct_fields__)
    settings = replace(design.simulation, **{name: v for name, v in given if v is not None})
    return replace(design, simulation=settings)


def simulate(options: Namespace) -> int:
    from cutline.engine.studies.simulation import results, wording

    design = _design(options)
    for tag in options.point or ():
        check_point(design, tag)
    with progress_line() as progress:
        found = results.simulate(DesignSolver(design), design.simulation, progress)
    tags, lead = options.point or design.points, options.point or leading_points(design)[:1]
    if options.json:
        points = {tag: _point_json(found, tag) for tag in tags if tag in found.points}
        settings = design.simulation
        print(json.dumps({"years": settings.years, "seed": settings.seed, "points": points}))
    else:
        print(section_text(wording.simulation_section(found, tags, lead), len(tags)))
    # A point that defeats the cut sets is still simulated.
    findings = tuple(f for f in found.analysis.findings if f.code != "too-large")
    return status_of(dataclasses.replace(found.analysis, findings=findings))


def _point_json(simulation: "Simulation", tag: str) -> Json:
    from cutline.engine.studies.simulation.tally import EDGES_S

    point, result = simulation.points[tag], simulation.analysis.points.get(tag)
    bands = {0: point.years - point.tally.bands.total(), **dict(sorted(point.tally.bands.items()))}
    entry: Json = {
        "interruptions_per_year": point.interruptions_per_year,
        "interruptions_per_year_interval": point.interruptions_interval,
        "downtime_h_per_year": point.downtime_h_per_year,
        "downtime_h_per_year_interval": point.downtime_interval,
        "interruptions": point.tally.count,
        "conclusive": point.is_conclusive,
        "analytic": result.figures._asdict() if result else None,
        "yearly_downtime": [
            {"up_to_h": finite(EDGES_S[b] / 3600), "years": n} for b, n in bands.items()
        ],
    }
    if simulation.design.simulation.service_level is not None:
        entry["breach_chance"] = point.breach_chance
        entry["breach_chance_interval"] = point.breach_interval
    return entry


def mission(options: Namespace) -> int:
    from cutline.engine.studies.mission.reliability import mission_of
    from cutline.engine.studies.mission.wording import mission_section

    design = _design(options)
    if (point := options.point or next(iter(leading_points(design)), None)) is None:
        raise CutlineError("The design has no bus or load.")
    check_point(design, point)
    study = DesignSolver(design)
    if not (analysis := study.analysis([point])).points and analysis.errors:
        return status_of(analysis)
    found = mission_of(study, point, design.simulation.mission_h)
    if options.json:
        figures = {"point": point, "mission_h": found.hours, "reliability": found.reliability}
        print(json.dumps(figures | {"mttf_h": finite(found.mttf_h), "curve": found.curve}))
    else:
        print(section_text(mission_section(found)))
    return status_of(analysis)
