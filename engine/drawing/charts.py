"""Bar charts as shapes. Each bar has its figure written beside it, so none needs an axis."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cutline.engine.drawing.text import fitted, text_width
from cutline.engine.model import words
from cutline.engine.model.language import tr
from cutline.engine.studies.advice import Priorities
from cutline.engine.studies.comparison import Option
from cutline.engine.studies.outage_record import OutageRecord
from cutline.symbols.shapes import Align, Box, Circle, Ink, Pen, Rect, Shape, Text, line

SIZE, _ROW, _HALF_BAR = 10, 18, 6
_DARK, _LIGHT = Pen(None, Ink.ACCENT), Pen(Ink.ACCENT, Ink.TINT, 0.8)
_AXIS = Pen(Ink.MUTED, width=0.8)


class Bar(NamedTuple):
    label: str
    value: float
    figure: str


def _labels(labels: Sequence[str], most: float) -> tuple[list[Shape], float]:
    """Down the left from the second row; and the x at which they end."""
    room = min(most, max(text_width(words.one_line(label), SIZE) for label in labels))
    texts: list[Shape] = [
        Text(room, _ROW * row, fitted(label, SIZE, room), SIZE, align=Align.RIGHT)
        for row, label in enumerate(labels, 1)
    ]
    return texts, room + 8


def bars(title: str, rows: Sequence[Bar], width: float, label_share: float = 0.45) -> list[Shape]:
    shapes, left = _labels([row.label for row in rows], label_share * width)
    room = width - left - max(text_width(row.figure, SIZE) for row in rows) - 6
    scale = room / (max(row.value for row in rows) or 1)
    shapes += [Text(0, 0, fitted(title, SIZE, width, True), SIZE, bold=True)] if title else []
    for number, row in enumerate(rows, 1):
        y, right = _ROW * number, left + max(row.value, 0) * scale
        shapes.append(Box(Rect(left, y - _HALF_BAR, right, y + _HALF_BAR), _DARK))
        shapes.append(Text(right + 5, y, row.figure, SIZE, Ink.MUTED))
    return [*shapes, line((left, _ROW / 2), (left, _ROW * (len(rows) + 0.5)), pen=_AXIS)]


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
        shapes += [Box(Rect(x - 0.36 * step, top, x + 0.36 * step, 0), _LIGHT)] if row.value else []
        for mark in marks[place : place + 1]:
            shapes.append(Circle(x, -mark * scale, 3, _DARK))
            top = min(top, -mark * scale - 3)
        shapes.append(Text(x, top - 8, row.figure, size, align=Align.CENTRE))
        for number, text in enumerate(row.label.split("\n")):
            shapes.append(Text(x, 11 + 12 * number, text, size, Ink.MUTED, Align.CENTRE))
    return [*shapes, line((0, 0), (width, 0), pen=_AXIS)]


def band_label(low_s: float, high_s: float) -> str:
    if high_s == math.inf:
        return tr("over\n{time}", time=words.period(low_s))
    return tr("up to\n{high_s}", high_s=words.period(high_s))


def histogram(record: OutageRecord, width: float) -> list[Shape]:
    bands = record.bands
    rows = [Bar(band_label(b.low_s, b.high_s), b.observed, words.whole(b.observed)) for b in bands]
    shapes = columns(rows, width, marks=[band.predicted for band in bands])
    shapes += [
        Box(Rect(0, 37, 14, 47), _LIGHT),
        Text(19, 42, tr("Outages logged"), SIZE, Ink.MUTED),
    ]
    left = 45 + text_width(tr("Outages logged"), SIZE)
    return [
        *shapes,
        Circle(left, 42, 3, _DARK),
        Text(left + 9, 42, tr("Predicted"), SIZE, Ink.MUTED),
    ]


def tornado(priorities: Priorities, width: float) -> list[Shape]:
    """Each bar runs from the present downtime to that with one input halved or doubled."""
    swings, now = priorities.swings, priorities.now.downtime_h_per_year
    if not swings:
        return []
    shapes, left = _labels([swing.words for swing in swings], 0.45 * width)
    ends = [h for s in swings for h in (s.halved_h, s.doubled_h, now) if h is not None]
    margin = max(text_width(words.hours(hours), SIZE) for hours in ends) + 8
    scale = (width - left - 2 * margin) / (max(ends) - min(ends))

    def x_of(hours: float) -> float:
        return left + margin + (hours - min(ends)) * scale

    for row, swing in enumerate(swings, 1):
        y, pair = _ROW * row, ((swing.halved_h, _LIGHT), (swing.doubled_h, _DARK))
        drawn = [(hours, pen) for hours, pen in pair if hours is not None]
        for hours, pen in sorted(drawn, key=lambda each: -abs(each[0] - now)):
            low, high = sorted((x_of(now), x_of(hours)))
            shapes.append(Box(Rect(low, y - _HALF_BAR, high, y + _HALF_BAR), pen))
        least, most = (pick(now, *(hours for hours, _ in drawn)) for pick in (min, max))
        for hours, gap, align in ((least, -4, Align.RIGHT), (most, 4, Align.LEFT)):
            if hours != now:
                shapes.append(
                    Text(x_of(hours) + gap, y, words.hours(hours), SIZE, Ink.MUTED, align)
                )
    bottom = _ROW * (len(swings) + 0.5)
    shapes.append(line((x_of(now), _ROW / 2), (x_of(now), bottom), pen=Pen(width=1)))
    shapes.append(
        Text(
            x_of(now),
            0,
            tr("Now {now}", now=words.yearly(now)),
            SIZE,
            align=Align.CENTRE,
            bold=True,
        )
    )
    for x, pen, meaning in (
        (left, _LIGHT, tr("Input halved")),
        (left + 110, _DARK, tr("Input doubled")),
    ):
        shapes.append(Box(Rect(x, bottom + 7, x + 14, bottom + 17), pen))
        shapes.append(Text(x + 19, bottom + 12, meaning, SIZE, Ink.MUTED))
    return shapes


def option_charts(options: Sequence[Option], width: float) -> list[list[Shape]]:
    """Of the downtime; and of capital and outage cost, where those are given in one currency."""
    solved = [(o.name, o.result.downtime_h_per_year) for o in options if o.result]
    rows = [Bar(name, hours, words.hours(hours)) for name, hours in solved]
    charts = [bars(tr("Downtime a year"), rows, width)] if rows else []
    for title, amounts in (
        (tr("Capital cost"), [o.costs.capital for o in options]),
        (tr("Outage cost a year"), [o.costs.yearly for o in options]),
    ):
        rows = [
            Bar(
                o.name,
                amount or 0,
                tr("not checked") if amount is None else words.money(amount, o.currency),
            )
            for o, amount in zip(options, amounts, strict=True)
        ]
        if any(amounts) and len({o.currency for o in options}) == 1:
            charts.append(bars(title, rows, width))
    return charts
