"""Edits to where things lie on the drawing. Each returns a new design."""

from collections.abc import Callable, Collection, Mapping

from msgspec.structs import replace

from cutline.engine.drawing.edit.detours import rerouted
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.geometry import (
    along_bar,
    bar_port,
    bodies_around,
    is_bar,
    shifted,
    span_of,
    to_cell,
)
from cutline.engine.drawing.routing import along, route_from, route_of
from cutline.engine.model.design import Cell, Component, Design, End, Note, Wire
from cutline.engine.model.edits import with_components, with_notes, with_wires
from cutline.engine.model.fields import FIELDS


def _carried(
    design: Design,
    tags: Collection[str],
    carry: Callable[[Cell], Cell],
    turn: Callable[[Component], Component] = lambda component: component,
) -> Design:
    """A wire keeps its corners if both its ends go along; otherwise it loses them."""
    going, swaps = set(tags), {}
    for wire in (w for tag in going for w in design.wires_of.get(tag, ()) if w.via):
        whole = wire.a.component in going and wire.b.component in going
        swaps[wire] = replace(wire, via=tuple(map(carry, wire.via)) if whole else ())
    parts = (design.by_id[tag] for tag in going)
    design = with_components(design, (replace(turn(c), at=carry(c.at or (0, 0))) for c in parts))
    return with_wires(design, swaps)


def note_moved(note: Note, by: Cell) -> Note:
    return replace(note, at=shifted(note.at, by))


def moved(design: Design, tags: Collection[str], by: Cell, notes: Collection[Note] = ()) -> Design:
    if by == (0, 0):
        return design
    design = with_notes(design, {note: note_moved(note, by) for note in notes})
    return _carried(design, tags, lambda cell: shifted(cell, by))


def shaped_leads(board: SpatialIndex, tags: Collection[str]) -> list[Wire]:
    """The wires from these components to others that someone has given a shape."""
    wires = {wire for tag in tags for wire in board.design.wires_of.get(tag, ()) if wire.via}
    leads = (w for w in wires if (w.a.component in tags) != (w.b.component in tags))
    return [wire for wire in leads if rerouted(board, wire) != wire]


def with_shapes_kept(before: Design, after: Design, leads: Collection[Wire]) -> Design:
    """After a move, each of `leads` has its corners again; the nearest slides with its end."""
    swaps = {}
    for wire in leads:
        route = list(route_of(before, wire))
        for place, corner, end in ((0, 1, wire.a), (-1, -2, wire.b)):
            old, new = (design.by_id[end.component].at or (0, 0) for design in (before, after))
            by = new[0] - old[0], new[1] - old[1]
            if len(route) > 2:
                upright = route[place][0] == route[corner][0]
                route[corner] = shifted(route[corner], (by[0], 0) if upright else (0, by[1]))
            route[place] = shifted(route[place], by)
        if len(route) > 2:
            swaps[replace(wire, via=())] = along(after, wire, route)
    return with_wires(after, swaps)


def middle_of(component: Component) -> Cell:
    if is_bar(component):
        return bar_port(component, span_of(component) // 2).cell
    return component.at or (0, 0)


def _pivot(design: Design, tags: Collection[str]) -> Cell:
    parts = [design.by_id[tag] for tag in tags]
    return middle_of(parts[0]) if len(parts) == 1 else to_cell(bodies_around(parts).centre)


def rotated(design: Design, tags: Collection[str]) -> Design:
    """A quarter turn clockwise, as one piece. Labels go back to their own places."""
    x, y = _pivot(design, tags)
    return _carried(
        design,
        tags,
        lambda cell: (x - (cell[1] - y), y + (cell[0] - x)),
        lambda c: replace(c, rotation=(c.rotation + 90) % 360, label_offset=None),
    )


def mirrored(design: Design, tags: Collection[str]) -> Design:
    """Left for right, as one piece."""
    x, _ = _pivot(design, tags)
    return _carried(
        design,
        tags,
        lambda cell: (2 * x - cell[0], cell[1]),
        lambda c: replace(c, rotation=-c.rotation % 360, mirrored=not c.mirrored),
    )


def flipped(design: Design, tags: Collection[str]) -> Design:
    """Top for bottom, as one piece."""
    _, y = _pivot(design, tags)
    return _carried(
        design,
        tags,
        lambda cell: (cell[0], 2 * y - cell[1]),
        lambda c: replace(c, rotation=(180 - c.rotation) % 360, mirrored=not c.mirrored),
    )


def _slid(design: Design, axis: int, places: Mapping[str, int]) -> Design:
    """Each component's middle to its place on one axis."""
    steps: dict[int, list[str]] = {}
    for tag, place in places.items():
        steps.setdefault(place - middle_of(design.by_id[tag])[axis], []).append(tag)
    for count, tags in steps.items():
        design = moved(design, tags, (0, count) if axis else (count, 0))
    return design


def aligned(design: Design, tags: Collection[str], axis: int) -> Design:
    """In a column (axis 0) under the topmost, or in a row (axis 1) with the leftmost."""
    middles = (middle_of(design.by_id[tag]) for tag in tags)
    first = min(middles, key=lambda cell: (cell[1 - axis], cell[axis]))
    return _slid(design, axis, dict.fromkeys(tags, first[axis]))


def distributed(design: Design, tags: Collection[str], axis: int) -> Design:
    """Evenly between the outer two. Those that share a column or row stay together."""
    at = {tag: middle_of(design.by_id[tag])[axis] for tag in tags}
    lines = sorted(set(at.values()))
    pitch = (lines[-1] - lines[0]) / max(len(lines) - 1, 1)
    even = {line: lines[0] + round(number * pitch) for number, line in enumerate(lines)}
    return _slid(design, axis, {tag: even[line] for tag, line in at.items()})


def label_moved(design: Design, tag: str, by: Cell) -> Design:
    component = design.by_id[tag]
    offset = shifted(component.label_offset or (0, 0), by)
    return with_components(
        design, [replace(component, label_offset=offset if any(offset) else None)]
    )


def stretched(design: Design, tag: str, far_end: bool, to: Cell) -> Design:
    """One end of a bar drawn out, or pushed in as far as the wires that land on it."""
    bar, shortest = design.by_id[tag], int(FIELDS["span"].low)
    wires = design.wires_at(End(tag))
    routes = (route_from(design, wire, End(tag)) for wire in wires)
    # A wire that leaves in line with the bar, as to a tie, follows its end.
    taps = [
        along_bar(bar, r[0])
        for r in routes
        if len(r) == 1 or along_bar(bar, r[0]) == along_bar(bar, r[1])
    ]
    if far_end:
        span = max(shortest, along_bar(bar, to), *taps)
        return (
            design if span == span_of(bar) else with_components(design, [replace(bar, span=span)])
        )
    cut = min(along_bar(bar, to), span_of(bar) - shortest, *taps)
    if cut == 0:
        return design
    (x, y), (x1, y1) = bar_port(bar, 0).cell, bar_port(bar, 1).cell
    bar = replace(bar, at=(x + cut * (x1 - x), y + cut * (y1 - y)), span=span_of(bar) - cut)

    def retapped(wire: Wire) -> Wire:
        a, b = (
            tap - cut if tap is not None and end.component == tag else tap
            for end, tap in zip(wire.ends, wire.taps, strict=True)
        )
        return replace(wire, taps=(a, b))

    return with_wires(with_components(design, [bar]), {wire: retapped(wire) for wire in wires})


def reaching(design: Design, tag: str, cell: Cell, overhang: int = 2) -> Design:
    """The bar, lengthened if need be, so that a wire from `cell` lands on it square."""
    bar = design.by_id[tag]
    tap = along_bar(bar, cell)
    if 0 <= tap <= span_of(bar):
        return design
    (x, y), (x1, y1) = bar_port(bar, 0).cell, bar_port(bar, 1).cell
    return stretched(
        design, tag, tap > 0, shifted(cell, (x1 - x, y1 - y), overhang if tap > 0 else -overhang)
    )
