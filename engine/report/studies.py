"""The chapters of the simulation, of mission reliability and of the sizing studies."""

from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import WIDTH, Picture, Story, chapter, section, text
from cutline.engine.report.layout.sections import CHART_SCALE, section_story
from cutline.engine.studies.mission.charts import reliability_curve
from cutline.engine.studies.mission.wording import mission_section
from cutline.engine.studies.simulation.charts import yearly_downtime
from cutline.engine.studies.simulation.results import Simulation
from cutline.engine.studies.simulation.wording import simulation_section
from cutline.engine.studies.sizing.charts import sizing_charts
from cutline.engine.studies.sizing.wording import sizing_sections
from cutline.engine.text.translation import N_, tr
from cutline.symbols.shapes import Shape

_CHART = WIDTH / CHART_SCALE
_METHOD = N_(
    "The same design was followed through a history of random failures and repairs. Unlike in the "
    "cut-set sums, each failure has its own clock, a battery drains only while it carries load, "
    "and a generator that fails to start stays out until it is repaired."
)


def _pictures(*charts: list[Shape]) -> list[Picture]:
    return [Picture(shapes, CHART_SCALE, 10) for shapes in charts if shapes]


def simulation_chapter(brief: ReportData, title: str, simulation: Simulation) -> Story:
    explained, design = list(brief.analysis.details), brief.design
    critical = (c.id for c in design.components if c.critical)
    tags = list(dict.fromkeys((*explained, *critical, *design.points)))
    charts = (yearly_downtime(simulation, tag, _CHART) for tag in explained)
    part = simulation_section(simulation, tags, explained)
    return [*chapter(title), text(tr(_METHOD)), *section_story(part, _pictures(*charts))]


def mission_chapter(brief: ReportData, title: str) -> Story:
    story = chapter(title)
    for mission in brief.missions:
        part = mission_section(mission)._replace(rows=())
        part = part if mission is brief.missions[-1] else part._replace(note="")
        story += section_story(part, _pictures(reliability_curve(mission, _CHART)))
    return story


def sizing_chapter(brief: ReportData, title: str) -> Story:
    story, studies = chapter(title), brief.design.sizing
    for part, chart in zip(sizing_sections(studies), sizing_charts(studies, _CHART), strict=True):
        story += [*section(part.title), *section_story(part), *_pictures(chart)]
    return story
