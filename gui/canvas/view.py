"""The canvas: shows the document with its results, and passes the pointer to the tool in hand."""

import math
from collections.abc import Callable, Collection

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent

from cutline.engine.drawing.geometry import body_of
from cutline.engine.model.design import Wire
from cutline.engine.model.errors import CutlineError
from cutline.gui import dialogs
from cutline.gui.analyser import Analyser
from cutline.gui.canvas.hits import subject_at
from cutline.gui.canvas.items import LEGIBLE_ZOOM
from cutline.gui.canvas.painter import colour, qt_rect
from cutline.gui.canvas.scene import Scene
from cutline.gui.canvas.tools.select import SelectTool
from cutline.gui.canvas.tools.tool import Pointer, Tool
from cutline.gui.canvas.tools.wire import WireTool
from cutline.gui.canvas.zoom_view import ZoomView
from cutline.gui.document import Document
from cutline.symbols.shapes import GRID, Ink

_REACH_PIXELS, _DOT_PIXELS, _FIT_ZOOM, _SPARE_PAPER = 9, 14, 1.3, 4000
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Canvas(ZoomView):
    hinted = Signal(str)

    def __init__(self, document: Document, analyser: Analyser) -> None:
        super().__init__()
        self.document, self._analyser = document, analyser
        self.drawing = Scene(self)
        self.setScene(self.drawing)
        self.setMouseTracking(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setResizeAnchor(ZoomView.ViewportAnchor.AnchorViewCenter)
        self.setMinimumSize(240, 120)
        self.tool: Tool = SelectTool(self)
        self._fitted = self._space_held = False
        document.changed.connect(self._show_design)
        document.replaced.connect(self._first_look)
        document.selected.connect(self._show_selection)
        analyser.updated.connect(self._show_results)
        analyser.marks_changed.connect(self._show_results)
        self.navigated.connect(self._stay)
        self.menu_wanted.connect(self._select_under)
        self.fit()

    def use(self, tool: Tool | None) -> None:
        self.tool = tool or SelectTool(self)
        self.drawing.show_tool([])
        if self.drawing.design is not self.document.design:
            self.drawing.show_design(self.document.design)
        self.show_cursor(self.tool.cursor)
        self.hinted.emit(self.tool.hint)

    def cancel(self) -> None:
        self.use(None)

    def start_wire(self) -> None:
        self.use(WireTool(self))
        self.setFocus()

    def show_cursor(self, cursor: Qt.CursorShape) -> None:
        self.viewport().setCursor(cursor)

    def fit(self) -> None:
        """Show the whole drawing, and go on doing so as the window changes, until it is moved."""
        rect = self._lay_paper().adjusted(-24, -14, 24, 14)
        room = self.viewport().size()
        most = _FIT_ZOOM if self.document.design.components else 1
        self.set_zoom(min(room.width() / rect.width(), room.height() / rect.height(), most))
        self.centerOn(rect.center())
        self._fitted = True

    def reveal(self, tags: Collection[str]) -> None:
        """Scroll to components, unless one is in sight."""
        design = self.document.design
        bodies = [qt_rect(body_of(design.by_id[m])) for tag in tags for m in design.members_of(tag)]
        if bodies and not any(self.visible_rect().contains(body.center()) for body in bodies):
            self.centerOn(bodies[0].center())

    def hover(self, position: QPointF) -> None:
        """The pointer is here, though another widget holds the mouse."""
        self._to_tool(self.tool.move, position)

    def drop(self, position: QPointF) -> None:
        self._to_tool(self.tool.release, position)

    def _first_look(self) -> None:
        """The whole drawing; or, of one far too large to read so, its first source."""
        self.fit()
        if self.zoom < LEGIBLE_ZOOM / 4:
            self._stay()
            self.set_zoom(0.7)
            bodies = map(body_of, self.document.design.components)
            top = min(bodies, key=lambda body: (body.top, body.left))
            self.centerOn(top.left, top.top + self.visible_rect().height() / 2.5)

    def _stay(self) -> None:
        self._fitted = False

    def _lay_paper(self) -> QRectF:
        """Keep room to pan all round the drawing, whose bounds are returned."""
        rect = self.drawing.drawing_rect()
        spare = max(_SPARE_PAPER, rect.width(), rect.height())
        self.setSceneRect(self.sceneRect().united(rect.adjusted(-spare, -spare, spare, spare)))
        return rect

    def _show_design(self) -> None:
        self._stay()
        self.cancel()
        self.viewport().update()  # The background has words on it while the drawing is empty.

    def _show_selection(self) -> None:
        self.drawing.show_selection(self.document.tags, self.document.wires)

    def _show_results(self) -> None:
        analyser, detail = self._analyser, self._analyser.detail
        state = analyser.outcome.state if analyser.outcome else None
        self.drawing.show_results(
            state, detail.weak_points if detail else (), analyser.marked, analyser.still_live
        )
        self.drawing.show_stale(analyser.stale)

    def _pointer(self, position: QPointF, adding: bool = False) -> Pointer:
        point = self.scene_point(position)
        return Pointer((point.x(), point.y()), _REACH_PIXELS / self.zoom, adding)

    def _to_tool(
        self, handler: Callable[[Pointer], None], position: QPointF, adding: bool = False
    ) -> None:
        try:
            handler(self._pointer(position, adding))
        except CutlineError as error:
            self.cancel()
            dialogs.warn(self, str(error))

    def _subject_at(self, position: QPointF) -> str | Wire | None:
        pointer = self._pointer(position)
        return subject_at(self.drawing, pointer.point, pointer.reach / 2)

    def _select_under(self, on_screen: QPoint) -> None:
        self.cancel()
        subject = self._subject_at(QPointF(self.viewport().mapFromGlobal(on_screen)))
        if isinstance(subject, Wire):
            self.document.select((), [subject])
        elif subject and subject not in self.document.tags:
            self.document.select([subject])

    def pans(self, event: QMouseEvent) -> bool:
        return self._space_held or super().pans(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and not self._space_held:
            self._analyser.mark_events(())
            self._to_tool(self.tool.press, event.position(), bool(event.modifiers() & _ADDING))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.hover(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and not self._space_held:
            self.drop(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        subject = self._subject_at(event.position())
        idle = isinstance(self.tool, SelectTool) and event.button() == Qt.MouseButton.LeftButton
        if idle and isinstance(subject, str) and subject in self.document.design.points:
            self._analyser.choose(subject)
        else:
            self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if isinstance(self.tool, SelectTool):
                self.document.select()
                self._analyser.mark_events(())
            self.cancel()
        elif event.key() == Qt.Key.Key_Space:
            self._space_held = isinstance(self.tool, SelectTool)
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
        super().focusOutEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A drawing that was wholly in sight stays so."""
        super().resizeEvent(event)
        drawing, now = self.drawing.drawing_rect(), self.visible_rect()
        before = QRectF(QPointF(), event.oldSize().toSizeF() / self.zoom)
        before.moveCenter(now.center())
        if self._fitted or (before.contains(drawing) and not now.contains(drawing)):
            self.fit()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        super().drawBackground(painter, rect)
        step = GRID * 2 ** max(0, math.ceil(math.log2(_DOT_PIXELS / (GRID * self.zoom))))
        xs = range(math.floor(rect.left() / step), math.ceil(rect.right() / step) + 1)
        ys = range(math.floor(rect.top() / step), math.ceil(rect.bottom() / step) + 1)
        pen = QPen(colour(Ink.RULE), 1.4)
        pen.setCosmetic(True)
        painter.setPen(pen)
        painter.drawPoints([QPointF(x * step, y * step) for x in xs for y in ys])
        if not self.drawing.design.components:
            painter.setPen(colour(Ink.MUTED))
            painter.drawText(
                self.visible_rect(),
                Qt.AlignmentFlag.AlignCenter,
                "Drag a symbol here from the left.",
            )
