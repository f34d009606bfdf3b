"""The charts of the sizing studies."""

from cutline.engine.drawing.charts.bar_charts import Bar, bars
from cutline.engine.model.design import Sizing
from cutline.engine.studies.sizing import binomial, wording
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Shape

_MAX_NINES = 18
_MAX_ROWS = 12


def sizing_charts(studies: Sizing, width: float) -> list[list[Shape]]:
    """In the order of `sizing_sections`."""
    return list(sizing_charts_by_id(studies, width).values())


def sizing_charts_by_id(studies: Sizing, width: float) -> dict[str, list[Shape]]:
    """Draw a chart for each study that is given, keyed by the id of its section."""
    charts = {}
    if plant := studies.redundancy:
        found = [binomial.arrangements(plant.demand_kva, unit) for unit in plant.technologies]
        rows = [
            Bar(
                f"{each.scheme}, {unit.name}",
                min(binomial.nines(each.unavailability), _MAX_NINES),
                wording.nines_words(each.unavailability),
            )
            for pair in zip(*found, strict=True)
            for unit, each in zip(plant.technologies, pair, strict=True)
        ]
        charts["redundancy"] = bars(tr("Nines of availability"), rows, width)
    if studies.bank:
        table = wording.shown_outages(binomial.outage_table(studies.bank))
        rows = [
            Bar(
                tr("{units_out:,} out", units_out=row.units_out),
                max(_MAX_NINES - binomial.nines(row.probability), 0),
                formatting.figure(row.probability),
            )
            for row in table[:: len(table) // _MAX_ROWS + 1]
        ]
        charts["bank"] = bars(tr("Probability, on a logarithmic scale"), rows, width)
    if studies.spares:
        stock = binomial.stock_for(studies.spares)
        rows = [
            Bar(
                formatting.format_count(n, "spare", "spares"),
                stock.risks[n],
                formatting.rough_percent(stock.risks[n], 3),
            )
            for n in wording.shown_counts(stock)
        ]
        charts["spares"] = bars(tr("Risk of running short"), rows, width)
    return charts
