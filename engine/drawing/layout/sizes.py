"""The space that symbols, columns and ties take up in a layout, in grid steps."""

import math
from typing import NamedTuple

from cutline.engine.drawing.geometry import symbol_of
from cutline.engine.drawing.layout.graph import Column
from cutline.engine.drawing.render.labels import LABEL_GAP, NOTE_SIZE, label_width, reference_text
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.symbols.shapes import GRID

OVERHANG = 2
"""How far a busbar runs past its outer columns."""

REFERENCE_HEIGHT = 4
"""The height of a reference's stub with its label."""

TIE_MARGIN = 4
"""The space at each end of a tie, for the label of a source or of a short busbar."""

_BUSBAR_HEIGHT = 4

# In drawing units.
_BADGE_WIDTH = 26  # To the left of a symbol.
_MAX_HALF_WIDTH = 60  # Of a symbol. A busbar in a column is drawn short, whatever its span.


class Width(NamedTuple):
    """The space that a column takes up on each side of its centre line."""

    left: int
    right: int


def height_of(component: Component) -> int:
    """Return the height of an upright symbol, with the wire to the next one."""
    if kind_of(component).is_bus:
        return _BUSBAR_HEIGHT
    half_height = round(-symbol_of(component).body.top / GRID + 0.1)  # Half a step rounds up.
    return 2 * half_height + 1


def column_height(column: Column) -> int:
    """Return the height of a column's symbols, and of its reference if it has one."""
    height = sum(height_of(component) for component, _ in column.members)
    if column.reference:
        height += REFERENCE_HEIGHT
    return height


def label_steps(component: Component) -> int:
    """Return the width of a component's label."""
    return math.ceil(label_width(component) / GRID)


def length_in_tie(component: Component) -> int:
    """Return the length of a symbol that lies on its side, with its label above it."""
    return max(height_of(component), label_steps(component) + 2)


def tie_length(tie: Column) -> int:
    """Return the space that a tie needs between the ends of two busbars."""
    return sum(length_in_tie(component) for component, _ in tie.members) + 2 * TIE_MARGIN


def column_width(column: Column) -> Width:
    """Return the space that a column needs on each side, with its badges and labels."""
    left: float = GRID
    right: float = GRID
    for component, _ in column.members:
        body = symbol_of(component).body
        left = max(left, _BADGE_WIDTH - body.left)
        right = max(right, min(body.right, _MAX_HALF_WIDTH) + LABEL_GAP + label_width(component))
    if column.reference:
        text = text_width(reference_text(column.reference), NOTE_SIZE)
        if column.members:  # The stub may stand to the right of the centre line, at cord B.
            right = max(right, 2 * GRID + LABEL_GAP + text) + GRID
        else:
            right = max(right, LABEL_GAP + text)
    right = max(right, _busbar_label_width(column))
    # A badge may reach a little way into the space of the column to its left.
    return Width(math.ceil(left / GRID - 0.4), math.ceil(right / GRID))


def _busbar_label_width(column: Column) -> float:
    """Return the drawing units that a busbar's label needs, if this is the last column above it."""
    node = column.bottom
    if not node or not node.busbar or column is not node.above[-1]:
        return 0
    sample_k_out_of_n = "0 of 0" if len(node.above) > 1 else ""
    return LABEL_GAP + label_width(node.busbar, sample_k_out_of_n)
