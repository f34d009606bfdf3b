"""A scene item that is a list of shapes."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from cutline.gui.canvas.painter import LEGIBLE_ZOOM, Picture, qt_rect
from cutline.symbols.shapes import Shape


class ShapesItem(QGraphicsItem):
    def __init__(self, layer: float) -> None:
        super().__init__()
        self._picture = Picture(())
        self.setZValue(layer)

    def show_shapes(self, shapes: Sequence[Shape]) -> None:
        self.prepareGeometryChange()
        self._picture = Picture(shapes)
        self.update()

    def boundingRect(self) -> QRectF:
        return qt_rect(self._picture.area)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        self._picture.paint(painter, distant=painter.worldTransform().m11() < LEGIBLE_ZOOM)
