"""Keeps the outputs of a gate graph up to date as its leaves change, a few at a time."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from cutline.engine.fault_tree.contingencies import bits_of
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph, Op


class Condition(NamedTuple):
    """A condition that holds while the node `on` is true and the node `off` is false."""

    on: int = TRUE
    off: int = FALSE


class Signals:
    """Evaluates conditions on a gate graph, visiting only the gates whose inputs have changed.

    Bit i of a state is leaf i, and bit j of the outputs is condition j.
    """

    def __init__(self, graph: GateGraph, conditions: Sequence[Condition]) -> None:
        # The conditions are numbered as further nodes, after the gates.
        self._first_output = graph.first_gate + len(graph.gates)
        node_count = self._first_output + len(conditions)
        # A margin is the weight of a node's true inputs, less what it needs: 0 or more is true.
        self._margins = [-1] * node_count
        self._parents: list[list[tuple[int, int]]] = [[] for _ in range(node_count)]
        self._is_true = [False] * node_count
        self._state = 0
        self._outputs = 0
        for node in graph.gates_below(node for condition in conditions for node in condition):
            gate = graph.gates[node]
            needed = {Op.OR: 1, Op.AND: len(gate.inputs), Op.VOTE: gate.threshold}
            self._margins[node] = -needed[gate.op]
            weights = gate.weights or (1,) * len(gate.inputs)
            for child, weight in zip(gate.inputs, weights, strict=True):
                self._parents[child].append((node, weight))
        for node, (on, off) in enumerate(conditions, self._first_output):
            self._parents[on].append((node, 1))
            self._parents[off].append((node, -1))
        self._margins[TRUE] = 0
        self._propagate([TRUE])

    def outputs(self, state: int) -> int:
        """Move to a state of the leaves, and return the conditions that hold in it."""
        changed = [FIRST_LEAF + bit for bit in bits_of(state ^ self._state)]
        for leaf in changed:
            self._margins[leaf] = -1 - self._margins[leaf]  # Flips between 0 and −1.
        self._state = state
        self._propagate(changed)
        return self._outputs

    def _propagate(self, pending: list[int]) -> None:
        """Pass on the changes of some nodes, which must be given in rising order.

        Gates are numbered after their inputs, so each changes at most once.
        """
        margins = self._margins
        is_true = self._is_true
        while pending:
            node = heappop(pending)
            value = margins[node] >= 0
            if value == is_true[node]:
                continue
            is_true[node] = value
            if node >= self._first_output:
                self._outputs ^= 1 << (node - self._first_output)
            for parent, weight in self._parents[node]:
                margins[parent] += weight if value else -weight
                if (margins[parent] >= 0) != is_true[parent]:
                    heappush(pending, parent)
