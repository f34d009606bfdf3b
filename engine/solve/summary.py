"""Results in the words that the editor, the terminal and the report share."""

import math
from collections import Counter
from collections.abc import Iterable

from cutline.engine.model import words
from cutline.engine.model.behaviour import rate_of
from cutline.engine.model.design import Design
from cutline.engine.model.findings import Finding
from cutline.engine.solve.results import (
    Analysis,
    Importance,
    PhaseTree,
    PointDetail,
    PointResult,
    SystemIndices,
)

TABLE_DIGITS = 4
"""Enough for a checker to follow the sums."""

FIGURE_HEADS = ("Interruptions a year", "Mean duration, h", "Downtime, h a year", "Availability")
IMPORTANCE_HEADS = ("Fussell-Vesely", "Birnbaum", "Achievement worth", "Reduction worth")

_ON_FIGURES = ("no-supply", "normally-dead", "limited-supply", "too-large", "overload")
_MAX_CAUTIONS = 2
_OVERSTATED = "Several failures are likely at once: the sum over cut sets overstates by"


def leading_points(design: Design) -> list[str]:
    """The points to show unasked: a critical load or its group, and the main bus.

    The main bus is the one with most wires among those that have figures. With no critical load,
    the largest follows it.
    """
    wires = Counter(end.component for wire in design.wires for end in wire.ends)
    loads = [c for c in design.components if c.kind == "load"]
    loads.sort(key=lambda c: (not c.critical, -(c.demand_kva or 0), words.natural(c.id)))
    buses = [c for c in design.components if c.kind == "bus" and (rate_of(c) or not loads)]
    buses.sort(key=lambda c: (not rate_of(c), -wires[c.id], words.natural(c.id)))
    bus, load = [c.id for c in buses[:1]], [c.id for c in loads[:1]]
    if loads and loads[0].critical:
        groups = [group.id for group in design.groups if load[0] in group.members]
        return [*(groups[:1] or load), *bus]
    return bus + load


def cell(value: float) -> str:
    return words.figure(value, TABLE_DIGITS)


def overloaded(findings: Iterable[Finding]) -> set[str]:
    """With the points whose figures count on a path that cannot carry the load."""
    return {tag for finding in findings if finding.code == "overload" for tag in finding.components}


def point_cells(result: PointResult | None, flagged: bool = False) -> tuple[str, ...]:
    """Under FIGURE_HEADS, then the number of single points.

    A star marks an overstatement, and a dagger a point that is `flagged` as overloaded.
    """
    if result is None:
        return "no figures", "", "", "", ""
    downtime = result.downtime_h_per_year
    return (
        cell(result.interruptions_per_year),
        cell(result.duration_h),
        cell(downtime) + " *" * result.exact.matters + " †" * flagged,
        words.availability(downtime),
        str(len(result.single_points_of_failure)),
    )


def star_note(results: Iterable[PointResult], flagged: bool = False) -> str:
    """What the marks of `point_cells` mean; empty if there are none."""
    excess = max((r.exact.overstatement for r in results if r.exact.matters), default=0)
    stars = f"* {_OVERSTATED} up to {words.short(100 * excess, 2)}%. " if excess else ""
    return f"{stars}{'† Counts on a path that cannot carry the load.' * flagged}".strip()


def phase_name(tree: PhaseTree) -> str:
    start, end = words.period(tree.start_s), words.period(tree.end_s)
    if tree.end_s == math.inf:
        return f"from {start} after the failure" if tree.start_s else "at all times"
    return f"from {start} to {end} after the failure" if tree.start_s else f"in the first {end}"


def leading_tree_name(detail: PointDetail) -> str:
    phase = f" {phase_name(detail.trees[detail.leading])}" if len(detail.trees) > 1 else ""
    return f"the fault tree{phase}"


def importance_note(detail: PointDetail) -> str:
    return (
        "A share is the downtime of all cut sets that hold the component, so shares overlap. "
        f"The four measures of importance are those of {leading_tree_name(detail)}, and count "
        "a component as failed in any of its modes, on demand included."
    )


def exact_check(result: PointResult) -> str:
    exact = result.exact
    return f"probability {cell(exact.probability)}, sum over cut sets {cell(exact.cut_set_sum)}"


def importance_cells(measures: Importance | None) -> tuple[str, ...]:
    """Under IMPORTANCE_HEADS."""
    if measures is None:
        return ("–",) * len(IMPORTANCE_HEADS)
    m = measures
    return tuple(
        map(
            words.figure,
            (m.fussell_vesely, m.birnbaum, m.risk_achievement_worth, m.risk_reduction_worth),
        )
    )


def four_figures(result: PointResult) -> list[tuple[str, str]]:
    """(value, caption), for tiles."""
    often, downtime = result.interruptions_per_year, result.downtime_h_per_year
    frequency = "None", "interruptions"
    if often >= 0.95:
        frequency = f"{words.short(often, 3 if often >= 100 else 2)} a year", "interruptions"
    elif often:
        gap = f"{words.short(1 / often, 2)} years" if often >= 1e-6 else "> 1 million years"
        frequency = gap, "between interruptions"
    return [
        frequency,
        (words.hours(result.duration_h) if often else "–", "each, on average"),
        (words.hours(downtime) if downtime else "None", "downtime a year"),
        (words.availability(downtime), "availability"),
    ]


def headline(result: PointResult) -> str:
    """ "one interruption in 56 years, 4.6 h each, 5 min a year, 99.99905%"."""
    downtime = result.downtime_h_per_year
    each = [f"{words.hours(result.duration_h)} each"] if result.interruptions_per_year else []
    parts = [words.how_often(result.interruptions_per_year), *each, words.yearly(downtime)]
    return ", ".join([*parts, words.availability(downtime)])


def chances(result: PointResult) -> str:
    one, five = (_chance(result.chance_of_interruption(years)) for years in (1, 5))
    return f"Chance of an interruption: {one} in a year, {five} in five."


def _chance(probability: float) -> str:
    if probability > 0.99:
        return "over 99%"
    return words.percent(probability) if probability < 0.1 else f"{probability:.0%}"


def cautions(analysis: Analysis, tag: str) -> list[str]:
    """What must be said beside a point's figures, or in their place if it has none."""
    said = [f.message for f in analysis.findings if tag in f.components and f.code in _ON_FIGURES]
    if len(said) > _MAX_CAUTIONS:
        said[_MAX_CAUTIONS:] = [f"The findings list {len(said) - _MAX_CAUTIONS:,} more."]
    if (result := analysis.points.get(tag)) and not result.cut_sets_by_order:
        said.append(
            f"{tag} has a supply on which nothing has failure figures, so it never fails here."
        )
    if result and result.exact.matters:
        said.append(f"{_OVERSTATED} {words.short(100 * result.exact.overstatement, 2)}%.")
    return said


def has_loads(design: Design, analysis: Analysis) -> bool:
    """Whether any load has figures; without one the system's indices mean nothing."""
    return any(c.kind == "load" and c.id in analysis.points for c in design.components)


def system_line(system: SystemIndices) -> str:
    saifi, saidi, caidi = map(words.figure, (system.saifi, system.saidi_h, system.caidi_h))
    line = f"SAIFI {saifi} a year, SAIDI {saidi} h a year, CAIDI {caidi} h"
    energy = system.energy_not_supplied_kwh
    return f"{line}, energy not supplied {cell(energy)} kWh a year" if energy else line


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
        label = words.counted(others, "more cut set") if others < 10**12 else "All other cut sets"
        lines.append(("", label, "", *rest))
    total = figures(result.interruptions_per_year, result.downtime_h_per_year)
    return [*lines, ("", "Total", "", *total)]


def share_of(downtime: float, result: PointResult) -> str:
    total = result.downtime_h_per_year
    return words.percent(downtime / total if total else 0)
