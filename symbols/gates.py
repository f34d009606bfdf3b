"""The symbols of a logic diagram: centred on the origin, with inputs right and the output left."""

from cutline.symbols.shapes import Ink, Line, Pen, arc

HALF_WIDTH = 17
"""The distance from a gate's centre to its output. The inputs lie no further to the right."""

_PEN = Pen(fill=Ink.PAPER, width=1.3)

AND = Line(((HALF_WIDTH, -14), (HALF_WIDTH, 14), *arc(-3, 0, 14, 90, 270)), _PEN, closed=True)

# Two arcs that meet in a point, and a hollow back.
OR = Line(
    (
        *arc(7, -13.57, 27.57, 90, 150.5),
        *arc(7, 13.57, 27.57, 209.5, 270),
        *arc(36.6, 0, 24.1, 215.5, 144.5),
    ),
    _PEN,
    closed=True,
)

TRANSFER = Line(((-11, 0), (13, -14), (13, 14)), _PEN, closed=True)
"""The triangle that stands for a gate that is drawn elsewhere."""
