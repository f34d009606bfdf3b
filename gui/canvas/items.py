"""The one kind of scene item: a list of shapes."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from cutline.engine.drawing.text import bounds
from cutline.engine.model.design import Wire
from cutline.gui.canvas.painter import paint, qt_rect
from cutline.symbols.shapes import Shape

LEGIBLE_ZOOM = 0.25


class ShapesItem(QGraphicsItem):
    """`subject` is the tag or wire that it shows, if any."""

    def __init__(self, layer: float, subject: str | Wire | None = None) -> None:
        super().__init__()
        self.subject = subject
        self.shapes: Sequence[Shape] = ()
        self._bounds = QRectF()
        self.setZValue(layer)

    def show_shapes(self, shapes: Sequence[Shape]) -> None:
        if shapes != self.shapes:
            self.prepareGeometryChange()
            self.shapes = shapes
            self._bounds = qt_rect(bounds(shapes).grown(2)) if shapes else QRectF()
            self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        paint(painter, self.shapes, distant=painter.worldTransform().m11() < LEGIBLE_ZOOM)
