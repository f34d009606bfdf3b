"""The report's chapter on mission reliability."""

from cutline.engine.studies.chapters import ChapterInput, Passage
from cutline.engine.studies.mission.charts import reliability_curve
from cutline.engine.studies.mission.reliability import calculate_mission
from cutline.engine.studies.mission.wording import mission_section


def build_chapter(report: ChapterInput) -> list[Passage]:
    """Return the reliability curve of each point that is explained, and their note once."""
    passages = []
    for tag in report.points:
        mission = calculate_mission(report.solver, tag, report.design.simulation.mission_h)
        section = mission_section(mission)._replace(rows=())
        if tag != report.points[-1]:
            section = section._replace(note="")
        passages.append(Passage(section, [reliability_curve(mission, report.chart_width)]))
    return passages
