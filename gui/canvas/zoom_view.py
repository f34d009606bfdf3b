"""A view on paper that zooms with the wheel and pans with the right or middle button."""

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsView

from cutline.gui.settings.theme import colour
from cutline.symbols.shapes import Ink

_LEAST_ZOOM, _MOST_ZOOM = 0.002, 6.0
_PAN_BUTTONS = Qt.MouseButton.RightButton | Qt.MouseButton.MiddleButton


class ZoomView(QGraphicsView):
    """`menu_wanted` is a right click that was no drag, at a place on the screen."""

    menu_wanted = Signal(QPoint)
    navigated = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self._pan: QPoint | None = None
        self._pan_start = QPoint()

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def visible_rect(self) -> QRectF:
        return self.mapToScene(self.viewport().rect()).boundingRect()

    def scene_point(self, position: QPointF) -> QPointF:
        return self.viewportTransform().inverted()[0].map(position)

    def set_zoom(self, zoom: float) -> None:
        factor = min(max(zoom, _LEAST_ZOOM), _MOST_ZOOM) / self.zoom
        self.scale(factor, factor)

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """What is under `about`, by default the middle, stays there."""
        about = QPointF(self.viewport().rect().center()) if about is None else about
        anchor = self.scene_point(about)
        self.set_zoom(self.zoom * factor)
        self._scroll((about - self.viewportTransform().map(anchor)).toPoint())

    @property
    def is_panning(self) -> bool:
        return self._pan is not None

    def _scroll(self, by: QPoint) -> None:
        for bar, pixels in (
            (self.horizontalScrollBar(), by.x()),
            (self.verticalScrollBar(), by.y()),
        ):
            bar.setValue(bar.value() - pixels)
        self.navigated.emit()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, colour(Ink.PAPER))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Sideways scrolling, or the wheel with Shift, pans."""
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self._scroll(QPoint(turn.x() or turn.y(), 0) / 2)
        else:
            self.zoom_by(1.0015 ** turn.y(), event.position())

    def pans(self, event: QMouseEvent) -> bool:
        return bool(event.button() & _PAN_BUTTONS)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.pans(event):
            self._pan = self._pan_start = event.position().toPoint()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan is not None:
            self._scroll(event.position().toPoint() - self._pan)
            self._pan = event.position().toPoint()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        panning, self._pan = self._pan is not None, None
        still = (event.position().toPoint() - self._pan_start).manhattanLength() < 4
        if panning and still and event.button() == Qt.MouseButton.RightButton:
            self.menu_wanted.emit(event.globalPosition().toPoint())
