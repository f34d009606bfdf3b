"""Bar charts as shapes. Each bar has its figure written beside it, so none needs an axis."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cutline.engine.drawing.text_metrics import fitted, text_width
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Align, Box, Circle, Ink, Pen, Rect, Shape, Text, line

SIZE, ROW_HEIGHT, HALF_BAR = 10, 18, 6
PLOT_HEIGHT = 110
DARK, LIGHT = Pen(None, Ink.ACCENT), Pen(Ink.ACCENT, Ink.TINT, 0.8)
AXIS = Pen(Ink.MUTED, width=0.8)


class Bar(NamedTuple):
    label: str
    value: float
    figure: str


def row_labels(labels: Sequence[str], most: float) -> tuple[list[Shape], float]:
    """Down the left from the second row; and the x at which they end."""
    room = min(most, max(text_width(formatting.one_line(label), SIZE) for label in labels))
    texts: list[Shape] = [
        Text(room, ROW_HEIGHT * row, fitted(label, SIZE, room), SIZE, align=Align.RIGHT)
        for row, label in enumerate(labels, 1)
    ]
    return texts, room + 8


def bars(title: str, rows: Sequence[Bar], width: float, label_share: float = 0.45) -> list[Shape]:
    shapes, left = row_labels([row.label for row in rows], label_share * width)
    room = width - left - max(text_width(row.figure, SIZE) for row in rows) - 6
    scale = room / (max(row.value for row in rows) or 1)
    shapes += [Text(0, 0, fitted(title, SIZE, width, True), SIZE, bold=True)] if title else []
    for number, row in enumerate(rows, 1):
        y, right = ROW_HEIGHT * number, left + max(row.value, 0) * scale
        shapes.append(Box(Rect(left, y - HALF_BAR, right, y + HALF_BAR), DARK))
        shapes.append(Text(right + 5, y, row.figure, SIZE, Ink.MUTED))
    return [*shapes, line((left, ROW_HEIGHT / 2), (left, ROW_HEIGHT * (len(rows) + 0.5)), pen=AXIS)]


def columns(
    rows: Sequence[Bar], width: float, height: float = 110, marks: Sequence[float] = ()
) -> list[Shape]:
    """Upright bars on the line y = 0. A label may have two lines. Each of `marks` is a dot."""
    step = width / len(rows)
    scale = height / (max(*(row.value for row in rows), *marks, 0) or 1)
    size = min(
        SIZE,
        *(
            0.94 * step / text_width(f"{t} ", 1)
            for r in rows
            for t in (*r.label.split("\n"), r.figure)
        ),
    )
    shapes: list[Shape] = []
    for place, row in enumerate(rows):
        x, top = step * (place + 0.5), -row.value * scale
        shapes += [Box(Rect(x - 0.36 * step, top, x + 0.36 * step, 0), LIGHT)] if row.value else []
        for mark in marks[place : place + 1]:
            shapes.append(Circle(x, -mark * scale, 3, DARK))
            top = min(top, -mark * scale - 3)
        shapes.append(Text(x, top - 8, row.figure, size, align=Align.CENTRE))
        for number, text in enumerate(row.label.split("\n")):
            shapes.append(Text(x, 11 + 12 * number, text, size, Ink.MUTED, Align.CENTRE))
    return [*shapes, line((0, 0), (width, 0), pen=AXIS)]


def band_label(low_s: float, high_s: float) -> str:
    if high_s == math.inf:
        return tr("over\n{time}", time=formatting.format_duration(low_s))
    return tr("up to\n{high_s}", high_s=formatting.format_duration(high_s))


def plot_title(text: str, width: float) -> Text:
    return Text(0, -PLOT_HEIGHT - 28, fitted(text, SIZE, width, True), SIZE, bold=True)
