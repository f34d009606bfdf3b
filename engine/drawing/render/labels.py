"""The text on a single-line diagram: labels of symbols, references and notes; and tooltips."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cutline.engine.drawing.geometry import (
    ORIGIN,
    body_of,
    direction_from,
    is_busbar,
    is_on_its_side,
    symbol_of,
    to_point,
)
from cutline.engine.drawing.text_metrics import elide_text, text_width
from cutline.engine.model.behaviour import (
    failure_rate_of,
    has_failure_data,
    is_normally_open,
    repair_time_of,
)
from cutline.engine.model.design import Cell, Component, Design, End, Note, OutageClass
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import (
    format_duration,
    format_number,
    to_single_line,
    with_heading,
)
from cutline.engine.text.translation import tr, translate_data
from cutline.symbols.shapes import Align, Ink, Shape, Text

TAG_SIZE = 11
NOTE_SIZE = 10
"""The size of the details under a tag, and of references."""

LABEL_GAP = 7
"""The space between a label and its symbol or wire."""

_MAX_TAG_WIDTH = 260
LABEL_REACH = _MAX_TAG_WIDTH + 140
"""The furthest that a label runs from its symbol or stub, unless the user has moved it."""

_LABEL_LINE_SPACING = 12.5
_NOTE_LINE_SPACING = 15
_MAX_TOOLTIP_LINE = 300  # Characters.
_SECONDS_AN_HOUR = 3600


class _LabelLine(NamedTuple):
    text: str
    size: float = NOTE_SIZE
    ink: Ink = Ink.MUTED
    bold: bool = False

    @property
    def width(self) -> float:
        return text_width(self.text, self.size, self.bold)

    def draw(self, x: float, y: float, align: Align) -> Text:
        return Text(x, y, self.text, self.size, self.ink, align, self.bold)


def _format_input(value: float) -> str:
    """Format a number with no thousands separator: typed in French, that is a decimal mark."""
    return format_number(value, 6, grouped=False)


def _rating_details(component: Component) -> list[str]:
    """Return the first line of details: the symbol's mark, N/O, the length and the rating."""
    details = [tr(symbol_of(component).mark)]
    if is_normally_open(component):
        details.append(tr("N/O"))
    if component.length_m is not None:
        details.append(f"{_format_input(component.length_m)} m")
    if kva := component.rating_kva or component.demand_kva:
        rating = f"{_format_input(kva)} kVA"
        if component.units:
            rating = f"{component.units} × {rating}"
        details.append(rating)
    return details


def _redundancy_details(component: Component) -> list[str]:
    """Return the second line of details: the units that are needed, the autonomy, and "shed"."""
    details = [tr("shed")] if component.shed else []
    if component.units:
        details.append(tr("{needs} of {units}", needs=component.needs, units=component.units))
    if component.autonomy_h is not None:
        details.append(format_duration(component.autonomy_h * _SECONDS_AN_HOUR))
    return details


def _label_lines(component: Component, k_out_of_n: str = "") -> list[_LabelLine]:
    """Return the tag, in bold for a study point, and up to two lines of details."""
    bold = kind_of(component).is_point
    tag = elide_text(component.id, TAG_SIZE, _MAX_TAG_WIDTH, bold)
    lines = [_LabelLine(tag, float(TAG_SIZE), Ink.LINE, bold)]
    for details in ([k_out_of_n, *_rating_details(component)], _redundancy_details(component)):
        if text := ", ".join(filter(None, details)):
            lines.append(_LabelLine(text))
    return lines


def label_width(component: Component, k_out_of_n: str = "") -> float:
    """Return the width of a component's label. That of a busbar is all on one line."""
    widths = [line.width for line in _label_lines(component, k_out_of_n)]
    if is_busbar(component):
        return sum(widths) + LABEL_GAP * (len(widths) - 1)
    return max(widths)


def draw_symbol_label(component: Component) -> list[Shape]:
    """Draw a label to the right of an upright symbol, or above one that lies on its side."""
    body = body_of(component)
    lines = _label_lines(component)
    height = _LABEL_LINE_SPACING * (len(lines) - 1)
    if is_on_its_side(component):
        x = body.centre[0]
        y = body.top - LABEL_GAP - 5 - height
        align = Align.CENTRE
    else:
        x = body.right + LABEL_GAP
        y = body.centre[1] - height / 2
        align = Align.LEFT
    dx, dy = to_point(component.label_offset or ORIGIN)
    return [
        line.draw(x + dx, y + dy + _LABEL_LINE_SPACING * row, align)
        for row, line in enumerate(lines)
    ]


def draw_busbar_label(
    busbar: Component, k_out_of_n: str, rising_wire_xs: Iterable[float]
) -> list[Shape]:
    """Draw a label above a busbar, in the first wide enough gap between the wires that rise."""
    body = body_of(busbar)
    width = label_width(busbar, k_out_of_n)
    x = body.left + 2
    if is_on_its_side(busbar):
        x = body.centre[0] + LABEL_GAP
    for wire_x in sorted(rising_wire_xs):
        if wire_x < x + width + LABEL_GAP:
            x = max(x, wire_x + LABEL_GAP)
    shapes: list[Shape] = []
    dx, dy = to_point(busbar.label_offset or ORIGIN)
    for line in _label_lines(busbar, k_out_of_n):
        shapes.append(line.draw(x + dx, body.top - 11 + dy, Align.LEFT))
        x += line.width + LABEL_GAP
    return shapes


def reference_text(far_end: End) -> str:
    """Return the text that names the far end of a reference.

    It is the tag, with A or B for a load's cord or a transfer switch's input, which come in twos.
    """
    tag = elide_text(far_end.component, NOTE_SIZE, _MAX_TAG_WIDTH)
    if far_end.terminal in ("a", "b"):
        return f"{tag} {far_end.terminal.upper()}"
    return tag


def draw_reference_label(stub: tuple[Cell, ...], far_end: End) -> Text:
    """Draw the name of a reference's far end beside the tip of a stub."""
    x, y = to_point(stub[-1])
    dx, dy = direction_from(*stub)
    align = Align.RIGHT if dx < 0 else Align.LEFT
    if dx:
        x += dx * 4
    else:
        x += LABEL_GAP
    return Text(x, y - 3 * dy, reference_text(far_end), NOTE_SIZE, Ink.ACCENT, align)


def draw_note(note: Note) -> list[Shape]:
    """Draw the lines of a user's note."""
    x, y = to_point(note.at)
    lines = note.text.splitlines() or [""]
    return [
        Text(x, y + _NOTE_LINE_SPACING * row, to_single_line(line), TAG_SIZE)
        for row, line in enumerate(lines)
    ]


def component_tooltip(component: Component, design: Design) -> str:
    """Return a component's tooltip: what it is, how it fails, and the source of that data."""
    name = translate_data(component.part or "") or tr(symbol_of(component).name)
    lines = (
        with_heading(component.id, name),
        component.description,
        *_describe_failure_data(component, design),
        _describe_maintenance(component),
        component.room,
        translate_data(component.source or ""),
    )
    return "\n".join(line[:_MAX_TOOLTIP_LINE] for line in lines if line)


def _describe_failure_data(component: Component, design: Design) -> Iterator[str]:
    if not has_failure_data(component):
        yield tr("No failure data: it never fails.")
    elif component.outage_classes:
        for outages in component.outage_classes:
            figures = _describe_outages(outages)
            name = to_single_line(translate_data(outages.name))
            yield with_heading(name, figures) if name else figures
    else:
        repair_h = repair_time_of(component, design)
        yield tr(
            "{rate} failures a year, {repair_time} each",
            rate=format_number(failure_rate_of(component)),
            repair_time=format_duration(_SECONDS_AN_HOUR * repair_h),
        )
        if repair_h > (component.repair_h or 0):
            call_out = format_duration(_SECONDS_AN_HOUR * design.settings.call_out_h)
            yield tr("That includes a call-out time of {time}.", time=call_out)
    for name in ("running_failure_rate", "trip_failure"):
        if value := getattr(component, name):
            field = FIELDS[name]
            yield with_heading(field.label, f"{format_number(value)} {field.unit}".strip())


def _describe_outages(outages: OutageClass) -> str:
    """Return the number and the mean duration of a class of outages, as a phrase."""
    return tr(
        "{count} outages a year, {duration} each",
        count=format_number(outages.outages_per_year),
        duration=format_duration(_SECONDS_AN_HOUR * outages.repair_h),
    )


def _describe_maintenance(component: Component) -> str:
    if not (component.maintenance_per_year and component.maintenance_h):
        return ""
    return tr(
        "Maintenance: {count} a year, {duration} each",
        count=format_number(component.maintenance_per_year),
        duration=format_duration(_SECONDS_AN_HOUR * component.maintenance_h),
    )
