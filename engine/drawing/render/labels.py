"""The text on a one-line: a symbol's tag and its few figures, references and notes."""

from collections.abc import Iterable

from cutline.engine.drawing.geometry import body_of, heading, is_bar, symbol_of, to_point
from cutline.engine.drawing.text_metrics import fitted, text_width
from cutline.engine.model.behaviour import has_figures, is_open, rate_of
from cutline.engine.model.design import Cell, Component, End, Note
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import format_duration, headed, one_line, short
from cutline.engine.text.translation import tr, translate_data
from cutline.symbols.shapes import Align, Ink, Shape, Text

TAG_SIZE, NOTE_SIZE = 11, 10
GAP = 7
_MAX_WIDTH, _LEADING, _NOTE_LEADING = 260, 12.5, 15
REACH = _MAX_WIDTH + 140
"""No label that is in its own place runs further than this from its symbol or stub."""


def _typable(value: float) -> str:
    """No comma parts the thousands: typed again in French, it would be a decimal mark."""
    return short(value, 6, grouped=False)


def _lines(component: Component, note: str = "") -> list[tuple[str, float, Ink, bool]]:
    c, notes = component, [note, tr(symbol_of(component).mark)]
    if is_open(c):
        notes.append(tr("N/O"))
    if c.length_m is not None:
        notes.append(f"{_typable(c.length_m)} m")
    if kva := c.rating_kva or c.demand_kva:
        notes.append(f"{f'{c.units} × ' if c.units else ''}{_typable(kva)} kVA")
    rest = [tr("{needs} of {units}", needs=c.needs, units=c.units) if c.units else ""]
    if c.autonomy_h is not None:
        rest.append(format_duration(c.autonomy_h * 3600))
    bold = kind_of(c).is_point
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
    dx, dy = to_point(component.label_offset or (0, 0))
    return [
        Text(x + dx, y + dy + _LEADING * i, text, size, ink, align, bold)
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
    dx, dy = to_point(bar.label_offset or (0, 0))
    for text, size, ink, bold in _lines(bar, note):
        shapes.append(Text(x + dx, body.top - 11 + dy, text, size, ink, Align.LEFT, bold))
        x += text_width(text, size, bold) + GAP
    return shapes


def reference_words(end: End) -> str:
    """The far end of a wire. A cord or an inlet is named, since there are two."""
    cord = f" {end.terminal.upper()}" if end.terminal in ("a", "b") else ""
    return fitted(end.component, NOTE_SIZE, _MAX_WIDTH) + cord


def reference_label(stub: tuple[Cell, ...], far: End) -> Text:
    """Beside the tip of a stub."""
    (x, y), (across, down) = to_point(stub[-1]), heading(*stub)
    align = Align.RIGHT if across < 0 else Align.LEFT
    x += across * 4 if across else GAP
    return Text(x, y - 3 * down, reference_words(far), NOTE_SIZE, Ink.ACCENT, align)


def note_label(note: Note) -> list[Shape]:
    x, y = to_point(note.at)
    lines = note.text.splitlines() or [""]
    return [
        Text(x, y + _NOTE_LEADING * i, one_line(words), TAG_SIZE) for i, words in enumerate(lines)
    ]


def about(component: Component) -> str:
    """For a tooltip: what it is, and how it fails."""
    c, figures = component, tr("No failure figures: it never fails.")
    if has_figures(c):
        figures = tr(
            "{rate_of} failures a year, {repair_h} each",
            rate_of=short(rate_of(c)),
            repair_h=format_duration(3600 * (c.repair_h or 0)),
        )
    what = translate_data(c.part) if c.part else tr(symbol_of(c).name)
    lines = (headed(c.id, what), c.description, figures, c.room, translate_data(c.source or ""))
    return "\n".join(line[:300] for line in lines if line)
