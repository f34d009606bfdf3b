"""The histogram of a site's outage log."""

from cutline.engine.drawing.charts.bar_charts import DARK, LIGHT, SIZE, Bar, band_label, columns
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.failure_data.outage_record import OutageRecord
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Box, Circle, Ink, Rect, Shape, Text


def histogram(record: OutageRecord, width: float) -> list[Shape]:
    bands = record.bands
    rows = [
        Bar(band_label(b.low_s, b.high_s), b.observed, formatting.whole(b.observed)) for b in bands
    ]
    shapes = columns(rows, width, marks=[band.predicted for band in bands])
    shapes += [
        Box(Rect(0, 37, 14, 47), LIGHT),
        Text(19, 42, tr("Outages logged"), SIZE, Ink.MUTED),
    ]
    left = 45 + text_width(tr("Outages logged"), SIZE)
    return [
        *shapes,
        Circle(left, 42, 3, DARK),
        Text(left + 9, 42, tr("Predicted"), SIZE, Ink.MUTED),
    ]
