"""The text beside a symbol: its tag, and the few figures that belong on a one-line."""

from collections.abc import Iterable

from cutline.engine.drawing.geometry import body_of, is_bar, symbol_of
from cutline.engine.drawing.text import fitted, text_width
from cutline.engine.model.behaviour import is_open
from cutline.engine.model.design import POINT_KINDS, Component
from cutline.engine.model.words import period, short
from cutline.symbols.shapes import Align, Ink, Shape, Text

TAG_SIZE, NOTE_SIZE = 11, 10
GAP = 7
_MAX_WIDTH, _LEADING = 260, 12.5


def _lines(component: Component, note: str = "") -> list[tuple[str, float, Ink, bool]]:
    c, notes = component, [note, symbol_of(component).mark]
    if is_open(c):
        notes.append("N/O")
    if c.length_m is not None:
        notes.append(f"{short(c.length_m, 6)} m")
    if kva := c.rating_kva or c.demand_kva:
        notes.append(f"{f'{c.units} × ' if c.units else ''}{short(kva, 6)} kVA")
    rest = [f"{c.needs} of {c.units}" if c.units else ""]
    if c.autonomy_h is not None:
        rest.append(period(c.autonomy_h * 3600))
    bold = c.kind in POINT_KINDS
    lines = [(fitted(c.id, TAG_SIZE, _MAX_WIDTH, bold), float(TAG_SIZE), Ink.LINE, bold)]
    for parts in (notes, rest):
        if text := ", ".join(filter(None, parts)):
            lines.append((text, NOTE_SIZE, Ink.MUTED, False))
    return lines


def label_width(component: Component, note: str = "") -> float:
    widths = [text_width(text, size, bold) for text, size, _, bold in _lines(component, note)]
    return sum(widths) + GAP * (len(widths) - 1) if is_bar(component) else max(widths)


def symbol_label(component: Component) -> list[Shape]:
    """To the right of an upright symbol, above one that lies on its side."""
    body, lines = body_of(component), _lines(component)
    height = _LEADING * (len(lines) - 1)
    if component.rotation % 180:
        x, y, align = body.centre[0], body.top - GAP - 5 - height, Align.CENTRE
    else:
        x, y, align = body.right + GAP, body.centre[1] - height / 2, Align.LEFT
    return [
        Text(x, y + _LEADING * i, text, size, ink, align, bold)
        for i, (text, size, ink, bold) in enumerate(lines)
    ]


def bar_label(bar: Component, note: str, rising: Iterable[float]) -> list[Shape]:
    """Above the bar, in the first gap between the wires that rise from it at x = `rising`."""
    body, width = body_of(bar), label_width(bar, note)
    x = body.left + 2
    if bar.rotation % 180:
        x = body.centre[0] + GAP
    for wire in sorted(rising):
        if wire < x + width + GAP:
            x = max(x, wire + GAP)
    shapes: list[Shape] = []
    for text, size, ink, bold in _lines(bar, note):
        shapes.append(Text(x, body.top - 11, text, size, ink, Align.LEFT, bold))
        x += text_width(text, size, bold) + GAP
    return shapes
