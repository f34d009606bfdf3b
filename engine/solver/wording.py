"""Results in the words that the editor, the terminal and the report share."""

import math
from collections import Counter
from collections.abc import Iterable

from cutline.engine.model.behaviour import rate_of
from cutline.engine.model.design import Design
from cutline.engine.model.findings import Finding
from cutline.engine.model.kinds import kind_of
from cutline.engine.solver.results import (
    Analysis,
    Importance,
    PhaseTree,
    PointDetail,
    PointResult,
    SystemIndices,
)
from cutline.engine.text import formatting
from cutline.engine.text.translation import localise_number, tr

TABLE_DIGITS = 4
"""Enough for a checker to follow the sums."""

_ON_FIGURES = ("no-supply", "normally-dead", "limited-supply", "too-large", "overload")
_MAX_CAUTIONS = 2


def figure_heads() -> tuple[str, ...]:
    return (
        tr("Interruptions a year"),
        tr("Mean duration, h"),
        tr("Downtime, h a year"),
        tr("Availability"),
    )


def importance_heads() -> tuple[str, ...]:
    return "Fussell-Vesely", "Birnbaum", tr("Achievement worth"), tr("Reduction worth")


def _overstated(by: str) -> str:
    return tr(
        "Several failures are likely at once: the sum over cut sets overstates by {by}.", by=by
    )


def leading_points(design: Design) -> list[str]:
    """The points to show unasked: a critical load or its group, and the main bus.

    The main bus is the one with most wires among those that have figures. With no critical load,
    the largest follows it.
    """
    wires = Counter(end.component for wire in design.wires for end in wire.ends)
    loads = [c for c in design.components if kind_of(c).is_load]
    loads.sort(
        key=lambda c: (not c.critical, -(c.demand_kva or 0), formatting.natural_sort_key(c.id))
    )
    buses = [c for c in design.components if kind_of(c).is_bus and (rate_of(c) or not loads)]
    buses.sort(key=lambda c: (not rate_of(c), -wires[c.id], formatting.natural_sort_key(c.id)))
    bus, load = [c.id for c in buses[:1]], [c.id for c in loads[:1]]
    if loads and loads[0].critical:
        groups = [group.id for group in design.groups if load[0] in group.members]
        return [*(groups[:1] or load), *bus]
    return bus + load


def cell(value: float) -> str:
    return formatting.figure(value, TABLE_DIGITS)


def overloaded(findings: Iterable[Finding]) -> set[str]:
    """With the points whose figures count on a path that cannot carry the load."""
    return {tag for finding in findings if finding.code == "overload" for tag in finding.components}


def point_cells(result: PointResult | None, flagged: bool = False) -> tuple[str, ...]:
    """Under `figure_heads`, then the number of single points.

    A star marks an overstatement, and a dagger a point that is `flagged` as overloaded.
    """
    if result is None:
        return tr("no figures"), "", "", "", ""
    downtime = result.downtime_h_per_year
    return (
        cell(result.interruptions_per_year),
        cell(result.duration_h),
        cell(downtime) + " *" * result.exact.matters + " †" * flagged,
        formatting.availability(downtime),
        str(len(result.single_points_of_failure)),
    )


def star_note(results: Iterable[PointResult], flagged: bool = False) -> str:
    """What the marks of `point_cells` mean; empty if there are none."""
    excess = max((r.exact.overstatement for r in results if r.exact.matters), default=0)
    said = (
        ["* " + _overstated(tr("up to {excess}", excess=formatting.rough_percent(excess)))]
        if excess
        else []
    )
    return " ".join(
        [*said, *([tr("† Counts on a path that cannot carry the load.")] if flagged else [])]
    )


def phase_name(tree: PhaseTree) -> str:
    start, end = formatting.format_duration(tree.start_s), formatting.format_duration(tree.end_s)
    if tree.end_s == math.inf:
        return (
            tr("from {start} after the failure", start=start)
            if tree.start_s
            else tr("at all times")
        )
    return (
        tr("from {start} to {end} after the failure", start=start, end=end)
        if tree.start_s
        else tr("in the first {end}", end=end)
    )


def leading_tree_name(detail: PointDetail) -> str:
    phase = " " + phase_name(detail.trees[detail.leading]) if len(detail.trees) > 1 else ""
    return tr("the fault tree") + phase


def importance_note(detail: PointDetail) -> str:
    return tr(
        "A share is the downtime of all cut sets that hold the component, so shares overlap. The "
        "four measures of importance are those of {leading_tree_name}, and count a component as "
        "failed in any of its modes, on demand included.",
        leading_tree_name=leading_tree_name(detail),
    )


def exact_check(result: PointResult) -> str:
    exact = result.exact
    return tr(
        "probability {probability}, sum over cut sets {cut_set_sum}",
        probability=cell(exact.probability),
        cut_set_sum=cell(exact.cut_set_sum),
    )


def importance_cells(measures: Importance | None) -> tuple[str, ...]:
    """Under `importance_heads`."""
    if measures is None:
        return ("–",) * len(importance_heads())
    m = measures
    return tuple(
        map(
            formatting.figure,
            (m.fussell_vesely, m.birnbaum, m.risk_achievement_worth, m.risk_reduction_worth),
        )
    )


def four_figures(result: PointResult) -> list[tuple[str, str]]:
    """(value, caption), for tiles."""
    often, downtime = result.interruptions_per_year, result.downtime_h_per_year
    times, gap = formatting.frequency(often)
    frequency = tr("{times} a year", times=times) if times else tr("None"), tr("interruptions")
    if gap:
        frequency = gap, tr("between interruptions")
    return [
        frequency,
        (formatting.hours(result.duration_h) if often else "–", tr("each, on average")),
        (formatting.hours(downtime) if downtime else tr("None"), tr("downtime a year")),
        (formatting.availability(downtime), tr("availability")),
    ]


def headline(result: PointResult) -> str:
    """ "one interruption in 56 years, 4.6 h each, 5 min a year, 99.99905%"."""
    downtime = result.downtime_h_per_year
    each = (
        [tr("{duration_h} each", duration_h=formatting.hours(result.duration_h))]
        if result.interruptions_per_year
        else []
    )
    parts = [
        formatting.how_often(result.interruptions_per_year),
        *each,
        formatting.yearly(downtime),
    ]
    return ", ".join([*parts, formatting.availability(downtime)])


def chances(result: PointResult) -> str:
    one, five = (_chance(result.chance_of_interruption(years)) for years in (1, 5))
    return tr("Chance of an interruption: {one} in a year, {five} in five.", one=one, five=five)


def _chance(probability: float) -> str:
    if probability > 0.99:
        return tr("over {limit}", limit=localise_number("99%"))
    return (
        formatting.percent(probability)
        if probability < 0.1
        else localise_number(f"{probability:.0%}")
    )


def cautions(analysis: Analysis, tag: str) -> list[str]:
    """What must be said beside a point's figures, or in their place if it has none."""
    said = [f.message for f in analysis.findings if tag in f.components and f.code in _ON_FIGURES]
    if len(said) > _MAX_CAUTIONS:
        said[_MAX_CAUTIONS:] = [
            tr("The findings list {count:,} more.", count=len(said) - _MAX_CAUTIONS)
        ]
    if (result := analysis.points.get(tag)) and not result.cut_sets_by_order:
        said.append(
            tr(
                "{tag} has a supply on which nothing has failure figures, so it never fails here.",
                tag=tag,
            )
        )
    if result and result.exact.matters:
        said.append(_overstated(formatting.rough_percent(result.exact.overstatement)))
    return said


def has_loads(design: Design, analysis: Analysis) -> bool:
    """Whether any load has figures; without one the system's indices mean nothing."""
    return any(kind_of(c).is_load and c.id in analysis.points for c in design.components)


def system_line(system: SystemIndices) -> str:
    saifi, saidi, caidi = map(formatting.figure, (system.saifi, system.saidi_h, system.caidi_h))
    line = tr(
        "SAIFI {saifi} a year, SAIDI {saidi} h a year, CAIDI {caidi} h",
        saifi=saifi,
        saidi=saidi,
        caidi=caidi,
    )
    energy = system.energy_not_supplied_kwh
    return (
        tr("{line}, energy not supplied {energy} kWh a year", line=line, energy=cell(energy))
        if energy
        else line
    )


def cut_set_lines(analysis: Analysis, tag: str, limit: int) -> list[tuple[str, ...]]:
    """A point's leading cut sets, the sum of the others and the total, as cells of a table.

    The cells are event numbers, event names, timeline, interruptions, downtime and share.
    """
    result, table = analysis.points[tag], analysis.details[tag].cut_sets
    shown, cut = table.rows[:limit], table.rows[limit:]

    def figures(interruptions: float, downtime: float) -> tuple[str, ...]:
        return cell(interruptions), cell(downtime), share_of(downtime, result)

    lines = [
        (
            ", ".join(map(str, row.events)),
            " + ".join(analysis.events[number].name for number in row.events),
            row.timeline,
            *figures(row.interruptions_per_year, row.downtime_h_per_year),
        )
        for row in shown
    ]
    if others := table.others + len(cut):
        rest = figures(
            table.other_interruptions_per_year + sum(row.interruptions_per_year for row in cut),
            table.other_downtime_h_per_year + sum(row.downtime_h_per_year for row in cut),
        )
        label = (
            formatting.format_count(others, "more cut set", "more cut sets")
            if others < 10**12
            else tr("All other cut sets")
        )
        lines.append(("", label, "", *rest))
    total = figures(result.interruptions_per_year, result.downtime_h_per_year)
    return [*lines, ("", tr("Total"), "", *total)]


def share_of(downtime: float, result: PointResult) -> str:
    total = result.downtime_h_per_year
    return formatting.percent(downtime / total if total else 0)
