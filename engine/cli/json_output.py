"""`analyse --json`. Its keys are a promise to users' scripts."""

import math
from collections.abc import Mapping, Sequence

from cutline.engine.model.findings import Finding
from cutline.engine.solver.results import Analysis, CutSet, CutSetTable, PointResult, WeakPoint

Json = dict[str, object]


def analysis_json(
    analysis: Analysis, tags: Sequence[str], tables: Mapping[str, CutSetTable]
) -> Json:
    """Infinity, which JSON lacks, is written as null."""
    points = {}
    for tag in tags:
        if result := analysis.points.get(tag):
            detail = analysis.details.get(tag)
            points[tag] = _point(analysis, result, detail.cut_sets if detail else tables.get(tag))
            if detail:
                points[tag]["weak_points"] = list(map(_weak_point, detail.weak_points))
    system = analysis.system
    return {
        "points": points,
        "system": {
            "saifi": system.saifi,
            "saidi_h": system.saidi_h,
            "caidi_h": system.caidi_h,
            "energy_not_supplied_kwh": system.energy_not_supplied_kwh,
        },
        "findings": list(map(finding_json, analysis.findings)),
    }


def finding_json(finding: Finding) -> Json:
    return {
        "severity": finding.severity,
        "code": finding.code,
        "components": finding.components,
        "message": finding.message,
    }


def figures_json(result: PointResult) -> Json:
    return {
        "interruptions_per_year": result.interruptions_per_year,
        "downtime_h_per_year": result.downtime_h_per_year,
        "duration_h": result.duration_h,
        "availability": result.availability,
        "single_points_of_failure": result.single_points_of_failure,
    }


def finite(value: float) -> float | None:
    return None if math.isinf(value) else value


def _point(analysis: Analysis, result: PointResult, table: CutSetTable | None) -> Json:
    point: Json = {
        **figures_json(result),
        "chance_of_interruption_1_year": result.chance_of_interruption(1),
        "chance_of_interruption_5_years": result.chance_of_interruption(5),
        "cut_sets_by_order": result.cut_sets_by_order,
        "exact": {"probability": result.exact.probability, "cut_set_sum": result.exact.cut_set_sum},
        "cut_sets": [_cut_set(analysis, row) for row in table.rows] if table else [],
    }
    if table:
        point["other_cut_sets"] = {
            "count": table.others,
            "interruptions_per_year": table.other_interruptions_per_year,
            "downtime_h_per_year": table.other_downtime_h_per_year,
        }
    return point


def _cut_set(analysis: Analysis, row: CutSet) -> Json:
    return {
        "events": [analysis.events[number].name for number in row.events],
        "interruptions_per_year": row.interruptions_per_year,
        "downtime_h_per_year": row.downtime_h_per_year,
        "spells_s": [(start, finite(end)) for start, end in row.spells],
    }


def _weak_point(point: WeakPoint) -> Json:
    entry: Json = {"id": point.tag, "share_of_downtime": point.share}
    if measures := point.importance:
        entry["fussell_vesely"] = measures.fussell_vesely
        entry["birnbaum"] = measures.birnbaum
        entry["risk_achievement_worth"] = finite(measures.risk_achievement_worth)
        entry["risk_reduction_worth"] = finite(measures.risk_reduction_worth)
    return entry
