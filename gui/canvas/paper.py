"""The view of the drawing: painting it, and finding one's way about it."""

import math
from collections.abc import Collection, Iterable
from typing import cast

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QRegion, QResizeEvent
from PySide6.QtWidgets import QGraphicsScene

from cutline.engine.drawing.geometry import bodies_around, body_of
from cutline.engine.text.translation import tr
from cutline.gui.canvas.painter import LEGIBLE_ZOOM, plain_rect, qt_rect
from cutline.gui.canvas.scene import Scene
from cutline.gui.canvas.zoom_view import ZoomView
from cutline.gui.document.document import Document
from cutline.gui.settings.theme import colour
from cutline.symbols.shapes import GRID, Ink, Rect, united

_DOT_PIXELS, _FIT_ZOOM, _READING_ZOOM, _SPARE_PAPER = 14, 1.3, 0.7, 4000
_FEW_AREAS, _SMALL = 6, 600


class Paper(ZoomView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.drawing = Scene(document)
        self.setScene(QGraphicsScene(self))  # It stays empty: the view is used for its scrolling.
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setResizeAnchor(ZoomView.ViewportAnchor.AnchorViewCenter)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 120)
        self._fitted = self._was_empty = False
        self.drawing.spoilt.connect(self._spoil)
        self.navigated.connect(self._stay)
        document.changed.connect(self._stay)
        document.replaced.connect(self._first_look)
        self.fit()

    def fit(self) -> None:
        """Show the whole drawing, and go on doing so as the window changes, until it is moved."""
        rect = self._whole().adjusted(-24, -14, 24, 14)
        self._show_area(rect, _FIT_ZOOM if self.document.design.components else _READING_ZOOM)
        self._fitted = True

    def reveal(self, tags: Collection[str]) -> None:
        """Scroll to components, unless one is in sight."""
        design = self.document.design
        parts = [design.by_id[member] for tag in sorted(tags) for member in design.members_of(tag)]
        bodies = [qt_rect(body_of(part)) for part in parts]
        if bodies and not any(self.visible_rect().contains(body.center()) for body in bodies):
            self.go_to(bodies[0].center())

    def go_to(self, point: QPointF) -> None:
        """At a scale at which labels can be read."""
        self._stay()
        self.set_zoom(self.zoom if self.zoom > 1.5 * LEGIBLE_ZOOM else _READING_ZOOM)
        self._lay_paper(QRectF(point, point))
        self.centerOn(point)

    def keep_in_sight(self, tags: Collection[str]) -> None:
        """Make room on the screen for what has been added, moving as little as will do."""
        if parts := [self.document.design.by_id[tag] for tag in tags]:
            area = qt_rect(bodies_around(parts)).adjusted(-30, -30, 90, 30)
            if not self.visible_rect().contains(area):
                wanted = (
                    area.united(self._whole())
                    if len(self.drawing.design.components) < _SMALL
                    else area
                )
                self._show_area(wanted.adjusted(-24, -14, 24, 14), self.zoom)

    def _show_area(self, rect: QRectF, most: float) -> None:
        room = self.viewport().size()
        self.set_zoom(min(room.width() / rect.width(), room.height() / rect.height(), most))
        self._lay_paper(rect)
        self.centerOn(rect.center())

    def _whole(self) -> QRectF:
        """With the labels, unless the drawing is so large that they make no difference."""
        board = self.drawing.board
        if not 0 < len(board.design.components) < _SMALL:
            return qt_rect(board.extent())
        return qt_rect(united(self.drawing.picture(subject).area for subject in board.areas))

    def _first_look(self) -> None:
        """The whole drawing; or, of one far too large to read so, its first source."""
        self.fit()
        if self.zoom < LEGIBLE_ZOOM:
            bodies = map(body_of, self.document.design.components)
            top = min(bodies, key=lambda body: (body.top, body.left), default=Rect(0, 0, 0, 0))
            self.go_to(QPointF(top.left, top.top + 0.46 * self.viewport().height() / _READING_ZOOM))

    def _stay(self) -> None:
        self._fitted = False
        self._lay_paper(self.visible_rect())
        if self._was_empty != (empty := not self.document.design.components):
            self._was_empty = empty
            self.viewport().update()  # Empty paper has words on it.

    def _lay_paper(self, rect: QRectF) -> None:
        """Keep room to pan all round an area."""
        spare = max(_SPARE_PAPER, rect.width(), rect.height())
        if not self.sceneRect().contains(
            rect.adjusted(-spare / 2, -spare / 2, spare / 2, spare / 2)
        ):
            self.setSceneRect(self.sceneRect().united(rect.adjusted(-spare, -spare, spare, spare)))

    def _spoil(self, areas: list[Rect] | None) -> None:
        viewport, transform = self.viewport(), self.viewportTransform()
        if areas is None:
            viewport.update()
            return
        screen = QRectF(viewport.rect())
        for area in areas:
            pixels = transform.mapRect(qt_rect(area)).adjusted(-2, -2, 2, 2).intersected(screen)
            viewport.update(pixels.toAlignedRect())

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A drawing that was wholly in sight stays so."""
        super().resizeEvent(event)
        drawing, now = self._whole(), self.visible_rect()
        before = QRectF(QPointF(), event.oldSize().toSizeF() / self.zoom)
        before.moveCenter(now.center())
        if self._fitted or (before.contains(drawing) and not now.contains(drawing)):
            self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Piece by piece: a pan lays bare two thin strips, whose bounds are the whole view."""
        transform, region = self.viewportTransform(), event.region()
        few = region.rectCount() <= _FEW_AREAS
        pieces = cast("Iterable[QRect]", region) if few else [event.rect()]
        with QPainter(self.viewport()) as painter:
            for piece in pieces:
                painter.resetTransform()
                painter.setClipRegion(QRegion(piece))
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
                painter.fillRect(piece, colour(Ink.PAPER))
                area = transform.inverted()[0].mapRect(QRectF(piece).adjusted(-2, -2, 2, 2))
                if not self.drawing.design.components:
                    painter.setPen(colour(Ink.MUTED))
                    words = tr("Drag a symbol or an assembly here from the left.")
                    painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, words)
                painter.setTransform(transform)
                self._paint_grid(painter, area)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                if self.zoom >= LEGIBLE_ZOOM:
                    # Under an even scale Qt draws thin lines a quick way, by which they shift
                    # where a patch cuts them.
                    painter.scale(1, 1 + 1e-9)
                self.drawing.paint(painter, plain_rect(area), self.zoom)

    def _paint_grid(self, painter: QPainter, area: QRectF) -> None:
        step = GRID * 2 ** max(0, math.ceil(math.log2(_DOT_PIXELS / (GRID * self.zoom))))
        xs = range(math.floor(area.left() / step), math.ceil(area.right() / step) + 1)
        ys = range(math.floor(area.top() / step), math.ceil(area.bottom() / step) + 1)
        pen = QPen(colour(Ink.RULE), self.devicePixelRatioF())
        pen.setCosmetic(True)
        painter.setPen(pen)
        painter.drawPoints([QPointF(x * step, y * step) for x in xs for y in ys])
