"""Sets the chapter of any study on the page."""

from collections.abc import Sequence
from typing import assert_never

from cutline.engine.report.layout.blocks import Picture, Story, chapter, section
from cutline.engine.report.layout.sections import CHART_SCALE, section_story, wide_section_story
from cutline.engine.report.layout.tag_rows import group_identical, tags_cell
from cutline.engine.studies.chapters import Passage, TableLayout

_SPACE_AFTER_CHART = 8  # Points.


def study_chapter(title: str, passages: Sequence[Passage]) -> Story:
    """Return the chapter with this title and these passages."""
    story = chapter(title)
    for passage in passages:
        story += _passage_story(passage)
    return story


def _passage_story(passage: Passage) -> Story:
    charts = [Picture(chart, CHART_SCALE, _SPACE_AFTER_CHART) for chart in passage.charts if chart]
    first_charts = [] if passage.charts_last else charts
    story: Story = []
    if passage.has_heading:
        story += section(passage.section.title, sum(chart.height for chart in first_charts))
    story += _section_story(passage, first_charts)
    if passage.charts_last:
        story += charts
    return story


def _section_story(passage: Passage, charts: Sequence[Picture]) -> Story:
    match passage.table_layout:
        case TableLayout.ROWS:
            return section_story(passage.section, charts)
        case TableLayout.COLUMNS:
            return wide_section_story(passage.section, charts)
        case TableLayout.GROUPED_TAGS:
            groups = group_identical((tag, text) for text, tag in passage.section.rows)
            rows = [(text, tags_cell(tags)) for tags, text in groups]
            return section_story(passage.section._replace(rows=rows), charts)
        case _:
            assert_never(passage.table_layout)
