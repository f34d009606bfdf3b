"""The chart of the inputs that matter most."""

from cutline.engine.drawing.charts.bar_charts import (
    DARK,
    HALF_BAR,
    LIGHT,
    ROW_HEIGHT,
    SIZE,
    row_labels,
)
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.studies.review.advice import Priorities
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Align, Box, Ink, Pen, Rect, Shape, Text, line


def tornado(priorities: Priorities, width: float) -> list[Shape]:
    """Each bar runs from the present downtime to that with one input halved or doubled."""
    swings, now = priorities.swings, priorities.now.downtime_h_per_year
    if not swings:
        return []
    shapes, left = row_labels([swing.words for swing in swings], 0.45 * width)
    ends = [h for s in swings for h in (s.halved_h, s.doubled_h, now) if h is not None]
    margin = max(text_width(formatting.hours(hours), SIZE) for hours in ends) + 8
    scale = (width - left - 2 * margin) / (max(ends) - min(ends))

    def x_of(hours: float) -> float:
        return left + margin + (hours - min(ends)) * scale

    for row, swing in enumerate(swings, 1):
        y, pair = ROW_HEIGHT * row, ((swing.halved_h, LIGHT), (swing.doubled_h, DARK))
        drawn = [(hours, pen) for hours, pen in pair if hours is not None]
        for hours, pen in sorted(drawn, key=lambda each: -abs(each[0] - now)):
            low, high = sorted((x_of(now), x_of(hours)))
            shapes.append(Box(Rect(low, y - HALF_BAR, high, y + HALF_BAR), pen))
        least, most = (pick(now, *(hours for hours, _ in drawn)) for pick in (min, max))
        for hours, gap, align in ((least, -4, Align.RIGHT), (most, 4, Align.LEFT)):
            if hours != now:
                shapes.append(
                    Text(x_of(hours) + gap, y, formatting.hours(hours), SIZE, Ink.MUTED, align)
                )
    bottom = ROW_HEIGHT * (len(swings) + 0.5)
    shapes.append(line((x_of(now), ROW_HEIGHT / 2), (x_of(now), bottom), pen=Pen(width=1)))
    shapes.append(
        Text(
            x_of(now),
            0,
            tr("Now {now}", now=formatting.yearly(now)),
            SIZE,
            align=Align.CENTRE,
            bold=True,
        )
    )
    for x, pen, meaning in (
        (left, LIGHT, tr("Input halved")),
        (left + 110, DARK, tr("Input doubled")),
    ):
        shapes.append(Box(Rect(x, bottom + 7, x + 14, bottom + 17), pen))
        shapes.append(Text(x + 19, bottom + 12, meaning, SIZE, Ink.MUTED))
    return shapes
