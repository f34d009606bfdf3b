"""Adding to a drawing without pointing: a piece is wired on to what is selected, or repeated.

Here the place is Cutline's choice, so nothing is wired because it happens to touch.
"""

from collections.abc import Collection

from msgspec.structs import replace

from cutline.engine.drawing.edit.auto_connect import GAP
from cutline.engine.drawing.edit.detours import reroute_blocked_wires
from cutline.engine.drawing.edit.fragments import (
    clear_to_the_right,
    extent_of,
    fresh_names,
    merged,
    shifted_piece,
)
from cutline.engine.drawing.edit.make_space import next_column
from cutline.engine.drawing.edit.placing import Placed, free_ports, off_bar
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import reaching
from cutline.engine.drawing.geometry import (
    body_of,
    from_to,
    heading,
    is_bar,
    port_of,
    shifted,
    span_of,
)
from cutline.engine.model.design import Component, Design, End, Wire, wire_order
from cutline.engine.model.edits import retagged, with_components, with_wire

_NEW_SPAN = 8  # A bar at the foot of a feeder starts short, and grows with its ways.


def appended(
    board: SpatialIndex, design: Design, piece: Design, tags: Collection[str]
) -> Placed | None:
    """The piece wired on to the lowest of some components: at a free terminal, or at the next
    free place along a bar. None if it cannot be.
    """
    host = max(map(design.by_id.__getitem__, sorted(tags)), key=lambda c: body_of(c).bottom)
    piece = retagged(piece, fresh_names(design, piece))
    ours = sorted(free_ports(piece, piece), key=lambda pair: pair[1].exits[0][1])
    if is_bar(host):
        if host.rotation % 180 or not ours or not ours[0][1].exits[0][1]:
            return None
        end, port = ours[0]
        piece = shifted_piece(piece, from_to(port.cell, off_bar(host.at or (0, 0), port.exits[0])))
        roomy, steps = next_column(board.follow(design), host, piece)
        wire = Wire(End(host.id), end) if port.exits[0][1] < 0 else Wire(end, End(host.id))
        return _wired_in(board, design, roomy, shifted_piece(piece, (steps, 0)), [wire])
    theirs = free_ports(design, Design(components=(host,)))
    for target, port in sorted(theirs, key=lambda pair: -pair[1].exits[0][1]):
        way, first = port.exits[0], piece.components[0] if piece.components else None
        facing = [(end, own.cell) for end, own in ours if own.exits[0] == heading(way, (0, 0))]
        lead = 1
        if first and is_bar(first) and not piece.components[1:] and way[1]:
            first = replace(first, at=(0, 0), span=min(span_of(first), _NEW_SPAN))
            piece, lead = with_components(piece, [first]), GAP
            facing = [(End(first.id), (span_of(first) // 2, 0))]
        for end, cell in facing[:1]:
            piece = shifted_piece(piece, from_to(cell, shifted(port.cell, way, lead)))
            wire = Wire(target, end) if way[1] >= 0 else Wire(end, target)
            return _wired_in(board, design, design, piece, [wire])
    return None


def duplicated(board: SpatialIndex, design: Design, piece: Design) -> Placed:
    """A copy of a piece of the design, to its right and on the same bars."""
    names = fresh_names(design, piece)
    leads: list[Wire] = []
    bars: list[Component] = []
    for wire in sorted(
        {w for t in piece.by_id for w in design.wires_of.get(t, ())}, key=wire_order
    ):
        outside = [design.by_id[tag] for tag, _ in wire.ends if tag not in names]
        if outside and is_bar(outside[0]) and not wire.stubs:
            a, b = (End(names.get(tag, tag), name) for tag, name in wire.ends)
            leads.append(Wire(a, b))
            bars += outside
    roomy = design
    top = min(bars, key=lambda bar: body_of(bar).top, default=None)
    if top and not top.rotation % 180:
        roomy, steps = next_column(board.follow(design), top, piece, [bar.id for bar in bars])
    else:
        steps = clear_to_the_right(board.follow(design), extent_of(piece).grown(10))
    return _wired_in(board, design, roomy, retagged(shifted_piece(piece, (steps, 0)), names), leads)


def _wired_in(
    board: SpatialIndex, before: Design, design: Design, piece: Design, wires: list[Wire]
) -> Placed:
    design = merged(design, piece)
    for wire in wires:
        for bar, end in (wire.ends, wire.ends[::-1]):
            part = design.by_id[end.component]
            if is_bar(design.by_id[bar.component]) and not is_bar(part):
                design = reaching(design, bar.component, port_of(part, end.terminal).cell, 4)
        design = with_wire(design, wire)
    return Placed(reroute_blocked_wires(board, before, design), piece)
