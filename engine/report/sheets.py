"""The one-line diagram on framed sheets, with its weak points, legend and title block."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from reportlab.platypus import Flowable, NextPageTemplate, PageBreak

from cutline.engine.drawing.labels import NOTE_SIZE
from cutline.engine.drawing.legend import Entry, flowed, mark_entries, stacked, symbol_entries
from cutline.engine.drawing.marks import badge, has_badge, weak_point_marks
from cutline.engine.drawing.one_line import OneLine
from cutline.engine.drawing.text import bounds, extent, fitted, wrapped
from cutline.engine.model.words import percent
from cutline.engine.report.blocks import SMALLEST_TEXT, Bookmark, Story, chapter, text
from cutline.engine.report.brief import Brief
from cutline.engine.report.pages import PAPERS, TEXT_PAGE, page_number_key, paper_name, show_later
from cutline.engine.report.painter import paint
from cutline.engine.solve.results import WeakPoint
from cutline.symbols.shapes import Align, Box, Ink, Pen, Placement, Rect, Shape, Text, line

_EDGE, _PAD = 24.0, 10.0
_SIDE, _TITLE_HEIGHT, _RANKS_HEIGHT = 168.0, 78.0, 72.0
_LEAST_SCALE, _MOST_SCALE, _KEY_SCALE = SMALLEST_TEXT / NOTE_SIZE, 1.0, 0.6
_OVERLAP = 120  # Drawing units that neighbouring sheets both show.
_MAX_SHEETS = 60


@dataclass(frozen=True)
class _Paper:
    """Page points from the top left. The key lies beside a landscape drawing, under an upright."""

    name: str
    landscape: bool
    entries: Sequence[Entry]

    @property
    def size(self) -> tuple[float, float]:
        width, height = PAPERS[self.name]
        return (height, width) if self.landscape else (width, height)

    @property
    def frame(self) -> Rect:
        return Rect(0, 0, *self.size).grown(-_EDGE)

    @cached_property
    def legend(self) -> list[Shape]:
        if self.landscape:
            return stacked(self.entries)
        return flowed(self.entries, (self.frame.width - _SIDE - 14) / _KEY_SCALE)

    @property
    def strip(self) -> float:
        """The height that the legend takes, and at least that of the ranks and the title."""
        return max(_RANKS_HEIGHT + _TITLE_HEIGHT, bounds(self.legend).bottom * _KEY_SCALE + 14)

    @property
    def drawing(self) -> Rect:
        f = self.frame
        area = (
            f._replace(right=f.right - _SIDE)
            if self.landscape
            else f._replace(bottom=f.bottom - self.strip)
        )
        return area.grown(-_PAD)

    def scale_for(self, box: Rect) -> float:
        area = self.drawing
        if self.landscape and self.strip + _RANKS_HEIGHT + _TITLE_HEIGHT > self.frame.height:
            return 0
        return min(area.width / box.width, area.height / box.height, _MOST_SCALE)


def drawing_sheets(brief: Brief, title: str) -> Story:
    """One sheet for each chosen point, on the smallest paper that keeps the text readable.

    A drawing too large for A1 is tiled over several, and then shown for the first point only.
    """
    plain = OneLine(brief.design, brief.state).shapes()
    box = bounds(plain).grown(24)  # Room for halos and badges.
    entries = [*mark_entries(), *symbol_entries(brief.design)]
    for name in PAPERS:
        paper = max(
            (_Paper(name, wide, entries) for wide in (False, True)), key=lambda p: p.scale_for(box)
        )
        if paper.scale_for(box) >= _LEAST_SCALE:
            break
    scale = max(paper.scale_for(box), _LEAST_SCALE)
    width, height = paper.drawing.width / scale, paper.drawing.height / scale
    across, down = (
        max(1, math.ceil((whole - _OVERLAP) / (part - _OVERLAP) - 1e-9))
        for whole, part in ((box.width, width), (box.height, height))
    )
    if across * down > _MAX_SHEETS:
        words = (
            f"It would take {across * down:,} sheets of A1, and is left out. The editor shows it."
        )
        return [*chapter(title), text(words)]
    left = box.left if across > 1 else box.centre[0] - width / 2
    top = box.top if down > 1 else box.centre[1] - height / 2

    story: Story = [NextPageTemplate(paper_name(paper.name, paper.landscape))]
    details = list(brief.analysis.details.items())[: 1 if across * down > 1 else None]
    for tag, weak in [(tag, detail.weak_points) for tag, detail in details] or [("", ())]:
        marks = weak_point_marks(brief.design, weak)
        shapes = [(shape, extent(shape)) for shape in (*marks.behind, *plain, *marks.in_front)]
        for row in range(down):
            for column in range(across):
                x, y = left + column * (width - _OVERLAP), top + row * (height - _OVERLAP)
                window = Rect(x, y, x + width, y + height)
                visible = [shape for shape, rect in shapes if rect.overlaps(window)]
                subject = f"Weak points of {tag}" if tag else "No point has figures"
                if across * down > 1:
                    subject += f"; row {row + 1} of {down}, column {column + 1} of {across}"
                story += [PageBreak(), *([Bookmark(title, 0)] if len(story) == 1 else [])]
                story += [
                    Bookmark(subject, 1),
                    _Sheet(brief, paper, subject, weak, visible, window),
                ]
    return [*story, NextPageTemplate(TEXT_PAGE), PageBreak()]


class _Sheet(Flowable):
    def __init__(
        self,
        brief: Brief,
        paper: _Paper,
        subject: str,
        weak: Sequence[WeakPoint],
        shapes: list[Shape],
        window: Rect,
    ) -> None:
        super().__init__()
        self._brief, self._paper, self._subject = brief, paper, subject
        self._weak, self._shapes, self._window = weak, shapes, window
        self.width, self.height = paper.size[0] - 1, paper.size[1] - 1

    def draw(self) -> None:
        canvas, paper, window = self.canv, self._paper, self._window
        area, frame = paper.drawing, paper.frame
        scale = area.width / window.width
        canvas.saveState()
        clip = canvas.beginPath()
        clip.rect(area.left, self.height - area.bottom, area.width, area.height)
        canvas.clipPath(clip, stroke=0)
        x, y = area.left - window.left * scale, area.top - window.top * scale
        paint(canvas, self._shapes, x, self.height - y, scale)
        canvas.restoreState()

        left, top = (
            frame.right - _SIDE,
            frame.top if paper.landscape else frame.bottom - paper.strip,
        )
        rules: list[Shape] = [
            Box(frame, Pen(width=1.2)),
            line((left, top), (left, frame.bottom), pen=_THIN),
        ]
        if not paper.landscape:
            rules.append(line((frame.left, top), (frame.right, top), pen=_THIN))
        block = Placement(left, frame.bottom - _TITLE_HEIGHT).shapes(self._title_block())
        paint(canvas, rules + block, 0, self.height, 1)
        show_later(canvas, page_number_key(canvas), frame.right - 6, self.height - frame.bottom + 8)

        ranking = self._ranking((_SIDE - 14) / _KEY_SCALE)
        paint(canvas, ranking, left + 7, self.height - top - 6, _KEY_SCALE)
        x, y = (left, top + _RANKS_HEIGHT) if paper.landscape else (frame.left, top)
        paint(canvas, paper.legend, x + 7, self.height - y - 7, _KEY_SCALE)

    def _ranking(self, width: float) -> list[Shape]:
        shapes: list[Shape] = []
        for rank, point in enumerate(self._weak, 1):
            if has_badge(rank, point):
                y, share = 19.5 * rank - 9, f"{percent(point.share)} of downtime"
                shapes += badge(9, y, rank)
                shapes.append(Text(24, y, fitted(point.tag, 11, width - 148, True), 11, bold=True))
                shapes.append(Text(width, y, share, 11, Ink.MUTED, Align.RIGHT))
        return shapes

    def _title_block(self) -> list[Shape]:
        brief, width = self._brief, _SIDE - 12
        shapes: list[Shape] = [line((0, y), (_SIDE, y), pen=_THIN) for y in (0, 28, 62)]
        titles = wrapped(brief.title, 8, width, 2, bold=True)
        shapes += (
            Text(6, 19 - 5 * len(titles) + 10 * i, t, 8, bold=True) for i, t in enumerate(titles)
        )
        shapes.append(Text(6, 36, "One-line diagram", 7.5, bold=True))
        subject = wrapped(self._subject, 7, width, 2)
        shapes += (Text(6, 46.5 + 9 * i, words, 7) for i, words in enumerate(subject))
        return [
            *shapes,
            Text(6, 70, f"{brief.day.isoformat()}  ·  {self._paper.name}", 7.5, Ink.MUTED),
        ]


_THIN = Pen(width=0.6)
