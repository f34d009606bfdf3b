"""The logic diagram of the chosen point, one phase at a time."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGraphicsScene,
    QGraphicsView,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from cutline.engine.drawing.render.logic_diagram import logic_sheets, part_caption
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.solver.results import PointDetail
from cutline.engine.solver.wording import phase_name
from cutline.engine.text.translation import tr
from cutline.gui.canvas.items import ShapesItem
from cutline.gui.canvas.painter import qt_rect
from cutline.gui.canvas.zoom_view import ZoomView
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.widgets.basic import label
from cutline.symbols.shapes import Box, Ink, Pen, Placement, Rect, Shape

_DEPTH, _ROWS, _MAX_SHEETS = 4, 40, 150
_SHAPES_IN_AN_ITEM = 200  # So that scrolling repaints only what is near.


class LogicView(ZoomView):
    """Scrolls with the wheel, like a page; Ctrl and the wheel zoom."""

    event_picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._scene = QGraphicsScene(self)
        self.setScene(self._scene)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.set_zoom(0.85)  # A part of full depth then fits a laptop's width.
        self.events: list[tuple[Rect, int]] = []
        self._items: list[ShapesItem] = []
        self._marks = ShapesItem(-1)
        self._scene.addItem(self._marks)

    def show_diagram(self, shapes: list[Shape], events: list[tuple[Rect, int]]) -> None:
        while self._items:
            self._scene.removeItem(self._items.pop())
        for first in range(0, len(shapes), _SHAPES_IN_AN_ITEM):
            self._items.append(ShapesItem(first))
            self._items[-1].show_shapes(shapes[first : first + _SHAPES_IN_AN_ITEM])
            self._scene.addItem(self._items[-1])
        self.events = events
        self.mark(None)
        self.setSceneRect(qt_rect(bounds(shapes).grown(10)))

    def mark(self, number: int | None) -> None:
        pen = Pen(Ink.CHOSEN, Ink.CHOSEN_TINT, 1)
        self._marks.show_shapes([Box(rect, pen, 6) for rect, n in self.events if n == number])

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            QGraphicsView.wheelEvent(self, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            point: QPointF = self.scene_point(event.position())
            self.event_picked.emit(
                next((n for rect, n in self.events if qt_rect(rect).contains(point)), 0)
            )


class LogicPanel(QWidget):
    def __init__(self, analyser: Analyser) -> None:
        super().__init__()
        self._analyser = analyser
        self._detail: PointDetail | None = None
        self.phases = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._remark = label()
        self._remark.setMinimumWidth(1)
        self.view = LogicView()
        top = QHBoxLayout()
        top.setContentsMargins(6, 3, 6, 3)
        top.setSpacing(6)
        top.addWidget(label(tr("Phase")))
        top.addWidget(self.phases)
        top.addSpacing(8)
        top.addWidget(self._remark, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self.view)
        self.phases.activated.connect(self._draw)
        self.view.event_picked.connect(self._pick)
        analyser.marks_changed.connect(self._follow_marks)

    def refresh(self) -> None:
        detail = self._analyser.detail
        if detail is self._detail:
            return
        self._detail = detail
        self.phases.clear()
        if detail:
            self.phases.addItems([phase_name(tree).capitalize() for tree in detail.trees])
            self.phases.setCurrentIndex(detail.leading)
        self._draw()

    def _draw(self) -> None:
        shapes: list[Shape] = []
        events: list[tuple[Rect, int]] = []
        remark, top, top_gate = "", 0.0, 0.0
        if self._detail and (outcome := self._analyser.outcome):
            tree = self._detail.trees[self.phases.currentIndex()]
            sheets = logic_sheets(tree, outcome.analysis.events, _DEPTH, _ROWS)
            remark = tr("Click an event to mark it on the drawing. Triangles continue below.")
            if len(sheets) > _MAX_SHEETS:
                remark = tr(
                    "The first {max_sheets} of {count:,} parts. Export the tree for all.",
                    max_sheets=_MAX_SHEETS,
                    count=len(sheets),
                )
            elif not sheets:
                remark = (
                    tr("Out even with nothing failed.")
                    if tree.always_lost
                    else tr("No failure cuts the supply.")
                )
            for number, sheet in enumerate(sheets[:_MAX_SHEETS], 1):
                sheet.shapes += part_caption(sheet, number, len(sheets))
                box = bounds(sheet.shapes)
                shift = Placement(-box.left, top - box.top)
                top_gate = top_gate if shapes else sheet.top_y + shift.y
                shapes += shift.shapes(sheet.shapes)
                events += ((shift.rect(rect), event) for rect, event in sheet.events)
                top += box.height + 30
        self._remark.setText(remark)
        self.view.show_diagram(shapes, events)
        self.view.centerOn(0, top_gate)

    def _pick(self, number: int) -> None:
        self._analyser.mark_events([number] if number else [])
        self.view.mark(number)

    def _follow_marks(self) -> None:
        self.view.mark(None)
