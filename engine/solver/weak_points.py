"""How much of a point's downtime each component and common cause has a part in."""

from collections import defaultdict
from collections.abc import Sequence

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.solver.importance import importances
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import WeakPoint
from cutline.engine.text.formatting import natural_sort_key


def weak_points(
    solver: PointSolver, tag: str, modes: Sequence[FailureMode]
) -> tuple[WeakPoint, ...]:
    """Every member of a cut set, by falling share of the downtime."""
    timelines, result = solver.timelines(tag), solver.result(tag)
    downtime: dict[str, float] = defaultdict(float)
    banks = set()
    for spell in timelines.spells:
        for mode, hours in solver.sums.downtimes(spell.start, spell.end).by_mode(spell.sets):
            downtime[mode.owner] += hours
            if mode.unit:
                banks.add(mode.owner)
    # Only a bank can have two modes in one cut set, which the sum above counts twice.
    for bank in banks:
        solver.diagrams.budget.renew()
        downtime[bank] = sum(
            solver.sums.downtimes(spell.start, spell.end).holding(spell.sets, bank)
            for spell in timelines.spells
        )

    # Rounded, so that equal twins fall in the order of their tags.
    ranked = sorted(
        downtime, key=lambda owner: (-float(f"{downtime[owner]:.9e}"), natural_sort_key(owner))
    )
    measures = importances(solver, solver.leading_stage(timelines).function, ranked, modes)
    single, total = set(result.single_points_of_failure), result.downtime_h_per_year or 1.0
    return tuple(
        WeakPoint(
            owner,
            owner in single,
            downtime[owner],
            min(1.0, downtime[owner] / total),
            measures.get(owner),
        )
        for owner in ranked
    )
