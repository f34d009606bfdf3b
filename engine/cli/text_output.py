"""`analyse` as tables for a terminal."""

from collections.abc import Collection, Sequence

from cutline.engine.model.design import Design
from cutline.engine.model.words import one_line, percent
from cutline.engine.solve import summary
from cutline.engine.solve.results import Analysis

_ROWS = 15
_NO_POINTS = "The design has no bus or load, and so no figures."


def columns(rows: Sequence[Sequence[str]], figures: Collection[int]) -> str:
    """Aligned text; the columns in `figures` to the right."""
    cells = [list(map(one_line, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(widths[i]) if i in figures else cell.ljust(widths[i])
            for i, cell in enumerate(row)
        ).rstrip()
        for row in cells
    )


def analysis_text(design: Design, analysis: Analysis, tags: Sequence[str]) -> str:
    rows: list[Sequence[str]] = [("Point", *summary.FIGURE_HEADS, "Single points")]
    rows += [(tag, *summary.point_cells(analysis.points.get(tag))) for tag in tags]
    stars = summary.star_note(analysis.points[tag] for tag in tags if tag in analysis.points)
    blocks = [one_line(design.title), columns(rows, range(1, 6)) if tags else _NO_POINTS, stars]
    for tag in analysis.details:
        blocks += _detail(analysis, tag)
    if summary.has_loads(design, analysis):
        blocks.append(f"All loads: {summary.system_line(analysis.system)}")
    blocks.append("\n".join(one_line(f"{f.severity}: {f.message}") for f in analysis.findings))
    return "\n\n".join(filter(None, blocks))


def _detail(analysis: Analysis, tag: str) -> list[str]:
    result, detail = analysis.points[tag], analysis.details[tag]
    cut_sets: list[Sequence[str]] = [
        ("Cut set", summary.FIGURE_HEADS[0], summary.FIGURE_HEADS[2], "Share", "Timeline")
    ]
    cut_sets += [
        (*line[1:2], *line[3:], line[2]) for line in summary.cut_set_lines(analysis, tag, _ROWS)
    ]
    weak: list[Sequence[str]] = [
        ("Weak point", "Single point", "Share of downtime", *summary.IMPORTANCE_HEADS)
    ]
    weak += [
        (
            p.tag,
            "yes" if p.single else "",
            percent(p.share),
            *summary.importance_cells(p.importance),
        )
        for p in detail.weak_points[:_ROWS]
    ]
    words = one_line(f"{tag}: {summary.headline(result)}. {summary.chances(result)}")
    return [words, columns(cut_sets, (1, 2, 3)), columns(weak, range(2, 7))]
