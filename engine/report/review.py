"""The chapters of the design review and of the options compared."""

from cutline.engine.report.chapters.results import like_rows, written
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    WIDTH,
    Column,
    Picture,
    Story,
    chapter,
    note,
    section,
    table,
    text,
)
from cutline.engine.report.layout.sections import CHART_SCALE, section_story
from cutline.engine.studies.comparison.charts import option_charts
from cutline.engine.studies.comparison.wording import comparison_section
from cutline.engine.studies.review import wording
from cutline.engine.studies.review.charts import tornado
from cutline.engine.text.sections import Section
from cutline.engine.text.translation import tr

_OPTIONS_ABREAST = 4


def _by_band(part: Section) -> Section:
    """Each point's own downtime is in the chapter of figures."""
    bands = like_rows((tag, band) for tag, _, band in part.rows)
    rows = [(band, written(tags)) for tags, band in bands]
    return part._replace(heads=(tr("Downtime"), tr("Points")), rows=rows, figures=())


def review_chapter(brief: ReportData, title: str) -> Story:
    priorities, story = brief.review.priorities, chapter(title)
    *parts, field = wording.sections_of(brief.design, brief.analysis, brief.review)
    for part in (*parts, _by_band(field)):
        pictures = []
        if priorities and part.rows and part == wording.sensitivity_section(priorities):
            pictures = [Picture(tornado(priorities, WIDTH / CHART_SCALE), CHART_SCALE, 6)]
            part = part._replace(rows=())
        story += [
            *section(part.title, sum(p.height for p in pictures)),
            *section_story(part, pictures),
        ]
    return story


def comparison_chapter(brief: ReportData, title: str) -> Story:
    story, whole = chapter(title), comparison_section(brief.options)
    story.append(text(whole.lead))
    for first in range(1, len(whole.heads), _OPTIONS_ABREAST):
        shown = slice(first, first + _OPTIONS_ABREAST)
        columns = [Column("", 115), *(Column(name, 0, True) for name in whole.heads[shown])]
        story += table(columns, [(row[0], *row[shown]) for row in whole.rows])
    charts = option_charts(brief.options, WIDTH / CHART_SCALE)
    return [*story, note(whole.note), *(Picture(shapes, CHART_SCALE, 8) for shapes in charts)]
