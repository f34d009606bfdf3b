"""A point's fault trees as the reader sees them: simplified, and lettered from the top."""

from collections import Counter
from collections.abc import Callable
from string import ascii_uppercase

from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, Gate, GateGraph, Op
from cutline.engine.solver.outage_intervals import Stage
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import PhaseTree, TreeGate
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import tr


def gate_letter(index: int) -> str:
    """A to Z, then AA, AB and so on."""
    rest, last = divmod(index, 26)
    return (gate_letter(rest - 1) if rest else "") + ascii_uppercase[last]


def phase_tree(solver: PointSolver, tag: str, stage: Stage) -> PhaseTree:
    if stage.function in (FALSE, TRUE):
        return PhaseTree(stage.start, stage.end, {}, stage.function == TRUE)
    top, gates = _simplified(solver, stage)
    label = tr("{tag} without supply", tag=tag)
    queue = [gates[top]._replace(label=label) if top in gates else Gate(Op.OR, (top,), label)]

    def number(leaf: int) -> int:
        return solver.trees.events[leaf - FIRST_LEAF].number

    def reading_order(node: int) -> tuple[bool, object]:
        return (
            (True, natural_sort_key(gates[node].label)) if node in gates else (False, number(node))
        )

    # Breadth first, so that letters follow the depth.
    letters, lettered = {top: "A"}, {}
    for index, gate in enumerate(queue):
        nodes = sorted(gate.inputs, key=reading_order)
        for node in nodes:
            if node in gates and node not in letters:
                letters[node] = gate_letter(len(queue))
                queue.append(gates[node])
        inputs = tuple(letters[node] if node in gates else number(node) for node in nodes)
        weight_of = dict(zip(gate.inputs, gate.weights, strict=False))
        weights = tuple(weight_of[node] for node in nodes if weight_of)
        letter = gate_letter(index)
        lettered[letter] = TreeGate(letter, gate.op, gate.label, inputs, weights, gate.threshold)
    return PhaseTree(stage.start, stage.end, lettered)


def _simplified(solver: PointSolver, stage: Stage) -> tuple[int, dict[int, Gate]]:
    """The same function, with the events that cut the supply alone said once, at the top."""
    source, shown = solver.trees.circuit, GateGraph(len(solver.trees.events))
    alone = {FIRST_LEAF + level for level in solver.lone_events(stage.minimal)}
    copies = dict.fromkeys(alone, FALSE)

    def copy(node: int) -> int:
        if node not in copies and node in source.gates:
            gate = source.gates[node]
            # As where a gap in one phase implies a gap in the next.
            enough = (
                n for n in gate.inputs if gate.op is Op.AND and solver.diagrams.equivalent(n, node)
            )
            same = next(enough, None)
            copies[node] = _factored(shown, gate, copy) if same is None else copy(same)
        return copies.get(node, node)

    top = shown.any([*alone, copy(stage.top)])
    gates = {node: shown.gates[node] for node in shown.below([top])}
    uses = Counter(child for gate in gates.values() for child in gate.inputs)
    for node, gate in gates.items():  # Inputs first. Fold a gate into its only, like parent.
        if gate.op is not Op.VOTE:
            inputs: list[int] = []
            for child in gate.inputs:
                folds = child in gates and uses[child] == 1 and gates[child].op is gate.op
                inputs += gates[child].inputs if folds else (child,)
            gates[node] = gate._replace(inputs=tuple(dict.fromkeys(inputs)))
    return top, gates


def _factored(circuit: GateGraph, gate: Gate, copy: Callable[[int], int]) -> int:
    """A copy of a gate in which (x or a) and (x or b) has become x or (a and b)."""
    inputs = [copy(node) for node in gate.inputs]
    if gate.op is not Op.AND:
        return circuit.copy_of(gate, inputs)
    causes = [circuit.gates.get(node) for node in inputs]
    ways = [
        set(c.inputs) if c and c.op is Op.OR else {n} for n, c in zip(inputs, causes, strict=True)
    ]
    if not (shared := set.intersection(*ways)):
        return circuit.all(inputs, gate.label)
    rests = (
        circuit.any(w - shared, c.label if c else "") for w, c in zip(ways, causes, strict=True)
    )
    return circuit.any([*shared, circuit.all(rests, gate.label)], gate.label)
