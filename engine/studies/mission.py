"""Mission reliability: the chance that a point is never interrupted, if nothing is repaired."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cutline.engine.logic.circuit import FALSE, TRUE
from cutline.engine.logic.modes import Effect, failure_modes
from cutline.engine.model import words
from cutline.engine.model.design import HOURS_A_YEAR
from cutline.engine.model.language import local, tr
from cutline.engine.solve.solver import Solver
from cutline.engine.solve.study import Study
from cutline.engine.studies.wording import Section

Array = NDArray[np.float64]

_CURVE, _CELLS, _PRECISION = 80, 4_000_000, 1e-10


@dataclass(frozen=True)
class Mission:
    """`curve` has (hours, reliability). `mttf_h` is infinite if the supply may never fail."""

    point: str
    hours: float
    reliability: float
    mttf_h: float
    curve: tuple[tuple[float, float], ...]


class _Survival:
    """R(t) from the decision diagram. Rates are for an hour, and every term is positive."""

    def __init__(self, study: Study, solver: Solver, tag: str) -> None:
        diagrams, modes = solver.diagrams, failure_modes(study.design, carried_over=False)
        demands = {(m.owner, m.unit): m.q for m in modes if m.effect is Effect.DEMAND}
        self._root = diagrams.any_of([top for top in study.trees.tops[tag] if top != TRUE])
        nodes = diagrams.functions
        self._nodes = [
            (n, nodes.level[n], nodes.high[n], nodes.low[n]) for n in nodes.below(self._root)
        ]
        events = {level: study.trees.events[level].modes for _, level, _, _ in self._nodes}
        self.rates = {
            level: sum(m.rate for m in own) / HOURS_A_YEAR for level, own in events.items()
        }
        self._starts = {
            level: math.prod(
                1 - demands.get((m.owner, m.unit), 0) for m in own if m.effect is Effect.DEMAND
            )
            for level, own in events.items()
        }

    def __call__(self, hours: Sequence[float] | Array) -> Array:
        times = np.asarray(hours, float)
        parts = np.array_split(times, len(times) * len(self._nodes) // _CELLS + 1)
        return np.concatenate([self._at(part) for part in parts])

    def _at(self, times: Array) -> Array:
        chance = {FALSE: np.ones_like(times), TRUE: np.zeros_like(times)}
        works = {
            level: self._starts[level] * np.exp(-rate * times) for level, rate in self.rates.items()
        }
        for node, level, high, low in self._nodes:
            chance[node] = works[level] * chance[low] + (1 - works[level]) * chance[high]
        return chance[self._root]

    def mean_h(self) -> float:
        """∫R dt, by the trapezium rule in log t, halving the step until it no longer matters."""
        rates = [rate for rate in self.rates.values() if rate]
        if not rates or self([1000 / min(rates)])[0] > 0:
            return math.inf if self([0])[0] else 0.0
        first, last, step = math.log(1e-14 / sum(rates)), math.log(100 / min(rates)), 0.4

        def total(offset: float) -> float:
            times = np.exp(np.arange(first + offset, last, step))
            return step * float(self(times) @ times)

        mean = total(0)
        for _ in range(10):
            between = total(step / 2)
            settled, mean, step = (
                abs(between - mean) <= _PRECISION * mean,
                (mean + between) / 2,
                step / 2,
            )
            if settled:
                break
        return mean


def mission_of(study: Study, tag: str, hours: float) -> Mission:
    """Raises CutlineError if the point has no figures."""

    def work(solver: Solver) -> Mission:
        survival = _Survival(study, solver, tag)
        mttf = survival.mean_h()
        reach = 3 * mttf if 0 < mttf < math.inf else 5 * hours
        times = np.linspace(0, _round(reach), _CURVE + 1)
        curve = tuple(zip(times.tolist(), survival(times).tolist(), strict=True))
        return Mission(tag, hours, float(survival([hours])[0]), mttf, curve)

    return study.with_solver(tag, work)


def _round(hours: float) -> float:
    """Up to a length whose quarters are round, in years if it is long."""
    unit = HOURS_A_YEAR if hours > 2 * HOURS_A_YEAR else 1
    power = 10.0 ** math.floor(math.log10(hours / unit))
    return unit * power * next(n for n in (1, 2, 4, 6, 8, 10) if n * power * unit >= hours)


def span_words(hours: float) -> str:
    if hours >= HOURS_A_YEAR:
        return words.years(hours / HOURS_A_YEAR)
    return f"{words.short(hours, 4)} h"


def reliability_words(chance: float) -> str:
    """With three figures after its nines."""
    if 0.5 < chance < 1:
        return local(f"{chance:.{min(2 - math.floor(math.log10(1 - chance)), 15)}f}")
    return words.figure(chance)


def mission_section(mission: Mission) -> Section:
    lead = tr(
        "If nothing is repaired, the chance that {point} goes {hours} without an interruption is "
        "{reliability}. ",
        point=mission.point,
        hours=span_words(mission.hours),
        reliability=reliability_words(mission.reliability),
    )
    if mission.mttf_h == math.inf:
        lead += tr("It has a supply that may never fail, and so no mean time to failure.")
    else:
        years = words.years(mission.mttf_h / HOURS_A_YEAR)
        lead += tr(
            "Its mean time to failure is {mttf_h} h ({years}).",
            mttf_h=words.short(mission.mttf_h, 5),
            years=years,
        )
    rows = [(span_words(t), reliability_words(r)) for t, r in mission.curve[:: _CURVE // 8]]
    note = tr(
        "Exact, from the fault trees of all phases. A utility too stays out once it has failed, "
        "so give it a rate of 0 to study the plant alone."
    )
    return Section(
        tr("Mission reliability"), lead, (tr("Time"), tr("Reliability")), rows, (0, 1), note
    )
