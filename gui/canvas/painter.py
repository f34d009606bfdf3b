"""Paints shapes with Qt."""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import (
    QBrush,
    QFont,
    QFontDatabase,
    QImage,
    QPainter,
    QPainterPath,
    QPainterPathStroker,
    QPen,
    QPixmap,
)

from cutline import resources
from cutline.engine.drawing.text_metrics import bounds, text_width
from cutline.gui.settings import theme
from cutline.gui.settings.theme import colour
from cutline.symbols.shapes import BASELINE, Box, Circle, Ink, Line, Pen, Rect, Shape, Text

LEGIBLE_ZOOM = 0.25
_MAX_DASHES, _MAX_PIXELS = 1000, 6000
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


@lru_cache(maxsize=512)
def _tools(pen: Pen, distant: bool, dark: bool) -> tuple[QPen, QBrush]:
    """`dark` only keeps the two themes apart in the cache."""
    outline = QPen(Qt.PenStyle.NoPen)
    if distant and (ink := pen.ink or pen.fill):
        outline = QPen(colour(ink), 0)
    elif pen.ink:
        outline = QPen(colour(pen.ink), pen.width)
        outline.setCapStyle(Qt.PenCapStyle.RoundCap)
        outline.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return outline, QBrush(colour(pen.fill)) if pen.fill else QBrush()


def qt_rect(rect: Rect) -> QRectF:
    return QRectF(rect.left, rect.top, rect.width, rect.height)


def plain_rect(rect: QRectF) -> Rect:
    return Rect(rect.left(), rect.top(), rect.right(), rect.bottom())


class Picture:
    """Shapes made ready to be painted often: those with one pen and no fill share a path."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self.shapes, self.area = shapes, bounds(shapes).grown(1)

    @cached_property
    def _strokes(self) -> list[tuple[Pen, QPainterPath]]:
        strokes: list[tuple[Pen, QPainterPath]] = []
        for shape in self.shapes:
            if isinstance(shape, Text):
                continue
            pen = shape.pen._replace(ink=None) if shape.pen.dashed else shape.pen
            if not strokes or strokes[-1][0] != pen or pen.fill:
                strokes.append((pen, QPainterPath()))
            _trace(strokes[-1][1], shape)
            if shape.pen.dashed:
                strokes.append((Pen(None, shape.pen.ink), _dashes(shape)))
        return strokes

    def paint(self, painter: QPainter, distant: bool = False) -> None:
        """A `distant` view has no text, and hairlines where true widths would fade away."""
        dark = theme.is_dark()
        for pen, path in self._strokes:
            outline, brush = _tools(pen, distant, dark)
            painter.setPen(outline)
            painter.setBrush(brush)
            painter.drawPath(path)
        for shape in () if distant else self.shapes:
            if isinstance(shape, Text):
                _text(painter, shape)


@lru_cache(maxsize=2048)
def _dashes(shape: Line | Circle | Box) -> QPainterPath:
    """As areas. Qt starts a dashed pen's pattern at the window's edge, so it would not scroll."""
    path, stroker = QPainterPath(), QPainterPathStroker()
    _trace(path, shape)
    stroker.setWidth(shape.pen.width)
    stroker.setCapStyle(Qt.PenCapStyle.FlatCap)
    dash = max(3, path.length() / _MAX_DASHES) / shape.pen.width
    stroker.setDashPattern([1.3 * dash, 0.7 * dash])
    return stroker.createStroke(path)


def _trace(path: QPainterPath, shape: Line | Circle | Box) -> None:
    match shape:
        case Circle():
            path.addEllipse(QPointF(shape.x, shape.y), shape.radius, shape.radius)
        case Box():
            path.addRoundedRect(qt_rect(shape.rect), shape.radius, shape.radius)
        case Line():
            path.moveTo(*shape.points[0])
            for point in shape.points[1:]:
                path.lineTo(*point)
            if shape.closed:
                path.closeSubpath()


def paint(painter: QPainter, shapes: Iterable[Shape], distant: bool = False) -> None:
    if shapes := list(shapes):
        Picture(shapes).paint(painter, distant)


def paint_outlines(painter: QPainter, boxes: Sequence[QRectF], ink: Ink) -> None:
    """Thousands at once, as hairlines."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(colour(ink), 0))
    painter.setBrush(QBrush())
    painter.drawRects(boxes)
    painter.restore()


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
    """The shapes centred on paper, scaled to fit but by no more than `most`; sharp at 200%."""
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


def image(shapes: Sequence[Shape], area: Rect) -> QImage:
    """For paper: always light, and three pixels to a unit unless that would be huge."""
    scale = min(3, _MAX_PIXELS / max(area.width, area.height))
    size = (max(1, round(side * scale)) for side in (area.width, area.height))
    picture = QImage(QSize(*size), QImage.Format.Format_RGB32)
    with theme.light():
        picture.fill(colour(Ink.PAPER))
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(scale, scale)
            painter.translate(-area.left, -area.top)
            paint(painter, shapes)
    return picture
