"""Keeps the outputs of a circuit up to date as its inputs change, one at a time."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from cutline.engine.fault_tree.contingencies import bits_of
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph, Op


class Condition(NamedTuple):
    """It holds while the node `on` is true and `off` is not."""

    on: int = TRUE
    off: int = FALSE


class Signals:
    """Bit i of a state is leaf i, and bit j of the outputs is condition j."""

    def __init__(self, circuit: GateGraph, conditions: Sequence[Condition]) -> None:
        self._first_output = size = circuit.first_gate + len(circuit.gates)
        # A node is true while its total is at least 0.
        self._totals = [-1] * (size + len(conditions))
        self._readers: list[list[tuple[int, int]]] = [[] for _ in self._totals]
        self._true = [False] * len(self._totals)
        self._state = self._outputs = 0
        for node in circuit.below(node for condition in conditions for node in condition):
            gate = circuit.gates[node]
            needed = {Op.OR: 1, Op.AND: len(gate.inputs), Op.VOTE: gate.threshold}
            self._totals[node] = -needed[gate.op]
            for place, child in enumerate(gate.inputs):
                self._readers[child].append((node, gate.weights[place] if gate.weights else 1))
        for node, (on, off) in enumerate(conditions, size):
            self._readers[on].append((node, 1))
            self._readers[off].append((node, -1))
        self._totals[TRUE] = 0
        self._spread([TRUE])

    def outputs(self, state: int) -> int:
        leaves = [FIRST_LEAF + bit for bit in bits_of(state ^ self._state)]
        for leaf in leaves:
            self._totals[leaf] = -1 - self._totals[leaf]
        self._state = state
        self._spread(leaves)
        return self._outputs

    def _spread(self, waiting: list[int]) -> None:
        """`waiting` is in order. Gates are numbered after their inputs, so each changes once."""
        totals, true = self._totals, self._true
        while waiting:
            node = heappop(waiting)
            if (now := totals[node] >= 0) != true[node]:
                true[node] = now
                if node >= self._first_output:
                    self._outputs ^= 1 << node - self._first_output
                for reader, weight in self._readers[node]:
                    totals[reader] += weight if now else -weight
                    if (totals[reader] >= 0) != true[reader]:
                        heappush(waiting, reader)
