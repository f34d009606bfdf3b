"""What each component is to dispatch, and the order in which sources are preferred.

Everything here follows from a component's traits and fields, and not from the state of the network.
"""

from collections.abc import Iterable
from enum import Enum, IntEnum, auto
from typing import NamedTuple, assert_never

from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import FailureMode, assumed_failure
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Settings
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed


class Priority(IntEnum):
    """The order in which supplies are preferred. One is used only if those before it are lost."""

    NORMAL = auto()
    """It runs all the time: a utility, or a generator that is not on standby."""
    STANDBY = auto()
    """It is started when the normal supply is lost."""
    STORED_ENERGY = auto()
    """It takes over at once, but only while nothing else supplies: a battery, or that of a UPS."""


def priority_of(supply: Component) -> Priority:
    """Return the priority of a source, or of the energy that a UPS holds."""
    if kind_of(supply).is_store:
        return Priority.STORED_ENERGY
    if behaviour.is_standby_source(supply):
        return Priority.STANDBY
    return Priority.NORMAL


class Backup(Enum):
    """What a study leaves out when it asks for the normal supply."""

    STORED_ENERGY = auto()
    """Every battery and every UPS. The simulation and the capacity review take this view."""
    BATTERIES = auto()
    """Batteries and flywheels, but no rotary UPS with an engine. What if takes this view."""


def is_backup(component: Component, backup: Backup) -> bool:
    """Whether a component holds energy that does not count as a normal supply."""
    is_stored = priority_of(component) is Priority.STORED_ENERGY
    match backup:
        case Backup.STORED_ENERGY:
            return is_stored
        case Backup.BATTERIES:
            return is_stored and not behaviour.burns_fuel(component)
        case _:
            assert_never(backup)


def waits_for_call(component: Component) -> bool:
    """Whether it starts, closes or transfers only when it is called.

    A generator that is not on standby waits too, if it is given a time to start.
    """
    if kind_of(component).needs_starting:
        return priority_of(component) is Priority.STANDBY or bool(component.operate_s)
    return behaviour.switches_on_call(component)


def is_reserve(feed: Feed) -> bool:
    """Whether a feed takes load only where no other feed reaches.

    It does if it has an open device, or starts at a source that is not of normal priority. A time
    to start does not make a generator a reserve, though it makes it wait for a call.
    """
    return any(
        behaviour.is_normally_open(c) or (kind_of(c).is_source and priority_of(c) > Priority.NORMAL)
        for c in feed.own_components
    )


def can_run_out(component: Component, settings: Settings) -> bool:
    """Whether it is a supply on the site, which has a battery or a fuel tank, however large."""
    has_supply = behaviour.supply_period(component, settings) is not None
    return has_supply and not kind_of(component).is_grid


def runs_out_at(component: Component, settings: Settings) -> float:
    """Return when its battery or fuel tank is empty, in seconds since the failure; or NEVER."""
    period = behaviour.supply_period(component, settings)
    return behaviour.NEVER if period is None else period[1]


class PathCost(NamedTuple):
    """What it takes to put a path from a source in use. The path that costs least is preferred."""

    ready_s: float = 0
    """When its slowest generator has started, or its slowest open device has closed."""
    operations: int = 0
    """How many generators and devices on it must operate."""
    last_operations: int = 0
    """How many of those are on its last feed."""

    def extended(self, feed: Feed, settings: Settings) -> "PathCost":
        """Return the cost of this path with one more feed.

        A transfer switch adds nothing: it chooses its input itself.
        """
        waiting = (c for c in feed.components if waits_for_call(c))
        delays = [
            behaviour.operates_at(c, settings) for c in waiting if not kind_of(c).is_transfer_switch
        ]
        operations = len(delays)
        return PathCost(max([self.ready_s, *delays]), self.operations + operations, operations)


def least_preferred_first(waiting: Iterable[Component], settings: Settings) -> list[Component]:
    """Sort components that wait for a call, from the one that normal operation should use least.

    Sources come first, and then the slowest devices. Of identical ones the least reliable comes
    last, so that it is the one that runs, which errs on the safe side.
    """

    def preference(component: Component) -> tuple[bool, float, float, float, str]:
        downtime = behaviour.failure_rate_of(component) * (component.repair_h or 0)
        return (
            not kind_of(component).is_source,
            -behaviour.operates_at(component, settings),
            downtime,
            -(component.demand_failure or 0),
            component.id,
        )

    return sorted(waiting, key=preference)


def add_holds(modes: list[FailureMode], components: Iterable[Component]) -> dict[str, int]:
    """Append to `modes` one that holds each component back, and return their indices by tag.

    While its hold is on, a component does not start, close, transfer or use its stored energy. That
    is how dispatch asks the rules of supply what is live without it.
    """
    holds = {}
    for component in components:
        holds[component.id] = len(modes)
        modes.append(assumed_failure(component.id, Effect.DEMAND))
    return holds
