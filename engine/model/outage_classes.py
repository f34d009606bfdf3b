"""Changing a utility between one outage rate and outage classes, with the same totals."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from cutline.engine.model.behaviour import failure_rate_of
from cutline.engine.model.design import Component, Design, OutageClass
from cutline.engine.model.edits import with_components
from cutline.engine.model.fields import RATE_FIELDS
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.time_units import HOURS_A_YEAR

SINGLE_RATE_FIELDS = (*RATE_FIELDS, "repair_h", "per_length_m")
"""The fields that outage classes take the place of."""

_EMPTY_CLASS = OutageClass(outages_per_year=0, repair_h=0)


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


def beta_partners(design: Design, tags: Collection[str]) -> list[str]:
    """List the other components that must have as many outage classes as these.

    They share a common cause with a beta with them, directly or through each other.
    """
    linked = dict.fromkeys(tags)
    causes = [cause for cause in design.common_causes if cause.beta is not None]
    while cause := next((c for c in causes if not linked.keys().isdisjoint(c.members)), None):
        causes.remove(cause)
        linked.update(dict.fromkeys(cause.members))
    return [tag for tag in linked if tag not in tags]


def match_class_counts(design: Design, tags: Collection[str]) -> Design:
    """Give the `beta_partners` of some utilities as many outage classes as those have.

    Only classes without outages are added or removed, so each partner keeps its own outages. Where
    that is not enough, the partner stays as it is, and validation refuses the design.
    """
    changed = []
    for tag in tags:
        model = classes_of(design.by_id[tag])
        for partner in (design.by_id[other] for other in beta_partners(design, [tag])):
            if partner.id not in tags and kind_of(partner).is_grid:
                changed.append(_with_class_count(partner, model))
    return with_components(design, changed)


def _with_class_count(utility: Component, model: Sequence[OutageClass]) -> Component:
    classes = list(classes_of(utility))
    if len(classes) == len(model):
        return utility
    classes += (replace(_EMPTY_CLASS, name=c.name) for c in model[len(classes) :])
    empty = [index for index, c in enumerate(classes) if not c.outages_per_year]
    while len(classes) > len(model) and empty:
        del classes[empty.pop()]
    return with_classes(utility, classes)
