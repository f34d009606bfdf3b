"""The chapter with the results of every study point."""

from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    Column,
    Story,
    chapter,
    note,
    numeric_column,
    table,
    text,
)
from cutline.engine.report.layout.tag_rows import group_identical, tags_cell
from cutline.engine.solver import caution_wording, maintenance_wording, wording
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import N_, tr

_MAX_UNGROUPED_ROWS = 60
"""With more study points than this, those with identical results share a row."""
_LONG_AVAILABILITY = 14
"""An availability of more characters than this needs a wider column."""

_INDICES_NOTE = N_(
    "SAIFI is the number of interruptions of the average customer, and SAIDI is the downtime of "
    "the average customer. CAIDI is SAIDI divided by SAIFI. The energy not supplied includes only "
    "the loads whose demand is given."
)


def results_chapter(data: ReportData, title: str) -> Story:
    """Return the table of results, followed by the indices of the whole system."""
    analysis = data.analysis
    overloaded = caution_wording.overloaded_tags(analysis.findings).intersection(analysis.points)
    story = [*chapter(title), *_results_table(data, overloaded)]
    if footnotes := caution_wording.footnotes(analysis.points.values(), bool(overloaded)):
        story.append(note(footnotes))
    if shutdowns := maintenance_wording.describe_shutdowns_of(analysis.points):
        story += map(note, (maintenance_wording.planned_footnote(), *shutdowns))
    if wording.has_loads(data.design, analysis):
        indices = wording.system_indices_line(analysis.system)
        story.append(text(tr("For all loads together: {indices}.", indices=indices)))
        story.append(note(tr(_INDICES_NOTE)))
    return story


def _results_table(data: ReportData, overloaded: set[str]) -> Story:
    has_planned = maintenance_wording.has_planned_shutdowns(data.analysis.points.values())
    rows = []
    for tag in sorted(data.design.points, key=natural_sort_key):
        result = data.analysis.points.get(tag)
        planned = [maintenance_wording.planned_cell(result)] if has_planned else []
        rows.append((tag, (*wording.point_cells(result, tag in overloaded), *planned)))
    if len(rows) > _MAX_UNGROUPED_ROWS:
        rows = [(tags_cell(tags), cells) for tags, cells in group_identical(rows)]
    availability_width = 78
    if any(len(availability) > _LONG_AVAILABILITY for _, (_, _, _, availability, *_) in rows):
        availability_width = 108
    interruptions, duration, downtime, availability = wording.result_headings()
    columns = [
        Column(tr("Busbar, load or group")),
        numeric_column(interruptions, 70),
        numeric_column(duration, 58),
        numeric_column(downtime, 62),
        numeric_column(availability, availability_width),
        numeric_column(tr("Single points of failure"), 66),
    ]
    if has_planned:
        columns.append(numeric_column(maintenance_wording.planned_heading(), 50))
    return table(columns, [(tags, *cells) for tags, cells in rows])
