"""`review` and `compare`. The keys of the JSON are a promise to users' scripts."""

import json
from argparse import Namespace

from cutline.engine.cli.commands import named_designs, progress_line, status_of
from cutline.engine.cli.json_output import Json, finding_json
from cutline.engine.cli.text_output import section_text
from cutline.engine.model.errors import CutlineError
from cutline.engine.solver.design_solver import DesignSolver, check_point
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.design_file import load_design
from cutline.engine.studies.comparison import results
from cutline.engine.studies.comparison.wording import comparison_section
from cutline.engine.studies.review import wording
from cutline.engine.studies.review.results import Review, run_checks, with_priorities


def review(options: Namespace) -> int:
    design = load_design(options.file)
    if options.point is not None:
        check_point(design, options.point)
    point, study = options.point or next(iter(leading_points(design)), None), DesignSolver(design)
    with progress_line() as progress:
        analysis = study.analysis([] if options.json else None, progress=progress)
        found = with_priorities(run_checks(study), study, point, progress)
    if options.json:
        print(json.dumps(_review_json(found, point), allow_nan=False))
    else:
        print("\n\n".join(map(section_text, wording.sections_of(design, analysis, found))))
    return status_of(analysis)


def compare(options: Namespace) -> int:
    if len(options.files) < 2:
        raise CutlineError("Give two or more designs to compare.")
    designs = named_designs(options.files)
    if options.point is not None:
        check_point(designs[0][1], options.point)
    with progress_line() as progress:
        found = results.compare(designs, options.point, progress)
    print(section_text(comparison_section(found)))
    return int(any(option.errors for option in found))


def _review_json(found: Review, point: str | None) -> Json:
    tiers, capacity, priorities = found.tiers, found.capacity, found.priorities
    advice: list[Json] = []
    if priorities:
        now = priorities.now
        advice = [
            {
                "code": each.code,
                "components": each.remedy.tags,
                "message": each.words,
                "saves_downtime_h_per_year": now[1] - each.after.downtime_h_per_year,
                "saves_interruptions_per_year": now[0] - each.after.interruptions_per_year,
            }
            for each in priorities.advice
        ]
    return {
        "tier": {
            "reached": tiers.reached,
            "blockers": list(dict.fromkeys(name for b in tiers.blockers for name in b.names)),
            "counter_examples": [blocker.words for blocker in tiers.blockers],
            "by_load": tiers.by_load,
        },
        "overloads": [
            {
                "components": o.components,
                "load_kva": o.kva,
                "rating_kva": o.rating_kva,
                "utilities_off": o.utilities_off,
                "outage": [failure.tag for failure in o.failures],
                "points": o.points,
                "message": finding.message,
            }
            for o, finding in zip(capacity.overloads, capacity.findings, strict=True)
        ],
        "energy_lost_kwh_per_year": capacity.lost_kwh_a_year if capacity.lost_kw else None,
        "guidelines": [finding_json(each.finding) for each in found.guidelines],
        "point": point,
        "advice": advice,
        "sensitivity": [
            {"input": s.words, "halved_h_per_year": s.halved_h, "doubled_h_per_year": s.doubled_h}
            for s in (priorities.swings if priorities else ())
        ],
        "capital_cost": found.costs.capital,
        "outage_cost_per_year": found.costs.yearly,
        "not_checked": list(
            dict.fromkeys((*tiers.not_checked, *capacity.not_checked, *found.costs.not_checked))
        ),
    }
