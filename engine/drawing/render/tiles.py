"""Cutting a drawing into sheets, between its symbols and never through one.

Wires and bars that cross a cut end there, with the number of the sheet on which they go on.
"""

import bisect
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from cutline.engine.drawing.geometry import body_of, is_bar, to_point
from cutline.engine.drawing.render.highlights import Marks
from cutline.engine.drawing.render.labels import NOTE_SIZE
from cutline.engine.drawing.render.single_line import SingleLine
from cutline.engine.drawing.routing import strokes_of
from cutline.engine.drawing.text_metrics import bounds, extent, fitted
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Align, Box, Ink, Line, Pen, Point, Rect, Shape, Text, around

MARGIN = 70
"""Round each tile, for its references and for a label that no cut could avoid."""

_LEAST_FILL, _STEP = 0.55, 5
_SOLID_COST = 1000  # Of cutting a symbol or label, in wires cut.


@dataclass
class Tile:
    area: Rect
    shapes: list[Shape] = field(default_factory=list)


@dataclass(frozen=True)
class _Piece:
    """Shapes that stay together; or one long shape that may be cut, and is called `name`."""

    shapes: Sequence[Shape]
    area: Rect
    long: bool = False
    name: str = ""


def _pieces(drawing: SingleLine, marks: Marks) -> Iterator[_Piece]:
    """In the order of painting."""

    def each(shapes: Sequence[Shape], name: str = "") -> Iterator[_Piece]:
        for shape in shapes:
            long = isinstance(shape, Box) or (isinstance(shape, Line) and not shape.closed)
            yield _Piece([shape], extent(shape), long, name)

    def whole(shapes: Sequence[Shape]) -> _Piece:
        return _Piece(shapes, bounds(shapes))

    design = drawing.design
    for halo in marks.behind:
        area = extent(halo)
        yield _Piece([halo], area, long=max(area.width, area.height) > 90)
    for wire in design.wires:
        yield from each(drawing.wire(wire), " ")
    for c in design.components:
        shapes = drawing.component(c)
        if is_bar(c):
            yield from each([s for s in shapes if not isinstance(s, Text)], c.id)
            label = whole([s for s in shapes if isinstance(s, Text)])
            bottom = max(label.area.bottom, body_of(c).top + 16)  # No cut parts it from its bar.
            yield (
                label
                if c.rotation % 180
                else _Piece(label.shapes, label.area._replace(bottom=bottom))
            )
        else:
            yield whole(shapes)
    yield from (whole(drawing.subject(note)) for note in design.notes)
    yield from (whole(pair) for pair in zip(marks.in_front[::2], marks.in_front[1::2], strict=True))


def _cuts(pieces: Sequence[_Piece], axis: int, room: float) -> list[float]:
    """From one edge to the other, at most `room` apart, and each where it cuts least."""
    edges = sorted(
        (piece.area[axis + side] + side - 1, (1 if piece.long else _SOLID_COST) * (1 - side))
        for piece in pieces
        for side in (0, 2)
    )
    places, costs = [place for place, _ in edges], [0, *accumulate(cost for _, cost in edges)]
    cuts = [places[0]]

    def badness(place: float) -> tuple[float, ...]:
        symbols, wires = divmod(costs[bisect.bisect(places, place)], _SOLID_COST)
        return symbols, math.ceil((places[-1] - place) / room), wires, -place

    while places[-1] - cuts[-1] > room:
        tried = (cuts[-1] + room - step for step in range(0, int(room * (1 - _LEAST_FILL)), _STEP))
        cuts.append(min(tried, key=badness))
    return [*cuts, places[-1]]


def tiles_of(
    drawing: SingleLine, marks: Marks, width: float, height: float, most: int
) -> list[Tile]:
    """Row by row, each within this size with its margins. Empty if it takes over `most`."""
    pieces = list(_pieces(drawing, marks))
    whole = around(corner for piece in pieces for corner in (piece.area[:2], piece.area[2:]))
    if (
        whole.width / width * whole.height / height > 4 * most
        or max(whole.width / width, whole.height / height) > most
    ):
        return []
    tiles: list[Tile] = []
    for top, bottom in pairwise(_cuts(pieces, 1, height - MARGIN)):
        band = Rect(whole.left - 1, top, whole.right + 1, bottom)
        row = [piece for piece in pieces if _belongs(piece, band)]
        for left, right in pairwise(_cuts(row, 0, width - 2 * MARGIN) if row else ()):
            area = Rect(left, top, right, bottom)
            if any(_belongs(piece, area) for piece in row):
                tiles.append(Tile(area))
    if len(tiles) > most:
        return []
    for tile in tiles:
        _fill(tile, [piece for piece in pieces if _belongs(piece, tile.area)], tiles)
    _number_references(drawing, tiles)
    return tiles


def _holds(area: Rect, point: Point) -> bool:
    return area.left <= point[0] < area.right and area.top <= point[1] < area.bottom


def _belongs(piece: _Piece, area: Rect) -> bool:
    return piece.area.overlaps(area) if piece.long else _holds(area, piece.area.centre)


def _number_at(tiles: Sequence[Tile], point: Point) -> int:
    return next((n for n, tile in enumerate(tiles, 1) if _holds(tile.area, point)), 0)


def _inside(point: Point, area: Rect) -> Point:
    return min(max(point[0], area.left), area.right), min(max(point[1], area.top), area.bottom)


def _fill(tile: Tile, pieces: Sequence[_Piece], tiles: Sequence[Tile]) -> None:
    area, ends = tile.area, dict[tuple[Point, Point], str]()
    for piece in pieces:
        shape, runs = piece.shapes[0], []
        if piece.long and isinstance(shape, Box):
            box, (x, y) = shape.rect, shape.rect.centre
            tile.shapes.append(
                shape._replace(rect=around([_inside(box[:2], area), _inside(box[2:], area)]))
            )
            runs = [
                ((box.left, y), (box.right, y))
                if box.width > box.height
                else ((x, box.top), (x, box.bottom))
            ]
        elif piece.long and isinstance(shape, Line):
            runs = [pair for pair in pairwise(shape.points) if around(pair).overlaps(area)]
            tile.shapes += (
                shape._replace(points=(_inside(a, area), _inside(b, area))) for a, b in runs
            )
        else:
            tile.shapes += piece.shapes
        for beyond in (point for run in runs for point in run if piece.name):
            if (edge := _inside(beyond, area)) != beyond:
                way = tuple((b > e) - (b < e) for b, e in zip(beyond, edge, strict=True))
                ends[edge, (way[0], way[1])] = piece.name.strip()
    taken = [extent(shape) for shape in tile.shapes if isinstance(shape, Text)]
    for ((x, y), (dx, dy)), name in ends.items():
        tip = x + 9 * dx, y + 9 * dy
        tile.shapes.append(
            Line(
                (tip, (x + 4 * dy, y + 4 * dx), (x - 4 * dy, y - 4 * dx)),
                Pen(None, Ink.ACCENT),
                True,
            )
        )
        align = Align.CENTRE if dy else Align.LEFT if dx > 0 else Align.RIGHT
        lines = [
            tr("sheet {number_at}", number_at=_number_at(tiles, (x + dx / 2, y + dy / 2))),
            fitted(name, NOTE_SIZE, MARGIN - 14),
        ]
        for row, words in enumerate(filter(None, lines)):
            at = tip[0] + 3 * dx, tip[1] + 8 * dy + 12 * row * (dy or 1)
            _write(tile, Text(*at, words, NOTE_SIZE, Ink.ACCENT, align), taken)


def _write(tile: Tile, text: Text, taken: list[Rect]) -> None:
    """Unless other words are there: wires side by side then share one reference."""
    if not any(extent(text).overlaps(other) for other in taken):
        tile.shapes.append(text)
        taken.append(extent(text))


def _number_references(drawing: SingleLine, tiles: Sequence[Tile]) -> None:
    """Under the words of each flag, the sheet that has its other end."""
    design = drawing.design
    taken = [[extent(s) for s in tile.shapes if isinstance(s, Text)] for tile in tiles]
    for wire in (wire for wire in design.wires if wire.stubs):
        labels = [shape for shape in drawing.wire(wire) if isinstance(shape, Text)]
        tips = [to_point(stub[-1]) for stub in strokes_of(design, wire)]
        for label, far, end in zip(labels, tips[::-1], wire.ends, strict=True):
            here, there = _number_at(tiles, extent(label).centre), _number_at(tiles, far)
            below = label._replace(y=label.y + 12, text=tr("sheet {there}", there=there))
            if (
                here
                and there
                and here != there
                and not extent(below).overlaps(body_of(design.by_id[end.component]))
            ):
                _write(tiles[here - 1], below, taken[here - 1])
