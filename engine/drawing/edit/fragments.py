"""Pieces of a drawing: small designs that are copied out of one and merged into another."""

import re
from collections.abc import Callable, Collection, Iterable
from itertools import count

from msgspec.structs import replace

from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import middle_of, mirrored, moved
from cutline.engine.drawing.geometry import bodies_around, port_of, to_cell
from cutline.engine.drawing.render.single_line import SingleLine, free_ends
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.model.design import Cell, Design, Note, wire_order
from cutline.engine.model.edits import (
    Item,
    retagged,
    with_components,
    with_item,
    with_notes,
    with_wires,
)
from cutline.symbols.shapes import GRID, Placement, Rect

_BETWEEN_SIDES = 14  # Room for a tie.
# An A that stands for a side: MainA, UPSA1, Main-A, "Side A, north". Not that of ATS or Alarm.
_SIDE_A = re.compile(r"A(?=[0-9\W_]|$)(?!.*A(?:[0-9\W_]|$))")


def piece_of(design: Design, tags: Collection[str], notes: Collection[Note] = ()) -> Design:
    """Components and the wires among them, with any group or common cause wholly of them."""
    chosen = set(tags)
    parts = (c for c in design.components if c.id in chosen)
    wires = {w for tag in chosen for w in design.wires_of.get(tag, ())}
    inner = (w for w in wires if w.a.component in chosen and w.b.component in chosen)
    return Design(
        components=tuple(
            replace(c, of=tuple(t for t in c.of if t in chosen) or None) if c.of else c
            for c in parts
        ),
        wires=tuple(sorted(inner, key=wire_order)),
        groups=tuple(g for g in design.groups if chosen.issuperset(g.members)),
        common_causes=tuple(c for c in design.common_causes if chosen.issuperset(c.members)),
        notes=tuple(note for note in design.notes if note in notes),
    )


def shifted_piece(piece: Design, by: Cell) -> Design:
    return moved(piece, piece.by_id, by, piece.notes)


def held(piece: Design) -> Design:
    """Moved so that its origin is where one would hold it: a lone symbol's middle, or else its
    uppermost free terminal.
    """
    ends = [(c, end) for c in piece.components for end in free_ends(piece, c)]
    x, y = to_cell(extent_of(piece).centre)
    if len(piece.components) == 1:
        x, y = middle_of(piece.components[0])
    elif ends:
        x, y = min((port_of(c, end.terminal).cell for c, end in ends), key=lambda cell: cell[::-1])
    return shifted_piece(piece, (-x, -y))


def extent_of(piece: Design) -> Rect:
    """With its labels."""
    return bounds(SingleLine(piece).shapes())


def _tags(piece: Design) -> Iterable[str]:
    return (
        item.id for items in (piece.components, piece.groups, piece.common_causes) for item in items
    )


def fresh_names(design: Design, piece: Design, wish: Callable[[str], str] = str) -> dict[str, str]:
    """For each tag of the piece its wish, or that with the next free number."""
    names = {tag: wish(tag) for tag in _tags(piece)}
    wished, given, tried = set(names.values()), set[str](), dict[str, int]()
    for tag, name in names.items():
        if name in design.tags or name in given:
            stem = name.rstrip("0123456789")
            first = max(tried.get(stem, 0), 1 if stem != name else 2)
            for tried[stem] in count(first):
                name = f"{stem}{tried[stem]}"
                if name not in design.tags and name not in given and name not in wished:
                    break
        names[tag] = name
        given.add(name)
    return names


def merged(design: Design, piece: Design) -> Design:
    """The piece's tags are not in use."""
    design = with_wires(with_components(design, piece.components), {}, piece.wires)
    sets: tuple[Item, ...] = (*piece.groups, *piece.common_causes)
    for item in sets:
        design = with_item(design, item)
    return with_notes(design, {}, piece.notes)


def clear_to_the_right(board: SpatialIndex, area: Rect, least: int = 0) -> int:
    """How many steps an area must go right, from `least` on, to hold no symbol or note."""
    steps = least
    while True:
        there = Placement(steps * GRID).rect(area)
        near = board.components_near(there)
        edges = [extent_of(Design(components=(c,))).right for c in near]
        edges += (board.areas[note][0].right for note in board.notes_near(there))
        if not edges:
            return steps
        steps += to_cell((max(edges) - there.left, 0))[0] + 2


def on_side_b(name: str) -> str:
    if _SIDE_A.search(name):
        return _SIDE_A.sub("B", name)
    return f"{name} B" if " " in name else f"{name}B"


def side_b(board: SpatialIndex, piece: Design) -> Design:
    """A mirror image of a piece of the board's design, to its right, and joined to it by nothing.

    It has its own tags, rooms, groups and common causes, so no failure is shared.
    """
    image = retagged(piece, fresh_names(board.design, piece, on_side_b))
    rooms = (replace(c, room=on_side_b(c.room)) for c in image.components if c.room)
    image = mirrored(with_components(image, rooms), image.by_id)
    area = bodies_around(image.components)
    beside = to_cell((bodies_around(piece.components).right - area.left, 0))[0] + _BETWEEN_SIDES
    return shifted_piece(image, (clear_to_the_right(board, area, beside), 0))
