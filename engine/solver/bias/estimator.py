"""Decides which known biases of a study point's sums are large enough to mention."""

from functools import cached_property

from cutline.engine.fault_tree.failure_modes import never_occurring
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.behaviour import is_grid_failure
from cutline.engine.solver.bias.double_count import double_count_correction
from cutline.engine.solver.bias.running_failures import RunningFailures
from cutline.engine.solver.bias.shared_clock import Endurance, Endurances, shared_clock_correction
from cutline.engine.solver.outage_intervals import Timelines
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import (
    SIGNIFICANT_BIAS,
    Bias,
    BiasCause,
    PointResult,
    YearlyTotals,
)
from cutline.engine.solver.sums import Sums

_NEGLIGIBLE_SHARE = 0.01


class BiasEstimator:
    """Estimates the known biases of the study points that one solver has solved."""

    def __init__(self, system: PowerSystem, solver: PointSolver) -> None:
        self._design = system.design
        self._solver = solver
        self._endurances = Endurances(system)
        self._running_failures = RunningFailures(system.design, solver)
        self._biases: dict[tuple[int, Endurance | None], tuple[Bias, ...]] = {}

    def of(self, tag: str, result: PointResult) -> tuple[Bias, ...]:
        """List the biases that make a point's results too low, and then those that raise them."""
        timelines = self._solver.timelines(tag)
        endurance = self._endurances.of(tag) if self._endurances.has_both else None
        key = id(timelines), endurance  # The solver keeps one object for all like points.
        if key not in self._biases:
            totals = result.figures
            self._biases[key] = (
                *self._too_low(timelines, totals),
                *self._too_high(timelines, totals, endurance),
            )
        return self._biases[key]

    def _too_low(self, timelines: Timelines, totals: YearlyTotals) -> list[Bias]:
        running = self._running_failures
        if not (running.can_be_low and _is_well_above(running.upper_bound(timelines), totals)):
            return []
        bias = _bias(BiasCause.LONG_RUNS, running.correction(timelines), totals)
        return [bias] if max(bias.changes) > SIGNIFICANT_BIAS else []

    def _too_high(
        self, timelines: Timelines, totals: YearlyTotals, endurance: Endurance | None
    ) -> list[Bias]:
        """List the causes of a result that is too high, if together they are significant."""
        if len(timelines.stages) == 1:
            return []
        correction = double_count_correction(self._solver, timelines)
        biases = [_bias(BiasCause.DOUBLE_COUNT, correction, totals)]
        if endurance and endurance.in_turn > endurance.on_one_clock:
            correction = shared_clock_correction(self._grid_sums, timelines, endurance)
            biases.append(_bias(BiasCause.SHARED_CLOCK, correction, totals))
        largest_drop = -min(map(sum, zip(*(bias.changes for bias in biases), strict=True)))
        if largest_drop <= SIGNIFICANT_BIAS * (1 - largest_drop):
            return []
        return [bias for bias in biases if -min(bias.changes) > _NEGLIGIBLE_SHARE]

    @cached_property
    def _grid_sums(self) -> Sums:
        """The sums in which nothing but the grid fails."""
        modes = [
            [m if is_grid_failure(m.owner, self._design) else never_occurring(m) for m in e.modes]
            for e in self._solver.trees.events
        ]
        return Sums(self._solver.diagrams, modes)


def _is_well_above(higher: YearlyTotals, totals: YearlyTotals) -> bool:
    return any(a > b * (1 + SIGNIFICANT_BIAS) for a, b in zip(higher, totals, strict=True))


def _bias(cause: BiasCause, correction: YearlyTotals, totals: YearlyTotals) -> Bias:
    pairs = zip(correction, totals, strict=True)
    return Bias(cause, *(change / total if total else 0.0 for change, total in pairs))
