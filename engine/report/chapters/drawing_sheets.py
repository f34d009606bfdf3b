"""The one-line diagram on framed sheets, with its weak points."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from reportlab.platypus import Flowable, NextPageTemplate, PageBreak

from cutline.engine.drawing.render.highlights import weak_point_marks
from cutline.engine.drawing.render.labels import NOTE_SIZE
from cutline.engine.drawing.render.legend import mark_entries, symbol_entries
from cutline.engine.drawing.render.single_line import SingleLine
from cutline.engine.drawing.render.tiles import tiles_of
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import SMALLEST_TEXT, Bookmark, Story, chapter, text
from cutline.engine.report.layout.pages import SHEET_PAGE, TEXT_PAGE, page_number_key, show_later
from cutline.engine.report.layout.painter import paint
from cutline.engine.report.layout.sheet_frame import KEY_SCALE, SIZES, SheetFrame, ranks
from cutline.engine.solver.results import WeakPoint
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Rect, Shape

_LEAST_SCALE, _MOST_SCALE = SMALLEST_TEXT / NOTE_SIZE, 1.0
_LAYOUTS = ((False, False), (True, False), (True, True))  # (landscape, legend at the side)
MAX_SHEETS = 150


class _View(NamedTuple):
    subject: str
    weak: Sequence[WeakPoint]
    shapes: Sequence[Shape]
    area: Rect


def _sheets_needed(whole: Rect, room: Rect) -> tuple[int, float]:
    """Roughly; and on a tie, the roomier frame comes first."""
    across, down = whole.width / room.width, whole.height / room.height
    return math.ceil(across * 1.1 * _LEAST_SCALE) * math.ceil(
        down * 1.1 * _LEAST_SCALE
    ), across * down


class Sheets:
    """One sheet for each point that is explained, on the smallest paper that can be read.

    A drawing too large for its paper continues over several, and is shown for the first point.
    """

    def __init__(self, brief: ReportData) -> None:
        self.brief, design = brief, brief.design
        drawing, entries = (
            SingleLine(design, brief.state),
            [*mark_entries(), *symbol_entries(design)],
        )
        plain = drawing.shapes()
        points = [
            (tr("Weak points of {t}", t=t), d.weak_points)
            for t, d in brief.analysis.details.items()
        ]
        marked = [(*point, weak_point_marks(design, point[1])) for point in points or [("", ())]]
        box = bounds(
            [*plain, *(s for _, _, marks in marked for part in marks for s in part)]
        ).grown(1)

        def scale_in(frame: SheetFrame) -> float:
            return min(
                frame.drawing.width / box.width, frame.drawing.height / box.height, _MOST_SCALE
            )

        asked = design.report.sheet
        for sheet in SIZES[design.report.paper] if asked == "auto" else (asked,):
            frames = (
                SheetFrame(brief, sheet, wide, entries, False, side) for wide, side in _LAYOUTS
            )
            self.frame = max(frames, key=scale_in)
            if scale_in(self.frame) >= _LEAST_SCALE:
                break
        self.scale, self.plan = max(scale_in(self.frame), _LEAST_SCALE), list[Rect]()
        self.views: list[_View] = []
        for subject, weak, marks in marked:
            if scale_in(self.frame) >= _LEAST_SCALE:
                self.views.append(
                    _View(subject, weak, [*marks.behind, *plain, *marks.in_front], box)
                )
                continue
            frames = (
                SheetFrame(brief, sheet, wide, entries, True, side) for wide, side in _LAYOUTS
            )
            self.frame = min(frames, key=lambda frame: _sheets_needed(box, frame.drawing))
            room = (
                side / self.scale for side in (self.frame.drawing.width, self.frame.drawing.height)
            )
            tiles = tiles_of(drawing, marks, next(room), next(room), MAX_SHEETS)
            self.views = [_View(subject, weak, tile.shapes, tile.area) for tile in tiles]
            self.plan = [tile.area for tile in tiles]
            break

    def story(self, title: str) -> Story:
        if not self.views:
            words = tr(
                "It would take over {max_sheets} sheets of {name}, and is left out. Choose a "
                "larger sheet, or export it as DXF or SVG.",
                max_sheets=MAX_SHEETS,
                name=self.frame.name,
            )
            return [PageBreak(), *chapter(title), text(words)]
        story: Story = [NextPageTemplate(SHEET_PAGE)]
        for number, view in enumerate(self.views, 1):
            story += [PageBreak(), *([Bookmark(title, 0)] if number == 1 else [])]
            story += [
                Bookmark(tr("Sheet {number}. {subject}", number=number, subject=view.subject), 1),
                _Sheet(self, number),
            ]
        return [*story, NextPageTemplate(TEXT_PAGE), PageBreak()]


class _Sheet(Flowable):
    def __init__(self, sheets: Sheets, number: int) -> None:
        super().__init__()
        self._sheets, self._number = sheets, number
        self.width, self.height = (side - 0.01 for side in sheets.frame.size)

    def draw(self) -> None:
        canvas, sheets, frame, top = self.canv, self._sheets, self._sheets.frame, self.height
        view, scale = sheets.views[self._number - 1], sheets.scale
        x, y = (frame.drawing.centre[i] - view.area.centre[i] * scale for i in (0, 1))
        paint(canvas, view.shapes, x, top - y, scale)
        paint(
            canvas,
            frame.shapes(view.subject, self._number, len(sheets.views), sheets.plan),
            0,
            top,
            1,
        )
        for name, shapes in (("legend", frame.legend), ("ranks", ranks(view.weak))):
            corner = frame.blocks[name].grown(-6)
            paint(canvas, shapes, corner.left, top - corner.top, KEY_SCALE)
        if logo := sheets.brief.logo:
            area = frame.logo_area
            canvas.drawImage(
                logo,
                area.left,
                top - area.bottom,
                area.width,
                area.height,
                preserveAspectRatio=True,
            )
        show_later(
            canvas, page_number_key(canvas), frame.border.right, top - frame.border.bottom - 9
        )
