"""The chart of mission reliability."""

from cutline.engine.drawing.charts.bar_charts import PLOT_HEIGHT, plot_title
from cutline.engine.studies.mission.reliability import Mission
from cutline.engine.studies.mission.wording import span_words
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Align, Ink, Pen, Shape, Text, line


def reliability_curve(mission: Mission, width: float) -> list[Shape]:
    left, right, reach = 28, width - 30, mission.curve[-1][0]
    shapes: list[Shape] = [
        plot_title(tr("Reliability of {point}, with no repair", point=mission.point), width)
    ]
    for quarter in range(5):
        x, y = left + (right - left) * quarter / 4, -PLOT_HEIGHT * quarter / 4
        rule = Pen(Ink.RULE if quarter else Ink.MUTED, width=0.6)
        shapes += line((left, y), (right, y), pen=rule), line((x, 0), (x, -PLOT_HEIGHT), pen=rule)
        shapes.append(Text(left - 4, y, formatting.short(quarter / 4), 9, Ink.MUTED, Align.RIGHT))
        shapes.append(
            Text(
                x,
                12,
                span_words(reach * quarter / 4) if quarter else "0",
                9,
                Ink.MUTED,
                Align.CENTRE,
            )
        )
    points = ((left + (right - left) * t / reach, -PLOT_HEIGHT * r) for t, r in mission.curve)
    return [*shapes, line(*points, pen=Pen(Ink.ACCENT, width=1.8))]
