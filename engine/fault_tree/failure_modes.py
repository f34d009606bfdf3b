"""Failure modes: the independent ways in which components and common causes fail."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple, assert_never

from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.time_units import HOURS_A_YEAR

WHOLE = 0
"""The unit number of a component that is no bank, and of a bank as a whole."""

_ROUNDING_ERROR = 1e-12  # As a share of the larger of two numbers that are subtracted.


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
    def has_failure_rate(self) -> bool:
        """Whether the failure happens by itself, at a rate, and so can start an interruption."""
        match self:
            case Effect.FAULT | Effect.OPEN:
                return True
            case Effect.DEMAND:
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


_EFFECTS = tuple(Effect)  # Quicker to loop over than the enum.


class FailureMode(NamedTuple):
    """One way in which a component, a unit of a bank or a common cause fails."""

    owner: str
    """The tag of the component or common cause."""
    unit: int
    """The unit of a bank, counted from 1; else `WHOLE`."""
    effect: Effect
    rate: float
    """λ, in failures a year; 0 for a failure on demand."""
    repair_h: float
    q: float
    """The probability of being in this state."""
    w: float
    """How often the state begins, in occurrences a year."""


def unit_numbers(units: int | None) -> Sequence[int]:
    """Return the numbers of that many units of a bank; for no units, `WHOLE` alone."""
    return range(1, units + 1) if units else (WHOLE,)


def assumed_failure(owner: str, effect: Effect, unit: int = WHOLE) -> FailureMode:
    """Make a failure mode that is taken as given: it has no rate, and its probability is 1."""
    return FailureMode(owner, unit, effect, rate=0.0, repair_h=0.0, q=1.0, w=0.0)


def failure_modes(design: Design, carried_over: bool = True) -> list[FailureMode]:
    """List every failure mode that can occur: those of common causes, then those of components.

    A generator that failed to start may still be under repair at the next grid outage. With
    `carried_over`, its probability is raised for that; without, it is that of one start.
    """
    grid_outages = _most_grid_outages(design) if carried_over else 0.0
    inputs = {c.id: _failure_data(c, grid_outages) for c in design.components}
    modes, shared_rates, shared_probabilities = _common_cause_modes(design, inputs)
    for component in design.components:
        tag = component.id
        data = inputs[tag]
        if tag in shared_rates:
            data = data._replace(
                rate=_remainder(data.rate, shared_rates[tag]),
                probability=_remainder(data.probability, shared_probabilities[tag]),
            )
        if data.rate or data.probability:
            modes += _component_modes(component, data)
    return [mode for mode in modes if mode.q > 0 or mode.w > 0]


class _FailureData(NamedTuple):
    """A component's failure rate a year, probability of failure on demand, and repair time."""

    rate: float
    probability: float
    repair_h: float


def _most_grid_outages(design: Design) -> float:
    """Return the outages a year of the utility that has the most."""
    outages = (
        _timed_mode(c.id, WHOLE, Effect.OPEN, behaviour.failure_rate_of(c), c.repair_h or 0.0).w
        for c in design.components
        if kind_of(c).is_grid
    )
    return max(outages, default=0)


def _failure_data(component: Component, grid_outages: float) -> _FailureData:
    repair_h = component.repair_h or 0.0
    probability = component.demand_failure or 0.0
    if kind_of(component).needs_starting:
        probability *= 1 + grid_outages * repair_h / HOURS_A_YEAR
    return _FailureData(behaviour.failure_rate_of(component), min(1.0, probability), repair_h)


def _common_cause_modes(
    design: Design, inputs: dict[str, _FailureData]
) -> tuple[list[FailureMode], dict[str, float], dict[str, float]]:
    """Return the modes of the common causes, and the rate and probability taken from each tag."""
    modes = []
    shared_rates: dict[str, float] = defaultdict(float)
    shared_probabilities: dict[str, float] = defaultdict(float)
    for cause in design.common_causes:
        if cause.beta is None:
            rate = behaviour.failure_rate_of(cause)
            modes.append(_timed_mode(cause.id, WHOLE, Effect.OPEN, rate, cause.repair_h or 0.0))
            continue
        members = [inputs[tag] for tag in cause.members]
        repair_h = max(member.repair_h for member in members)
        rate = cause.beta * min(member.rate for member in members)
        probability = cause.beta * min(member.probability for member in members)
        modes.append(_timed_mode(cause.id, WHOLE, Effect.OPEN, rate, repair_h))
        modes.append(_demand_mode(cause.id, WHOLE, probability, repair_h))
        for tag in cause.members:
            shared_rates[tag] += rate
            shared_probabilities[tag] += probability
    return modes, shared_rates, shared_probabilities


def _component_modes(component: Component, data: _FailureData) -> Iterator[FailureMode]:
    """Yield the modes of a component, or of each unit of a bank."""
    tag = component.id
    for unit in unit_numbers(component.units):
        for effect in _EFFECTS:
            match effect:
                case Effect.FAULT | Effect.OPEN:
                    if rate := data.rate * rate_share(component, effect):
                        yield _timed_mode(tag, unit, effect, rate, data.repair_h)
                case Effect.DEMAND:
                    if data.probability:
                        yield _demand_mode(tag, unit, data.probability, data.repair_h)
                case _:
                    assert_never(effect)


def rate_share(component: Component, effect: Effect) -> float:
    """Return the share of a component's failure rate that has this effect."""
    match effect:
        case Effect.FAULT:
            return behaviour.fault_share(component)
        case Effect.OPEN:
            return 1 - behaviour.fault_share(component)
        case Effect.DEMAND:
            return 0.0
        case _:
            assert_never(effect)


def _timed_mode(owner: str, unit: int, effect: Effect, rate: float, repair_h: float) -> FailureMode:
    """Make a mode that occurs at `rate` a year while it is not already under repair."""
    cycle = HOURS_A_YEAR + rate * repair_h
    q = rate * repair_h / cycle
    w = rate * HOURS_A_YEAR / cycle
    return FailureMode(owner, unit, effect, rate, repair_h, q, w)


def _demand_mode(owner: str, unit: int, probability: float, repair_h: float) -> FailureMode:
    return FailureMode(owner, unit, Effect.DEMAND, 0.0, repair_h, q=probability, w=0.0)


def _remainder(whole: float, part: float) -> float:
    """Subtract `part` from `whole`, and return 0 if only a rounding error is left."""
    left = whole - part
    return left if left > whole * _ROUNDING_ERROR else 0.0
