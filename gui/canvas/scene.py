"""What the canvas shows. Only what is in sight is turned into shapes, and those are kept."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import islice

from PySide6.QtCore import QObject, QRectF, Signal
from PySide6.QtGui import QPainter

from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.geometry import bar_ends, body_of, is_bar, to_point
from cutline.engine.drawing.render.highlights import Marker, Marks
from cutline.engine.drawing.render.labels import REACH
from cutline.engine.drawing.render.single_line import SingleLine, Subject
from cutline.engine.drawing.routing import strokes_of
from cutline.engine.drawing.text_metrics import bounds, extent
from cutline.engine.fault_tree.supply_state import SupplyState
from cutline.engine.model.design import Cell, Design, End, Note, Wire
from cutline.engine.model.differences import difference
from cutline.engine.model.kinds import terminals_of
from cutline.gui.canvas.painter import (
    LEGIBLE_ZOOM,
    Picture,
    paint,
    paint_outlines,
    plain_rect,
    qt_rect,
)
from cutline.gui.document.document import Document
from cutline.symbols.shapes import Box, Ink, Line, Pen, Rect, Shape, Text, inked

_STALE_OPACITY = 0.3
_MANY = 200  # Changes; beyond this it is quicker to paint everything again.
_LARGE, _SKETCH_ZOOM = 600, 0.3  # From this many components on, a distant view is only boxes.
_MARGIN = 12  # Room for a selection's frame and grips.
_FRAME, _GLOW = Pen(Ink.CHOSEN, width=1.3, dashed=True), Pen(Ink.CHOSEN_TINT, width=9)
_LABEL_HEIGHT = 70


class Scene(QObject):
    """`design` is the document's, or a tool's preview.

    `spoilt` gives the areas to paint again, or None for all.
    """

    spoilt = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._drawing = SingleLine(Design())
        self._state: SupplyState | None = None
        self._pictures: dict[Subject, Picture] = {}
        self._boxes: dict[Subject, tuple[Ink, list[QRectF]]] = {}
        self._in_hand: Collection[Subject] = ()
        self._selection: frozenset[Subject] = frozenset()
        self._marker: Marker | None = None
        self._stale = False
        self.marks = Marks([], [])
        self._mark_areas: dict[Shape, Rect] = {}
        self._tool: Sequence[Shape] = ()

    @property
    def design(self) -> Design:
        return self._drawing.design

    @property
    def board(self) -> SpatialIndex:
        return self._document.board_for(self.design)

    def picture(self, subject: Subject) -> Picture:
        if subject not in self._pictures:
            shapes = self._drawing.subject(subject)
            if subject in self._in_hand:
                shapes = SingleLine(self.design).subject(subject)
                shapes = [inked(shape, Ink.CHOSEN) for shape in shapes]
            self._pictures[subject] = Picture(shapes)
        return self._pictures[subject]

    def labels_of(self, subject: Subject) -> list[Rect]:
        return [extent(s) for s in self.picture(subject).shapes if isinstance(s, Text)]

    def in_sight(self, area: Rect) -> set[Subject]:
        """What may draw in an area, with its labels."""
        reach = Rect(
            area.left - REACH,
            area.top - _LABEL_HEIGHT,
            area.right + REACH / 2,
            area.bottom + _LABEL_HEIGHT,
        )
        return self.board.near(reach)

    def show_design(self, design: Design, in_hand: Collection[Subject] = ()) -> None:
        """What is `in_hand` has yet to be put down, and is drawn so."""
        before, self._drawing = self.design, SingleLine(design, self._state)
        change = difference(before, design)
        touched: set[Subject] = {*self._in_hand, *in_hand, *change.notes.both}
        self._in_hand = in_hand
        tags = {c.id for c in change.components.both}
        if before.symbols != design.symbols or len(tags) + len(change.wires.both) > _MANY:
            self._forget_all()
        else:
            # A wire's neighbours draw its dots, and labels on a bar step aside for it.
            wires = {*change.wires.both, *(w for t in tags for w in design.wires_of.get(t, ()))}
            ends = {end for wire in wires for end in wire.ends}
            wires.update(w for end in ends for w in design.wires_at(end) if self._is_dotted(w, end))
            self._forget({*touched, *tags, *wires, *(end.component for end in ends)})
        self._show_marks()

    def show_results(self, state: SupplyState | None, marker: Marker | None, stale: bool) -> None:
        """`marker` makes the marks for a design, so that they follow a drag."""
        if state is not self._state and state != self._state:
            self._drawing = SingleLine(self.design, state)
            self._forget_all()
        self._state, self._marker = state, marker
        if stale != self._stale:
            self._stale = stale
            self._spoil(self._mark_areas.values())
        self._show_marks()

    def show_selection(self, subjects: Collection[Subject]) -> None:
        design = self.design
        chosen = frozenset(
            member
            for subject in subjects
            for member in (design.members_of(subject) if isinstance(subject, str) else [subject])
        )
        # Grips come and go with being the only one.
        lone = 1 in (len(chosen), len(self._selection))
        changed = chosen | self._selection if lone else chosen ^ self._selection
        self._selection = chosen
        areas = self.board.areas
        self._spoil(area for subject in changed for area in areas.get(subject, ()))

    def show_tool(self, shapes: Sequence[Shape]) -> None:
        """What the tool in hand draws on top."""
        if shapes != self._tool:
            self._spoil(map(extent, (*self._tool, *shapes)))
            self._tool = shapes

    def _is_dotted(self, wire: Wire, end: End) -> bool:
        """Whether it may have, or have had, a junction with others at that end."""
        drawn = self._pictures.get(wire)
        return bool(drawn and len(drawn.shapes) > 1) or bool(self._drawing.junctions_at(end))

    def _forget(self, subjects: set[Subject]) -> None:
        present = self.board.areas
        spoilt: list[Rect] = []
        for subject in subjects:
            _, boxes = self._boxes.pop(subject, (None, []))
            old = self._pictures.pop(subject, None)
            new = self.picture(subject) if subject in present else None
            if old and new:  # Of a long bar, perhaps only a dot has moved.
                spoilt += map(extent, set(old.shapes) ^ set(new.shapes))
            else:
                spoilt += (picture.area for picture in (old, new) if picture)
            spoilt += map(plain_rect, boxes)
        self._spoil(spoilt)

    def _forget_all(self) -> None:
        self._pictures.clear()
        self._boxes.clear()
        self.spoilt.emit(None)

    def _spoil(self, areas: Iterable[Rect]) -> None:
        first = [area.grown(_MARGIN) for area in islice(areas, 5 * _MANY)]
        if first:
            self.spoilt.emit(first if len(first) < 5 * _MANY else None)

    def _show_marks(self) -> None:
        marks = self._marker(self.design) if self._marker else Marks([], [])
        if marks != self.marks:
            old, self.marks = self._mark_areas, marks
            self._mark_areas = {
                s: old.get(s) or extent(s) for s in (*marks.behind, *marks.in_front)
            }
            self._spoil((old | self._mark_areas)[s] for s in old.keys() ^ self._mark_areas.keys())

    def paint(self, painter: QPainter, area: Rect, zoom: float) -> None:
        distant = zoom < LEGIBLE_ZOOM
        sketchy = zoom < _SKETCH_ZOOM and len(self.design.components) > _LARGE
        near = self.board.near(area.grown(_MARGIN)) if sketchy else self.in_sight(area)
        chosen = sorted(near & self._selection, key=_layer)
        self._paint_marks(painter, self.marks.behind, area, distant)
        paint(painter, [s for w in chosen if isinstance(w, Wire) for s in self._glow(w)], distant)
        if sketchy:
            self._paint_boxes(painter, near)
        else:
            for subject in sorted(near, key=_layer):
                if (picture := self.picture(subject)).area.overlaps(area):
                    picture.paint(painter, distant)
        self._paint_marks(painter, self.marks.in_front, area, distant)
        paint(painter, [shape for subject in chosen for shape in self._frame(subject)], distant)
        paint(painter, self._tool)

    def _paint_marks(
        self, painter: QPainter, marks: list[Shape], area: Rect, distant: bool
    ) -> None:
        painter.setOpacity(_STALE_OPACITY if self._stale else 1)
        paint(painter, (s for s in marks if self._mark_areas[s].overlaps(area)), distant)
        painter.setOpacity(1)

    def _paint_boxes(self, painter: QPainter, subjects: set[Subject]) -> None:
        by_ink: dict[Ink, list[QRectF]] = defaultdict(list)
        areas, known = self.board.areas, self._boxes
        for subject in subjects:
            if subject not in known:
                ends = [subject.a] if isinstance(subject, Wire) else []
                if isinstance(subject, str):
                    ends = terminals_of(self.design.by_id[subject])
                shown = areas[subject][:1] if isinstance(subject, str) else areas[subject]
                known[subject] = self._drawing.ink(ends), [qt_rect(area) for area in shown]
            ink, boxes = known[subject]
            by_ink[ink] += boxes
        for ink in Ink:
            if ink in by_ink:
                paint_outlines(painter, by_ink[ink], ink)

    def _glow(self, wire: Wire) -> list[Shape]:
        return [Line(tuple(map(to_point, s)), _GLOW) for s in strokes_of(self.design, wire)]

    def _frame(self, subject: Subject) -> list[Shape]:
        if isinstance(subject, Wire):
            shapes: list[Shape] = []
        elif isinstance(subject, Note):
            shapes = [Box(bounds(self.picture(subject).shapes).grown(4), _FRAME, 3)]
        else:
            shapes = [Box(body_of(self.design.by_id[subject]).grown(6.5), _FRAME, 3)]
        for cell in grips_of(self.design, subject) if len(self._selection) == 1 else ():
            shapes.append(Box(Rect(*to_point(cell) * 2).grown(4.5), Pen(Ink.CHOSEN, Ink.PAPER)))
        return shapes


def grips_of(design: Design, subject: Subject) -> tuple[Cell, ...]:
    """The two ends of a bar or a wire."""
    if isinstance(subject, Wire):
        strokes = strokes_of(design, subject)
        return strokes[0][0], strokes[1][0] if subject.stubs else strokes[0][-1]
    part = design.by_id.get(subject) if isinstance(subject, str) else None
    return bar_ends(part) if part and is_bar(part) else ()


def _layer(subject: Subject) -> tuple[object, ...]:
    """Wires, then symbols, then notes, each in an order that no edit disturbs."""
    if isinstance(subject, Wire):
        return 0, subject.a, subject.b
    return (1, subject) if isinstance(subject, str) else (2, subject.at, subject.text)
