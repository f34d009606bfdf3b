"""The report's chapter on the sizing studies."""

from cutline.engine.studies.chapters import ChapterInput, Passage
from cutline.engine.studies.sizing.charts import sizing_charts
from cutline.engine.studies.sizing.wording import sizing_sections


def build_chapter(report: ChapterInput) -> list[Passage]:
    """Return a passage for each sizing study that the design holds."""
    charts = sizing_charts(report.design.sizing, report.chart_width)
    return [
        Passage(section, [charts[section.id]], has_heading=True, charts_last=True)
        for section in sizing_sections(report.design.sizing)
    ]
