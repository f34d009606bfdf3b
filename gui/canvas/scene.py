"""The drawing as scene items. It shows what it is given, and redraws only what changed."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, QRectF, QTimer
from PySide6.QtWidgets import QGraphicsScene

from cutline.engine.drawing.geometry import bar_port, body_of, is_bar, span_of, to_point
from cutline.engine.drawing.marks import outage_marks, weak_point_marks
from cutline.engine.drawing.one_line import OneLine
from cutline.engine.drawing.routing import route_of
from cutline.engine.drawing.text import extent
from cutline.engine.logic.state import NormalState
from cutline.engine.model.design import Design, End, Wire
from cutline.engine.model.kinds import terminals_of
from cutline.engine.solve.results import WeakPoint
from cutline.gui.canvas.items import ShapesItem
from cutline.symbols.shapes import Box, Ink, Line, Pen, Rect, Shape, Text

_HALOS, _SELECTED_WIRES, _WIRES, _SYMBOLS, _BADGES, _SELECTION, _TOOL = range(7)
_STALE_OPACITY = 0.3
_RECOLOURED_AT_ONCE = 250  # Components; more wait their turn, so that the window keeps answering.


class Scene(QGraphicsScene):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.design = Design()
        self._state: NormalState | None = None
        self._items: dict[str | Wire, ShapesItem] = {}
        self._layers = {
            z: ShapesItem(z) for z in (_HALOS, _SELECTED_WIRES, _BADGES, _SELECTION, _TOOL)
        }
        for layer in self._layers.values():
            self.addItem(layer)
        self._to_recolour: list[str] = []
        self._turn = QTimer(self, singleShot=True, interval=0)
        self._turn.timeout.connect(self._recolour)
        self._weak_points: Sequence[WeakPoint] = ()
        self._marked: Collection[str] = ()
        self._dark: frozenset[End] = frozenset()
        self._selection: tuple[Collection[str], Collection[Wire]] = (), ()

    @property
    def halos(self) -> Sequence[Shape]:
        return self._layers[_HALOS].shapes

    def drawing_rect(self) -> QRectF:
        rect = QRectF()
        for item in self._items.values():
            rect = rect.united(item.boundingRect())
        return rect

    def subjects_in(self, area: QRectF) -> list[str | Wire]:
        """The tags and wires whose bounds, labels included, meet an area."""
        found = (item.subject for item in self.items(area) if isinstance(item, ShapesItem))
        return [subject for subject in found if subject is not None]

    def labels_of(self, tag: str) -> list[Rect]:
        return [extent(shape) for shape in self._items[tag].shapes if isinstance(shape, Text)]

    def show_design(self, design: Design) -> None:
        before, self.design = self.design, design
        changed = {c.id for c in design.components if before.by_id.get(c.id) is not c}
        old, new = set(before.wires), set(design.wires)
        for gone in (before.by_id.keys() - design.by_id.keys()) | (old - new):
            self.removeItem(self._items.pop(gone))
        self._redraw(changed | {end.component for wire in old ^ new for end in wire.ends})

    def show_results(
        self,
        state: NormalState | None,
        weak_points: Sequence[WeakPoint],
        marked: Collection[str],
        still_live: frozenset[End] | None,
    ) -> None:
        """`marked` components take the place of the weak points; `still_live` darkens the rest."""
        self._weak_points, self._marked, self._dark = weak_points, marked, frozenset()
        if state and still_live is not None:
            self._dark = (state.live | state.standby) - still_live
            state = replace(state, live=still_live, standby=frozenset())
        before, self._state = self._state, state
        if before is None or state is None:
            self._to_recolour += [] if before is state else list(self.design.by_id)
        else:
            ends = (before.live ^ state.live) | (before.standby ^ state.standby)
            notes = (
                *(before.arrows.items() ^ state.arrows.items()),
                *(before.quorums.items() ^ state.quorums.items()),
            )
            self._to_recolour += {end.component for end in ends} | {tag for tag, _ in notes}
        self._recolour()

    def _recolour(self) -> None:
        self._redraw(set(self._to_recolour[:_RECOLOURED_AT_ONCE]))
        del self._to_recolour[:_RECOLOURED_AT_ONCE]
        if self._to_recolour:
            self._turn.start()

    def show_stale(self, stale: bool) -> None:
        for layer in (_HALOS, _BADGES):
            self._layers[layer].setOpacity(_STALE_OPACITY if stale else 1)

    def show_selection(self, tags: Collection[str], wires: Collection[Wire]) -> None:
        self._selection = tags, wires
        design, outline = self.design, Pen(Ink.CHOSEN, width=1.3, dashed=True)
        parts = [design.by_id[member] for tag in tags for member in design.members_of(tag)]
        shapes: list[Shape] = [Box(body_of(c).grown(6.5), outline, 3) for c in parts]
        if len(parts) == 1 and is_bar(bar := parts[0]):
            for tap in (0, span_of(bar)):
                grip = Rect(*to_point(bar_port(bar, tap).cell) * 2).grown(4.5)
                shapes.append(Box(grip, Pen(Ink.CHOSEN, Ink.PAPER)))
        self._layers[_SELECTION].show_shapes(shapes)
        routes = (route_of(design, wire) for wire in wires if wire in self._items)
        glow = Pen(Ink.CHOSEN_TINT, width=9)
        self._layers[_SELECTED_WIRES].show_shapes(
            [Line(tuple(map(to_point, r)), glow) for r in routes]
        )

    def show_tool(self, shapes: Sequence[Shape]) -> None:
        """What the tool in hand draws on top."""
        self._layers[_TOOL].show_shapes(shapes)

    def _redraw(self, tags: set[str]) -> None:
        design = self.design
        if tags := tags & design.by_id.keys():
            drawing = OneLine(design, self._state)
            ends = (end for tag in tags for end in terminals_of(design.by_id[tag]))
            wires = {wire for end in ends for wire in drawing.wires_at.get(end, ())}
            for wire in wires:
                self._item(wire, _WIRES).show_shapes(drawing.wire(wire))
            # A neighbour draws the dots on its own terminals, and those follow the wires.
            for tag in tags | {end.component for wire in wires for end in wire.ends}:
                self._item(tag, _SYMBOLS).show_shapes(drawing.component(design.by_id[tag]))
        marks = (
            outage_marks(design, self._marked, self._dark)
            if self._marked
            else weak_point_marks(design, self._weak_points)
        )
        self._layers[_HALOS].show_shapes(marks.behind)
        self._layers[_BADGES].show_shapes(marks.in_front)
        self.show_selection(*self._selection)

    def _item(self, subject: str | Wire, layer: int) -> ShapesItem:
        if subject not in self._items:
            self._items[subject] = ShapesItem(layer, subject)
            self.addItem(self._items[subject])
        return self._items[subject]
