"""Paints shapes on a PDF page."""

from collections.abc import Iterable
from functools import cache

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfgen.canvas import Canvas

from cutline.engine.drawing.text_metrics import extent, font_name
from cutline.symbols.shapes import BASELINE, Box, Circle, Ink, Line, Pen, Shape, Text


@cache
def colour(ink: Ink) -> Color:
    return HexColor(ink.value)


def paint(canvas: Canvas, shapes: Iterable[Shape], x: float, y: float, scale: float) -> None:
    """The drawing's origin lands on (x, y) of the page; `scale` is in points for one unit."""
    canvas.saveState()
    canvas.translate(x, y)
    canvas.scale(scale, scale)
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
    pen = None
    for shape in shapes:
        if isinstance(shape, Text):
            _text(canvas, shape)
            pen = None
        else:
            if shape.pen != pen:
                _take_pen(canvas, pen := shape.pen)
            _outline(canvas, shape)
    canvas.restoreState()


def _text(canvas: Canvas, text: Text) -> None:
    canvas.setFillColor(colour(text.ink))
    canvas.setFont(font_name(text.bold), text.size)
    # The space keeps neighbouring labels apart when the text is searched or copied.
    canvas.drawString(extent(text).left, -text.y - text.size * BASELINE, text.text + " ")


def _take_pen(canvas: Canvas, pen: Pen) -> None:
    if pen.ink:
        canvas.setStrokeColor(colour(pen.ink))
        canvas.setLineWidth(pen.width)
        canvas.setDash([3, 3] if pen.dashed else [])
    if pen.fill:
        canvas.setFillColor(colour(pen.fill))


def _outline(canvas: Canvas, shape: Line | Circle | Box) -> None:
    stroke, fill = shape.pen.ink is not None, shape.pen.fill is not None
    if isinstance(shape, Circle):
        canvas.circle(shape.x, -shape.y, shape.radius, stroke, fill)
    elif isinstance(shape, Box):
        rect = shape.rect
        if shape.radius:
            radius = min(shape.radius, rect.width / 2, rect.height / 2)
            canvas.roundRect(rect.left, -rect.bottom, rect.width, rect.height, radius, stroke, fill)
        else:
            canvas.rect(rect.left, -rect.bottom, rect.width, rect.height, stroke, fill)
    else:
        path = canvas.beginPath()
        path.moveTo(shape.points[0][0], -shape.points[0][1])
        for x, y in shape.points[1:]:
            path.lineTo(x, -y)
        if shape.closed:
            path.close()
        canvas.drawPath(path, stroke, fill)
