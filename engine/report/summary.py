"""The first page: the result in plain words, the contents and the signatures."""

from reportlab.platypus import Flowable, Spacer

from cutline.engine.drawing.text import text_width
from cutline.engine.model import words
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.report.blocks import WIDTH, Bookmark, Picture, Story, item, note, text
from cutline.engine.report.brief import Brief
from cutline.engine.report.pages import Contents
from cutline.engine.solve import summary
from cutline.engine.solve.results import PointResult
from cutline.engine.studies import wording
from cutline.symbols.shapes import Align, Box, Ink, Pen, Rect, Shape, Text, line

_MAX_FINDINGS = 3
_CAVEAT = (
    "These long-run averages rest on the inputs in the last chapter. They compare designs, and "
    "guarantee nothing."
)


def summary_page(brief: Brief, chapters: Story) -> Story:
    analysis = brief.analysis
    story: Story = [
        Bookmark("Summary", 0),
        text("Reliability report", 11, ink=Ink.MUTED, after=2),
        text(brief.title, 18, bold=True, ink=Ink.ACCENT, after=8),
    ]
    if brief.design.description:
        story.append(text(brief.design.description, 8.5))
    if errors := analysis.errors:
        story += _findings(errors, "The design has errors, so this report is incomplete", Ink.ALERT)
    if not analysis.points:
        story.append(text("No bus or load has figures yet."))
    for tag in analysis.details:
        story += [_heading(f"Supply to {tag}"), _figures(analysis.points[tag])]
        story += (item("•", sentence) for sentence in _verdict(brief, tag))
    review = brief.review
    if review.priorities and review.priorities.advice:
        first = wording.advice_section(review.priorities).rows[0]
        story.append(_heading("Design review"))
        story.append(item("•", f"First: {first[0]}. This changes the downtime by {first[2]}."))
        story.append(
            item(
                "•",
                f"{wording.tier_verdict(review.tiers)} {wording.capacity_verdict(review.capacity)}",
            )
        )
    if warnings := [f for f in analysis.findings if f.severity is Severity.WARNING]:
        story += _findings(warnings, "To check", Ink.CAUTION)
    story += [Spacer(0, 8), note(_CAVEAT)]
    return [*story, _heading("Contents"), Contents(chapters), Spacer(0, 28), _signatures()]


def _heading(title: str, ink: Ink = Ink.ACCENT) -> Flowable:
    return text(title, 11.5, bold=True, ink=ink, before=11, after=3)


def _findings(findings: list[Finding], title: str, ink: Ink) -> Story:
    story = [_heading(title, ink), *(item("•", f.message) for f in findings[:_MAX_FINDINGS])]
    if len(findings) > _MAX_FINDINGS:
        story.append(note(f"The findings list {len(findings) - _MAX_FINDINGS:,} more."))
    return story


def _figures(result: PointResult) -> Picture:
    shapes: list[Shape] = []
    width = (WIDTH - 18) / 4
    for place, (value, caption) in enumerate(summary.four_figures(result)):
        left = place * (width + 6)
        shapes.append(Box(Rect(left, 0, left + width, 44), Pen(None, Ink.TINT, 0), 3))
        size = min(12, (width - 10) / text_width(value, 1, bold=True))
        shapes.append(Text(left + width / 2, 16, value, size, align=Align.CENTRE, bold=True))
        shapes.append(Text(left + width / 2, 33, caption, 7.5, Ink.MUTED, Align.CENTRE))
    return Picture(shapes, 1, space_after=6)


def _verdict(brief: Brief, tag: str) -> list[str]:
    result, detail = brief.analysis.points[tag], brief.analysis.details[tag]
    singles = [point.tag for point in detail.weak_points if point.single]
    sentences = ["It has no single point of failure."]
    if singles:
        count = words.counted(len(singles), "single point of failure", "single points of failure")
        sentences = [f"It has {count}: {words.listed(singles, 8)}."]
    if detail.cut_sets.rows and result.downtime_h_per_year:
        row = detail.cut_sets.rows[0]
        names = " together with ".join(f"“{brief.analysis.events[n].name}”" for n in row.events)
        share = summary.share_of(row.downtime_h_per_year, result)
        sentences.append(
            f"The largest cause is {names}, with {share} of the downtime: {row.timeline}."
        )
    return [*sentences, summary.chances(result), *summary.cautions(brief.analysis, tag)]


def _signatures() -> Picture:
    shapes: list[Shape] = []
    for row, role in enumerate(("Prepared by", "Checked by")):
        y = 34 * row + 20
        shapes.append(Text(0, y - 4, role, 8.5, bold=True))
        for left, right, caption in (
            (70, 235, "Name"),
            (247, 400, "Signature"),
            (412, WIDTH - 1, "Date"),
        ):
            shapes.append(line((left, y), (right, y), pen=Pen(Ink.MUTED, width=0.5)))
            shapes.append(Text(left, y + 7, caption, 6.5, Ink.MUTED))
    return Picture(shapes, 1, space_after=0)
