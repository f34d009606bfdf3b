"""The analysis of one design, point by point and on demand."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from cutline.engine.fault_tree.checks import drawing_findings
from cutline.engine.fault_tree.failure_modes import failure_modes
from cutline.engine.fault_tree.gates import TRUE, TooLargeError
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import SupplyState, live_terminals, normal_state
from cutline.engine.fault_tree.trees import FaultTrees, compile_trees
from cutline.engine.model.behaviour import POWER_FACTOR
from cutline.engine.model.design import Design, End
from cutline.engine.model.differences import same_but_for
from cutline.engine.model.errors import CutlineError, quoted, suggestion
from cutline.engine.model.fields import FIGURE_FIELDS
from cutline.engine.model.findings import Finding, Severity, worst_first
from cutline.engine.model.kinds import kind_of
from cutline.engine.solver.budget import Budget
from cutline.engine.solver.cut_sets import CutSetLister
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.solver.point_solver import PointSolver, Sums
from cutline.engine.solver.results import (
    DETAIL_ROWS,
    Analysis,
    CutSet,
    CutSetTable,
    Figures,
    PhaseTree,
    PointDetail,
    PointResult,
    SystemIndices,
)
from cutline.engine.solver.timeline import timeline_words
from cutline.engine.solver.tree_view import phase_tree
from cutline.engine.solver.weak_points import weak_points
from cutline.engine.text.formatting import format_duration, format_list
from cutline.engine.text.translation import tr

_ONLY_IN_MODES = (*FIGURE_FIELDS, "length_m", "beta", "part", "source")
_MAX_NAMES = 10_000_000  # Single points over all points: n loads on one bus have n each.

Progress = Callable[[int, int], None]
"""Called with the points done and their number."""

Value = TypeVar("Value")


def _too_intricate(reason: object) -> CutlineError:
    return CutlineError(
        tr("This design is too intricate to analyse: {reason}. Study it in parts.", reason=reason)
    )


def check_point(design: Design, tag: str) -> None:
    if tag not in design.points:
        raise CutlineError(
            tr(
                "There is no bus, load or group {tag}.{suggestion}",
                tag=quoted(tag),
                suggestion=suggestion(tag, design.points),
            )
        )


class DesignSolver:
    """Compiles a valid design once, and keeps what it has solved."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self._results: dict[str, PointResult] = {}
        self._details: dict[str, PointDetail] = {}
        self._refused: dict[str, None] = {}
        self._names_listed, self._given_up = 0, False
        self._working: tuple[PointSolver, CutSetLister] | None = None
        self.plant, self.trees = with_deep_stack(self._compile)
        self._budget = Budget(len(self.trees.circuit.gates) + len(self.trees.events))

    def _compile(self) -> tuple[PowerSystem, FaultTrees]:
        try:
            plant = PowerSystem(self.design)
            return plant, compile_trees(plant)
        except TooLargeError as error:
            raise _too_intricate(error) from error

    def analysis(
        self,
        points: Iterable[str] | None = None,
        detailed: Iterable[str] = (),
        progress: Progress | None = None,
    ) -> Analysis:
        """Figures for `points` (default: all), and the reasons behind them for `detailed`."""
        tags, detailed = self.design.points if points is None else tuple(points), tuple(detailed)

        def work() -> Analysis:
            for done, tag in enumerate(tags):
                if progress:
                    progress(done, len(tags))
                self._solve(tag)
            details = {tag: detail for tag in detailed if (detail := self._detail(tag))}
            results = {tag: self._results[tag] for tag in tags if tag in self._results}
            findings = worst_first((*self._supply_findings(), *self._drawing_findings))
            events = {event.number: event for event in self.trees.events}
            return Analysis(results, self._system(results), findings, events, details)

        return self._run(work)

    def cut_set_tables(self, tags: Iterable[str], limit: int) -> dict[str, CutSetTable]:
        """The leading rows of points that have figures; quicker than their whole detail."""

        def table(tag: str) -> CutSetTable | None:
            return self._guarded(tag, lambda _, lister: lister.table(tag, limit))

        return self._run(lambda: {tag: found for tag in tags if (found := table(tag))})

    def leading_tree(self, tag: str) -> PhaseTree:
        """The fault tree behind a point's exact check. Raises CutlineError if it has none."""

        def solved(solver: PointSolver) -> PhaseTree:
            return phase_tree(solver, tag, solver.leading_stage(solver.timelines(tag)))

        return self.with_solver(tag, solved)

    def with_solver(self, tag: str, work: Callable[[PointSolver], Value]) -> Value:
        """Within the budget of a point. Raises CutlineError if that has no figures."""

        def guarded() -> Value | None:
            return self._guarded(tag, lambda solver, _: work(solver)) if self._solve(tag) else None

        if (found := self._run(guarded)) is not None:
            return found
        reasons = (f.message for f in self._supply_findings() if tag in f.components)
        raise CutlineError(next(reasons))

    def figures_of(self, other: Design, tag: str) -> Figures | None:
        """A point's figures in a variant of the design; None if it has none there.

        Where only failure figures differ, the cut sets are the same and are only summed again.
        """
        modes = {(m.owner, m.unit, m.effect): m for m in failure_modes(other)}
        if modes.keys() != self._mode_keys or not same_but_for(self.design, other, _ONLY_IN_MODES):
            return DesignSolver(other)._figures(tag, lambda solver: solver.sums)
        events = [[modes[m.owner, m.unit, m.effect] for m in e.modes] for e in self.trees.events]
        return self._figures(tag, lambda solver: Sums(solver.diagrams, events))

    @cached_property
    def _mode_keys(self) -> set[tuple[str, int, str]]:
        return {(m.owner, m.unit, m.effect) for m in self.plant.modes}

    def _figures(self, tag: str, sums_of: Callable[[PointSolver], Sums]) -> Figures | None:
        def summed(solver: PointSolver, _: CutSetLister) -> Figures:
            sums, timelines = sums_of(solver), solver.timelines(tag)
            return Figures(sums.interruptions(timelines), sums.downtime(timelines))

        return (
            None
            if self.trees.tops[tag][0] == TRUE
            else self._run(lambda: self._guarded(tag, summed))
        )

    def normal_state(self) -> SupplyState:
        return self._run(lambda: normal_state(self.plant))

    def live_after(self, cut_set: CutSet) -> frozenset[End]:
        """The terminals that are still live in the last phase of a cut set's first spell."""
        time = max(t for t in self.trees.times if t < cut_set.spells[0][1])
        return self._run(lambda: live_terminals(self.plant, self._failed(cut_set), time))

    @cached_property
    def _drawing_findings(self) -> list[Finding]:
        return drawing_findings(self.plant)

    def _run(self, work: Callable[[], Value]) -> Value:
        try:
            return with_deep_stack(work, self._budget.is_stuck)
        except TimeoutError as error:
            self._given_up = True
            raise _too_intricate(tr("its failures combine in too many ways")) from error

    def _failed(self, cut_set: CutSet) -> set[int]:
        return {self.trees.a_mode_of[number] for number in cut_set.events}

    def _solve(self, tag: str) -> PointResult | None:
        due = tag not in self._results and self.trees.tops[tag][0] != TRUE
        if due and self._names_listed > _MAX_NAMES:
            self._refused[tag] = None
        if due and (result := self._guarded(tag, lambda solver, _: solver.result(tag))):
            self._results[tag] = result
            self._names_listed += len(result.single_points_of_failure)
        return self._results.get(tag)

    def _detail(self, tag: str) -> PointDetail | None:
        def explain(solver: PointSolver, lister: CutSetLister) -> PointDetail:
            table, timelines = lister.table(tag, DETAIL_ROWS), solver.timelines(tag)
            rows = tuple(
                replace(
                    row, timeline=timeline_words(self.plant, tag, self._failed(row), row.spells)
                )
                for row in table.rows
            )
            return PointDetail(
                replace(table, rows=rows),
                weak_points(solver, tag, self.plant.modes),
                tuple(phase_tree(solver, tag, stage) for stage in timelines.stages),
                timelines.stages.index(solver.leading_stage(timelines)),
            )

        if (
            tag not in self._details
            and self._solve(tag)
            and (detail := self._guarded(tag, explain))
        ):
            self._details[tag] = detail
        return self._details.get(tag)

    def _guarded(
        self, tag: str, work: Callable[[PointSolver, CutSetLister], Value]
    ) -> Value | None:
        """None, with a finding, if the point defeats exact solution."""
        if tag in self._refused or self._given_up:
            self._refused[tag] = None
            return None
        if self._working is None or self._is_crowded(self._working[0]):
            self._working = None  # Free the old diagrams first.
            solver = PointSolver(self.trees, self._budget)
            self._working = solver, CutSetLister(solver)
        self._budget.renew()
        try:
            return work(*self._working)
        except (TooLargeError, MemoryError):
            self._refused[tag] = None
            self._budget.halve()
            return None

    def _is_crowded(self, solver: PointSolver) -> bool:
        """Whether earlier points have left too little room, or hold too much memory."""
        diagrams = solver.diagrams
        listed = len(diagrams.functions.level) + len(diagrams.families.level)
        return diagrams.nodes > self._budget.nodes // 2 or listed > self._budget.steps // 2

    def _supply_findings(self) -> Iterator[Finding]:
        for tag in self.design.points:
            tops = self.trees.tops[tag]
            if TRUE not in tops:
                continue
            kind = self.design.by_id[tag].kind if tag in self.design.by_id else "group"
            if tops[0] != TRUE:
                lasts = format_duration(self.trees.times[tops.index(TRUE)])
                message = tr(
                    "{tag} is supplied only for {lasts}: no lasting source reaches it.",
                    tag=tag,
                    lasts=lasts,
                )
                yield Finding(Severity.WARNING, "limited-supply", (tag,), message)
            elif kind == "bus":
                message = tr("{tag} is normally dead, so it has no figures.", tag=tag)
                yield Finding(Severity.WARNING, "normally-dead", (tag,), message)
            else:
                later = [t for t, top in zip(self.trees.times, tops, strict=True) if top != TRUE]
                advice = (
                    tr(
                        "Power would come after {later}, longer than it rides through.",
                        later=format_duration(later[0]),
                    )
                    if later
                    else tr("Check its way to a source: the wires, directions, ratings and needs.")
                )
                message = tr(
                    "{tag} has no supply in normal operation. {advice}", tag=tag, advice=advice
                )
                yield Finding(Severity.ERROR, "no-supply", (tag,), message)
        if refused := tuple(self._refused):
            message = tr(
                "{refused} cannot be solved exactly: failures combine in too many ways. Study a "
                "smaller part of the design, or smaller groups.",
                refused=format_list(refused),
            )
            yield Finding(Severity.ERROR, "too-large", refused, message)

    def _system(self, results: dict[str, PointResult]) -> SystemIndices:
        customers = interruptions = hours = energy = 0.0
        for load in self.design.components:
            if kind_of(load).is_load and (result := results.get(load.id)):
                count = 1 if load.customers is None else load.customers
                customers += count
                interruptions += count * result.interruptions_per_year
                hours += count * result.downtime_h_per_year
                power = (load.demand_kva or 0) * (load.power_factor or POWER_FACTOR)
                energy += power * result.downtime_h_per_year
        return SystemIndices(interruptions / (customers or 1), hours / (customers or 1), energy)
