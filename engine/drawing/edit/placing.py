"""Putting things on the drawing with the pointer or the keys: drop, drag, nudge and paste."""

from collections.abc import Collection
from typing import NamedTuple

from cutline.engine.drawing.edit.auto_connect import find_busbar_ahead, finished
from cutline.engine.drawing.edit.fragments import choose_free_tags, merged, shifted_piece
from cutline.engine.drawing.edit.snapping import MAX_TIE_REACH, free_ports, snap_fragment
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import (
    find_hand_shaped_wires,
    middle_of,
    moved,
    restore_wire_shapes,
)
from cutline.engine.drawing.edit.wiring import Landing, wire_between
from cutline.engine.drawing.geometry import is_vertical, opposite, shifted
from cutline.engine.model.design import Cell, Component, Design, Note
from cutline.engine.model.edits import retagged, with_components, with_wire, without


class Placed(NamedTuple):
    """The result of adding a fragment: the new design, and what was added, with its new tags."""

    design: Design
    piece: Design


def dropped(index: SpatialIndex, design: Design, fragment: Design, cell: Cell) -> Placed:
    """Drop a fragment with its origin at `cell`. It snaps to what is near, and is wired to it."""
    with_space, fragment = snap_fragment(index.follow(design), design, fragment, cell)
    return added(index, design, with_space, fragment)


def added(index: SpatialIndex, before: Design, design: Design, fragment: Design) -> Placed:
    """Add a fragment to `design` where it lies, with free tags, and wire it to what it touches.

    `before` is the design as it was before any space was made for the fragment.
    """
    fragment = retagged(fragment, choose_free_tags(design, fragment))
    design = finished(index, before, merged(design, fragment), fragment.by_id)
    for end, port in free_ports(design, fragment):
        if is_vertical(port.direction):
            continue
        # A terminal that faces sideways is that of a tie, and reaches further.
        if busbar_end := find_busbar_ahead(index.follow(design), port, MAX_TIE_REACH):
            design = with_wire(design, wire_between(design, Landing(end, port), busbar_end))
    return Placed(design, fragment)


def carried(
    index: SpatialIndex,
    design: Design,
    tags: Collection[str],
    notes: Collection[Note],
    offset: Cell,
) -> Design:
    """Move components and notes at the end of a drag.

    A single symbol that has no wires yet snaps as if it came from the palette.
    """
    if len(tags) == 1 and not notes:
        (tag,) = tags
        if not design.wires_of.get(tag):
            return _drag_unwired(index, design, design.by_id[tag], offset)
    return nudged(index, design, tags, notes, offset)


def _drag_unwired(
    index: SpatialIndex, design: Design, component: Component, offset: Cell
) -> Design:
    middle = middle_of(component)
    fragment = shifted_piece(Design(components=(component,)), opposite(middle))
    index.follow(without(design, [component.id]))  # It must not snap to itself.
    with_space, fragment = snap_fragment(index, design, fragment, shifted(middle, offset))
    after = with_components(with_space, fragment.components)
    return finished(index, design, after, [component.id])


def nudged(
    index: SpatialIndex,
    design: Design,
    tags: Collection[str],
    notes: Collection[Note],
    offset: Cell,
) -> Design:
    """Move components and notes by exactly this offset, and wire them to what they then touch.

    A wire that the user has shaped keeps its shape.
    """
    shaped = find_hand_shaped_wires(index.follow(design), tags)
    after = restore_wire_shapes(design, moved(design, tags, offset, notes), shaped)
    return finished(index, design, after, tags)
