"""The finding about more maintenance than can be done one job at a time."""

from collections.abc import Iterator

from cutline.engine.model.design import Component, Design
from cutline.engine.model.findings import MOST_TAGS_NAMED, Finding, Severity
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr


def maintenance_findings(design: Design) -> Iterator[Finding]:
    """Warn if the jobs fill a year. The sums drop every cut set that has two of them."""
    hours = {c.id: _hours_a_year(c) for c in design.components if c.maintenance_h}
    if (total := sum(hours.values())) >= HOURS_A_YEAR:
        tags = sorted(filter(hours.get, hours), key=lambda t: (-hours[t], natural_sort_key(t)))
        message = tr(
            "The maintenance of {tags} takes {hours:,.0f} h a year in all, and a year has 8,760. "
            "The results assume one job at a time, so they are optimistic if two components that "
            "back each other up are serviced together. Check the number and length of the jobs.",
            tags=format_list(tags, MOST_TAGS_NAMED),
            hours=total,
        )
        yield Finding(Severity.WARNING, "too-much-maintenance", tuple(tags), message)


def _hours_a_year(component: Component) -> float:
    """Return the hours of a component's jobs. Each unit of a bank has its own."""
    jobs = (component.maintenance_per_year or 0) * (component.units or 1)
    return jobs * (component.maintenance_h or 0)
