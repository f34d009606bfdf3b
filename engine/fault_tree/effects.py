"""What a failure mode does to its component."""

from enum import StrEnum
from typing import assert_never

from cutline.engine.text.translation import N_


class Effect(StrEnum):
    """What a failure mode does to its component.

    Never compare an effect with `is` or `==`: a new one would silently take the `else`. Ask one of
    the properties, or `match` on it and end with `assert_never`, so that mypy names each place.
    """

    FAULT = "fault"
    """A short circuit: the component stops working, and its fault zone is dead."""
    OPEN = "open"
    """The component stops working."""
    DEMAND = "demand"
    """The component does not start, close, transfer or supply from its battery when called."""
    MAINTENANCE = "maintenance"
    """The component is out of service for a planned job, with no fault zone."""
    STUCK = N_("failure to trip")
    """A breaker or fuse fails to trip: it lets the zone of a short circuit pass."""

    @property
    def has_fault_zone(self) -> bool:
        """Whether the failure also makes the nets around its component dead."""
        match self:
            case Effect.FAULT:
                return True
            case Effect.OPEN | Effect.DEMAND | Effect.MAINTENANCE | Effect.STUCK:
                return False
            case _:
                assert_never(self)

    @property
    def has_failure_rate(self) -> bool:
        """Whether the failure happens by itself, at a rate, and so can start an interruption."""
        match self:
            case Effect.FAULT | Effect.OPEN:
                return True
            case Effect.DEMAND | Effect.MAINTENANCE | Effect.STUCK:
                return False
            case _:
                assert_never(self)

    @property
    def is_on_demand(self) -> bool:
        """Whether the failure shows only when its component is called on to act or to trip."""
        match self:
            case Effect.DEMAND | Effect.STUCK:
                return True
            case Effect.FAULT | Effect.OPEN | Effect.MAINTENANCE:
                return False
            case _:
                assert_never(self)

    @property
    def is_planned(self) -> bool:
        """Whether it is a planned job. One is done at a time, and none is begun to cut a point."""
        match self:
            case Effect.MAINTENANCE:
                return True
            case Effect.FAULT | Effect.OPEN | Effect.DEMAND | Effect.STUCK:
                return False
            case _:
                assert_never(self)

    @property
    def is_failure_to_trip(self) -> bool:
        """Whether the failure does nothing alone, and widens the zone of a short circuit."""
        match self:
            case Effect.STUCK:
                return True
            case Effect.FAULT | Effect.OPEN | Effect.DEMAND | Effect.MAINTENANCE:
                return False
            case _:
                assert_never(self)
