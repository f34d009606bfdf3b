"""Tables and sections as plain text."""

from collections.abc import Collection, Sequence
from textwrap import fill

from cutline.engine.text.formatting import to_single_line
from cutline.engine.text.sections import Section

_MAX_ROWS = 40
_LINE_WIDTH = 100


def format_table(rows: Sequence[Sequence[str]], numeric_columns: Collection[int]) -> str:
    """Return rows as aligned text, with the numeric columns aligned to the right."""
    cells = [list(map(to_single_line, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]

    def pad(column: int, cell: str) -> str:
        if column in numeric_columns:
            return cell.rjust(widths[column])
        return cell.ljust(widths[column])

    lines = ("  ".join(pad(column, cell) for column, cell in enumerate(row)) for row in cells)
    return "\n".join(line.rstrip() for line in lines)


def format_section(section: Section, max_rows: int = _MAX_ROWS) -> str:
    """Return a section as text. A long table is cut short, and one without numbers is a list."""
    rows = section.limit_rows(max_rows)
    if rows and section.numeric_columns:
        table = format_table([section.headings, *rows], section.numeric_columns)
    else:
        table = "\n".join(map(_list_item, rows))
    blocks = (
        f"{section.title}\n{'-' * len(section.title)}",
        fill(to_single_line(section.lead), _LINE_WIDTH),
        table,
        fill(to_single_line(section.note), _LINE_WIDTH),
    )
    return "\n".join(filter(None, blocks))


def _list_item(row: Sequence[str]) -> str:
    line = to_single_line(" → ".join(filter(None, row)))
    return fill(line, _LINE_WIDTH, initial_indent="- ", subsequent_indent="  ")
