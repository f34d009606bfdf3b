"""Planned maintenance in the words that the editor, the terminal and the report share.

Planned shutdowns are in none of the four main results, so they are always shown apart from them.
"""

from collections.abc import Iterable, Mapping

from cutline.engine.solver.results import CutSetTable, PlannedShutdown, PointResult
from cutline.engine.solver.wording import format_result
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr, trn

MAX_JOBS_NAMED = 6
"""How many jobs a sentence names."""

_MAX_POINTS_NAMED = 8
_MAX_SENTENCES = 12
_INPUT_DIGITS = 5


def has_planned_shutdowns(results: Iterable[PointResult | None]) -> bool:
    """Whether any of these study points must be shut down for maintenance."""
    return any(result and result.planned_shutdowns for result in results)


def planned_heading() -> str:
    """Return the heading of the column of planned downtime."""
    return tr("Planned, h a year")


def planned_cell(result: PointResult | None) -> str:
    """Format a study point's planned downtime for a table. Empty if it has no results."""
    return format_result(result.planned_downtime_h_per_year) if result else ""


def planned_footnote() -> str:
    """Explain the column of planned downtime."""
    return tr("The planned hours are shutdowns for maintenance. They are in no other result.")


def _list_jobs(shutdowns: Iterable[PlannedShutdown]) -> str:
    """List jobs with their number a year and length, the most hours first: "T1 (2 × 8 h)"."""
    jobs = sorted(shutdowns, key=lambda job: -job.hours_per_year)
    return formatting.format_list(list(map(_describe_job, jobs)), MAX_JOBS_NAMED)


def _describe_job(job: PlannedShutdown) -> str:
    count = formatting.format_number(job.per_year, _INPUT_DIGITS)
    hours = formatting.format_number(job.duration_h, _INPUT_DIGITS)
    return f"{job.tag} ({count}\xa0×\xa0{hours}\xa0h)"  # No line breaks inside the brackets.


def describe_shutdowns(result: PointResult) -> str:
    """State a study point's planned downtime, and the jobs that need it. Empty if it has none."""
    if not result.planned_shutdowns:
        return ""
    return tr(
        "Planned shutdowns take {duration} a year, in addition to these results. They are for the "
        "maintenance of {jobs}.",
        duration=formatting.format_hours(result.planned_downtime_h_per_year),
        jobs=_list_jobs(result.planned_shutdowns),
    )


def describe_shutdowns_of(results: Mapping[str, PointResult]) -> list[str]:
    """Name the jobs that shut down some study points. Points with the same jobs share a line."""
    tags_by_jobs: dict[tuple[PlannedShutdown, ...], list[str]] = {}
    for tag, result in results.items():
        if result.planned_shutdowns:
            tags_by_jobs.setdefault(result.planned_shutdowns, []).append(tag)
    groups = list(tags_by_jobs.items())
    sentences = [
        tr(
            "Planned shutdowns of {tags}: maintenance of {jobs}.",
            tags=formatting.format_list(formatting.tag_ranges(tags), _MAX_POINTS_NAMED),
            jobs=_list_jobs(jobs),
        )
        for jobs, tags in groups[:_MAX_SENTENCES]
    ]
    if other_count := sum(len(tags) for _, tags in groups[_MAX_SENTENCES:]):
        sentences.append(
            trn(
                other_count,
                "The jobs for {count:,} more study point are not listed.",
                "The jobs for {count:,} more study points are not listed.",
            )
        )
    return sentences


def planned_cut_sets_note(table: CutSetTable) -> str:
    """Say why the cut sets that only maintenance could start have no row. Empty if none exist."""
    if not table.planned_count:
        return ""
    return trn(
        table.planned_count,
        "The table leaves out {count:,} cut set that only maintenance could start. It adds "
        "nothing, because a job is not begun when it would interrupt the supply.",
        "The table leaves out {count:,} cut sets that only maintenance could start. They add "
        "nothing, because a job is not begun when it would interrupt the supply.",
    )
