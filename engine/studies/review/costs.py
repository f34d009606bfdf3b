"""What a design costs to build, and what its outages cost each year. Nothing is discounted."""

from dataclasses import dataclass

from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.solver.results import Analysis, Figures
from cutline.engine.text.formatting import format_count, format_list, headed, natural_sort_key
from cutline.engine.text.translation import tr


@dataclass(frozen=True)
class Costs:
    """None is not checked. Where some costs are missing, the sums are of those that are given."""

    capital: float | None
    yearly: float | None
    not_checked: tuple[str, ...]


def is_priced(load: Component) -> bool:
    return load.interruption_cost is not None or load.hourly_cost is not None


def capital_cost(component: Component) -> float:
    return (component.cost or 0) * (component.units or 1)


def outage_cost(load: Component, figures: Figures) -> float:
    """A year. Each interruption lasts until the load has restarted."""
    hours = figures.downtime_h_per_year + figures.interruptions_per_year * (load.restart_h or 0)
    each = figures.interruptions_per_year * (load.interruption_cost or 0)
    return each + hours * (load.hourly_cost or 0)


def costs_of(design: Design, analysis: Analysis) -> Costs:
    """`analysis` has every load that can be solved."""
    loads = sorted(
        (c for c in design.components if kind_of(c).is_load), key=lambda c: natural_sort_key(c.id)
    )
    priced = [load for load in loads if is_priced(load)]
    free = sum(c.cost is None for c in design.components if not kind_of(c).is_load)
    unsolved = [load.id for load in priced if load.id not in analysis.points]
    notes = (
        [
            tr(
                "{components}: no capital cost.",
                components=format_count(free, "component", "components"),
            )
        ]
        if free
        else []
    )
    for tags, why in (
        ([load.id for load in loads if not is_priced(load)], tr("no cost of an outage")),
        ([c.id for c in priced if c.hourly_cost and c.restart_h is None], tr("no restart time")),
        (unsolved, tr("no figures, so the outage cost is unknown")),
    ):
        notes += [headed(format_list(tags), why) + "."] if tags else []
    any_cost = any(c.cost is not None for c in design.components)
    yearly = None
    if priced and not unsolved:
        yearly = sum(outage_cost(load, analysis.points[load.id].figures) for load in priced)
    return Costs(
        sum(map(capital_cost, design.components)) if any_cost else None, yearly, tuple(notes)
    )
