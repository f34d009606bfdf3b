"""Cut sets developed by hand, gate by gate from the top, as in Strydom's Table 3-3."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from cutline.engine.fault_tree.gates import Op
from cutline.engine.solver.results import PhaseTree, TreeGate

Row = tuple[str | int, ...]


@dataclass(frozen=True)
class DevelopmentStep:
    """The rows after a gate was replaced; `gate` is None for the first step and the last."""

    gate: TreeGate | None
    rows: tuple[Row, ...]


def develop(tree: PhaseTree, max_rows: int) -> list[DevelopmentStep] | None:
    """None if the steps would hold more than `max_rows` rows in all.

    An AND gate lengthens a row and an OR gate makes one for each input. The last step drops the
    rows that repeat or contain another.
    """
    rows: list[Row] = [("A",)]
    steps, written = [DevelopmentStep(None, tuple(rows))], 1
    for gate in _from_the_top(tree):
        replaced: list[Row] = []
        for row in rows:
            for grown in _replace(row, gate):
                replaced.append(grown)
                if written + len(replaced) > max_rows:
                    return None
        rows, written = replaced, written + len(replaced)
        steps.append(DevelopmentStep(gate, tuple(rows)))
    sets = list(dict.fromkeys(frozenset(row) for row in rows))
    minimal = [
        tuple(sorted(one, key=int)) for one in sets if not any(other < one for other in sets)
    ]
    return [*steps, DevelopmentStep(None, tuple(sorted(minimal, key=len)))]


def _from_the_top(tree: PhaseTree) -> Iterator[TreeGate]:
    """Each gate once, after all the gates that it feeds."""
    inputs = {
        letter: [i for i in gate.inputs if isinstance(i, str)]
        for letter, gate in tree.gates.items()
    }
    uses = Counter(letter for below in inputs.values() for letter in below)
    ready = ["A"]
    for letter in ready:
        yield tree.gates[letter]
        uses.subtract(inputs[letter])
        ready += (below for below in inputs[letter] if not uses[below])


def _replace(row: Row, gate: TreeGate) -> Iterator[Row]:
    if gate.letter not in row:
        yield row
        return
    place = row.index(gate.letter)
    for inputs in _ways(gate):
        yield tuple(dict.fromkeys((*row[:place], *inputs, *row[place + 1 :])))


def _ways(gate: TreeGate) -> Iterator[Row]:
    if gate.op is Op.VOTE:
        return _reaching(gate, 0, gate.threshold)
    return iter([gate.inputs] if gate.op is Op.AND else [(item,) for item in gate.inputs])


def _reaching(gate: TreeGate, first: int, wanted: int) -> Iterator[Row]:
    if wanted <= 0:
        yield ()
        return
    for place in range(first, len(gate.inputs)):
        if sum(gate.weights[place:]) < wanted:
            return
        for rest in _reaching(gate, place + 1, wanted - gate.weights[place]):
            yield gate.inputs[place], *rest
