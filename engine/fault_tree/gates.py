"""Monotone Boolean gates, shared and simplified as they are built. True always means lost."""

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

FALSE = 0
TRUE = 1
FIRST_LEAF = 2


class TooLargeError(Exception):
    """The work would not end in reasonable time or memory. Its message is a whole sentence."""


class Op(Enum):
    """How a gate combines its inputs."""

    OR = "OR"
    AND = "AND"
    VOTE = "VOTE"
    """True when the weights of the true inputs reach the gate's threshold."""


class Gate(NamedTuple):
    """One gate of a fault tree. Only a VOTE has `weights` and a `threshold`."""

    op: Op
    inputs: tuple[int, ...]
    label: str
    """What it means when the gate is true."""
    subject: str = ""
    """The equipment that an OR gate covers."""
    weights: tuple[int, ...] = ()
    threshold: int = 0
    is_power: bool = False
    """Whether the weights are in volt-amperes. Otherwise they count units or members."""


class GateGraph:
    """A set of gates that share their inputs, and in which no gate occurs twice.

    Nodes are numbers: the two constants, then the leaves, then each gate after its inputs. A method
    that builds a gate returns a constant or one of the inputs where that says the same.
    """

    def __init__(self, leaves: int) -> None:
        self.first_gate = FIRST_LEAF + leaves
        self.gates: dict[int, Gate] = {}
        self._nodes_by_logic: dict[tuple[Op, tuple[int, ...], tuple[int, ...], int], int] = {}

    def any(self, inputs: Iterable[int], label: str = "", subject: str = "") -> int:
        """Return a node that is true when any input is."""
        return self._join(Op.OR, inputs, TRUE, FALSE, label, subject)

    def all(self, inputs: Iterable[int], label: str = "") -> int:
        """Return a node that is true when all inputs are."""
        return self._join(Op.AND, inputs, FALSE, TRUE, label, "")

    def vote(
        self,
        inputs: Sequence[int],
        weights: Sequence[int],
        threshold: int,
        label: str = "",
        *,
        is_power: bool = False,
    ) -> int:
        """Return a node that is true when the weights of the true inputs reach `threshold`."""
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
        if total == least * len(nodes):  # Equal weights: count the inputs.
            weight_of = dict.fromkeys(nodes, 1)
            threshold = -(-threshold // least)  # Rounded up.
            is_power = False
        node_weights = tuple(weight_of[node] for node in nodes)
        return self._add(Gate(Op.VOTE, nodes, label, "", node_weights, threshold, is_power))

    def short_of(self, lost: Sequence[int], needs: int, label: str = "") -> int:
        """Return a node that is true when fewer than `needs` of the inputs are false."""
        return self.vote(lost, [1] * len(lost), len(lost) - needs + 1, label)

    def copy_gate(self, gate: Gate, inputs: Sequence[int]) -> int:
        """Build the same gate on other inputs."""
        if gate.op is Op.VOTE:
            return self.vote(
                inputs, gate.weights, gate.threshold, gate.label, is_power=gate.is_power
            )
        if gate.op is Op.AND:
            return self.all(inputs, gate.label)
        return self.any(inputs, gate.label, gate.subject)

    def gates_below(self, roots: Iterable[int]) -> list[int]:
        """List the gates that the roots are or depend on, inputs first."""
        seen = {root for root in roots if root >= self.first_gate}
        pending = list(seen)
        while pending:
            for node in self.gates[pending.pop()].inputs:
                if node >= self.first_gate and node not in seen:
                    seen.add(node)
                    pending.append(node)
        return sorted(seen)

    def true_nodes(self, roots: Iterable[int], leaves: Iterable[int]) -> set[int]:
        """Return the nodes at and below the roots that are true when just these leaves are."""
        true = {TRUE, *leaves}
        for node in self.gates_below(roots):
            gate = self.gates[node]
            inputs = [TRUE if child in true else FALSE for child in gate.inputs]
            if self.copy_gate(gate, inputs) == TRUE:  # Constant inputs add no gate.
                true.add(node)
        return true

    def _join(
        self, op: Op, inputs: Iterable[int], decisive: int, neutral: int, label: str, subject: str
    ) -> int:
        """Build an OR or AND gate. One `decisive` input settles it; a `neutral` one is dropped."""
        nodes = set(inputs)
        if decisive in nodes:
            return decisive
        nodes.discard(neutral)
        if not nodes:
            return neutral
        if len(nodes) == 1:
            return nodes.pop()
        return self._add(Gate(op, tuple(sorted(nodes)), label, subject))

    def _add(self, gate: Gate) -> int:
        """Return the node of a gate. One with the same logic is reused, and keeps its label."""
        new_node = self.first_gate + len(self.gates)
        logic = (gate.op, gate.inputs, gate.weights, gate.threshold)
        node = self._nodes_by_logic.setdefault(logic, new_node)
        if node == new_node:
            self.gates[node] = gate
        return node
