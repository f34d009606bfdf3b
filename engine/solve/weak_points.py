"""How much each component and common cause matters to a point."""

import math
from collections import defaultdict

from cutline.engine.logic.modes import Mode
from cutline.engine.model.words import natural
from cutline.engine.solve.results import Importance, WeakPoint
from cutline.engine.solve.solver import Solver, Sums, any_of

_COLUMNS = 128  # Components evaluated together; bounds the memory.
_MAX_EVALUATIONS = 100_000_000  # Nodes × components; past it only the leading ones get measures.


def weak_points(solver: Solver, tag: str) -> tuple[WeakPoint, ...]:
    """Every member of a cut set, by falling share of the downtime."""
    timelines, result = solver.timelines(tag), solver.result(tag)
    total = result.downtime_h_per_year
    downtime: dict[str, float] = defaultdict(float)
    banks = set()

    def credit(mode: Mode, hours: float) -> None:
        downtime[mode.owner] += hours
        if mode.unit > 1:
            banks.add(mode.owner)

    for spell in timelines.spells:
        solver.sums.downtimes(spell.start, spell.end).by_mode(spell.sets, credit)
    # Only a bank can have two modes in one cut set, which the sum above counts twice.
    for bank in banks:
        solver.diagrams.budget.renew()
        rest = [[m for m in event.modes if m.owner != bank] for event in solver.trees.events]
        remaining = Sums(solver.diagrams, rest).downtime(timelines)
        downtime[bank] = min(downtime[bank], max(0.0, total - remaining))

    single = set(result.single_points_of_failure)
    # Rounded, so that equal twins fall in the order of their tags.
    ranked = sorted(downtime, key=lambda t: (-float(f"{downtime[t]:.9e}"), natural(t)))
    measures = _importance(solver, solver.leading_stage(timelines).function, ranked)
    return tuple(
        WeakPoint(
            t,
            t in single,
            downtime[t],
            min(1, downtime[t] / total) if total else 0,
            measures.get(t),
        )
        for t in ranked
    )


def _importance(solver: Solver, function: int, owners: list[str]) -> dict[str, Importance]:
    """From P, the tree's probability, and P0, the same with one owner never failing.

    With Q the chance that the owner has failed in some mode, P = Q·P1 + (1 − Q)·P0 gives P1.
    """
    import numpy as np

    nodes, events = solver.diagrams.functions, solver.trees.events
    inner = nodes.below(function)
    levels_of: dict[str, set[int]] = defaultdict(set)
    for level, event in enumerate(events):
        for mode in event.modes:
            levels_of[mode.owner].add(level)
    owners = owners[: max(_COLUMNS, _MAX_EVALUATIONS // max(1, len(inner)))]
    last_use = {child: n for n in inner for child in (nodes.high[n], nodes.low[n]) if child > 1}
    measures = {}
    for first in range(0, len(owners) if inner else 0, _COLUMNS):
        batch = owners[first : first + _COLUMNS]
        width = len(batch) + 1  # The last column leaves every owner as it is.
        chances = {}
        for column, owner in enumerate(batch):
            for level in levels_of[owner]:
                if level not in chances:
                    chances[level] = np.full(width, solver.chances[level])
                chances[level][column] = any_of(
                    [m for m in events[level].modes if m.owner != owner]
                )
        value = {0: np.zeros(width), 1: np.ones(width)}
        for node in inner:
            level, high, low = nodes.level[node], nodes.high[node], nodes.low[node]
            q = chances.get(level, solver.chances[level])
            value[node] = q * value[high] + (1 - q) * value[low]
            for child in (high, low):
                if last_use.get(child) == node:
                    del value[child]
        *perfect, whole = value[function].tolist()
        for owner, p0 in zip(batch, perfect, strict=True):
            failed = any_of(
                [m for i in levels_of[owner] for m in events[i].modes if m.owner == owner]
            )
            if whole and failed:
                saved = max(0.0, whole - p0)
                birnbaum = saved / failed
                reduction = whole / p0 if p0 else math.inf
                measures[owner] = Importance(
                    saved / whole, birnbaum, (p0 + birnbaum) / whole, reduction
                )
    return measures
