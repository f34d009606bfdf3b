"""The classical measures of importance, on one fault tree.

P is the tree's probability and P0 the same if an owner (a component or common cause) never fails.
With Q the chance that it has failed in some mode, P = Q·P1 + (1 − Q)·P0 gives P1, the probability
given that it has.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.solver.point_solver import PointSolver, any_of
from cutline.engine.solver.results import Importance

_COLUMNS = 256  # Owners evaluated together; bounds the memory.
_MAX_EVALUATIONS = 100_000_000  # Nodes × owners; past it only the first owners get measures.


def importances(
    solver: PointSolver, function: int, owners: list[str], modes: Sequence[FailureMode]
) -> dict[str, Importance]:
    """`modes` are all of the design's. An owner that is never down (r = 0) has no measures."""
    modes_of: dict[str, list[FailureMode]] = defaultdict(list)
    for mode in modes:
        modes_of[mode.owner].append(mode)
    measures = {}
    for owner, whole, perfect, saved in _without_each(solver, function, owners):
        if whole and (failed := any_of(modes_of[owner])):
            birnbaum = saved / failed
            reduction = whole / perfect if perfect else math.inf
            measures[owner] = Importance(
                saved / whole, birnbaum, (perfect + birnbaum) / whole, reduction
            )
    return measures


def _without_each(
    solver: PointSolver, function: int, owners: list[str]
) -> Iterator[tuple[str, float, float, float]]:
    """(owner, P, P0, P − P0). The difference is built up node by node, so that it cannot cancel."""
    import numpy as np

    nodes, events = solver.diagrams.functions, solver.trees.events
    inner = nodes.below(function)
    levels_of: dict[str, set[int]] = defaultdict(set)
    for level, event in enumerate(events):
        for mode in event.modes:
            levels_of[mode.owner].add(level)
    last_use = {child: n for n in inner for child in (nodes.high[n], nodes.low[n]) if child > 1}
    owners = owners[: max(_COLUMNS, _MAX_EVALUATIONS // max(1, len(inner)))]
    for first in range(0, len(owners), _COLUMNS):
        batch = owners[first : first + _COLUMNS]
        zeros = np.zeros(len(batch))
        kept, removed = {}, {}
        for column, owner in enumerate(batch):
            for level in levels_of[owner]:
                if level not in kept:
                    kept[level], removed[level] = zeros + solver.chances[level], zeros.copy()
                rest = kept[level][column] = any_of(
                    [m for m in events[level].modes if m.owner != owner]
                )
                own = any_of([m for m in events[level].modes if m.owner == owner])
                removed[level][column] = own * (1 - rest)
        # Nodes above none of these owners' events are left out: there P0 is P.
        values: dict[int, tuple[Any, Any]] = {}
        for node in inner:
            level, high, low = nodes.level[node], nodes.high[node], nodes.low[node]
            if level in kept or high in values or low in values:
                p_high, p_low = solver.chance(high), solver.chance(low)
                perfect_high, saved_high = values.get(high, (p_high, 0.0))
                perfect_low, saved_low = values.get(low, (p_low, 0.0))
                q = kept.get(level, solver.chances[level])
                saved = q * saved_high + (1 - q) * saved_low
                if level in removed:
                    saved = saved + removed[level] * max(0.0, p_high - p_low)
                values[node] = q * perfect_high + (1 - q) * perfect_low, saved
                for child in (high, low):
                    if last_use.get(child) == node:
                        values.pop(child, None)
        whole = solver.chance(function)
        perfect, saved = values.get(function, (zeros + whole, zeros))
        for column, owner in enumerate(batch):
            yield owner, whole, float(perfect[column]), float(saved[column])
