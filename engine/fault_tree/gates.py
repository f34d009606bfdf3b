"""Monotone Boolean gates, shared and simplified as they are built. True always means lost."""

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

FALSE, TRUE = 0, 1
FIRST_LEAF = 2


class TooLargeError(Exception):
    """The work would not end in reasonable time or memory. The message says what grew."""


class Op(Enum):
    OR = "OR"
    AND = "AND"
    VOTE = "VOTE"


class Gate(NamedTuple):
    """A VOTE is true when the weights of its true inputs reach `threshold`.

    `label` says what it means when true; `subject` names the equipment that an OR gate covers.
    """

    op: Op
    inputs: tuple[int, ...]
    label: str
    subject: str = ""
    weights: tuple[int, ...] = ()
    threshold: int = 0


class GateGraph:
    """Nodes are numbers: the two constants, then the leaves, then gates after their inputs."""

    def __init__(self, leaves: int) -> None:
        self.first_gate = FIRST_LEAF + leaves
        self.gates: dict[int, Gate] = {}
        self._known: dict[tuple[Op, tuple[int, ...], tuple[int, ...], int], int] = {}

    def any(self, inputs: Iterable[int], label: str = "", subject: str = "") -> int:
        return self._join(Op.OR, inputs, TRUE, label, subject)

    def all(self, inputs: Iterable[int], label: str = "") -> int:
        return self._join(Op.AND, inputs, FALSE, label, "")

    def vote(
        self, inputs: Sequence[int], weights: Sequence[int], threshold: int, label: str = ""
    ) -> int:
        weight_of: dict[int, int] = {}
        for node, weight in zip(inputs, weights, strict=True):
            weight_of[node] = weight_of.get(node, 0) + weight
        weight_of.pop(FALSE, None)
        threshold -= weight_of.pop(TRUE, 0)
        if threshold <= 0:
            return TRUE
        total = sum(weight_of.values())
        if threshold > total:
            return FALSE
        least = min(weight_of.values())
        if threshold <= least:
            return self.any(weight_of, label)
        if threshold > total - least:
            return self.all(weight_of, label)
        nodes = tuple(sorted(weight_of))
        if total == least * len(nodes):
            return self._add(
                Gate(Op.VOTE, nodes, label, "", (1,) * len(nodes), -(-threshold // least))
            )
        return self._add(
            Gate(Op.VOTE, nodes, label, "", tuple(map(weight_of.__getitem__, nodes)), threshold)
        )

    def short_of(self, lost: Sequence[int], needs: int, label: str = "") -> int:
        """True when fewer than `needs` of the inputs are false."""
        return self.vote(lost, [1] * len(lost), len(lost) - needs + 1, label)

    def copy_of(self, gate: Gate, inputs: Sequence[int]) -> int:
        """The same gate on other inputs."""
        if gate.op is Op.VOTE:
            return self.vote(inputs, gate.weights, gate.threshold, gate.label)
        if gate.op is Op.AND:
            return self.all(inputs, gate.label)
        return self.any(inputs, gate.label, gate.subject)

    def below(self, roots: Iterable[int]) -> list[int]:
        """The gates that the roots depend on, inputs first."""
        seen = {root for root in roots if root >= self.first_gate}
        waiting = list(seen)
        while waiting:
            for node in self.gates[waiting.pop()].inputs:
                if node >= self.first_gate and node not in seen:
                    seen.add(node)
                    waiting.append(node)
        return sorted(seen)

    def _join(self, op: Op, inputs: Iterable[int], decisive: int, label: str, subject: str) -> int:
        nodes = set(inputs)
        if decisive in nodes:
            return decisive
        nodes.discard(1 - decisive)
        if len(nodes) < 2:
            return nodes.pop() if nodes else 1 - decisive
        return self._add(Gate(op, tuple(sorted(nodes)), label, subject))

    def _add(self, gate: Gate) -> int:
        fresh = self.first_gate + len(self.gates)
        node = self._known.setdefault((gate.op, gate.inputs, gate.weights, gate.threshold), fresh)
        if node == fresh:
            self.gates[node] = gate
        return node
