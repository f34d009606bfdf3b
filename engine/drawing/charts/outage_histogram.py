"""The histogram of a site's outage log."""

from cutline.engine.drawing.charts.bar_charts import (
    CHART_TEXT_SIZE,
    DARK_PEN,
    DOT_RADIUS,
    LIGHT_PEN,
    Bar,
    band_label,
    draw_column_chart,
)
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.failure_data.outage_record import OutageRecord
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr, trn
from cutline.symbols.shapes import Box, Circle, Ink, Pen, Rect, Shape, Text, line

_LEGEND_Y = 42
_CURVE_PEN = Pen(Ink.ACCENT, width=1.2)


def draw_outage_histogram(record: OutageRecord, width: float) -> list[Shape]:
    """Draw the logged outages by duration as bars, and the predicted numbers as joined dots."""
    bands = record.bands
    rows = [
        Bar(
            band_label(band.low_s, band.high_s),
            band.observed,
            formatting.format_integer(band.observed),
        )
        for band in bands
    ]
    chart = draw_column_chart(rows, width, dots=[band.predicted for band in bands])
    dots = [(shape.x, shape.y) for shape in chart if isinstance(shape, Circle)]
    return [*chart, line(*dots, pen=_CURVE_PEN), *_draw_legend(len(record.classes))]


def _draw_legend(class_count: int) -> list[Shape]:
    logged = tr("Outages logged")
    predicted = trn(
        class_count, "Predicted by {count} outage class", "Predicted by {count} outage classes"
    )
    dot_x = 50 + text_width(logged, CHART_TEXT_SIZE)
    return [
        Box(Rect(0, _LEGEND_Y - 5, 14, _LEGEND_Y + 5), LIGHT_PEN),
        Text(19, _LEGEND_Y, logged, CHART_TEXT_SIZE, Ink.MUTED),
        Circle(dot_x, _LEGEND_Y, DOT_RADIUS, DARK_PEN),
        line((dot_x - 9, _LEGEND_Y), (dot_x + 9, _LEGEND_Y), pen=_CURVE_PEN),
        Text(dot_x + 14, _LEGEND_Y, predicted, CHART_TEXT_SIZE, Ink.MUTED),
    ]
