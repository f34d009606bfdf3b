"""Running failures in long outages and long jobs, which one mean running factor understates."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from cutline.engine.fault_tree.failure_modes import FailureMode, never_occurring, with_running_rate
from cutline.engine.fault_tree.grid_exposure import grid_exposure
from cutline.engine.model import behaviour
from cutline.engine.model.design import Design
from cutline.engine.solver.decision_diagrams import NO_SETS
from cutline.engine.solver.outage_intervals import Timelines
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import YearlyTotals
from cutline.engine.solver.sums import Sums
from cutline.engine.text.time_units import HOURS_A_YEAR


class _Causes(NamedTuple):
    """What makes the generators run: one outage class or none, and maintenance jobs or not."""

    outage_class: int | None
    has_jobs: bool


class RunningFailures:
    """Sums a design's cut sets again, with the running factor f that suits each cause of a run.

    In an outage class, f is that of the class's own duration. In a maintenance job on the normal
    supply, the generators run throughout, so f is 1.
    """

    def __init__(self, design: Design, solver: PointSolver) -> None:
        self._design = design
        self._solver = solver
        self._grid = grid_exposure(design)
        self._sums: dict[tuple[_Causes, float | None], Sums] = {}
        events = solver.trees.events
        self._modes = [mode for event in events for mode in event.modes]
        self._has_jobs = any(event.is_planned for event in events)
        self._running_levels = frozenset(
            level for level, event in enumerate(events) if any(map(self._is_running, event.modes))
        )
        has_standby_runs = bool(self._grid.outages and self._running_levels)
        self.can_be_low = has_standby_runs and (self._has_jobs or bool(self._class_durations))
        """Whether any running failure has a factor that is a mean over unlike causes."""

    def largest_correction(self, timelines: Timelines) -> YearlyTotals:
        """Return what to add to a point's totals if the generators never stop. It is quicker."""
        terms = [(1, self._sums_when_always_running), (-1, self._solver.sums)]
        return self._add_up(terms, timelines)

    def correction(self, timelines: Timelines) -> YearlyTotals:
        """Estimate what to add to a point's totals for the running failures that they miss."""
        return self._add_up(self._correction_terms, timelines)

    def _add_up(self, terms: list[tuple[int, Sums]], timelines: Timelines) -> YearlyTotals:
        """Add signed sums. Only the cut sets with a running failure count: the others cancel."""

        def with_runs(family: int) -> int:
            return self._solver.diagrams.containing_any(family, self._running_levels)

        intervals = [
            i._replace(cut_sets=with_runs(i.cut_sets), non_minimal=with_runs(i.non_minimal))
            for i in timelines.intervals
        ]
        selected = replace(timelines, intervals=[i for i in intervals if i.cut_sets != NO_SETS])
        return YearlyTotals(
            sum(sign * sums.total_interruptions(selected) for sign, sums in terms),
            sum(sign * sums.total_downtime(selected) for sign, sums in terms),
        )

    @cached_property
    def _correction_terms(self) -> list[tuple[int, Sums]]:
        """Signed sums: for each cause, its cut sets with its own factor, less with the mean one.

        The cut sets of a cause are all those that can occur with it, less those without it.
        """
        causes = [
            (_Causes(number, True), _Causes(None, True), duration_h)
            for number, duration_h in self._class_durations.items()
        ]
        if self._has_jobs:
            causes.append((_Causes(None, True), _Causes(None, False), behaviour.NEVER))
        terms = []
        for with_it, without_it, duration_h in causes:
            for sign, run_h in ((1, duration_h), (-1, None)):
                terms.append((sign, self._sums_with(with_it, run_h)))
                terms.append((-sign, self._sums_with(without_it, run_h)))
        return terms

    @cached_property
    def _class_durations(self) -> dict[int, float]:
        """By the number of an outage class, its duration. Of several utilities, the longest."""
        by_duration = sorted(self._modes, key=lambda mode: mode.repair_h)
        return {m.outage_class: m.repair_h for m in by_duration if m.outage_class and m.repair_h}

    @cached_property
    def _sums_when_always_running(self) -> Sums:
        return self._sums_of(lambda mode: self._in_runs_of(mode, behaviour.NEVER))

    def _sums_with(self, causes: _Causes, duration_h: float | None) -> Sums:
        """Return the sums without the other outages and jobs.

        The generators run for `duration_h` each time; with None they keep their mean factor.
        """

        def changed(mode: FailureMode) -> FailureMode:
            is_outage = mode.effect.has_failure_rate and behaviour.is_grid_failure(
                mode.owner, self._design
            )
            if is_outage and mode.outage_class != causes.outage_class:
                return never_occurring(mode)
            if mode.effect.is_planned and not causes.has_jobs:
                return never_occurring(mode)
            return mode if duration_h is None else self._in_runs_of(mode, duration_h)

        key = causes, duration_h
        if key not in self._sums:
            self._sums[key] = self._sums_of(changed)
        return self._sums[key]

    def _sums_of(self, changed: Callable[[FailureMode], FailureMode]) -> Sums:
        events = self._solver.trees.events
        return Sums(self._solver.diagrams, [list(map(changed, event.modes)) for event in events])

    def _is_running(self, mode: FailureMode) -> bool:
        """Whether a mode holds the running failures of a standby generator."""
        return bool(mode.running_rate) and behaviour.is_standby_source(
            self._design.by_id[mode.owner]
        )

    def _in_runs_of(self, mode: FailureMode, duration_h: float) -> FailureMode:
        """Return a mode as it is if every run of a standby generator lasts so long."""
        if not self._is_running(mode):
            return mode
        hourly_rate = self._design.by_id[mode.owner].running_failure_rate or 0
        factor = self._grid.factor_for(duration_h, mode.repair_h)
        return with_running_rate(mode, HOURS_A_YEAR * hourly_rate * factor)
