"""Paints shapes with Qt."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontDatabase, QPainter, QPen, QPixmap

from cutline import resources
from cutline.engine.drawing.text import bounds, text_width
from cutline.symbols.shapes import BASELINE, Box, Circle, Ink, Line, Pen, Rect, Shape, Text

_FONT_PIXELS = 64  # Qt takes whole sizes only, so one large font is scaled to each text.


@cache
def font_family() -> str:
    QFontDatabase.addApplicationFont(str(resources.BOLD_FONT))
    return QFontDatabase.applicationFontFamilies(
        QFontDatabase.addApplicationFont(str(resources.FONT))
    )[0]


@cache
def _font(bold: bool) -> QFont:
    font = QFont(font_family())
    font.setPixelSize(_FONT_PIXELS)
    font.setBold(bold)
    font.setKerning(False)  # As on paper.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font


@cache
def colour(ink: Ink) -> QColor:
    return QColor(ink.value)


@lru_cache(maxsize=512)
def _tools(pen: Pen, distant: bool) -> tuple[QPen, QBrush]:
    outline = QPen(Qt.PenStyle.NoPen)
    if distant and (ink := pen.ink or pen.fill):
        outline = QPen(colour(ink), 0)
    elif pen.ink:
        outline = QPen(colour(pen.ink), pen.width)
        outline.setCapStyle(Qt.PenCapStyle.RoundCap)
        outline.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if pen.dashed:
            outline.setDashPattern([3 / pen.width] * 2)
    return outline, QBrush(colour(pen.fill)) if pen.fill else QBrush()


def qt_rect(rect: Rect) -> QRectF:
    return QRectF(rect.left, rect.top, rect.width, rect.height)


def paint(painter: QPainter, shapes: Iterable[Shape], distant: bool = False) -> None:
    """A `distant` view has no text, and hairlines where true widths would fade away."""
    for shape in shapes:
        if isinstance(shape, Text):
            if not distant:
                _text(painter, shape)
            continue
        outline, brush = _tools(shape.pen, distant)
        painter.setPen(outline)
        painter.setBrush(brush)
        match shape:
            case Circle():
                painter.drawEllipse(QPointF(shape.x, shape.y), shape.radius, shape.radius)
            case Box():
                painter.drawRoundedRect(qt_rect(shape.rect), shape.radius, shape.radius)
            case Line(closed=True):
                painter.drawPolygon([QPointF(*point) for point in shape.points])
            case Line():
                painter.drawPolyline([QPointF(*point) for point in shape.points])


def _text(painter: QPainter, text: Text) -> None:
    shift = text.align.value and text.align.value * text_width(text.text, text.size, text.bold)
    painter.save()
    painter.translate(text.x - shift, text.y + text.size * BASELINE)
    painter.scale(text.size / _FONT_PIXELS, text.size / _FONT_PIXELS)
    painter.setFont(_font(text.bold))
    painter.setPen(colour(text.ink))
    painter.drawText(0, 0, text.text)
    painter.restore()


def pixmap(shapes: Sequence[Shape], width: int, height: int, most: float = 1) -> QPixmap:
    """The shapes centred on white, scaled to fit but by no more than `most`; sharp at 200%."""
    picture = QPixmap(2 * width, 2 * height)
    picture.setDevicePixelRatio(2)
    picture.fill(colour(Ink.PAPER))
    box = bounds(shapes).grown(1)
    scale = min(width / box.width, height / box.height, most)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(width / 2, height / 2)
        painter.scale(scale, scale)
        painter.translate(-box.centre[0], -box.centre[1])
        paint(painter, shapes)
    return picture
