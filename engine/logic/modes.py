"""Failure modes: the independent ways in which components and common causes fail."""

from collections import defaultdict
from enum import StrEnum
from typing import NamedTuple

from cutline.engine.model import behaviour
from cutline.engine.model.design import HOURS_A_YEAR, Design


class Effect(StrEnum):
    FAULT = "fault"
    OPEN = "open"
    DEMAND = "demand"


class Mode(NamedTuple):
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


def _timed(owner: str, unit: int, effect: Effect, rate: float, repair_h: float) -> Mode:
    cycle = HOURS_A_YEAR + rate * repair_h
    q, w = rate * repair_h / cycle, rate * HOURS_A_YEAR / cycle
    return Mode(owner, unit, effect, rate, repair_h, q, w)


def _on_demand(owner: str, unit: int, probability: float, repair_h: float) -> Mode:
    return Mode(owner, unit, Effect.DEMAND, 0.0, repair_h, probability, 0.0)


def supposed(owner: str, effect: Effect, unit: int = 0) -> Mode:
    """A failure that is taken as given. Unit 0 of a bank is the whole bank."""
    return Mode(owner, unit, effect, 0.0, 0.0, 1.0, 0.0)


def failure_modes(design: Design, carried_over: bool = True) -> list[Mode]:
    """Every mode that can occur. Unless `carried_over`, a failure to start is that of one start."""
    rate = {c.id: behaviour.rate_of(c) for c in design.components}
    repair = {c.id: c.repair_h or 0.0 for c in design.components}
    utilities = [c.id for c in design.components if c.kind == "utility"]
    outages = max((_timed(u, 0, Effect.OPEN, rate[u], repair[u]).w for u in utilities), default=0)
    demand = {}
    for c in design.components:
        # A set that failed to start may still be under repair at the next outage.
        lingers = carried_over and c.kind == "generator"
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
