"""The output of `analyse`, as tables for a terminal."""

from collections.abc import Sequence

from cutline.engine.model.design import Design
from cutline.engine.solver import wording
from cutline.engine.solver.results import Analysis
from cutline.engine.terminal.tables import format_table
from cutline.engine.text.formatting import format_percent, to_single_line

_MAX_ROWS = 15


def analysis_text(design: Design, analysis: Analysis, tags: Sequence[str]) -> str:
    """Return the results of these study points, the details of those explained, and findings."""
    blocks = [to_single_line(design.title), *_results_table(analysis, tags)]
    for tag in analysis.details:
        result = analysis.points[tag]
        blocks.append(
            to_single_line(
                f"{tag}: {wording.headline(result)}. {wording.interruption_chances(result)}"
            )
        )
        blocks.append(_cut_set_table(analysis, tag))
        blocks.append(_weak_point_table(analysis, tag))
    if wording.has_loads(design, analysis):
        blocks.append(f"All loads: {wording.system_indices_line(analysis.system)}")
    blocks.append("\n".join(to_single_line(f"{f.severity}: {f.text}") for f in analysis.findings))
    return "\n\n".join(filter(None, blocks))


def _results_table(analysis: Analysis, tags: Sequence[str]) -> list[str]:
    """Return the table with a row for each study point, and its footnote."""
    if not tags:
        return ["The design has no busbar or load, so it has no results."]
    overloaded = wording.overloaded_tags(analysis.findings).intersection(tags)
    rows: list[Sequence[str]] = [("Point", *wording.result_headings(), "Single points")]
    for tag in tags:
        rows.append((tag, *wording.point_cells(analysis.points.get(tag), tag in overloaded)))
    results = (analysis.points[tag] for tag in tags if tag in analysis.points)
    return [format_table(rows, range(1, 6)), wording.footnotes(results, bool(overloaded))]


def _cut_set_table(analysis: Analysis, tag: str) -> str:
    frequency_heading, _, downtime_heading, _ = wording.result_headings()
    rows: list[Sequence[str]] = [
        ("Cut set", frequency_heading, downtime_heading, "Share", "Timeline")
    ]
    for _, events, timeline, *numbers in wording.cut_set_rows(analysis, tag, _MAX_ROWS):
        rows.append((events, *numbers, timeline))
    return format_table(rows, (1, 2, 3))


def _weak_point_table(analysis: Analysis, tag: str) -> str:
    rows: list[Sequence[str]] = [
        ("Weak point", "Single point", "Share of downtime", *wording.importance_headings())
    ]
    for weak_point in analysis.details[tag].weak_points[:_MAX_ROWS]:
        is_single = "yes" if weak_point.is_single_point else ""
        importance = wording.importance_cells(weak_point.importance)
        rows.append((weak_point.tag, is_single, format_percent(weak_point.share), *importance))
    return format_table(rows, range(2, 7))
