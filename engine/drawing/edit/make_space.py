"""Making space in a drawing, as when a row or column is inserted in a table."""

import math
from collections.abc import Callable, Collection

from msgspec.structs import replace

from cutline.engine.drawing.edit.fragments import fragment_bounds
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import move_components
from cutline.engine.drawing.geometry import (
    ORIGIN,
    X_AXIS,
    Y_AXIS,
    body_of,
    busbar_ends,
    direction_from,
    is_busbar,
    is_vertical,
    offset_along,
    opposite,
    position_of,
    shift_cell,
    steps_between,
)
from cutline.engine.drawing.render.single_line import SingleLine
from cutline.engine.drawing.routing import fit_to_route, route_of
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.model.design import Cell, Component, Design, Wire
from cutline.engine.model.edits import with_components, with_wires
from cutline.symbols.shapes import GRID, Rect

_MAX_SHORT_CHAIN = 8  # Components.

# In drawing units.
_FEEDER_DEPTH = 600  # What a new feeder may come to need below its busbar.
_FEEDER_MARGIN = 50  # Beside a feeder, for a busbar at its end.
_FIRST_TAP = 40  # From the left end of a busbar to its first feeder.
_BUSBAR_CLEARANCE = 28  # On the other side of the busbar, which may have to be lengthened.
_PAST_THE_END = 100  # What starts further beyond a busbar's end is not one of its columns.
_EDGE_TOLERANCE = 15

_Rule = Callable[[Component, Component], bool]


def _find_joined(
    design: Design, tag: str, may_cross: _Rule = lambda *_: True, limit: float = math.inf
) -> set[str]:
    """Return the tags that are joined to a component by drawn wires, and not by references.

    `may_cross` says whether to go on from one component to the next. The search stops once it has
    found more than `limit`.
    """
    joined = {tag}
    pending = [design.by_id[tag]]
    while pending and len(joined) <= limit:
        component = pending.pop()
        for wire in design.wires_of.get(component.id, ()):
            if wire.stubs:
                continue
            for end in wire.ends:
                neighbour = design.by_id[end.component]
                if neighbour.id not in joined and may_cross(component, neighbour):
                    joined.add(neighbour.id)
                    pending.append(neighbour)
    return joined


def insert_space(design: Design, tag: str, axis: int, beyond: int, steps: int) -> Design:
    """Insert `steps` empty columns (on `X_AXIS`) or rows (on `Y_AXIS`) after the one at `beyond`.

    Only what is joined to the component `tag` moves. Busbars and wires that cross the line grow.
    """
    offset = offset_along(axis, steps)

    def push(cell: Cell) -> Cell:
        if cell[axis] > beyond:
            return shift_cell(cell, offset)
        return cell

    def push_component(component: Component) -> Component:
        span = component.span
        if is_busbar(component):
            start, end = busbar_ends(component)
            new_span = steps_between(push(start), push(end))
            if new_span != steps_between(start, end):
                span = new_span
        return replace(component, at=push(position_of(component)), span=span)

    tags = _find_joined(design, tag)
    after = with_components(design, (push_component(design.by_id[tag]) for tag in tags))
    wires = {wire for tag in tags for wire in design.wires_of.get(tag, ()) if not wire.stubs}
    swaps = {
        wire: fit_to_route(after, wire, [*map(push, route_of(design, wire))]) for wire in wires
    }
    return with_wires(after, swaps)


def lengthen_segment(
    index: SpatialIndex, design: Design, wire: Wire, first: Cell, last: Cell, steps: int
) -> tuple[Design, Cell]:
    """Lengthen the segment of a wire that runs down or right from `first` to `last`.

    Return the design, and where the segment then starts. If the segment is the whole wire, and a
    short chain at one end has space to move into, only that chain moves.
    """
    direction = direction_from(first, last)
    if {*route_of(design, wire)} == {first, last}:
        for tags, cell in _short_chains(design, wire):
            offset = shift_cell(ORIGIN, direction, steps)
            new_first = first
            if cell == first:
                offset = opposite(offset)
                new_first = shift_cell(first, offset)
            after = move_components(design, tags, offset)
            if not index.update_to(after).collides(after.by_id[tag] for tag in tags):
                return after, new_first
    axis = Y_AXIS if is_vertical(direction) else X_AXIS
    return insert_space(design, wire.a.component, axis, first[axis], steps), first


def _short_chains(design: Design, wire: Wire) -> list[tuple[set[str], Cell]]:
    """Return the tags of each short chain that hangs on a straight wire alone, shortest first.

    With each comes the cell where the wire meets it.
    """
    cut = with_wires(design, {wire: None})
    sides = [_find_joined(cut, end.component, limit=_MAX_SHORT_CHAIN) for end in wire.ends]
    if not sides[0].isdisjoint(sides[1]):
        return []
    chains = zip(sides, route_of(design, wire), strict=False)
    short = [(tags, cell) for tags, cell in chains if len(tags) <= _MAX_SHORT_CHAIN]
    return sorted(short, key=lambda chain: len(chain[0]))


def make_space_on_busbar(
    index: SpatialIndex, busbar: Component, fragment: Design, shared_busbars: Collection[str] = ()
) -> tuple[Design, int]:
    """Make space for a fragment on a horizontal busbar, to the right of the feeders on its side.

    Return the design, with what was in the way pushed aside, and the steps that the fragment must
    move to the right. The `shared_busbars` are to be lengthened to meet the fragment, so they and
    what they feed are not in the way.
    """
    design = index.design
    body = body_of(busbar)
    level = body.centre[1]
    area = fragment_bounds(fragment)
    side = 1 if area.centre[1] > level else -1  # Below the busbar, or above it.

    def leads_away(component: Component, neighbour: Component) -> bool:
        return side * (body_of(neighbour).centre[1] - body_of(component).centre[1]) > 0

    def stays_in_feeder(component: Component, neighbour: Component) -> bool:
        return neighbour.id not in shared_busbars and leads_away(component, neighbour)

    feeders_end = _right_edge_of_feeders(design, busbar, stays_in_feeder)
    if feeders_end is None:
        tap_x = body.left + _FIRST_TAP
        left = body.left
    else:
        tap_x = feeders_end + _FEEDER_MARGIN
        left = min(feeders_end, body.right)
    steps = round((tap_x - min(map(_first_tap_x, fragment.components))) / GRID)
    top, bottom = sorted((level - side * _BUSBAR_CLEARANCE, level + side * _FEEDER_DEPTH))
    column = Rect(left, top, area.right + steps * GRID + _FEEDER_MARGIN, bottom)
    own_tags = _find_joined(design, busbar.id, leads_away)
    return _clear_column(index, busbar, column, own_tags), steps


def _first_tap_x(component: Component) -> float:
    """Return the x of a symbol's middle, or of the first feeder on a busbar."""
    if is_busbar(component):
        return body_of(component).left + _FIRST_TAP
    return body_of(component).centre[0]


def _right_edge_of_feeders(design: Design, busbar: Component, may_cross: _Rule) -> float | None:
    """Return the x at which a busbar's feeders end, with their labels; None if it has none."""
    drawing = SingleLine(design)
    limit = body_of(busbar).right + _PAST_THE_END
    tags = _find_joined(design, busbar.id, may_cross) - {busbar.id}
    components = (design.by_id[tag] for tag in tags)
    edges = (
        bounds(drawing.draw_component(c)).right for c in components if body_of(c).left <= limit
    )
    return max(edges, default=None)


def _clear_column(
    index: SpatialIndex, busbar: Component, column: Rect, own_tags: Collection[str]
) -> Design:
    """Push aside what starts inside a new column of a busbar, unless it is among `own_tags`."""
    edges = (body_of(c).left for c in index.components_near(column) if c.id not in own_tags)
    nearest = min((x for x in edges if x > column.left - _EDGE_TOLERANCE), default=None)
    if nearest is None:
        return index.design
    steps = round((column.right - nearest) / GRID)
    return insert_space(index.design, busbar.id, X_AXIS, int(nearest // GRID) - 1, steps)
