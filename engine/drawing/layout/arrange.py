"""Arranging a design: its graphs side by side, and the corners of its wires."""

import math
from collections.abc import Collection

from msgspec.structs import replace

from cutline.engine.drawing.edit.detours import with_rerouted
from cutline.engine.drawing.edit.fragments import (
    clear_to_the_right,
    extent_of,
    piece_of,
    shifted_piece,
)
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import reaching
from cutline.engine.drawing.geometry import (
    along_bar,
    bodies_around,
    body_of,
    is_bar,
    port_of,
    to_cell,
)
from cutline.engine.drawing.layout.graph import build_graph
from cutline.engine.drawing.layout.rows import Layout, Placing
from cutline.engine.drawing.layout.subgraphs import split
from cutline.engine.drawing.routing import route_of
from cutline.engine.model.behaviour import operates_at
from cutline.engine.model.design import Component, Design, End, Wire
from cutline.engine.model.edits import with_components, with_wires, without
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import build_network
from cutline.engine.solver.deep_stack import with_deep_stack

_STATIC_S = 0.02  # No contacts transfer within a cycle.
_GUTTER = 24, 6
_SHAPE = 1.5  # Of a large drawing: its width over its height.


def arranged(design: Design) -> Design:
    """Components that have a position keep it; the rest are arranged to their right."""
    loose = {c.id for c in design.components if c.at is None}
    if not loose:
        return design
    fixed = [to_cell(body_of(c)[2:])[0] + 16 for c in design.components if c.at is not None]
    part = _arranged_part(design, loose, max(fixed, default=0))
    return _with_part(SpatialIndex(), design, part)


def rearranged(board: SpatialIndex, design: Design, tags: Collection[str]) -> Design:
    """These components afresh, from where their top left corner is, clear of the others."""
    part = _arranged_part(design, set(tags), 0)
    old, new = (bodies_around(d.by_id[tag] for tag in tags) for d in (design, part))
    part = shifted_piece(part, to_cell((old.left - new.left, old.top - new.top)))
    if len(tags) < len(design.components):
        steps = clear_to_the_right(board.follow(without(design, tags)), extent_of(part))
        part = shifted_piece(part, (steps, 0))
    return _with_part(board, design, part)


def _with_part(board: SpatialIndex, design: Design, part: Design) -> Design:
    shaped = {wire.ends: wire for wire in part.wires}
    own = {wire for tag in part.by_id for wire in design.wires_of.get(tag, ())}
    swaps = {wire: shaped.get(wire.ends) or Wire(wire.a, wire.b, stubs=wire.stubs) for wire in own}
    design = with_wires(with_components(design, part.components), swaps)
    leads = [wire for wire in swaps.values() if wire.ends not in shaped and not wire.stubs]
    for end, far in (ends for wire in leads for ends in (wire.ends, wire.ends[::-1])):
        bar, other = design.by_id[end.component], design.by_id[far.component]
        if bar.id in part.by_id and is_bar(bar) and not is_bar(other):
            longer = reaching(design, bar.id, port_of(other, far.terminal).cell)
            design = design if board.follow(longer).collides([longer.by_id[bar.id]]) else longer
    return with_rerouted(board, design, leads)


def _arranged_part(design: Design, tags: set[str], left: int) -> Design:
    part = piece_of(design, tags)
    parts = tuple(_upright(design, design.by_id[tag]) for tag in part.by_id)
    order = {wire: place for place, wire in enumerate(design.wires)}
    part = Design(components=parts, wires=tuple(sorted(part.wires, key=order.__getitem__)))
    return with_deep_stack(lambda: _laid_out(part, left))


def _upright(design: Design, c: Component) -> Component:
    symbol = c.symbol and c.symbol.removesuffix("_between")
    if not symbol and kind_of(c).is_transfer_switch and operates_at(c, design.settings) < _STATIC_S:
        symbol = "sts"
    if not symbol and kind_of(c).is_load and design.wired >= {End(c.id, "a"), End(c.id, "b")}:
        symbol = "it_load" if c.critical else "dual_load"
    return replace(c, rotation=0, mirrored=False, label_offset=None, symbol=symbol)


def _laid_out(design: Design, left: int) -> Design:
    graphs, stubs = split(design, build_graph(build_network(design)))
    layouts, placing = [Layout(graph) for graph in graphs], Placing()
    sizes = [(w + _GUTTER[0], h + _GUTTER[1]) for w, h in (layout.size for layout in layouts)]
    width = math.sqrt(_SHAPE * sum(w * h for w, h in sizes))
    x = top = bottom = 0
    for number, (layout, (wide, high)) in enumerate(zip(layouts, sizes, strict=True)):
        if x and (number == 1 or x + wide / 2 > width):  # The trunk has the first row.
            x, top = 0, bottom
        layout.place(placing, left + x, top)
        x, bottom = x + wide, max(bottom, top + high)
    placed = replace(design, components=tuple(map(placing.components.__getitem__, design.by_id)))
    wires = (
        _reference(placed, placing, w, stubs[w]) if w in stubs else _routed(placed, placing, w)
        for w in design.wires
    )
    return replace(placed, wires=tuple(wires))


def _reference(placed: Design, placing: Placing, wire: Wire, stubs: tuple[int, int]) -> Wire:
    a, b = (
        along_bar(part, placing.on_bar[wire.other(end)])
        if is_bar(part := placed.by_id[end.component]) and wire.other(end) in placing.on_bar
        else None
        for end in wire.ends
    )
    return Wire(wire.a, wire.b, (), (a, b), stubs)


def _routed(placed: Design, placing: Placing, wire: Wire) -> Wire:
    on_bar = placing.on_bar
    to_bar = any(is_bar(placed.by_id[end.component]) and end not in on_bar for end in wire.ends)
    ours, theirs = (
        [*placing.tails.get(end, ()), *([on_bar[end]] if end in on_bar and not to_bar else [])]
        for end in wire.ends
    )
    plain = Wire(wire.a, wire.b)
    if not ours and not theirs:
        return plain
    route = route_of(placed, Wire(wire.a, wire.b, (*ours, *reversed(theirs))))
    straight = len(route) < 3 and route == route_of(placed, plain)
    return plain if straight else Wire(wire.a, wire.b, route[1:-1])
