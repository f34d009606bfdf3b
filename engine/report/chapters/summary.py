"""The summary: one page in plain sentences, for a reader who will read no more."""

from reportlab.platypus import Spacer

from cutline.engine.drawing.charts.bar_charts import CHART_TEXT_SIZE, Bar, draw_bar_chart
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.model.findings import Severity
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    CHAPTER_LEVEL,
    WIDTH,
    Bookmark,
    Picture,
    Story,
    heading,
    height_of,
    list_item,
    note,
    paragraphs,
    shorten,
    text,
)
from cutline.engine.report.layout.pages import text_height
from cutline.engine.solver import caution_wording, maintenance_wording, wording
from cutline.engine.solver.results import Analysis, CutSet, PointResult
from cutline.engine.studies.review.advice_wording import leading_actions
from cutline.engine.studies.review.overload_sentences import describe_excess, describe_state
from cutline.engine.studies.review.results import Review
from cutline.engine.studies.review.wording import capacity_verdict, tier_verdict
from cutline.engine.text import formatting
from cutline.engine.text.translation import N_, tr, trn
from cutline.symbols.shapes import Align, Box, Ink, Pen, Rect, Shape, Text

_MAX_CAUSES = 5
_MAX_TAGS_NAMED = 8
_MAX_LINES_IN_ITEM = 4
_MAX_LINES_IN_RESULT = 9  # Enough for a point's results with all their cautions.
_CHART_SCALE = 8 / CHART_TEXT_SIZE

_CAVEAT = N_(
    "These results are long-term averages, based on the failure data that was entered. They are "
    "for comparing designs, and are not a guarantee. The Tier tests check the electrical topology "
    "only, and are not a certification."
)


def summary_page(data: ReportData) -> Story:
    """Return the summary, with its lists shortened until it fits on one page.

    The engineer's own remarks open the page if they fit. Otherwise they follow it, in full.
    """
    remarks = paragraphs(data.design.project.summary or data.design.description)
    for list_limit in (3, 2):
        page = _page(data, remarks, list_limit)
        if height_of(page) <= text_height(data):
            return page
    for list_limit in (3, 2, 1):
        page = _page(data, [], list_limit)
        if height_of(page) <= text_height(data):
            break
    if remarks:
        page += [heading(tr("The engineer’s remarks")), *remarks]
    return page


def _page(data: ReportData, remarks: Story, list_limit: int) -> Story:
    """Return the page with at most `list_limit` other points, warnings, and actions of a type."""
    return [
        Bookmark(tr("Summary"), CHAPTER_LEVEL),
        text(tr("Summary"), 15, bold=True, ink=Ink.ACCENT, after=6),
        *remarks,
        *_results(data, list_limit),
        *_findings(data, list_limit),
        *_actions(data.review, list_limit),
        Spacer(0, 6),
        note(tr(_CAVEAT)),
    ]


def _bullets(sentences: list[str], max_lines: int = _MAX_LINES_IN_ITEM) -> Story:
    return [list_item(shorten(sentence, lines=max_lines)) for sentence in sentences]


def _results(data: ReportData, list_limit: int) -> Story:
    """Return the results of the first study point in full, and a line for each of the others."""
    analysis = data.analysis
    if not analysis.points:
        return [text(tr("No busbar or load has results yet."))]
    if not analysis.details:
        return [text(tr("This report describes no study point in detail."))]
    tag, *other_tags = analysis.details
    result = analysis.points[tag]
    rules = wording.point_rules(data.design, analysis, tag)
    sentences = [" ".join((wording.interruption_chances(result), *rules))]
    if shutdowns := maintenance_wording.describe_shutdowns(result):
        sentences.append(shutdowns)
    sentences += caution_wording.cautions(analysis, tag)
    if data.review.costs.yearly is not None:
        cost = formatting.format_money(data.review.costs.yearly, data.design.settings.currency)
        sentences.append(tr("Interruptions cost about {cost} a year.", cost=cost))
    sentences += (_other_point_results(analysis, other) for other in other_tags[:list_limit])
    return [
        heading(shorten(tr("Supply to {tag}", tag=tag), lines=1, size=11, bold=True)),
        _result_tiles(result),
        *_bullets(sentences, _MAX_LINES_IN_RESULT),
        *_downtime_chart(analysis, tag),
    ]


def _other_point_results(analysis: Analysis, tag: str) -> str:
    """Return a point's results on one line, with its planned hours and a word on any cautions."""
    result = analysis.points[tag]
    results = wording.headline(result)
    sentences = [tr("Supply to {tag}: {results}.", tag=tag, results=results)]
    if result.planned_shutdowns:
        duration = formatting.format_hours(result.planned_downtime_h_per_year)
        sentences.append(tr("Planned shutdowns add {duration} a year.", duration=duration))
    if tag in caution_wording.overloaded_tags(analysis.findings):
        sentences.append(tr("These results rely on a path that cannot carry the load."))
    sentences += caution_wording.standby_cautions(analysis, tag)
    sentences += caution_wording.result_cautions(result, tag)
    return " ".join(sentences)


def _result_tiles(result: PointResult) -> Picture:
    """Return the four main results in a row of shaded boxes."""
    gap = 6
    width = (WIDTH - 3 * gap) / 4
    shapes: list[Shape] = []
    for index, (value, caption) in enumerate(wording.result_tiles(result)):
        left = index * (width + gap)
        centre = left + width / 2
        size = min(12, (width - 10) / text_width(value, 1, bold=True))
        shapes.append(Box(Rect(left, 0, left + width, 44), Pen(None, Ink.TINT, 0), radius=3))
        shapes.append(Text(centre, 16, value, size, align=Align.CENTRE, bold=True))
        shapes.append(Text(centre, 33, caption, 7.5, Ink.MUTED, Align.CENTRE))
    return Picture(shapes, scale=1, space_after=6)


def _downtime_chart(analysis: Analysis, tag: str) -> Story:
    """Return a bar chart of the largest causes of a study point's downtime."""
    result = analysis.points[tag]
    if not result.downtime_h_per_year:
        return []
    rows = [
        Bar(name, hours, f"{formatting.format_hours(hours)}, {wording.format_share(hours, result)}")
        for name, hours in _causes(analysis, tag)
    ]
    chart = draw_bar_chart("", rows, WIDTH / _CHART_SCALE, label_share=0.6)
    return [
        heading(tr("Causes of the annual downtime")),
        Picture(chart, _CHART_SCALE, space_after=2),
    ]


def _causes(analysis: Analysis, tag: str) -> list[tuple[str, float]]:
    """Return the name and downtime of the leading cut sets of 0.1% or more, and of the rest."""
    cut_sets = analysis.details[tag].cut_sets
    total_h = analysis.points[tag].downtime_h_per_year
    causes = [
        (" + ".join(_event_names(analysis, cut_set)), cut_set.downtime_h_per_year)
        for cut_set in cut_sets.rows[:_MAX_CAUSES]
        if cut_set.downtime_h_per_year >= total_h / 1000
    ]
    if cut_sets.other_count or len(cut_sets.rows) > len(causes):
        listed_h = sum(hours for _, hours in causes)
        causes.append((tr("All other causes"), max(total_h - listed_h, 0)))
    return causes


def _event_names(analysis: Analysis, cut_set: CutSet) -> list[str]:
    return [analysis.events[number].name for number in cut_set.events]


def _findings(data: ReportData, list_limit: int) -> Story:
    analysis = data.analysis
    sentences = []
    if analysis.details:
        tag = next(iter(analysis.details))
        sentences.append(_single_points_sentence(analysis, tag))
        if cut_sets := analysis.details[tag].cut_sets.rows:
            sentences.append(_largest_cause_sentence(analysis, cut_sets[0]))
    sentences.append(_tier_sentences(data.review))
    sentences.append(capacity_verdict(data.review.capacity))
    if analysis.errors:
        sentences.append(
            trn(
                len(analysis.errors),
                "The design has {count:,} error: see the first page.",
                "The design has {count:,} errors: see the first page.",
            )
        )
    sentences += _warnings(analysis, list_limit)
    return [heading(tr("Findings")), *_bullets(sentences)]


def _single_points_sentence(analysis: Analysis, tag: str) -> str:
    single_points = [
        point.tag for point in analysis.details[tag].weak_points if point.is_single_point
    ]
    if not single_points:
        return tr("No single failure interrupts the supply to {tag}.", tag=tag)
    return trn(
        len(single_points),
        "{tag} has {count:,} single point of failure. One failure of {tags} is enough to interrupt "
        "its supply.",
        "{tag} has {count:,} single points of failure. One failure of {tags} is enough to "
        "interrupt its supply.",
        tag=tag,
        tags=formatting.format_list(single_points, _MAX_TAGS_NAMED, "or"),
    )


def _largest_cause_sentence(analysis: Analysis, cut_set: CutSet) -> str:
    names = [tr("“{name}”", name=name) for name in _event_names(analysis, cut_set)]
    if len(names) == 1:
        return tr(
            "The largest cause of downtime is {event}. Timeline: {timeline}.",
            event=names[0],
            timeline=cut_set.timeline,
        )
    return tr(
        "The largest cause of downtime is the combination of {events}. Timeline: {timeline}.",
        events=formatting.format_list(names, len(names)),
        timeline=cut_set.timeline,
    )


def _tier_sentences(review: Review) -> str:
    """Return the Tier test that the design passes, and the first reason why it fails the next."""
    sentences = [tier_verdict(review.tiers)]
    if review.tiers.blockers:
        sentences.append(review.tiers.blockers[0].counter_example)
    return " ".join(sentences)


def _warnings(analysis: Analysis, list_limit: int) -> list[str]:
    """Return the first warnings, and a count of the others. Overloads are among the actions."""
    warnings = [
        finding.message
        for finding in analysis.findings
        if finding.severity is Severity.WARNING and finding.code != "overload"
    ]
    sentences = warnings[: list_limit - 1]
    if other_count := len(warnings) - len(sentences):
        sentences.append(
            trn(
                other_count,
                "The chapter of findings lists {count:,} more warning.",
                "The chapter of findings lists {count:,} more warnings.",
            )
        )
    return sentences


def _actions(review: Review, list_limit: int) -> Story:
    """Return a numbered list of what to do: overloads first, then advice, then guidelines."""
    actions = [
        *_overload_actions(review, list_limit),
        *_advice_actions(review, list_limit),
        *_guideline_actions(review, list_limit),
    ]
    if not actions:
        return []
    items = (
        list_item(shorten(action, lines=_MAX_LINES_IN_ITEM), f"{number}.")
        for number, action in enumerate(actions, 1)
    )
    return [heading(tr("Actions")), *items]


def _overload_actions(review: Review, list_limit: int) -> list[str]:
    """Return what to do about each of the first overloads, with when it occurs and its size."""
    actions = []
    for overload in review.capacity.overloads[:list_limit]:
        tags = formatting.format_list(overload.components)
        action = tr("Increase the rating of {tags}, or shed load.", tags=tags)
        actions.append(" ".join((action, describe_state(overload), describe_excess(overload))))
    return actions


def _advice_actions(review: Review, list_limit: int) -> list[str]:
    """Return the leading changes, with what each saves and costs."""
    return leading_actions(review.priorities, list_limit) if review.priorities else []


def _guideline_actions(review: Review, list_limit: int) -> list[str]:
    """Return the warnings about design guidelines that are not followed."""
    findings = (guideline.finding for guideline in review.guidelines)
    warnings = [finding.message for finding in findings if finding.severity is Severity.WARNING]
    return warnings[:list_limit]
