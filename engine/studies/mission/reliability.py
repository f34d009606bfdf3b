"""Mission reliability: the chance that a point is never interrupted, if nothing is repaired."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cutline.engine.fault_tree.failure_modes import Effect, failure_modes
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.text.time_units import HOURS_A_YEAR

Array = NDArray[np.float64]

CURVE_STEPS, _CELLS, _PRECISION = 80, 4_000_000, 1e-10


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

    def __init__(self, study: DesignSolver, solver: PointSolver, tag: str) -> None:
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


def mission_of(study: DesignSolver, tag: str, hours: float) -> Mission:
    """Raises CutlineError if the point has no figures."""

    def work(solver: PointSolver) -> Mission:
        survival = _Survival(study, solver, tag)
        mttf = survival.mean_h()
        reach = 3 * mttf if 0 < mttf < math.inf else 5 * hours
        times = np.linspace(0, _round(reach), CURVE_STEPS + 1)
        curve = tuple(zip(times.tolist(), survival(times).tolist(), strict=True))
        return Mission(tag, hours, float(survival([hours])[0]), mttf, curve)

    return study.with_solver(tag, work)


def _round(hours: float) -> float:
    """Up to a length whose quarters are round, in years if it is long."""
    unit = HOURS_A_YEAR if hours > 2 * HOURS_A_YEAR else 1
    power = 10.0 ** math.floor(math.log10(hours / unit))
    return unit * power * next(n for n in (1, 2, 4, 6, 8, 10) if n * power * unit >= hours)
