"""Ranks components and common causes by their share of a study point's downtime."""

from collections import defaultdict
from collections.abc import Sequence

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.solver.importance import importance_measures
from cutline.engine.solver.outage_intervals import Timelines
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import WeakPoint
from cutline.engine.text.formatting import natural_sort_key


def find_weak_points(
    solver: PointSolver, tag: str, modes: Sequence[FailureMode]
) -> tuple[WeakPoint, ...]:
    """List the owner of every member of a point's cut sets, by falling share of the downtime.

    Maintenance that adds no downtime does not make its component a weak point.
    """
    timelines = solver.timelines(tag)
    result = solver.result(tag)
    downtime = _downtime_by_owner(solver, timelines)
    # Rounded, so that identical components fall in the order of their tags.
    ranked = sorted(
        downtime, key=lambda owner: (-float(f"{downtime[owner]:.9e}"), natural_sort_key(owner))
    )
    measures = importance_measures(solver, solver.leading_stage(timelines).function, ranked, modes)
    single_points = set(result.single_points_of_failure)
    total = result.downtime_h_per_year or 1.0
    return tuple(
        WeakPoint(
            owner,
            owner in single_points,
            downtime[owner],
            min(1.0, downtime[owner] / total),
            measures.get(owner),
        )
        for owner in ranked
    )


def _downtime_by_owner(solver: PointSolver, timelines: Timelines) -> dict[str, float]:
    """Sum, for each component or common cause, the downtime of the cut sets that contain it."""
    downtime: dict[str, float] = defaultdict(float)
    banks = set()
    intervals = list(solver.sums.by_interval(timelines))
    for downtimes, cut_sets in intervals:
        for mode, hours in downtimes.by_mode(cut_sets):
            if mode.effect.is_planned and not hours:
                continue
            downtime[mode.owner] += hours
            if mode.unit:
                banks.add(mode.owner)
    # Only a bank can have two modes in one cut set, which the sum above counts twice.
    for bank in banks:
        solver.diagrams.budget.renew()
        downtime[bank] = sum(
            downtimes.of_owner(cut_sets, bank) for downtimes, cut_sets in intervals
        )
    return downtime
