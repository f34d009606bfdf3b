"""Lists the cases that Tier tests II to IV try: what is unavailable, isolated or lost in each."""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from cutline.engine.fault_tree.contingencies import (
    Contingency,
    Failure,
    single_failure,
    single_failures,
)
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of


class Cause(Enum):
    """What happens in a case of a Tier test."""

    NOTHING = auto()
    UNAVAILABLE = auto()
    UNIT_UNAVAILABLE = auto()
    ISOLATION = auto()
    UNIT_ISOLATION = auto()
    SHORT_CIRCUIT = auto()
    FAILURE = auto()
    COMMON_CAUSE = auto()
    ROOM_LOSS = auto()


class TierCase(NamedTuple):
    """A case of a Tier test. `name` is that of a component, a common cause or a room."""

    cause: Cause
    name: str
    failures: Contingency


BASE_CASE = TierCase(Cause.NOTHING, "", ())
"""The case that every test starts with, in which nothing fails."""


def unavailability_cases(design: Design) -> Iterator[TierCase]:
    """Yield Test II's cases: each of the site's own sources, UPSs and converters is unavailable."""
    for component in filter(_needs_spare, design.components):
        cause = Cause.UNIT_UNAVAILABLE if component.units else Cause.UNAVAILABLE
        yield TierCase(cause, component.id, (single_failure(component),))


def _needs_spare(component: Component) -> bool:
    kind = kind_of(component)
    return kind.is_unit or (kind.can_supply and not kind.is_grid)


def isolation_cases(design: Design) -> Iterator[TierCase]:
    """Yield Test III's cases: each component but a load is isolated, so its fault zone is dead."""
    for component in design.components:
        if not kind_of(component).is_load:
            cause = Cause.UNIT_ISOLATION if component.units else Cause.ISOLATION
            yield TierCase(cause, component.id, (single_failure(component, Effect.FAULT),))


def failure_cases(design: Design) -> Iterator[TierCase]:
    """Yield Test IV's cases: each single failure, each common cause, and the loss of each room."""
    for failure in single_failures(design):
        sort = Cause.SHORT_CIRCUIT if failure.effect.has_fault_zone else Cause.FAILURE
        yield TierCase(sort, failure.tag, (failure,))
    for cause in design.common_causes:
        yield TierCase(Cause.COMMON_CAUSE, cause.id, (Failure(cause.id, Effect.OPEN),))
    rooms: dict[str, list[Failure]] = defaultdict(list)
    for component in design.components:
        if component.room and not kind_of(component).is_load:
            rooms[component.room].append(Failure(component.id, Effect.OPEN))
    for room, failures in rooms.items():
        yield TierCase(Cause.ROOM_LOSS, room, tuple(failures))
