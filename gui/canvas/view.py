"""The canvas: it passes the pointer and the keys to the tool in hand."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QCursor, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from cutline.engine.drawing.geometry import to_point
from cutline.engine.drawing.render.labels import about
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.drawing.routing import strokes_of
from cutline.engine.model.design import Cell, Wire
from cutline.engine.model.errors import CutlineError
from cutline.gui.canvas.hits import Hit, hit_at
from cutline.gui.canvas.paper import Paper
from cutline.gui.canvas.tools.place import PlaceTool
from cutline.gui.canvas.tools.select import SelectTool
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool
from cutline.gui.canvas.tools.wire import WireTool
from cutline.gui.controllers import edit_commands
from cutline.gui.document.document import Document
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import is_typing, tooltip

_REACH_PIXELS, _LONG_NUDGE = 9, 5
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_ADDING = _SHIFT | Qt.KeyboardModifier.ControlModifier
_ARROWS: dict[int, Cell] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Canvas(Paper):
    """`opened` is a double click on a component or note. `escaped` is Esc with no tool in hand."""

    hinted = Signal(str)
    reported = Signal(str)
    pressed = Signal()
    escaped = Signal()
    opened = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.setMouseTracking(True)
        self._usual: Callable[[Host], Tool] = SelectTool
        self.tool: Tool = self._usual(self)
        self.is_idle = True
        self._space_held = False
        self.menu_at: Subject | None = None
        self._menu_cell: Cell | None = None
        document.changed.connect(self.cancel)
        document.selected.connect(lambda: self.drawing.show_selection(document.selection))
        self.menu_wanted.connect(self._select_under)

    def use(self, tool: Tool | None) -> None:
        self.tool, self.is_idle = tool or self._usual(self), tool is None
        self.drawing.show_tool([])
        self.drawing.show_design(self.document.design)
        self.drawing.show_selection(self.document.selection)
        self.show_cursor(self.tool.cursor)
        self.hinted.emit(self.tool.hint)

    def use_by_default(self, usual: Callable[[Host], Tool] | None) -> None:
        self._usual = usual or SelectTool
        self.cancel()

    def cancel(self) -> None:
        self.use(None)

    def start_wire(self) -> None:
        self.use(WireTool(self))
        self.setFocus()

    def show_cursor(self, cursor: Qt.CursorShape) -> None:
        self.viewport().setCursor(cursor)

    def report(self, words: str) -> None:
        self.reported.emit(words)

    def pointed_cell(self) -> Cell | None:
        """Where the context menu was opened, or else the pointer, if that is over the paper."""
        position = self.viewport().mapFromGlobal(QCursor.pos())
        inside = self.viewport().rect().contains(position)
        return self._menu_cell or (self._pointer(QPointF(position)).cell if inside else None)

    def forget_menu(self) -> None:
        self._menu_cell = None

    def hover(self, position: QPointF) -> None:
        """The pointer is here, though another widget may hold the mouse."""
        self._to_tool(self.tool.move, position)

    def drop(self, position: QPointF, keys: Qt.KeyboardModifier) -> None:
        self._to_tool(self.tool.release, position, bool(keys & _ADDING))

    def _pointer(self, position: QPointF, adding: bool = False) -> Pointer:
        point = self.scene_point(position)
        return Pointer((point.x(), point.y()), _REACH_PIXELS / self.zoom, adding)

    def _to_tool(
        self, handler: Callable[[Pointer], None], position: QPointF, adding: bool = False
    ) -> None:
        self._attempt(lambda: handler(self._pointer(position, adding)))

    def _attempt(self, work: Callable[[], None]) -> None:
        try:
            work()
        except CutlineError as error:
            self.cancel()
            prompts.warn(self, str(error))

    def _hit_at(self, position: QPointF) -> Hit | None:
        pointer = self._pointer(position)
        return hit_at(self.drawing, pointer.point, pointer.reach / 2)

    def _select_under(self, on_screen: QPoint) -> None:
        self.cancel()
        position = QPointF(self.viewport().mapFromGlobal(on_screen))
        hit, self._menu_cell = self._hit_at(position), self._pointer(position).cell
        self.menu_at = hit.subject if hit else None
        if hit and hit.subject not in self.document.selection:
            self.document.select([hit.subject])

    def pans(self, event: QMouseEvent) -> bool:
        return self._space_held or super().pans(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and not self._space_held:
            self.pressed.emit()
            self._to_tool(self.tool.press, event.position(), bool(event.modifiers() & _ADDING))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not self.is_panning:
            self.hover(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and not self._space_held:
            self.drop(event.position(), event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        hit = self._hit_at(event.position())
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers() & _ADDING
        if not (hit and plain and isinstance(self.tool, SelectTool)):
            self.mousePressEvent(event)
        elif not isinstance(hit.subject, Wire):
            self.opened.emit(hit.subject)
        elif hit.subject.stubs:
            here = self.scene_point(event.position())
            stubs = strokes_of(self.document.design, hit.subject)
            tips = (QPointF(*to_point(stub[-1])) for stub in stubs)
            self.go_to(max(tips, key=lambda tip: (tip - here).manhattanLength()))
        else:
            self.mousePressEvent(event)

    def event(self, event: QEvent) -> bool:
        """With a symbol in hand, letters do not act on what was selected before."""
        if is_typing(event) and isinstance(self.tool, PlaceTool):
            event.accept()
            return True
        return super().event(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            hit = self._hit_at(QPointF(event.pos())) if self.is_idle else None
            part = hit and isinstance(hit.subject, str) and self.document.design.by_id[hit.subject]
            QToolTip.showText(event.globalPos(), tooltip(about(part)) if part else "", self)
            return True
        return super().viewportEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, document = event.key(), self.document
        if key == Qt.Key.Key_Escape:
            if self.is_idle:
                document.select()
                self.escaped.emit()
            self.cancel()
        elif key == Qt.Key.Key_Space:
            self._space_held = self.is_idle
        elif key == Qt.Key.Key_R and self.tool.turns:
            self.tool.turn()
        elif key in _ARROWS and self.is_idle and (document.components or document.notes):
            (x, y), steps = _ARROWS[key], _LONG_NUDGE if event.modifiers() & _SHIFT else 1
            by = x * steps, y * steps
            self._attempt(lambda: edit_commands.nudge(document, by, event.isAutoRepeat()))
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
        super().focusOutEvent(event)
