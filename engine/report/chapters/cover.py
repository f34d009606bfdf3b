"""The first page: title, any errors, document control, signatures and contents."""

from reportlab.lib.utils import ImageReader
from reportlab.platypus import Flowable, Spacer

from cutline.engine.drawing.text_metrics import fitted
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    WIDTH,
    Column,
    Picture,
    Story,
    clipped,
    heading,
    height_of,
    item,
    note,
    table,
    text,
)
from cutline.engine.report.layout.pages import ContentsList, text_height
from cutline.engine.text.formatting import one_line
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Ink, Pen, Shape, Text, line

_LOGO = 170.0, 56.0
_MAX_REVISIONS, _MAX_ERRORS = 6, 5


class _Logo(Flowable):
    def __init__(self, logo: ImageReader) -> None:
        super().__init__()
        self._logo, self.width, self.height = logo, WIDTH, _LOGO[1]

    def draw(self) -> None:
        left = WIDTH - _LOGO[0]
        self.canv.drawImage(self._logo, left, 0, *_LOGO, preserveAspectRatio=True, anchor="ne")


def cover_page(brief: ReportData, chapters: Story) -> Story:
    """What does not fit is counted, and is in the findings or was in earlier issues."""
    project = brief.design.project
    top: Story = [_Logo(brief.logo)] if brief.logo else []
    title: Story = [
        text(tr("Reliability report"), 13, ink=Ink.MUTED, after=4),
        text(clipped(brief.title, 3, 21, True), 21, bold=True, ink=Ink.ACCENT, after=8),
    ]
    title += (
        text(clipped(words, 1, 12), 12, after=2)
        for words in (project.client, project.site)
        if words
    )
    for most in range(_MAX_REVISIONS, 0, -1):
        body = [
            *_errors(brief, min(most, _MAX_ERRORS)),
            heading(tr("Document control")),
            _control(brief),
            *_revisions(brief, most),
            Spacer(0, 10),
            _signatures(brief),
            heading(tr("Contents")),
            ContentsList(chapters),
        ]
        if (spare := text_height(brief) - height_of([*top, *title, *body]) - 2) >= 0:
            break
    spare = max(spare, 0)
    return [*top, Spacer(0, 0.45 * spare), *title, Spacer(0, 0.5 * spare), *body]


def _errors(brief: ReportData, most: int) -> Story:
    if not (errors := brief.analysis.errors):
        return []
    story: Story = [heading(tr("The design has errors, so this report is incomplete"), Ink.ALERT)]
    story += (item("•", clipped(error.message, 2)) for error in errors[:most])
    return (
        [*story, note(tr("The findings list {count:,} more.", count=len(errors) - most))]
        if errors[most:]
        else story
    )


def _control(brief: ReportData) -> Picture:
    project = brief.design.project
    entries = (
        (tr("Document number"), project.document_number),
        (tr("Revision"), brief.revision),
        (tr("Date"), brief.day.isoformat()),
        (tr("Status"), project.status),
        (tr("Issued by"), project.company),
        (tr("Made with"), brief.program),
        (tr("Design fingerprint"), brief.fingerprint),
    )
    shapes: list[Shape] = []
    for row, (name, value) in enumerate(entry for entry in entries if entry[1]):
        shapes.append(Text(0, 13 * row, name, 8.5, Ink.MUTED))
        shapes.append(Text(100, 13 * row, fitted(value, 8.5, WIDTH - 100), 8.5))
    return Picture(shapes, 1, 6)


def _revisions(brief: ReportData, most: int) -> Story:
    revisions = brief.design.project.revisions
    columns = [
        Column(tr("Revision"), 50),
        Column(tr("Date"), 70),
        Column(tr("Change")),
        Column(tr("By"), 90),
    ]
    rows = [
        (
            fitted(r.id, 7.8, 40),
            fitted(r.date, 7.8, 60),
            clipped(one_line(r.description), 1, 7.8),
            fitted(r.by, 7.8, 80),
        )
        for r in reversed(revisions[-most:])
    ]
    rows += (
        [("", "", tr("{count:,} earlier", count=len(revisions) - most), "")]
        if revisions[most:]
        else []
    )
    return table(columns, rows) if rows else []


def _signatures(brief: ReportData) -> Picture:
    project = brief.design.project
    people = (
        (tr("Prepared by"), project.author),
        (tr("Checked by"), project.checker),
        (tr("Approved by"), project.approver),
    )
    shapes: list[Shape] = []
    for row, (role, name) in enumerate(people):
        y = 32 * row + 20
        shapes.append(Text(0, y - 6, role, 8.5, bold=True))
        shapes += [Text(100, y - 6, fitted(name, 9, 150), 9)] if name else []
        for left, right, caption in (
            (100, 250, tr("Name")),
            (262, 410, tr("Signature")),
            (422, WIDTH - 1, tr("Date")),
        ):
            shapes.append(line((left, y), (right, y), pen=Pen(Ink.MUTED, width=0.5)))
            shapes.append(Text(left, y + 7, caption, 6.5, Ink.MUTED))
    return Picture(shapes, 1, space_after=4)
