"""Changing a utility between one outage rate and outage classes, with the same totals."""

from collections.abc import Sequence

from msgspec.structs import replace

from cutline.engine.model.behaviour import failure_rate_of
from cutline.engine.model.design import Component, OutageClass
from cutline.engine.model.fields import RATE_FIELDS
from cutline.engine.text.time_units import HOURS_A_YEAR

SINGLE_RATE_FIELDS = (*RATE_FIELDS, "repair_h", "per_length_m")
"""The fields that outage classes take the place of."""


def total_of(classes: Sequence[OutageClass]) -> OutageClass:
    """Return one class with as many outages, and as many hours out, as all of these together."""
    if len(classes) == 1:
        return replace(classes[0], name="")
    count = sum(c.outages_per_year for c in classes)
    hours = sum(c.outages_per_year * c.repair_h for c in classes)
    return OutageClass(outages_per_year=count, repair_h=hours / count if count else 0)


def classes_of(utility: Component) -> tuple[OutageClass, ...]:
    """Return a utility's outage classes, or else the one class that equals its single rate."""
    if utility.outage_classes:
        return utility.outage_classes
    repair_h = utility.repair_h or 0
    count = utility.outages_per_year
    if count is None or utility.per_length_m:
        rate = failure_rate_of(utility)
        count = rate / (1 + rate * repair_h / HOURS_A_YEAR)
    return (OutageClass(outages_per_year=count, repair_h=repair_h),)


def with_classes(utility: Component, classes: Sequence[OutageClass]) -> Component:
    """Return a utility with these classes in place of its single rate, and of its library part."""
    cleared = dict.fromkeys((*SINGLE_RATE_FIELDS, "part"))
    return replace(utility, outage_classes=tuple(classes), **cleared)


def with_single_rate(utility: Component) -> Component:
    """Return a utility with the totals of its outage classes in place of the classes."""
    if not utility.outage_classes:
        return utility
    total = total_of(utility.outage_classes)
    return replace(
        utility,
        outage_classes=None,
        outages_per_year=total.outages_per_year,
        repair_h=total.repair_h,
    )
