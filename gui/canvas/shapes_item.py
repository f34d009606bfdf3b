"""A Qt graphics item that paints a list of shapes."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from cutline.gui.widgets.painter import LEGIBLE_ZOOM, Picture, to_qt_rect
from cutline.symbols.shapes import Shape


class ShapesItem(QGraphicsItem):
    """A graphics item made of shapes. It covers the items that have a lower `layer`."""

    def __init__(self, layer: float) -> None:
        super().__init__()
        self._picture = Picture(())
        self.setZValue(layer)

    def show_shapes(self, shapes: Sequence[Shape]) -> None:
        """Replace the item's shapes."""
        self.prepareGeometryChange()
        self._picture = Picture(shapes)
        self.update()

    def boundingRect(self) -> QRectF:
        """Return the area that the shapes cover."""
        return to_qt_rect(self._picture.area)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        """Paint the shapes, without their text if it would be too small to read."""
        zoom = painter.worldTransform().m11()
        self._picture.paint(painter, zoomed_out=zoom < LEGIBLE_ZOOM)
