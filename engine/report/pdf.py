"""The report: its chapters in order."""

from collections.abc import Sequence
from datetime import date
from itertools import count

from cutline.engine.drawing.arrange.whole import arranged
from cutline.engine.drawing.flaws import picture_findings
from cutline.engine.model.design import Design
from cutline.engine.report.assumptions import assumptions_chapter, findings_chapter
from cutline.engine.report.brief import Brief
from cutline.engine.report.events import events_chapter
from cutline.engine.report.figures import figures_chapter
from cutline.engine.report.inputs import inputs_chapter
from cutline.engine.report.pages import typeset
from cutline.engine.report.point import PointChapter
from cutline.engine.report.review import comparison_chapter, review_chapter
from cutline.engine.report.sheets import drawing_sheets
from cutline.engine.report.summary import summary_page
from cutline.engine.solve.study import Progress, Study
from cutline.engine.studies.comparison import compare
from cutline.engine.studies.review import checks_of, with_priorities
from cutline.engine.version import program


def prepare(
    design: Design,
    points: Sequence[str],
    progress: Progress | None = None,
    options: Sequence[tuple[str, Design]] = (),
) -> Brief:
    """Analyse a design for a report that explains `points`, and advises on the first."""
    study = Study(design)
    analysis = study.analysis(detailed=dict.fromkeys(points), progress=progress)
    first = next(iter(analysis.details), None)
    review = with_priorities(checks_of(study), study, first, progress)
    return Brief(
        arranged(design),
        analysis.with_findings((*review.capacity.findings, *picture_findings(design))),
        study.normal_state(),
        date.today(),
        program(),
        review,
        tuple(compare(options, first, progress)) if options else (),
    )


def report_pdf(brief: Brief) -> bytes:
    numbers = count(1)

    def numbered(title: str) -> str:
        return f"{next(numbers)}  {title}"

    story = drawing_sheets(brief, numbered("One-line diagram"))
    story += figures_chapter(brief, numbered("Figures for each point"))
    if brief.analysis.findings:
        story += findings_chapter(brief, numbered("Findings"))
    story += review_chapter(brief, numbered("Design review"))
    if brief.options:
        story += comparison_chapter(brief, numbered("Options compared"))
    cited: set[int] = set()
    for tag in brief.analysis.details:
        chapter = PointChapter(brief, tag, numbered(f"Supply to {tag}"))
        story += chapter.story
        cited |= chapter.events
    if cited:
        story += events_chapter(brief, numbered("Events"), cited)
    story += assumptions_chapter(brief, numbered("Method and assumptions"))
    story += inputs_chapter(brief, numbered("Inputs and their sources"))
    return typeset(brief, summary_page(brief, story) + story)
