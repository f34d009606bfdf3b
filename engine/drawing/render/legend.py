"""The legend: what the symbols, colours and marks on a drawing mean."""

from collections.abc import Sequence
from typing import NamedTuple

from cutline.engine.drawing.geometry import symbol_name
from cutline.engine.drawing.render.highlights import badge, common_halo, failure_cross, halo
from cutline.engine.drawing.render.labels import NOTE_SIZE
from cutline.engine.drawing.render.single_line import flow_arrow, reference_tip, wire_pen
from cutline.engine.drawing.text_metrics import bounds, text_width
from cutline.engine.model.design import Design
from cutline.engine.text.translation import N_, tr
from cutline.symbols.shapes import Align, Ink, Placement, Rect, Shape, Text, line
from cutline.symbols.standards import STANDARDS

TEXT_SIZE = 11
_STATES = {
    Ink.LIVE: N_("Energised"),
    Ink.BATTERY: N_("On battery"),
    Ink.STANDBY: N_("Standby"),
    Ink.DEAD: N_("Dead"),
}


class Entry(NamedTuple):
    picture: Sequence[Shape]
    meaning: str


def mark_entries() -> list[Entry]:
    sample = Rect(-7, -4, 7, 4)
    return [
        Entry([halo(sample, True, 1)], tr("Single point of failure")),
        Entry([common_halo(sample)], tr("Common cause")),
        Entry([halo(sample, False, 0.5)], tr("Other weak point")),
        Entry(badge(0, 0, 1), tr("Rank")),
        *_states(Ink.LIVE, Ink.STANDBY, Ink.DEAD),
    ]


def what_if_entries() -> list[Entry]:
    states = _states(Ink.LIVE, Ink.BATTERY, Ink.STANDBY, Ink.DEAD)
    return [Entry(failure_cross(0, 0), tr("Failed")), *states]


def _states(*inks: Ink) -> list[Entry]:
    return [
        Entry([line((-9, 0), (9, 0), pen=wire_pen(ink)._replace(width=2.5))], tr(_STATES[ink]))
        for ink in inks
    ]


def symbol_entries(design: Design) -> list[Entry]:
    """The symbols that the design uses; switches and cables lie down to save height."""
    used = {symbol_name(component) for component in design.components}
    entries = []
    for name, symbol in STANDARDS[design.symbols].items():
        if name in used:
            turn = Placement(
                rotation=270 if "in" in symbol.terminals and symbol.body.width < 25 else 0
            )
            mark = (
                [Text(0, -13, tr(symbol.mark), NOTE_SIZE, Ink.MUTED, Align.CENTRE)]
                if symbol.mark
                else []
            )
            entries.append(Entry([*turn.shapes(symbol.shapes), *mark], tr(symbol.name)))
    if any(wire.stubs for wire in design.wires):
        sample = [line((-9, 0), (9, 0)), reference_tip(((0, 0), (1, 0)))]
        entries.append(Entry(sample, tr("Continues at the tag named")))
    return [
        *entries,
        Entry([flow_arrow(0, 1)], tr("One-way branch")),
        Entry([Text(0, 0, tr("N/O"), TEXT_SIZE, Ink.MUTED)], tr("Normally open")),
    ]


def stacked(entries: Sequence[Entry]) -> list[Shape]:
    """Entries one under another from the origin, their words aligned."""
    boxes = [bounds(entry.picture) for entry in entries]
    width, top, shapes = max(box.width for box in boxes), 0.0, []
    for entry, box in zip(entries, boxes, strict=True):
        height = max(TEXT_SIZE, box.height)
        shapes += _entry(entry, box, (width - box.width) / 2, width + 10, top + height / 2)
        top += height + 7
    return shapes


def _entry(entry: Entry, box: Rect, picture_x: float, text_x: float, middle: float) -> list[Shape]:
    picture = Placement(picture_x - box.left, middle - box.centre[1]).shapes(entry.picture)
    return [*picture, Text(text_x, middle, entry.meaning, TEXT_SIZE)]


def flowed(entries: Sequence[Entry], width: float) -> list[Shape]:
    """Entries side by side from the origin, wrapping at `width`."""
    rows: list[list[tuple[float, Entry, Rect]]] = [[]]
    x = 0.0
    for entry in entries:
        box = bounds(entry.picture)
        needed = box.width + 6 + text_width(entry.meaning, TEXT_SIZE)
        if x and x + needed > width:
            rows.append([])
            x = 0
        rows[-1].append((x, entry, box))
        x += needed + 20
    shapes, top = [], 0.0
    for row in rows:
        height = max(TEXT_SIZE, *(box.height for _, _, box in row))
        for left, entry, box in row:
            shapes += _entry(entry, box, left, left + box.width + 6, top + height / 2)
        top += height + 7
    return shapes
