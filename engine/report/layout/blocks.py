"""The pieces that chapters are made of. Users' text enters only through here, and stays text."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, Flowable, LongTable, Paragraph, Spacer

from cutline.engine.drawing.text_metrics import bounds, fitted, font_name, text_width, wrapped
from cutline.engine.report.layout.painter import colour, paint
from cutline.engine.text.formatting import one_line
from cutline.symbols.shapes import Ink, Shape

MARGIN = 50.0
WIDTH = A4[0] - 2 * MARGIN
"""Of the text, on any paper."""
SMALLEST_TEXT = 6.0

_CELL_SIZE, _CELL_LEADING, _PADDING, _MAX_LINES = 7.8, 9.8, 3.5, 40

Story = list[Flowable]


@cache
def _style(size: float, bold: bool, ink: Ink, before: float, after: float) -> ParagraphStyle:
    return ParagraphStyle(
        "text",
        fontName=font_name(bold),
        fontSize=size,
        leading=size * 1.38,
        textColor=colour(ink),
        spaceBefore=before,
        spaceAfter=after,
    )


def text(
    words: str,
    size: float = 9,
    *,
    bold: bool = False,
    ink: Ink = Ink.LINE,
    before: float = 0,
    after: float = 6,
) -> Paragraph:
    return Paragraph(escape(one_line(words)), _style(size, bold, ink, before, after))


def paragraphs(words: str, size: float = 9) -> Story:
    """A user's text with its line breaks."""
    return [text(line, size, after=4) for line in words.splitlines() if line.strip()]


def heading(title: str, ink: Ink = Ink.ACCENT) -> Paragraph:
    return text(title, 11, bold=True, ink=ink, before=9, after=3)


def clipped(words: str, lines: int, size: float = 9, bold: bool = False) -> str:
    """Users' text, ending in … if it would take more than so many lines."""
    room = WIDTH - 30
    return (
        words
        if text_width(one_line(words[:2000]), size, bold) <= 0.9 * room * lines
        and len(words) <= 2000
        else fitted(words, size, 0.85 * room * lines, bold)
    )


def height_of(story: Story) -> float:
    return sum(f.wrap(WIDTH, 10_000)[1] + f.getSpaceBefore() + f.getSpaceAfter() for f in story)


def note(words: str) -> Paragraph:
    return text(words, 7.8, ink=Ink.MUTED, after=5)


def item(bullet: str, words: str, size: float = 9, ink: Ink = Ink.LINE) -> Paragraph:
    style = ParagraphStyle(
        "item",
        _style(size, False, ink, 0, 3),
        leftIndent=max(11, text_width(bullet, size) + 6),
        bulletFontName=font_name(),
        bulletFontSize=size,
    )
    return Paragraph(escape(one_line(words)), style, bulletText=bullet)


class Bookmark(Flowable):
    """An entry of the outline, at this place. Level 0 also goes into the contents."""

    def __init__(self, title: str, level: int) -> None:
        super().__init__()
        self.title, self.level = one_line(title), level
        self.key = ""

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(self.key, 0, 0)
        self.canv.addOutlineEntry(self.title, self.key, self.level, closed=True)


def chapter(title: str) -> Story:
    head = text(title, 15, bold=True, ink=Ink.ACCENT, before=16, after=8)
    return [CondPageBreak(190), Bookmark(title, 0), head]


def section(title: str, room: float = 0) -> Story:
    """`room` is the height, in points, of what must share the heading's page."""
    head = text(title, 10.5, bold=True, ink=Ink.ACCENT, before=10, after=4)
    return [CondPageBreak(max(120, room + 75)), Bookmark(title, 1), head]


class Column(NamedTuple):
    """`width` in points; columns without one share the rest. Figures are aligned right."""

    head: str
    width: float = 0
    figures: bool = False


def _longest_word(head: str) -> float:
    widths = (text_width(word, _CELL_SIZE, True) for word in head.split(" "))
    return max(widths) + 2 * _PADDING + 0.1


def table(
    columns: Sequence[Column],
    rows: Sequence[Sequence[str]],
    *,
    bold_rows: Sequence[int] = (),
    ruled_rows: Sequence[int] | None = None,
) -> Story:
    """The head repeats on each page. Rules go above `ruled_rows`; by default above all."""
    fixed = [c.width and max(c.width, _longest_word(c.head)) for c in columns]
    for place, column in enumerate(columns):
        if column.figures and column.width and 0 in fixed:  # A total must not break in two.
            fixed[place] = max([fixed[place], *(_longest_word(rows[r][place]) for r in bold_rows)])
    spare = (WIDTH - sum(fixed)) / (fixed.count(0) or 1)
    widths = [width or spare for width in fixed]
    bold = {0, *(row % len(rows) + 1 for row in bold_rows)}
    cells = [
        [
            "\n".join(wrapped(cell, _CELL_SIZE, width - 2 * _PADDING, _MAX_LINES, number in bold))
            for cell, width in zip(row, widths, strict=True)
        ]
        for number, row in enumerate(([column.head for column in columns], *rows))
    ]
    heights = [_CELL_LEADING * (1 + max(cell.count("\n") for cell in row)) + 5 for row in cells]
    everything, rule = ((0, 0), (-1, -1)), (0.4, colour(Ink.RULE))
    # A block of rows is not parted from its first, nor is its last left alone.
    blocks = [(a + 1, b) for a, b in pairwise((*(ruled_rows or ()), len(rows))) if b > a + 1]
    joined = {row for first, last in blocks for row in (first, last - 1)}
    style: list[Any] = [
        ("FONT", *everything, font_name(), _CELL_SIZE, _CELL_LEADING),
        ("TEXTCOLOR", *everything, colour(Ink.LINE)),
        ("VALIGN", *everything, "TOP"),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LEFTPADDING", *everything, _PADDING),
        ("RIGHTPADDING", *everything, _PADDING),
        ("TOPPADDING", *everything, 2.7),
        ("BOTTOMPADDING", *everything, 2.3),
        ("BACKGROUND", (0, 0), (-1, 0), colour(Ink.TINT)),
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, colour(Ink.ACCENT)),
        ("LINEBELOW", (0, 1 if ruled_rows is None else -1), (-1, -1), *rule),
        *(("NOSPLIT", (0, row), (-1, row + 1)) for row in sorted(joined)),
        *(("LINEABOVE", (0, r + 1), (-1, r + 1), *rule) for r in ruled_rows or () if r),
        *(
            ("FONT", (0, r), (-1, r), font_name(True), _CELL_SIZE, _CELL_LEADING)
            for r in sorted(bold)
        ),
        *(("ALIGN", (i, 0), (i, -1), "RIGHT") for i, c in enumerate(columns) if c.figures),
    ]
    return [LongTable(cells, widths, heights, style, repeatRows=1), Spacer(0, 7)]


class Picture(Flowable):
    """Shapes at a fixed scale, flush left."""

    def __init__(self, shapes: Sequence[Shape], scale: float, space_after: float = 14) -> None:
        super().__init__()
        self._shapes, self._scale, self._box = shapes, scale, bounds(shapes)
        self.width, self.height = self._box.width * scale, self._box.height * scale + 4
        self.spaceAfter = space_after

    def draw(self) -> None:
        left, top = -self._box.left * self._scale, self.height - 4 + self._box.top * self._scale
        paint(self.canv, self._shapes, left, top, self._scale)
