"""The frame of a drawing sheet: its border, and where its blocks and the drawing go.

Sizes are in points from the top left of the page.
"""

from collections.abc import Sequence
from enum import Enum, auto

from reportlab.lib.pagesizes import A1, A2, A3, A4, LETTER
from reportlab.lib.units import inch, mm

from cutline.engine.drawing.render.legend import LegendEntry, draw_legend_column, draw_legend_rows
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.sheet_blocks import (
    BLOCK_HEIGHT,
    REVISIONS_WIDTH,
    THIN_PEN,
    TITLE_WIDTH,
    key_plan,
    revision_block,
    title_block,
)
from cutline.symbols.shapes import Box, Ink, Pen, Placement, Rect, Shape, Text, line

SHEET_SIZES = {
    "A4": {"A4": ("A4", A4), "A3": ("A3", A3), "A2": ("A2", A2), "A1": ("A1", A1)},
    "Letter": {
        "A4": ("ANSI A", LETTER),
        "A3": ("ANSI B", (11 * inch, 17 * inch)),
        "A2": ("ANSI C", (17 * inch, 22 * inch)),
        "A1": ("ANSI D", (22 * inch, 34 * inch)),
    },
}
"""The name and portrait size of a sheet, by the paper of the text and then by the sheet setting."""

LEGEND_SCALE = 0.6
"""The scale of the legend and of the list of ranks, in points to one unit of the drawing."""

_PADDING = 6.0
_RANKS_WIDTH = 170.0
_KEY_PLAN_WIDTH = 130.0
_MIN_LEGEND_WIDTH = 200.0
_SIDE_LEGEND_WIDTH = 150.0


class Block(Enum):
    """The boxes on a sheet besides the drawing."""

    TITLE = auto()
    REVISIONS = auto()
    RANKS = auto()
    KEY_PLAN = auto()
    LEGEND = auto()


class SheetLayout(Enum):
    """The way up of a sheet, and the place of a legend that does not fit beside the blocks."""

    PORTRAIT = auto()
    LANDSCAPE = auto()
    LANDSCAPE_WITH_SIDE_LEGEND = auto()


class SheetFrame:
    """Divides a sheet among the blocks, the legend and the drawing.

    The blocks fill bands along the bottom, from the right. `drawing_area` is what is left.
    """

    def __init__(
        self,
        data: ReportData,
        sheet: str,
        layout: SheetLayout,
        legend_entries: Sequence[LegendEntry],
        *,
        has_key_plan: bool,
    ) -> None:
        self._data = data
        self.size_name, (width, height) = SHEET_SIZES[data.design.report.paper][sheet]
        if layout is not SheetLayout.PORTRAIT:
            width, height = height, width
        self.size = (width, height)
        # ISO 5457 leaves 20 mm on the left, for filing.
        self.border = Rect(20 * mm, 10 * mm, width - 10 * mm, height - 10 * mm)
        self.blocks: dict[Block, Rect] = {}
        self.legend: list[Shape] = []
        rest_of_band = self._place_blocks(has_key_plan)
        self.drawing_area = self._place_legend(legend_entries, rest_of_band, layout).with_margin(
            -_PADDING
        )

    def inside(self, block: Block) -> Rect:
        """Return the area of a block, less its padding."""
        return self.blocks[block].with_margin(-_PADDING)

    def shapes(
        self, subject: str, number: int, count: int, tile_areas: Sequence[Rect]
    ) -> list[Shape]:
        """Return the frame of sheet `number` of `count`, without its legend, ranks and logo.

        `tile_areas` has the area that each sheet shows, if they are parts of one drawing.
        """
        border = self.border
        shapes: list[Shape] = [Box(border, Pen(width=1.4))]
        shapes += (Box(area, THIN_PEN) for area in self.blocks.values())
        for area in self.blocks.values():
            shapes.append(line((border.left, area.top), (border.right, area.top), pen=THIN_PEN))
        title_width = self.blocks[Block.TITLE].width
        title = title_block(self._data, subject, self.size_name, f"{number}/{count}", title_width)
        revisions = revision_block(self._data.design.project.revisions)
        for block, content in ((Block.TITLE, title), (Block.REVISIONS, revisions)):
            area = self.blocks[block]
            shapes += Placement(area.left, area.top).map_shapes(content)
        shapes.append(Text(border.left, border.bottom + 9, self._data.stamp, 6.5, Ink.MUTED))
        if tile_areas:
            shapes += key_plan(self.blocks[Block.KEY_PLAN], tile_areas, number)
        return shapes

    def _place_blocks(self, has_key_plan: bool) -> Rect:
        """Place the blocks of fixed size, and return the part of the top band that stays free."""
        border = self.border
        widths = {
            Block.TITLE: min(TITLE_WIDTH, border.width),
            Block.REVISIONS: REVISIONS_WIDTH,
            Block.RANKS: _RANKS_WIDTH,
        }
        if has_key_plan:
            widths[Block.KEY_PLAN] = _KEY_PLAN_WIDTH
        right = border.right
        bottom = border.bottom
        for block, width in widths.items():
            if right - width < border.left - 1:  # Start a new band above this one.
                right = border.right
                bottom -= BLOCK_HEIGHT
            self.blocks[block] = Rect(right - width, bottom - BLOCK_HEIGHT, right, bottom)
            right -= width
        return Rect(border.left, bottom - BLOCK_HEIGHT, right, bottom)

    def _place_legend(
        self, entries: Sequence[LegendEntry], band: Rect, layout: SheetLayout
    ) -> Rect:
        """Place the legend, and return the area that is left for the drawing.

        It goes in the free part of the `band` if it fits; else at the side, if the layout allows
        that and it fits; else across the sheet above the blocks.
        """
        free = self.border._replace(bottom=band.top)
        self.legend = _legend_in_rows(entries, band.width)
        if band.width >= _MIN_LEGEND_WIDTH and _legend_height(self.legend) <= BLOCK_HEIGHT:
            self.blocks[Block.LEGEND] = band
            return free
        if layout is SheetLayout.LANDSCAPE_WITH_SIDE_LEGEND:
            self.legend = draw_legend_column(entries)
            if _legend_height(self.legend) <= free.height:
                left = free.right - _SIDE_LEGEND_WIDTH
                self.blocks[Block.LEGEND] = free._replace(left=left)
                return free._replace(right=left)
        self.legend = _legend_in_rows(entries, free.width)
        top = free.bottom - _legend_height(self.legend)
        self.blocks[Block.LEGEND] = free._replace(top=top)
        return free._replace(bottom=top)


def _legend_in_rows(entries: Sequence[LegendEntry], block_width: float) -> list[Shape]:
    return draw_legend_rows(entries, (block_width - 2 * _PADDING) / LEGEND_SCALE)


def _legend_height(legend: Sequence[Shape]) -> float:
    """Return the height of a block that holds the legend."""
    return bounds(legend).bottom * LEGEND_SCALE + 2 * _PADDING
