"""Puts the report's chapters in order, and writes the PDF."""

from collections.abc import Callable
from itertools import count

from reportlab.lib.pagesizes import A4
from reportlab.platypus import NextPageTemplate, PageBreak

from cutline.engine.model.report_chapters import default_chapters
from cutline.engine.report.chapters.assumptions import assumptions_chapter, findings_chapter
from cutline.engine.report.chapters.cover import cover_page
from cutline.engine.report.chapters.drawing_sheets import DrawingSheets
from cutline.engine.report.chapters.events import events_chapter
from cutline.engine.report.chapters.inputs import inputs_chapter
from cutline.engine.report.chapters.point import PointChapter
from cutline.engine.report.chapters.results import results_chapter
from cutline.engine.report.chapters.study import study_chapter
from cutline.engine.report.chapters.summary import summary_page
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import Story
from cutline.engine.report.layout.pages import typeset
from cutline.engine.solver.design_solver import Progress
from cutline.engine.text.translation import tr, use_language

_Numbering = Callable[[str], str]
"""Puts the next chapter's number before a title."""


def report_pdf(data: ReportData, progress: Progress | None = None) -> bytes:
    """Return the report as a PDF file."""
    with use_language(data.language):
        sheets = DrawingSheets(data) if data.has_chapter("drawing") else None
        story = _body(data, sheets)
        sheet_size = sheets.frame.size if sheets else A4
        return typeset(data, [*cover_page(data, story), PageBreak(), *story], sheet_size, progress)


def _body(data: ReportData, sheets: DrawingSheets | None) -> Story:
    """Return all that follows the cover."""
    numbers = count(1)

    def numbered(title: str) -> str:
        return f"{next(numbers)}  {title}"

    story = summary_page(data)
    if sheets:
        story += sheets.story(numbered(_title("drawing")))
    else:
        story.append(PageBreak())
    story += _result_chapters(data, numbered)
    story += _point_chapters(data, numbered)
    if data.has_chapter("method"):
        story += assumptions_chapter(data, numbered(_title("method")))
    if data.has_chapter("inputs"):
        story += inputs_chapter(data, numbered(_title("inputs")))
    while isinstance(story[-1], PageBreak | NextPageTemplate):
        story.pop()
    return story


def _result_chapters(data: ReportData, numbered: _Numbering) -> Story:
    """Return the chapters on the whole design: its results, its findings and each study."""
    story: Story = []
    if data.has_chapter("figures"):
        story += results_chapter(data, numbered(_title("figures")))
    if data.analysis.findings:
        story += findings_chapter(data, numbered(tr("Findings")))
    for chapter in data.study_chapters:
        story += study_chapter(numbered(chapter.title), chapter.passages)
    return story


def _point_chapters(data: ReportData, numbered: _Numbering) -> Story:
    """Return a chapter for each point that is explained, and one for the events that they cite."""
    story: Story = []
    cited_events: set[int] = set()
    for tag in data.analysis.details:
        chapter = PointChapter(data, tag, numbered(tr("Supply to {tag}", tag=tag)))
        story += chapter.story
        cited_events |= chapter.events
    if cited_events and data.has_chapter("events"):
        story += events_chapter(data, numbered(_title("events")), cited_events)
    return story


def _title(chapter: str) -> str:
    return tr(default_chapters()[chapter])
