"""The notes about maintenance that needs a planned shutdown: one for each job."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from cutline.engine.model.design import Design
from cutline.engine.model.findings import MOST_OF_A_CODE, MOST_TAGS_NAMED, Finding, Severity
from cutline.engine.model.kinds import kind_of
from cutline.engine.solver.results import PlannedShutdown, PointResult
from cutline.engine.text.formatting import format_list, format_number, natural_sort_key, tag_ranges
from cutline.engine.text.translation import tr, trn

_CODE = "planned-shutdown"


def planned_shutdown_findings(
    design: Design, results: Mapping[str, PointResult]
) -> Iterator[Finding]:
    """Yield a note for each job that stops any of these points. Those that stop most come first."""
    stopped: dict[PlannedShutdown, list[str]] = defaultdict(list)
    for tag, result in results.items():
        for job in result.planned_shutdowns:
            stopped[job].append(tag)
    jobs = sorted(stopped, key=lambda job: (-len(stopped[job]), natural_sort_key(job.tag)))
    yield from (_note(design, job, stopped[job]) for job in jobs[:MOST_OF_A_CODE])
    if tags := tuple(job.tag for job in jobs[MOST_OF_A_CODE:]):
        message = trn(
            len(tags),
            "The maintenance of {count:,} more component needs a planned shutdown: {tags}.",
            "The maintenance of {count:,} more components needs a planned shutdown: {tags}.",
            tags=format_list(tag_ranges(tags), MOST_TAGS_NAMED),
        )
        yield Finding(Severity.NOTE, _CODE, tags, message)


def _note(design: Design, job: PlannedShutdown, points: Sequence[str]) -> Finding:
    def importance(tag: str) -> tuple[bool, bool]:
        point = design.by_id.get(tag)
        return not (point and point.critical), bool(point and kind_of(point).is_bus)

    points = sorted(points, key=importance)
    hours = tr(
        "{number} × {duration} h = {hours} h a year",
        number=format_number(job.per_year, 4),
        duration=format_number(job.duration_h, 4),
        hours=format_number(job.hours_per_year, 4),
    )
    if points == [job.tag]:
        message = tr(
            "{tag} is shut down for its own maintenance: {hours}.", tag=job.tag, hours=hours
        )
    else:
        message = tr(
            "The maintenance of {tag} needs a planned shutdown of {points}: {hours}.",
            tag=job.tag,
            points=format_list(points),
            hours=hours,
        )
    return Finding(Severity.NOTE, _CODE, tuple(dict.fromkeys((job.tag, *points))), message)
