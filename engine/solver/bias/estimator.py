"""Decides which known biases of a study point's sums are large enough to mention."""

from functools import cached_property

from cutline.engine.fault_tree.failure_modes import never_occurring
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.behaviour import is_grid_failure
from cutline.engine.solver.bias.double_count import double_count_correction
from cutline.engine.solver.bias.group_ride_through import GroupRideThrough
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
# The sums err high in small ways that are not estimated. Sites whose estimated shortfall was up to
# 11% had sums above the simulation (docs/validation.md), so a small shortfall is no sign.
_SIGNIFICANT_SHORTFALL = 0.2


class BiasEstimator:
    """Estimates the known biases of the study points that one solver has solved."""

    def __init__(self, system: PowerSystem, solver: PointSolver) -> None:
        self._design = system.design
        self._solver = solver
        self._endurances = Endurances(system)
        self._running_failures = RunningFailures(system.design, solver)
        self._groups = GroupRideThrough(system.design, solver)
        self._biases: dict[tuple[int, Endurance | None, str | None], tuple[Bias, ...]] = {}

    def of(self, tag: str, result: PointResult) -> tuple[Bias, ...]:
        """List the biases of a point's results, if together they are significant.

        They offset each other, so only those in the direction of their sum are listed.
        """
        timelines = self._solver.timelines(tag)
        endurance = self._endurances.of(tag) if self._endurances.has_both else None
        mixed_group = tag if self._groups.is_mixed(tag) else None
        # The solver keeps one object for the timelines of all like points.
        key = id(timelines), endurance, mixed_group
        if key not in self._biases:
            too_low = self._too_low(timelines, result.figures)
            too_high = self._too_high(timelines, result.figures, endurance, mixed_group)
            self._biases[key] = _significant(too_low, too_high)
        return self._biases[key]

    def _too_low(self, timelines: Timelines, totals: YearlyTotals) -> list[Bias]:
        running = self._running_failures
        if not running.can_be_low:
            return []
        at_most = _bias(BiasCause.LONG_RUNS, running.largest_correction(timelines), totals)
        if max(at_most.changes) <= SIGNIFICANT_BIAS:
            return []
        # In short outages the mean factor is too high. That is on the safe side, and is left.
        missed = YearlyTotals(*(max(0.0, amount) for amount in running.correction(timelines)))
        return [_bias(BiasCause.LONG_RUNS, missed, totals)]

    def _too_high(
        self,
        timelines: Timelines,
        totals: YearlyTotals,
        endurance: Endurance | None,
        mixed_group: str | None,
    ) -> list[Bias]:
        if len(timelines.stages) == 1 and not mixed_group:
            return []
        correction = double_count_correction(self._solver, timelines)
        biases = [_bias(BiasCause.DOUBLE_COUNT, correction, totals)]
        if endurance and endurance.in_turn > endurance.on_one_clock:
            correction = shared_clock_correction(self._grid_sums, timelines, endurance)
            biases.append(_bias(BiasCause.SHARED_CLOCK, correction, totals))
        if mixed_group:
            correction = self._groups.correction(mixed_group, timelines)
            biases.append(_bias(BiasCause.GROUP_RIDE_THROUGH, correction, totals))
        return biases

    @cached_property
    def _grid_sums(self) -> Sums:
        """The sums in which nothing but the grid fails."""
        modes = [
            [m if is_grid_failure(m.owner, self._design) else never_occurring(m) for m in e.modes]
            for e in self._solver.trees.events
        ]
        return Sums(self._solver.diagrams, modes)


def _significant(too_low: list[Bias], too_high: list[Bias]) -> tuple[Bias, ...]:
    """Select the biases to mention. One that makes a result too low is stated net of the others."""
    biases = too_low + too_high
    if not biases:
        return ()
    net_changes = [sum(column) for column in zip(*(bias.changes for bias in biases), strict=True)]
    if too_low and max(net_changes) > _SIGNIFICANT_SHORTFALL:
        return (Bias(BiasCause.LONG_RUNS, *net_changes),)
    if (1 + min(net_changes)) * (1 + SIGNIFICANT_BIAS) < 1:
        return tuple(bias for bias in too_high if -min(bias.changes) > _NEGLIGIBLE_SHARE)
    return ()


def _bias(cause: BiasCause, correction: YearlyTotals, totals: YearlyTotals) -> Bias:
    pairs = zip(correction, totals, strict=True)
    return Bias(cause, *(change / total if total else 0.0 for change, total in pairs))
