"""The report: its chapters in order."""

from collections.abc import Callable
from functools import partial
from itertools import count

from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.platypus import NextPageTemplate, PageBreak

from cutline.engine.drawing.edit.false_connections import picture_findings
from cutline.engine.drawing.layout.arrange import arranged
from cutline.engine.model.design import Design, Sizing
from cutline.engine.model.fields import CHAPTERS, EXTRA_CHAPTERS
from cutline.engine.report.chapters.assumptions import assumptions_chapter, findings_chapter
from cutline.engine.report.chapters.cover import cover_page
from cutline.engine.report.chapters.drawing_sheets import Sheets
from cutline.engine.report.chapters.events import events_chapter
from cutline.engine.report.chapters.inputs import inputs_chapter
from cutline.engine.report.chapters.point import PointChapter
from cutline.engine.report.chapters.results import figures_chapter
from cutline.engine.report.chapters.summary import summary_page
from cutline.engine.report.data import ReportData, are_alike
from cutline.engine.report.layout.blocks import Story
from cutline.engine.report.layout.logo import logo_picture
from cutline.engine.report.layout.pages import typeset
from cutline.engine.report.options import ReportOptions
from cutline.engine.report.review import comparison_chapter, review_chapter
from cutline.engine.report.studies import mission_chapter, simulation_chapter, sizing_chapter
from cutline.engine.solver.design_solver import DesignSolver, Progress
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.design_file import fingerprint
from cutline.engine.storage.examples import in_present_language
from cutline.engine.studies.comparison.results import compare
from cutline.engine.studies.mission.reliability import mission_of
from cutline.engine.studies.review.results import run_checks, with_priorities
from cutline.engine.studies.simulation.results import simulate
from cutline.engine.text.translation import (
    N_,
    current_language,
    tr,
    translate_example,
    use_language,
)

UNTITLED = N_("Untitled design")


def prepare_report(
    design: Design, order: ReportOptions, progress: Progress | None = None
) -> ReportData:
    """Of like points, one is explained. The review advises on the first point."""
    with use_language(design.report.language):
        return _brief(design, order, progress)


def _brief(design: Design, order: ReportOptions, progress: Progress | None) -> ReportData:
    logo = ImageReader(logo_picture(design.project.logo)) if design.project.logo else None
    study, present = DesignSolver(design), set(design.points)
    results = study.analysis(progress=progress).points
    asked = [tag for tag in design.report.points if tag in present]
    points: list[str] = []
    for tag in asked or (order.point, *leading_points(design)):
        if tag in results and not any(are_alike(results[tag], results[each]) for each in points):
            points.append(tag)
    analysis = study.analysis(detailed=points)
    first, review = next(iter(analysis.details), None), run_checks(study)
    if "review" not in design.report.without:
        review = with_priorities(review, study, first, progress)
    drawn, settings, also = arranged(design), design.simulation, design.report.also
    return ReportData(
        in_present_language(drawn),
        current_language(),
        translate_example(design.title).strip() or order.name or tr(UNTITLED),
        fingerprint(drawn),
        order.day,
        logo,
        analysis.with_findings((*review.capacity.findings, *picture_findings(design))),
        study.normal_state(),
        review,
        tuple(compare(order.options, first, progress)) if order.options else (),
        simulate(study, settings, progress) if "simulation" in also else None,
        tuple(
            mission_of(study, tag, settings.mission_h)
            for tag in analysis.details
            if "mission" in also
        ),
    )


def report_pdf(brief: ReportData, progress: Progress | None = None) -> bytes:
    with use_language(brief.language):
        return _pdf(brief, progress)


def _pdf(brief: ReportData, progress: Progress | None) -> bytes:
    numbers = count(1)

    def numbered(title: str) -> str:
        return f"{next(numbers)}  {title}"

    def optional(name: str, chapter: Callable[[ReportData, str], Story]) -> Story:
        return chapter(brief, numbered(tr(CHAPTERS[name]))) if brief.holds(name) else []

    sheets = Sheets(brief) if brief.holds("drawing") else None
    story = summary_page(brief)
    story += sheets.story(numbered(tr(CHAPTERS["drawing"]))) if sheets else [PageBreak()]
    story += optional("figures", figures_chapter)
    if brief.analysis.findings:
        story += findings_chapter(brief, numbered(tr("Findings")))
    story += optional("review", review_chapter)
    if brief.options:
        story += comparison_chapter(brief, numbered(tr("Options compared")))
    if brief.simulation:
        story += simulation_chapter(
            brief, numbered(tr(EXTRA_CHAPTERS["simulation"])), brief.simulation
        )
    if brief.missions:
        story += mission_chapter(brief, numbered(tr(EXTRA_CHAPTERS["mission"])))
    if brief.design.sizing != Sizing():
        story += sizing_chapter(brief, numbered(tr("Sizing")))
    cited: set[int] = set()
    for tag in brief.analysis.details:
        chapter = PointChapter(brief, tag, numbered(tr("Supply to {tag}", tag=tag)))
        story += chapter.story
        cited |= chapter.events
    if cited:
        story += optional("events", partial(events_chapter, cited=cited))
    story += optional("method", assumptions_chapter)
    story += optional("inputs", inputs_chapter)
    while isinstance(story[-1], PageBreak | NextPageTemplate):
        story.pop()
    size = sheets.frame.size if sheets else A4
    return typeset(brief, [*cover_page(brief, story), PageBreak(), *story], size, progress)
