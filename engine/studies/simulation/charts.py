"""The chart of a simulation."""

from bisect import bisect_left

from cutline.engine.drawing.charts.bar_charts import (
    PLOT_HEIGHT,
    Bar,
    band_label,
    columns,
    plot_title,
)
from cutline.engine.studies.simulation.history import allowed_downtime_h
from cutline.engine.studies.simulation.results import Simulation
from cutline.engine.studies.simulation.tally import EDGES_S
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Align, Ink, Pen, Shape, Text, line

_MAX_COLUMNS = 12


def yearly_downtime(simulation: Simulation, tag: str, width: float) -> list[Shape]:
    """The share of the years in each band. The lowest bands are joined if there are many."""
    point = simulation.points.get(tag)
    if not point or not (counts := point.tally.bands):
        return []
    last = max(counts)
    first = max(min(counts), last - _MAX_COLUMNS + 2)
    bands = {band: counts[band] for band in range(first, last + 1)}
    bands[first] = sum(count for band, count in counts.items() if band <= first)
    rows = [Bar(tr("none"), point.years - counts.total(), "")]
    rows += [Bar(band_label(*EDGES_S[band - 1 : band + 1]), n, "") for band, n in bands.items()]
    rows = [
        row._replace(figure=formatting.rough_percent(row.value / point.years, 3)) for row in rows
    ]
    shapes = [
        plot_title(tr("Share of the years, by the downtime of {tag}", tag=tag), width),
        *columns(rows, width, PLOT_HEIGHT),
    ]
    band = bisect_left(EDGES_S, limit := 3600 * allowed_downtime_h(simulation.design))
    if first < band <= last and band < len(EDGES_S) - 1:
        low, high = EDGES_S[band - 1 : band + 1]
        x = width / len(rows) * (band - first + 1 + (limit - low) / (high - low))
        shapes.append(
            line((x, 0), (x, -PLOT_HEIGHT - 18), pen=Pen(Ink.ALERT, width=0.8, dashed=True))
        )
        side = Align.LEFT if x < width / 2 else Align.RIGHT
        shapes.append(
            Text(
                x + (4 if x < width / 2 else -4),
                -PLOT_HEIGHT - 16,
                tr("Service level"),
                9,
                Ink.ALERT,
                side,
            )
        )
    return shapes
