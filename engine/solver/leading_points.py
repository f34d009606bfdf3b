"""Chooses the study points to show when the user has chosen none."""

from collections import Counter
from itertools import chain

from cutline.engine.model.behaviour import failure_rate_of
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import natural_sort_key


def leading_points(design: Design) -> list[str]:
    """Choose the study points to show when the user has chosen none.

    They are the largest critical load (or its group), then the main busbar. With no critical load,
    they are the main busbar, then the largest load. Where groups nest, the outermost one leads,
    unless the critical load is not in it.
    """
    load = _leading_load(design)
    if load is None:
        return [*outermost_groups(design)[:1], *_main_busbar(design, needs_failure_rate=False)]
    busbar = _main_busbar(design, needs_failure_rate=True)
    outermost = outermost_groups(design)
    around_load = [tag for tag in outermost if load.id in design.members_of(tag)]
    if not load.critical:
        return [*(around_load or outermost)[:1], *busbar, load.id]
    groups = (group.id for group in design.groups if load.id in group.members)
    return [next(chain(around_load, groups), load.id), *busbar]


def outermost_groups(design: Design) -> list[str]:
    """List the groups that hold another group, and are in none themselves."""
    tags = {group.id for group in design.groups}
    inner = {member for group in design.groups for member in group.members} & tags
    return [g.id for g in design.groups if g.id not in inner and not inner.isdisjoint(g.members)]


def leading_point(design: Design) -> str | None:
    """Return the first of the leading points, or None if the design has no study point."""
    return next(iter(leading_points(design)), None)


def _leading_load(design: Design) -> Component | None:
    """Find the largest critical load or, if none is critical, the largest load."""
    return min(
        (c for c in design.components if kind_of(c).is_load),
        key=lambda c: (not c.critical, -(c.demand_kva or 0), natural_sort_key(c.id)),
        default=None,
    )


def _main_busbar(design: Design, *, needs_failure_rate: bool) -> list[str]:
    """Find the busbar with the most wires, and prefer those that have a failure rate.

    Returns a list of its tag, which is empty if no busbar will do.
    """
    wire_count = Counter(end.component for wire in design.wires for end in wire.ends)
    busbars = [c for c in design.components if kind_of(c).is_bus]
    if needs_failure_rate:
        busbars = list(filter(failure_rate_of, busbars))
    busbars.sort(key=lambda c: (not failure_rate_of(c), -wire_count[c.id], natural_sort_key(c.id)))
    return [busbar.id for busbar in busbars[:1]]
