"""A drawing sheet's frame: the ISO 7200 title block, revisions, legend and key plan.

Sizes are in points from the top left of the page.
"""

from collections.abc import Sequence

from reportlab.lib.pagesizes import A1, A2, A3, A4, LETTER
from reportlab.lib.units import inch, mm

from cutline.engine.drawing.render.highlights import BADGES, badge, has_badge
from cutline.engine.drawing.render.legend import Entry, flowed, stacked
from cutline.engine.drawing.text_metrics import bounds, fitted, wrapped
from cutline.engine.report.data import ReportData
from cutline.engine.solver.results import WeakPoint
from cutline.engine.text.formatting import percent
from cutline.engine.text.translation import current_language, tr
from cutline.symbols.shapes import (
    Align,
    Box,
    Ink,
    Pen,
    Placement,
    Rect,
    Shape,
    Text,
    around,
    line,
    united,
)

SIZES = {
    "A4": {"A4": ("A4", A4), "A3": ("A3", A3), "A2": ("A2", A2), "A1": ("A1", A1)},
    "Letter": {
        "A4": ("ANSI A", LETTER),
        "A3": ("ANSI B", (11 * inch, 17 * inch)),
        "A2": ("ANSI C", (17 * inch, 22 * inch)),
        "A1": ("ANSI D", (22 * inch, 34 * inch)),
    },
}
"""By the paper of the text, and then by the sheet that was asked for."""

KEY_SCALE = 0.6
"""Of the legend and the ranks."""

_THIN, _ROW, _PAD = Pen(width=0.6), 21.5, 6.0
_TITLE, _REVISIONS, _RANKS, _PLAN = 180 * mm, 240.0, 170.0, 130.0
_BAND, _LEAST_LEGEND, _SIDE = 3 * _ROW, 200.0, 150.0


class SheetFrame:
    """The blocks fill bands along the bottom, from the right. `drawing` is what is left.

    The legend goes with them, or `beside` the drawing if there is room for it there.
    """

    def __init__(
        self,
        brief: ReportData,
        sheet: str,
        landscape: bool,
        entries: Sequence[Entry],
        tiled: bool,
        beside: bool = False,
    ) -> None:
        self._brief = brief
        self.name, upright = SIZES[brief.design.report.paper][sheet]
        self.size = (upright[1], upright[0]) if landscape else upright
        # ISO 5457: 20 mm on the left, for filing.
        self.border = border = Rect(
            20 * mm, 10 * mm, self.size[0] - 10 * mm, self.size[1] - 10 * mm
        )
        widths = {"title": min(_TITLE, border.width), "revisions": _REVISIONS, "ranks": _RANKS}
        widths |= {"plan": _PLAN} if tiled else {}
        self.blocks: dict[str, Rect] = {}
        right, bottom = border.right, border.bottom
        for name, width in widths.items():
            if right - width < border.left - 1:
                right, bottom = border.right, bottom - _BAND
            self.blocks[name] = Rect(right - width, bottom - _BAND, right, bottom)
            right -= width
        top = bottom - _BAND
        self.legend = flowed(entries, (right - border.left - 2 * _PAD) / KEY_SCALE)
        free = border._replace(bottom=top)
        self.blocks["legend"] = Rect(border.left, top, right, bottom)
        if right - border.left < _LEAST_LEGEND or self._legend_height > _BAND:
            self.legend = stacked(entries)
            if beside and self._legend_height <= free.height:
                self.blocks["legend"] = free._replace(left=free.right - _SIDE)
                free = free._replace(right=free.right - _SIDE)
            else:
                self.legend = flowed(entries, (border.width - 2 * _PAD) / KEY_SCALE)
                self.blocks["legend"] = free._replace(top=top - self._legend_height)
                free = free._replace(bottom=top - self._legend_height)
        self.drawing = free.grown(-_PAD)

    @property
    def _legend_height(self) -> float:
        return bounds(self.legend).bottom * KEY_SCALE + 2 * _PAD

    @property
    def logo_area(self) -> Rect:
        left, top = self.blocks["title"][:2]
        return Rect(left, top + _ROW, left + 130, top + 2.5 * _ROW).grown(-3)

    def shapes(self, subject: str, number: int, count: int, plan: Sequence[Rect]) -> list[Shape]:
        """Of sheet `number`. `plan` has the areas of all, if they are parts of one drawing."""
        border, blocks = self.border, self.blocks
        shapes: list[Shape] = [
            Box(border, Pen(width=1.4)),
            *(Box(b, _THIN) for b in blocks.values()),
        ]
        shapes += (
            line((border.left, b.top), (border.right, b.top), pen=_THIN) for b in blocks.values()
        )
        shapes += Placement(*blocks["title"][:2]).shapes(self._title(subject, f"{number}/{count}"))
        shapes += Placement(*blocks["revisions"][:2]).shapes(self._revisions())
        shapes.append(Text(border.left, border.bottom + 9, self._brief.stamp, 6.5, Ink.MUTED))
        return shapes + (_key_plan(blocks["plan"], plan, number) if plan else [])

    def _title(self, subject: str, sheet: str) -> list[Shape]:
        brief, project, width = self._brief, self._brief.design.project, self.blocks["title"].width
        shapes: list[Shape] = []

        def cell(left: float, right: float, row: int, name: str, value: str, rows: int = 1) -> None:
            top, room = row * _ROW, right - left - 7
            shapes.append(Box(Rect(left, top, right, top + rows * _ROW), _THIN))
            shapes.append(Text(left + 3, top + 5.5, name, 6, Ink.MUTED))
            bold = name in (tr("Title"), tr("Document number"))
            for place, words in enumerate(wrapped(value, 8, room, rows, bold) if value else ()):
                shapes.append(Text(left + 3, top + 15 + 9.5 * place, words, 8, bold=bold))

        cell(0, 130, 0, tr("Client"), project.client)
        cell(130, 230, 0, tr("Created by"), project.author)
        cell(230, 330, 0, tr("Checked by"), project.checker)
        cell(330, 430, 0, tr("Approved by"), project.approver)
        cell(430, width, 0, tr("Status"), project.status)
        if brief.logo:
            shapes.append(Text(3, 2.75 * _ROW, fitted(project.company, 7, 124), 7))
        else:
            cell(0, 130, 1, tr("Legal owner"), project.company, 2)
        cell(130, 330, 1, tr("Title"), brief.title, 2)
        shapes.append(Text(133, 2.75 * _ROW, fitted(subject, 7, 193), 7))
        cell(330, 410, 1, tr("Document type"), tr("One-line diagram"))
        cell(410, width, 1, tr("Document number"), project.document_number)
        cell(330, 356, 2, tr("Rev."), brief.revision)
        cell(356, 412, 2, tr("Date of issue"), brief.day.isoformat())
        cell(412, 434, 2, tr("Lang."), current_language())
        cell(434, 467, 2, tr("Size"), self.name.removeprefix("ANSI "))
        cell(467, width, 2, tr("Sheet"), sheet)
        return shapes

    def _revisions(self) -> list[Shape]:
        """The latest, from the top."""
        lefts, shapes = (3, 28, 76, 196, _REVISIONS), list[Shape]()
        latest = self._brief.design.project.revisions[:-5:-1]
        rows = [
            (tr("Rev."), tr("Date"), tr("Change"), tr("By")),
            *((r.id, r.date, r.description, r.by) for r in latest),
        ]
        for row, cells in enumerate(rows):
            for left, right, words in zip(lefts, lefts[1:], cells, strict=False):
                ink = Ink.LINE if row else Ink.MUTED
                shapes.append(
                    Text(left, 6.5 + 12 * row, fitted(words, 6.5, right - left - 4), 6.5, ink)
                )
        return [*shapes, line((0, 12), (_REVISIONS, 12), pen=_THIN)]


def ranks(weak: Sequence[WeakPoint]) -> list[Shape]:
    """At KEY_SCALE."""
    width, shapes = (_RANKS - 2 * _PAD) / KEY_SCALE, list[Shape]()
    for rank, point in enumerate(weak[:BADGES], 1):
        if has_badge(rank, point):
            y, share = 18.5 * rank - 12, tr("{share} of downtime", share=percent(point.share))
            shapes += badge(9, y, rank)
            shapes.append(Text(24, y, fitted(point.tag, 11, width - 152, True), 11, bold=True))
            shapes.append(Text(width, y, share, 11, Ink.MUTED, Align.RIGHT))
    return shapes


def _key_plan(block: Rect, areas: Sequence[Rect], number: int) -> list[Shape]:
    """Stretched to its block, so that there is room for the numbers."""
    whole, room = united(areas), block.grown(-4)._replace(top=block.top + 12)
    across, down = room.width / whole.width, room.height / whole.height
    shapes: list[Shape] = [Text(block.left + 3, block.top + 6, tr("Key plan"), 6, Ink.MUTED)]
    for each, area in enumerate(areas, 1):
        corners = (
            (room.left + (x - whole.left) * across, room.top + (y - whole.top) * down)
            for x, y in (area[:2], area[2:])
        )
        box, here = around(corners), each == number
        shapes.append(Box(box, Pen(Ink.MUTED, Ink.ACCENT if here else None, 0.5)))
        if box.width >= 4.5 * len(str(each)) + 1 and box.height >= 7:
            shapes.append(
                Text(*box.centre, str(each), 6, Ink.PAPER if here else Ink.LINE, Align.CENTRE)
            )
    return shapes
