"""The charts of the simulation, of mission reliability and of the sizing studies."""

from bisect import bisect_left

from cutline.engine.drawing.charts import SIZE, Bar, band_label, bars, columns
from cutline.engine.drawing.text import fitted
from cutline.engine.model import words
from cutline.engine.model.design import Sizing
from cutline.engine.model.language import tr
from cutline.engine.studies import sizing, sizing_wording
from cutline.engine.studies.mission import Mission, span_words
from cutline.engine.studies.simulation.history import allowed_downtime_h
from cutline.engine.studies.simulation.results import Simulation
from cutline.engine.studies.simulation.tally import EDGES_S
from cutline.symbols.shapes import Align, Ink, Pen, Shape, Text, line

_HEIGHT, _MAX_COLUMNS, _MAX_NINES = 110, 12, 18


def _title(text: str, width: float) -> Text:
    return Text(0, -_HEIGHT - 28, fitted(text, SIZE, width, True), SIZE, bold=True)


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
    rows = [row._replace(figure=words.rough_percent(row.value / point.years, 3)) for row in rows]
    shapes = [
        _title(tr("Share of the years, by the downtime of {tag}", tag=tag), width),
        *columns(rows, width, _HEIGHT),
    ]
    band = bisect_left(EDGES_S, limit := 3600 * allowed_downtime_h(simulation.design))
    if first < band <= last and band < len(EDGES_S) - 1:
        low, high = EDGES_S[band - 1 : band + 1]
        x = width / len(rows) * (band - first + 1 + (limit - low) / (high - low))
        shapes.append(line((x, 0), (x, -_HEIGHT - 18), pen=Pen(Ink.ALERT, width=0.8, dashed=True)))
        side = Align.LEFT if x < width / 2 else Align.RIGHT
        shapes.append(
            Text(
                x + (4 if x < width / 2 else -4),
                -_HEIGHT - 16,
                tr("Service level"),
                9,
                Ink.ALERT,
                side,
            )
        )
    return shapes


def reliability_curve(mission: Mission, width: float) -> list[Shape]:
    left, right, reach = 28, width - 30, mission.curve[-1][0]
    shapes: list[Shape] = [
        _title(tr("Reliability of {point}, with no repair", point=mission.point), width)
    ]
    for quarter in range(5):
        x, y = left + (right - left) * quarter / 4, -_HEIGHT * quarter / 4
        rule = Pen(Ink.RULE if quarter else Ink.MUTED, width=0.6)
        shapes += line((left, y), (right, y), pen=rule), line((x, 0), (x, -_HEIGHT), pen=rule)
        shapes.append(Text(left - 4, y, words.short(quarter / 4), 9, Ink.MUTED, Align.RIGHT))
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
    points = ((left + (right - left) * t / reach, -_HEIGHT * r) for t, r in mission.curve)
    return [*shapes, line(*points, pen=Pen(Ink.ACCENT, width=1.8))]


def sizing_charts(studies: Sizing, width: float) -> list[list[Shape]]:
    """In the order of `sizing_sections`."""
    charts = []
    if plant := studies.redundancy:
        found = [sizing.arrangements(plant.demand_kva, unit) for unit in plant.technologies]
        rows = [
            Bar(
                f"{each.scheme}, {unit.name}",
                min(sizing.nines(each.unavailability), _MAX_NINES),
                sizing_wording.nines_words(each.unavailability),
            )
            for pair in zip(*found, strict=True)
            for unit, each in zip(plant.technologies, pair, strict=True)
        ]
        charts.append(bars(tr("Nines of availability"), rows, width))
    if studies.bank:
        table = sizing_wording.shown_outages(sizing.outage_table(studies.bank))
        rows = [
            Bar(
                tr("{units_out:,} out", units_out=row.units_out),
                max(_MAX_NINES - sizing.nines(row.probability), 0),
                words.figure(row.probability),
            )
            for row in table[:: len(table) // _MAX_COLUMNS + 1]
        ]
        charts.append(bars(tr("Probability, on a logarithmic scale"), rows, width))
    if studies.spares:
        stock = sizing.stock_for(studies.spares)
        rows = [
            Bar(
                words.counted(n, "spare", "spares"),
                stock.risks[n],
                words.rough_percent(stock.risks[n], 3),
            )
            for n in sizing_wording.shown_counts(stock)
        ]
        charts.append(bars(tr("Risk of running short"), rows, width))
    return charts
