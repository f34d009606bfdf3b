"""Failure modes: the independent ways in which components and common causes fail."""

from collections import defaultdict
from enum import StrEnum
from typing import NamedTuple, assert_never

from cutline.engine.model import behaviour
from cutline.engine.model.design import Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.time_units import HOURS_A_YEAR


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

    @property
    def has_fault_zone(self) -> bool:
        """Whether the failure also makes the nets around its component dead."""
        match self:
            case Effect.FAULT:
                return True
            case Effect.OPEN | Effect.DEMAND:
                return False
            case _:
                assert_never(self)

    @property
    def is_on_demand(self) -> bool:
        """Whether the failure shows only when its component is called on to act."""
        match self:
            case Effect.DEMAND:
                return True
            case Effect.FAULT | Effect.OPEN:
                return False
            case _:
                assert_never(self)


class FailureMode(NamedTuple):
    """`owner` is a component or a common cause, and `unit` counts from 1 in a bank (else 0).

    `q` is the probability of being in this state, `w` how often it begins, in occurrences a
    year, and `rate` its λ (0 for a demand mode).
    """

    owner: str
    unit: int
    effect: Effect
    rate: float
    repair_h: float
    q: float
    w: float


def _timed(owner: str, unit: int, effect: Effect, rate: float, repair_h: float) -> FailureMode:
    cycle = HOURS_A_YEAR + rate * repair_h
    q, w = rate * repair_h / cycle, rate * HOURS_A_YEAR / cycle
    return FailureMode(owner, unit, effect, rate, repair_h, q, w)


def _on_demand(owner: str, unit: int, probability: float, repair_h: float) -> FailureMode:
    return FailureMode(owner, unit, Effect.DEMAND, 0.0, repair_h, probability, 0.0)


def assumed_failure(owner: str, effect: Effect, unit: int = 0) -> FailureMode:
    """A failure that is taken as given. Unit 0 of a bank is the whole bank."""
    return FailureMode(owner, unit, effect, 0.0, 0.0, 1.0, 0.0)


def failure_modes(design: Design, carried_over: bool = True) -> list[FailureMode]:
    """Every mode that can occur. Unless `carried_over`, a failure to start is that of one start."""
    rate = {c.id: behaviour.rate_of(c) for c in design.components}
    repair = {c.id: c.repair_h or 0.0 for c in design.components}
    utilities = [c.id for c in design.components if kind_of(c).is_grid]
    outages = max((_timed(u, 0, Effect.OPEN, rate[u], repair[u]).w for u in utilities), default=0)
    demand = {}
    for c in design.components:
        # A set that failed to start may still be under repair at the next outage.
        lingers = carried_over and kind_of(c).needs_starting
        factor = 1 + outages * repair[c.id] / HOURS_A_YEAR if lingers else 1
        demand[c.id] = min(1.0, (c.demand_failure or 0.0) * factor)

    modes = []
    shared_rate: dict[str, float] = defaultdict(float)
    shared_demand: dict[str, float] = defaultdict(float)
    for cause in design.common_causes:
        if cause.beta is None:
            own = behaviour.rate_of(cause)
            modes.append(_timed(cause.id, 0, Effect.OPEN, own, cause.repair_h or 0.0))
            continue
        longest = max(repair[tag] for tag in cause.members)
        common_rate = cause.beta * min(rate[tag] for tag in cause.members)
        common_demand = cause.beta * min(demand[tag] for tag in cause.members)
        modes.append(_timed(cause.id, 0, Effect.OPEN, common_rate, longest))
        modes.append(_on_demand(cause.id, 0, common_demand, longest))
        for tag in cause.members:
            shared_rate[tag] += common_rate
            shared_demand[tag] += common_demand

    for c in design.components:
        own, share = _less(rate[c.id], shared_rate[c.id]), behaviour.fault_share(c)
        probability = _less(demand[c.id], shared_demand[c.id])
        for unit in range(1, c.units + 1) if c.units else (0,):
            for effect, part in ((Effect.FAULT, own * share), (Effect.OPEN, own * (1 - share))):
                if part:
                    modes.append(_timed(c.id, unit, effect, part, repair[c.id]))
            if probability:
                modes.append(_on_demand(c.id, unit, probability, repair[c.id]))
    return [mode for mode in modes if mode.q > 0 or mode.w > 0]


def _less(whole: float, part: float) -> float:
    """What is left, without the crumb that rounding leaves when nothing is."""
    return whole - part if whole - part > whole * 1e-12 else 0.0
