"""Putting a piece down: it snaps to a terminal or bar that is near, or goes into a wire."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from cutline.engine.drawing.edit.auto_connect import GAP, bar_ahead, finished
from cutline.engine.drawing.edit.fragments import (
    fresh_names,
    merged,
    shifted_piece,
)
from cutline.engine.drawing.edit.make_space import lengthened
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import (
    middle_of,
    moved,
    reaching,
    rotated,
    shaped_leads,
    with_shapes_kept,
)
from cutline.engine.drawing.edit.wiring import Landing, wire_between
from cutline.engine.drawing.geometry import (
    Port,
    along_bar,
    area_of,
    bar_ends,
    bar_port,
    body_of,
    from_to,
    heading,
    is_bar,
    lies_on,
    nearest_on,
    port_of,
    shifted,
    steps_between,
)
from cutline.engine.drawing.render.single_line import SingleLine, free_ends
from cutline.engine.drawing.routing import stretches_of
from cutline.engine.model.design import Cell, Component, Design, End, Note, Wire
from cutline.engine.model.edits import retagged, with_components, with_wire, without
from cutline.engine.model.kinds import kind_of
from cutline.symbols.shapes import GRID

_PULL = 2  # Steps from which a terminal or bar draws a piece to itself.
_PAST_THE_END = 12  # Steps beyond a bar's end at which a drop still lengthens it.
_LONGEST_TIE = 40
_DOWN = (0, 1)


class Placed(NamedTuple):
    """`piece` is what was added, with its new tags."""

    design: Design
    piece: Design


class _Snap(NamedTuple):
    """The pointer or the piece's terminal is `distance` from what pulls it `by` these steps."""

    distance: float
    by: Cell
    bar: str = ""
    tap: Cell = (0, 0)


def dropped(board: SpatialIndex, design: Design, piece: Design, cell: Cell) -> Placed:
    """A piece that is held by its origin, let go at `cell`."""
    return added(board, design, *_snapped(board.follow(design), design, piece, cell))


def carried(
    board: SpatialIndex, design: Design, tags: Collection[str], notes: Collection[Note], by: Cell
) -> Design:
    """After a drag. A symbol that has no wires yet snaps as if it came from the palette."""
    if len(tags) == 1 and not notes and not design.wires_of.get(min(tags)):
        part = design.by_id[min(tags)]
        x, y = middle_of(part)
        piece = shifted_piece(Design(components=(part,)), (-x, -y))
        board.follow(without(design, tags))
        after, piece = _snapped(board, design, piece, shifted((x, y), by))
        return finished(board, design, with_components(after, piece.components), tags)
    return nudged(board, design, tags, notes, by)


def nudged(
    board: SpatialIndex, design: Design, tags: Collection[str], notes: Collection[Note], by: Cell
) -> Design:
    leads = shaped_leads(board.follow(design), tags)
    return finished(
        board, design, with_shapes_kept(design, moved(design, tags, by, notes), leads), tags
    )


def _snapped(
    board: SpatialIndex, design: Design, piece: Design, cell: Cell
) -> tuple[Design, Design]:
    """The design, with a bar or wire lengthened if need be, and the piece in its place."""
    piece = shifted_piece(piece, cell)
    snap = min(_snaps(board, piece, cell), default=None)
    if len(piece.components) == 1 and kind_of(piece.components[0]).in_series:
        if tie := _between_bars(board, piece, cell):
            return design, tie
        if wire := _wire_under(board, cell, 0 if snap else 1):
            return _into_wire(board, design, piece, *wire)
    if snap is None:
        return design, piece
    design = reaching(design, snap.bar, snap.tap) if snap.bar else design
    return design, shifted_piece(piece, snap.by)


def added(board: SpatialIndex, before: Design, design: Design, piece: Design) -> Placed:
    """The piece where it is, with tags that are free, and wired to what it touches."""
    piece = retagged(piece, fresh_names(design, piece))
    design = finished(board, before, merged(design, piece), piece.by_id)
    for end, port in free_ports(design, piece):
        if port.exits[0][1] == 0 and (bar := bar_ahead(board.follow(design), port, _LONGEST_TIE)):
            design = with_wire(design, wire_between(design, Landing(end, port), bar))
    return Placed(design, piece)


def off_bar(tap: Cell, way: Cell) -> Cell:
    """Where a terminal that faces `way` goes. Above a bar, the bar's label needs room."""
    return shifted(tap, way, -GAP if way == _DOWN else -2)


def free_ports(design: Design, piece: Design) -> list[tuple[End, Port]]:
    parts = (design.by_id[tag] for tag in piece.by_id)
    return [(end, port_of(c, end.terminal)) for c in parts for end in free_ends(design, c)]


def _snaps(board: SpatialIndex, piece: Design, cell: Cell) -> Iterator[_Snap]:
    """Each way in which a free terminal of the piece can be wired to something near."""
    lone = len(piece.components) == 1
    for end, port in free_ports(piece, piece)[:20]:
        way, second = port.exits[0], 0.1 * (end.terminal == "b")
        # A single symbol also answers to the pointer: it is dropped "on" a terminal or bar.
        for probe in (port.cell, cell) if lone else (port.cell,):
            spot = area_of(probe, probe)
            for c in board.components_near(spot.grown(_PULL * GRID + 5)):
                for theirs in (port_of(c, name) for _, name in free_ends(board.design, c)):
                    far = steps_between(theirs.cell, probe)
                    if theirs.exits[0] == heading(way, (0, 0)) and far <= _PULL:
                        lead = 0 if theirs.cell == port.cell else -1
                        yield _Snap(
                            far + second, from_to(port.cell, shifted(theirs.cell, way, lead))
                        )
            for bar in filter(is_bar, board.components_near(spot.grown(_PAST_THE_END * GRID))):
                if snap := _bar_snap(bar, port, probe):
                    yield snap._replace(distance=snap.distance + second)


def _bar_snap(bar: Component, port: Port, probe: Cell) -> _Snap | None:
    way, (start, end) = port.exits[0], bar_ends(bar)
    tap = shifted(start, heading(start, end), along_bar(bar, probe))
    off, past = steps_between(tap, probe), steps_between(tap, nearest_on(tap, start, end))
    side = (tap[0] - probe[0]) * way[0] + (tap[1] - probe[1]) * way[1]
    if way not in bar_port(bar, 1).exits or off > _PULL or past > _PAST_THE_END:
        return None
    if probe == port.cell and side >= 0 and not past:
        return _Snap(off, (0, 0))  # It is wired as it stands.
    # On the bar itself a symbol hangs below; from either side it stays on that side.
    penalty = (1.5 if side < 0 else 0) + (0.25 if way == _DOWN else 0) + bool(past)
    return _Snap(off + penalty, from_to(port.cell, off_bar(tap, way)), bar.id, tap)


def _between_bars(board: SpatialIndex, piece: Design, cell: Cell) -> Design | None:
    """A switch that is dropped in line with two bars lies down between them, as a tie."""
    for row in (0, -1, 1):
        centre = shifted(cell, (0, row))
        left, right = (
            bar_ahead(board, Port(centre, (way,)), _LONGEST_TIE) for way in ((-1, 0), (1, 0))
        )
        body = body_of(piece.components[0])
        if left and right and left.end != right.end:
            half = round(max(body.width, body.height) / GRID / 2)
            low, high = left.port.cell[0] + half, right.port.cell[0] - half
            if low <= high:
                middle = (low + high) // 2
                x = middle if abs(cell[0] - middle) <= _PULL else min(max(cell[0], low), high)
                return _laid(piece, (x, centre[1]), (1, 0))
    return None


def _laid(piece: Design, centre: Cell, way: Cell) -> Design:
    """A lone series component, so that it conducts forwards along `way`."""
    while port_of(piece.components[0], "out").exits[0] != way:
        piece = rotated(piece, piece.by_id)
    return shifted_piece(piece, from_to(piece.components[0].at or (0, 0), centre))


def _wire_under(
    board: SpatialIndex, cell: Cell, reach: float
) -> tuple[Wire, Cell, Cell, Cell] | None:
    """(wire, the ends of its nearest stretch between corners or dots, the nearest cell on that)."""
    found = [
        (
            steps_between(cell, place := nearest_on(cell, start, end)),
            number,
            wire,
            start,
            end,
            place,
        )
        for number, wire in enumerate(board.wires_near(area_of(cell, cell).grown(GRID)))
        for start, end in (() if wire.stubs else stretches_of(board.design, wire))
    ]
    best = min(found, key=lambda entry: entry[:2], default=None)
    if best is None or best[0] > reach:
        return None
    _, _, wire, start, end, place = best
    drawing = SingleLine(board.design)
    for dot in (*drawing.junctions_at(wire.a), *drawing.junctions_at(wire.b)):
        if lies_on(dot, start, end) and dot not in (start, end):
            start, end = (dot, end) if lies_on(place, dot, end) else (start, dot)
    return wire, start, end, place


def _into_wire(
    board: SpatialIndex,
    design: Design,
    piece: Design,
    wire: Wire,
    start: Cell,
    end: Cell,
    place: Cell,
) -> tuple[Design, Design]:
    """Along a stretch, with its input upwards or towards end `a`. Too short a one is lengthened."""
    upright = start[0] == end[0]
    axis, first, last = int(upright), min(start, end), max(start, end)
    way = _DOWN if upright else heading(start, end)
    piece = _laid(piece, place, way)
    half = steps_between(place, port_of(piece.components[0], "out").cell)
    length, onward = last[axis] - first[axis], heading(first, last)
    if length < 2 * half + 2:
        design, first = lengthened(board, design, wire, first, last, 2 * half + 2 - length)
        length = 2 * half + 2
    offset = min(max(place[axis] - first[axis], half + 1), length - half - 1)
    return design, _laid(piece, shifted(first, onward, offset), way)
