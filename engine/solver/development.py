"""Develops cut sets as one would by hand: gate by gate from the top, as in Strydom's Table 3-3."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from cutline.engine.fault_tree.gates import Op
from cutline.engine.solver.results import TOP_GATE, StageTree, TreeGate

Row = tuple[str | int, ...]
"""A cut set in the making: event numbers, and the letters of gates still to be replaced."""


@dataclass(frozen=True)
class DevelopmentStep:
    """The rows after a gate was replaced by its inputs.

    `gate` is None for the first step and the last.
    """

    gate: TreeGate | None
    rows: tuple[Row, ...]


def develop_cut_sets(tree: StageTree, max_rows: int) -> list[DevelopmentStep] | None:
    """List the steps from a tree's top gate to its minimal cut sets.

    An AND gate lengthens a row, and an OR gate makes a row for each input. The last step drops the
    rows that repeat or contain another. Returns None if the steps would have more than `max_rows`
    rows in all.
    """
    rows: list[Row] = [(TOP_GATE,)]
    steps = [DevelopmentStep(None, tuple(rows))]
    row_count = 1
    for gate in _gates_from_top(tree):
        new_rows: list[Row] = []
        for row in rows:
            for new_row in _replace_gate(row, gate):
                new_rows.append(new_row)
                row_count += 1
                if row_count > max_rows:
                    return None
        rows = new_rows
        steps.append(DevelopmentStep(gate, tuple(rows)))
    return [*steps, DevelopmentStep(None, _minimal_rows(rows))]


def _minimal_rows(rows: list[Row]) -> tuple[Row, ...]:
    """Drop the rows that repeat or contain another, and put the shortest first."""
    cut_sets = list(dict.fromkeys(frozenset(row) for row in rows))
    minimal = [
        tuple(sorted(cut_set, key=int))
        for cut_set in cut_sets
        if not any(other < cut_set for other in cut_sets)
    ]
    return tuple(sorted(minimal, key=len))


def _gates_from_top(tree: StageTree) -> Iterator[TreeGate]:
    """Yield each gate once, after all the gates that it feeds."""
    children = {
        letter: [child for child in gate.inputs if isinstance(child, str)]
        for letter, gate in tree.gates.items()
    }
    parents_left = Counter(child for letters in children.values() for child in letters)
    ready = [TOP_GATE]
    for letter in ready:
        yield tree.gates[letter]
        parents_left.subtract(children[letter])
        ready += (child for child in children[letter] if not parents_left[child])


def _replace_gate(row: Row, gate: TreeGate) -> Iterator[Row]:
    """Yield the rows that a row becomes when a gate in it is replaced by its inputs."""
    if gate.letter not in row:
        yield row
        return
    position = row.index(gate.letter)
    for inputs in _sufficient_inputs(gate):
        yield tuple(dict.fromkeys((*row[:position], *inputs, *row[position + 1 :])))


def _sufficient_inputs(gate: TreeGate) -> Iterator[Row]:
    """Yield each choice of inputs that makes a gate true."""
    if gate.op is Op.VOTE:
        yield from _inputs_reaching(gate, 0, gate.threshold)
    elif gate.op is Op.AND:
        yield gate.inputs
    else:
        yield from ((child,) for child in gate.inputs)


def _inputs_reaching(gate: TreeGate, first: int, needed: int) -> Iterator[Row]:
    """Yield each choice of a vote's inputs, from `first` on, whose weights reach `needed`."""
    if needed <= 0:
        yield ()
        return
    for position in range(first, len(gate.inputs)):
        if sum(gate.weights[position:]) < needed:
            return
        for others in _inputs_reaching(gate, position + 1, needed - gate.weights[position]):
            yield gate.inputs[position], *others
