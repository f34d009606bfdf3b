"""The summary: one page, in plain sentences, for someone who will read no more."""

from reportlab.platypus import Spacer

from cutline.engine.drawing.charts.bar_charts import SIZE, Bar, bars
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.model.findings import Severity
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    WIDTH,
    Bookmark,
    Picture,
    Story,
    clipped,
    heading,
    height_of,
    item,
    note,
    paragraphs,
    text,
)
from cutline.engine.report.layout.pages import text_height
from cutline.engine.solver import wording
from cutline.engine.solver.results import PointResult
from cutline.engine.studies.review.wording import capacity_verdict, change_of, tier_verdict
from cutline.engine.text import formatting
from cutline.engine.text.translation import N_, tr
from cutline.symbols.shapes import Align, Box, Ink, Pen, Rect, Shape, Text

_CAUSES, _CHART_SCALE = 5, 8 / SIZE
_CAVEAT = N_(
    "These long-run averages rest on the failure figures that were entered. They compare designs, "
    "and guarantee nothing. The Tier tests check the electrical topology, and are no "
    "certification."
)


def summary_page(brief: ReportData) -> Story:
    """The engineer's own words lead it, if they fit; else they follow it, whole."""
    own = paragraphs(brief.design.project.summary or brief.design.description)
    head: Story = [
        Bookmark(tr("Summary"), 0),
        text(tr("Summary"), 15, bold=True, ink=Ink.ACCENT, after=6),
    ]
    for leading, most in ((own, 3), (own, 2), ([], 3), ([], 2), ([], 1)):
        page = [
            *head,
            *leading,
            *_results(brief, most),
            *_findings(brief, most),
            *_actions(brief, most),
        ]
        page += [Spacer(0, 6), note(tr(_CAVEAT))]
        if height_of(page) <= text_height(brief):
            break
    return [*page, heading(tr("The engineer’s remarks")), *own] if own and not leading else page


def _bullets(sentences: list[str]) -> Story:
    return [item("•", clipped(sentence, 3)) for sentence in sentences]


def _results(brief: ReportData, most: int) -> Story:
    analysis = brief.analysis
    if not analysis.details:
        return [
            text(
                tr("No point is explained.")
                if analysis.points
                else tr("No bus or load has figures yet.")
            )
        ]
    tag, *others = analysis.details
    result = analysis.points[tag]
    story: Story = [heading(clipped(tr("Supply to {tag}", tag=tag), 1, 11, True)), _figures(result)]
    said = [wording.chances(result), *wording.cautions(analysis, tag)]
    if (yearly := brief.review.costs.yearly) is not None:
        said.append(
            tr(
                "Outages cost about {yearly} a year.",
                yearly=formatting.money(yearly, brief.design.settings.currency),
            )
        )
    for other in others[:most]:
        flag = tr(" This counts on a path that is too small.") * (
            other in wording.overloaded(analysis.findings)
        )
        said.append(
            tr(
                "Supply to {other}: {headline}.{flag}",
                other=other,
                headline=wording.headline(analysis.points[other]),
                flag=flag,
            )
        )
    return [*story, *_bullets(said), *_causes(brief, tag)]


def _figures(result: PointResult) -> Picture:
    shapes: list[Shape] = []
    width = (WIDTH - 18) / 4
    for place, (value, caption) in enumerate(wording.four_figures(result)):
        left = place * (width + 6)
        shapes.append(Box(Rect(left, 0, left + width, 44), Pen(None, Ink.TINT, 0), 3))
        size = min(12, (width - 10) / text_width(value, 1, bold=True))
        shapes.append(Text(left + width / 2, 16, value, size, align=Align.CENTRE, bold=True))
        shapes.append(Text(left + width / 2, 33, caption, 7.5, Ink.MUTED, Align.CENTRE))
    return Picture(shapes, 1, space_after=6)


def _causes(brief: ReportData, tag: str) -> Story:
    analysis, result = brief.analysis, brief.analysis.points[tag]
    table, total = analysis.details[tag].cut_sets, result.downtime_h_per_year
    if not total:
        return []
    leading = [row for row in table.rows[:_CAUSES] if row.downtime_h_per_year >= total / 1000]
    causes = [
        (" + ".join(analysis.events[n].name for n in row.events), row.downtime_h_per_year)
        for row in leading
    ]
    if table.others or table.rows[len(leading) :]:
        causes.append((tr("All other causes"), max(total - sum(hours for _, hours in causes), 0)))
    rows = [
        Bar(name, h, f"{formatting.hours(h)}, {wording.share_of(h, result)}") for name, h in causes
    ]
    chart = bars("", rows, WIDTH / _CHART_SCALE, label_share=0.6)
    return [heading(tr("Where the downtime of a year comes from")), Picture(chart, _CHART_SCALE, 2)]


def _findings(brief: ReportData, most: int) -> Story:
    analysis, review, said = brief.analysis, brief.review, []
    for tag, detail in [*analysis.details.items()][:1]:
        singles = [point.tag for point in detail.weak_points if point.single]
        count = formatting.format_count(
            len(singles), "single point of failure", "single points of failure"
        )
        names = formatting.format_list(singles, 8, "or")
        said.append(
            tr(
                "{tag} has {count}. One failure alone, of {names}, cuts its supply.",
                tag=tag,
                count=count,
                names=names,
            )
            if singles
            else tr("No single failure cuts the supply to {tag}.", tag=tag)
        )
        for row in detail.cut_sets.rows[:1]:
            names = tr(" together with ").join(
                tr("“{name}”", name=analysis.events[n].name) for n in row.events
            )
            said.append(
                tr("The largest cause is {names}: {timeline}.", names=names, timeline=row.timeline)
            )
    said.append(
        " ".join((tier_verdict(review.tiers), *(b.words for b in review.tiers.blockers[:1])))
    )
    said.append(capacity_verdict(review.capacity))
    if errors := analysis.errors:
        said.append(
            tr(
                "The design has {errors}: see the first page.",
                errors=formatting.format_count(len(errors), "error", "errors"),
            )
        )
    warnings = [
        f for f in analysis.findings if f.severity is Severity.WARNING and f.code != "overload"
    ]
    said += (finding.message for finding in warnings[: most - 1])
    if warnings[most - 1 :]:
        said.append(
            tr(
                "The findings list {warnings}.",
                warnings=formatting.format_count(
                    len(warnings) - most + 1, "further warning", "further warnings"
                ),
            )
        )
    return [heading(tr("Findings")), *_bullets(said)]


def _actions(brief: ReportData, most: int) -> Story:
    review, said = brief.review, list[str]()
    said += (
        tr(
            "Enlarge {components}, or shed load: {when}, {words}.",
            components=formatting.format_list(o.components),
            when=o.when,
            words=o.words,
        )
        for o in review.capacity.overloads[:most]
    )
    if priorities := review.priorities:
        now = priorities.now.downtime_h_per_year
        for advice in priorities.advice[:most]:
            if (saved := now - advice.after.downtime_h_per_year) >= now / 100 > 0:
                share = change_of(now, advice.after.downtime_h_per_year).lstrip("−")
                said.append(
                    tr(
                        "{words}. That saves {saved}, {share} of the downtime.",
                        words=advice.words,
                        saved=formatting.yearly(saved),
                        share=share,
                    )
                )
    broken = (
        each.finding for each in review.guidelines if each.finding.severity is Severity.WARNING
    )
    said += [finding.message for finding in broken][:most]
    steps = [item(f"{number}.", clipped(step, 3)) for number, step in enumerate(said, 1)]
    return [heading(tr("Actions")), *steps] if steps else []
