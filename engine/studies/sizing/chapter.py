"""The report's chapter on the sizing studies."""

from cutline.engine.studies.chapters import ChapterInput, Passage
from cutline.engine.studies.sizing.call_out import with_call_out
from cutline.engine.studies.sizing.charts import sizing_charts
from cutline.engine.studies.sizing.wording import sizing_sections


def build_chapter(report: ChapterInput) -> list[Passage]:
    """Return a passage for each sizing study that the design holds."""
    studies = report.design.sizing
    call_out_h = report.design.settings.call_out_h
    charts = sizing_charts(with_call_out(studies, call_out_h), report.chart_width)
    return [
        Passage(section, [charts[section.id]], has_heading=True, charts_last=True)
        for section in sizing_sections(studies, call_out_h)
    ]
