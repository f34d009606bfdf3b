"""`analyse` as tables for a terminal."""

from collections.abc import Collection, Sequence
from textwrap import fill

from cutline.engine.model.design import Design
from cutline.engine.solver import wording
from cutline.engine.solver.results import Analysis
from cutline.engine.text.formatting import one_line, percent
from cutline.engine.text.sections import Section

_ROWS, _SECTION_ROWS, _WIDTH = 15, 40, 100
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
    rows: list[Sequence[str]] = [("Point", *wording.figure_heads(), "Single points")]
    flagged = wording.overloaded(analysis.findings).intersection(tags)
    rows += [(tag, *wording.point_cells(analysis.points.get(tag), tag in flagged)) for tag in tags]
    results = (analysis.points[tag] for tag in tags if tag in analysis.points)
    stars = wording.star_note(results, bool(flagged))
    blocks = [one_line(design.title), columns(rows, range(1, 6)) if tags else _NO_POINTS, stars]
    for tag in analysis.details:
        blocks += _detail(analysis, tag)
    if wording.has_loads(design, analysis):
        blocks.append(f"All loads: {wording.system_line(analysis.system)}")
    blocks.append("\n".join(one_line(f"{f.severity}: {f.message}") for f in analysis.findings))
    return "\n\n".join(filter(None, blocks))


def section_text(section: Section, most_rows: int = _SECTION_ROWS) -> str:
    """A long table is cut, and one of sentences becomes a list."""
    rows = section.cut_to(most_rows)
    table = columns([section.heads, *rows], section.figures) if rows else ""
    if rows and not section.figures:
        lines = (one_line(" → ".join(filter(None, row))) for row in rows)
        table = "\n".join(
            fill(line, _WIDTH, initial_indent="- ", subsequent_indent="  ") for line in lines
        )
    blocks = (
        f"{section.title}\n{'-' * len(section.title)}",
        fill(one_line(section.lead), _WIDTH),
        table,
        fill(one_line(section.note), _WIDTH),
    )
    return "\n".join(filter(None, blocks))


def _detail(analysis: Analysis, tag: str) -> list[str]:
    result, detail = analysis.points[tag], analysis.details[tag]
    cut_sets: list[Sequence[str]] = [
        ("Cut set", wording.figure_heads()[0], wording.figure_heads()[2], "Share", "Timeline")
    ]
    cut_sets += [
        (*line[1:2], *line[3:], line[2]) for line in wording.cut_set_lines(analysis, tag, _ROWS)
    ]
    weak: list[Sequence[str]] = [
        ("Weak point", "Single point", "Share of downtime", *wording.importance_heads())
    ]
    weak += [
        (
            p.tag,
            "yes" if p.single else "",
            percent(p.share),
            *wording.importance_cells(p.importance),
        )
        for p in detail.weak_points[:_ROWS]
    ]
    words = one_line(f"{tag}: {wording.headline(result)}. {wording.chances(result)}")
    return [words, columns(cut_sets, (1, 2, 3)), columns(weak, range(2, 7))]
