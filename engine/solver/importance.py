"""The classical measures of importance, on one fault tree.

P is the tree's probability and P0 the same if an owner (a component or common cause) never fails.
With Q the chance that it has failed in some mode, P = Q·P1 + (1 − Q)·P0 gives P1, the probability
given that it has.

Maintenance is left out. It is no failure, and the tree would count a planned shutdown, and two jobs
at once, as risks.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.fault_tree.gates import FALSE, TRUE
from cutline.engine.solver.point_solver import PointSolver, probability_of_any
from cutline.engine.solver.results import Importance

_BATCH_SIZE = 256  # Owners that are evaluated together; this bounds the memory.
_MAX_EVALUATIONS = 100_000_000  # Nodes × owners; beyond it only the first owners get measures.

PerOwner = Any
"""A numpy array with a value for each owner of a batch, or one float that holds for them all."""


def importance_measures(
    solver: PointSolver, function: int, owners: list[str], modes: Sequence[FailureMode]
) -> dict[str, Importance]:
    """Calculate the importance of each owner in the fault tree `function`.

    `modes` are all those of the design. An owner that is never unavailable (r = 0) has no measures.
    """
    modes_of: dict[str, list[FailureMode]] = defaultdict(list)
    for mode in modes:
        if not mode.effect.is_planned:
            modes_of[mode.owner].append(mode)
    tree = _PerfectOwners(solver, function)
    p = tree.probability
    measures = {}
    for owner, p0, decrease in tree.evaluate(owners):
        unavailability = probability_of_any(modes_of[owner])
        if p and unavailability:
            birnbaum = decrease / unavailability
            measures[owner] = Importance(
                fussell_vesely=decrease / p,
                birnbaum=birnbaum,
                risk_achievement_worth=(p0 + birnbaum) / p,
                risk_reduction_worth=p / p0 if p0 else math.inf,
            )
    return measures


class _PerfectOwners:
    """Evaluates a fault tree again for each owner, as if that owner never failed."""

    def __init__(self, solver: PointSolver, function: int) -> None:
        self._solver = solver
        self._function = function
        self._nodes = nodes = solver.diagrams.functions
        self._inner_nodes = nodes.below(function)
        self._last_parent = {
            child: node
            for node in self._inner_nodes
            for child in (nodes.high[node], nodes.low[node])
        }
        self._levels_of: dict[str, set[int]] = defaultdict(set)
        self._event_probabilities = list(solver.event_probabilities)
        for level, event in enumerate(solver.trees.events):
            if event.is_planned:
                self._event_probabilities[level] = 0.0
                continue
            for mode in event.modes:
                self._levels_of[mode.owner].add(level)
        self._probabilities = self._node_probabilities()
        self.probability = self._probabilities[function]

    def _node_probabilities(self) -> dict[int, float]:
        nodes = self._nodes
        p = {FALSE: 0.0, TRUE: 1.0}
        for node in self._inner_nodes:
            q = self._event_probabilities[nodes.level[node]]
            p[node] = q * p[nodes.high[node]] + (1 - q) * p[nodes.low[node]]
        return p

    def evaluate(self, owners: list[str]) -> Iterator[tuple[str, float, float]]:
        """Yield (owner, P0, P − P0) for as many owners as the limit on the work allows."""
        import numpy as np  # Imported late: only a point's detail needs it.

        affordable = _MAX_EVALUATIONS // max(1, len(self._inner_nodes))
        owners = owners[: max(_BATCH_SIZE, affordable)]
        for first in range(0, len(owners), _BATCH_SIZE):
            batch = owners[first : first + _BATCH_SIZE]
            zeros = np.zeros(len(batch))
            values = self._propagate(*self._split_events(batch, zeros))
            p0, decrease = values.get(self._function, (zeros + self.probability, zeros))
            for column, owner in enumerate(batch):
                yield owner, float(p0[column]), float(decrease[column])

    def _split_events(
        self, batch: list[str], zeros: PerOwner
    ) -> tuple[dict[int, PerOwner], dict[int, PerOwner]]:
        """Split the probability of each event that has a mode of one of these owners.

        Returns, by level, what remains if each owner never fails, and what that removes.
        """
        remaining = {}
        removed = {}
        for column, owner in enumerate(batch):
            for level in self._levels_of[owner]:
                if level not in remaining:
                    remaining[level] = zeros + self._event_probabilities[level]
                    removed[level] = zeros.copy()
                modes = self._solver.trees.events[level].modes
                q_others = probability_of_any([mode for mode in modes if mode.owner != owner])
                q_own = probability_of_any([mode for mode in modes if mode.owner == owner])
                remaining[level][column] = q_others
                removed[level][column] = q_own * (1 - q_others)
        return remaining, removed

    def _propagate(
        self, remaining: dict[int, PerOwner], removed: dict[int, PerOwner]
    ) -> dict[int, tuple[PerOwner, PerOwner]]:
        """Work out (P0, P − P0) for each node from the bottom up, and keep those still needed.

        The difference is built up node by node, so that it cannot cancel. A node that is above none
        of the split events is left out: there P0 is P.
        """
        nodes = self._nodes
        values: dict[int, tuple[PerOwner, PerOwner]] = {}
        for node in self._inner_nodes:
            level = nodes.level[node]
            high = nodes.high[node]
            low = nodes.low[node]
            if level not in remaining and high not in values and low not in values:
                continue
            p_high = self._probabilities[high]
            p_low = self._probabilities[low]
            p0_high, decrease_high = values.get(high, (p_high, 0.0))
            p0_low, decrease_low = values.get(low, (p_low, 0.0))
            q = remaining.get(level, self._event_probabilities[level])
            decrease = q * decrease_high + (1 - q) * decrease_low
            if level in removed:
                decrease = decrease + removed[level] * max(0.0, p_high - p_low)
            values[node] = q * p0_high + (1 - q) * p0_low, decrease
            for child in (high, low):
                if self._last_parent[child] == node:
                    values.pop(child, None)
        return values
