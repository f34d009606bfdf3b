"""The charts of a comparison."""

from collections.abc import Sequence

from cutline.engine.drawing.charts.bar_charts import Bar, bars
from cutline.engine.studies.comparison.results import Option
from cutline.engine.text import formatting
from cutline.engine.text.translation import tr
from cutline.symbols.shapes import Shape


def option_charts(options: Sequence[Option], width: float) -> list[list[Shape]]:
    """Of the downtime; and of capital and outage cost, where those are given in one currency."""
    solved = [(o.name, o.result.downtime_h_per_year) for o in options if o.result]
    rows = [Bar(name, hours, formatting.hours(hours)) for name, hours in solved]
    charts = [bars(tr("Downtime a year"), rows, width)] if rows else []
    for title, amounts in (
        (tr("Capital cost"), [o.costs.capital for o in options]),
        (tr("Outage cost a year"), [o.costs.yearly for o in options]),
    ):
        rows = [
            Bar(
                o.name,
                amount or 0,
                tr("not checked") if amount is None else formatting.money(amount, o.currency),
            )
            for o, amount in zip(options, amounts, strict=True)
        ]
        if any(amounts) and len({o.currency for o in options}) == 1:
            charts.append(bars(title, rows, width))
    return charts
