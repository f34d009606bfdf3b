"""Mission reliability: the chance that a point is never interrupted, if nothing is repaired."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import FailureMode, inherent_failure_modes
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.model.design import Design
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.text.time_units import HOURS_A_YEAR

Array = NDArray[np.float64]

CURVE_STEPS = 80
_CURVE_MTTFS = 3  # The curve covers this many mean times to failure,
_CURVE_MISSIONS = 5  # or this many missions if there is no such time.
_MAX_BATCH_VALUES = 4_000_000  # Times × nodes that are held in memory at once.

# The integral of R(t). Its times are multiples of a mean life, 1 / rate.
_START_LIVES = 1e-14
_END_LIVES = 100
_UNDERFLOW_LIVES = 1000  # By then, exp(−rate × t) is exactly 0.
_FIRST_LOG_STEP = 0.4
_MAX_HALVINGS = 10
_RELATIVE_PRECISION = 1e-10


@dataclass(frozen=True)
class Mission:
    """A study point's reliability over a mission of `hours`.

    `mttf_h` is infinite if the supply may never fail. `curve` has pairs of (hours, reliability).
    """

    point: str
    hours: float
    reliability: float
    mttf_h: float
    curve: tuple[tuple[float, float], ...]


class _ReliabilityFunction:
    """A study point's R(t), evaluated on the decision diagram of its fault trees.

    Times are in hours, and rates are per hour. Every term is positive, so nothing cancels.
    """

    def __init__(self, solver: DesignSolver, point_solver: PointSolver, point: str) -> None:
        diagrams = point_solver.diagrams
        self._root = diagrams.any_of([top for top in solver.trees.tops[point] if top != TRUE])
        nodes = diagrams.functions
        self._nodes = [
            (node, nodes.level[node], nodes.high[node], nodes.low[node])
            for node in nodes.below(self._root)
        ]
        # Without repair, a failure to start is not carried over from an earlier outage.
        demand_failures = {
            (mode.owner, mode.unit, mode.effect): mode.q
            for mode in inherent_failure_modes(solver.design)
            if mode.effect.is_on_demand
        }
        self._rates: dict[int, float] = {}
        self._start_chances: dict[int, float] = {}
        for level in dict.fromkeys(level for _, level, _, _ in self._nodes):
            modes = solver.trees.events[level].modes
            self._rates[level] = sum(_hourly_rate(solver.design, mode) for mode in modes)
            self._start_chances[level] = _start_chance(modes, demand_failures)

    def __call__(self, hours: Sequence[float] | Array) -> Array:
        times = np.asarray(hours, float)
        batches = np.array_split(times, len(times) * len(self._nodes) // _MAX_BATCH_VALUES + 1)
        return np.concatenate([self._evaluate(batch) for batch in batches])

    def _evaluate(self, times: Array) -> Array:
        supplied = {FALSE: np.ones_like(times), TRUE: np.zeros_like(times)}
        works = {
            level: self._start_chances[level] * np.exp(-rate * times)
            for level, rate in self._rates.items()
        }
        for node, level, high, low in self._nodes:
            supplied[node] = works[level] * supplied[low] + (1 - works[level]) * supplied[high]
        return supplied[self._root]

    def mttf_h(self) -> float:
        """Return the mean time to failure, which is the integral of R(t)."""
        rates = [rate for rate in self._rates.values() if rate]
        if not rates or self([_UNDERFLOW_LIVES / min(rates)])[0] > 0:
            return math.inf if self([0])[0] else 0.0
        return self._integrate(_START_LIVES / sum(rates), _END_LIVES / min(rates))

    def _integrate(self, start_h: float, end_h: float) -> float:
        """Integrate by the trapezium rule in log t, halving the step until the result settles."""

        def estimate(step: float, offset: float) -> float:
            times = np.exp(np.arange(math.log(start_h) + offset, math.log(end_h), step))
            return step * float(self(times) @ times)

        step = _FIRST_LOG_STEP
        integral = estimate(step, offset=0)
        for _ in range(_MAX_HALVINGS):
            at_midpoints = estimate(step, offset=step / 2)
            has_settled = abs(at_midpoints - integral) <= _RELATIVE_PRECISION * integral
            integral = (integral + at_midpoints) / 2
            if has_settled:
                break
            step /= 2
        return integral


def _hourly_rate(design: Design, mode: FailureMode) -> float:
    """Return a mode's failures an hour. A generator is taken to run for the whole mission."""
    rate = (mode.rate - mode.running_rate) / HOURS_A_YEAR
    if mode.running_rate:
        rate += design.by_id[mode.owner].running_failure_rate or 0
    return rate


def _start_chance(
    modes: Sequence[FailureMode], demand_failures: Mapping[tuple[str, int, Effect], float]
) -> float:
    """Return the probability that none of an event's modes fails on demand."""
    keys = ((mode.owner, mode.unit, mode.effect) for mode in modes)
    return math.prod(1 - demand_failures.get(key, 0) for key in keys)


def calculate_mission(solver: DesignSolver, point: str, hours: float) -> Mission:
    """Work out a study point's mission reliability. Raises CutlineError if it has no results."""

    def calculate(point_solver: PointSolver) -> Mission:
        reliability = _ReliabilityFunction(solver, point_solver, point)
        mttf_h = reliability.mttf_h()
        times = np.linspace(0, _curve_length_h(mttf_h, hours), CURVE_STEPS + 1)
        curve = tuple(zip(times.tolist(), reliability(times).tolist(), strict=True))
        return Mission(point, hours, float(reliability([hours])[0]), mttf_h, curve)

    return solver.with_solver(point, calculate)


def _curve_length_h(mttf_h: float, mission_h: float) -> float:
    if 0 < mttf_h < math.inf:
        return _round_up(_CURVE_MTTFS * mttf_h)
    return _round_up(_CURVE_MISSIONS * mission_h)


def _round_up(hours: float) -> float:
    """Round a time up to one whose quarters are round numbers; of years, if it is long."""
    unit = HOURS_A_YEAR if hours > 2 * HOURS_A_YEAR else 1
    power = 10.0 ** math.floor(math.log10(hours / unit))
    return unit * power * next(n for n in (1, 2, 4, 6, 8, 10) if n * power * unit >= hours)
