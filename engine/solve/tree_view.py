"""A point's fault trees as the reader sees them: simplified, and lettered from the top."""

from collections import Counter
from string import ascii_uppercase

from cutline.engine.logic.circuit import FALSE, FIRST_LEAF, TRUE, Gate, Op
from cutline.engine.solve.results import PhaseTree, TreeGate
from cutline.engine.solve.solver import Solver
from cutline.engine.solve.spells import Stage


def gate_letter(index: int) -> str:
    """A to Z, then AA, AB and so on."""
    rest, last = divmod(index, 26)
    return (gate_letter(rest - 1) if rest else "") + ascii_uppercase[last]


def phase_tree(solver: Solver, tag: str, stage: Stage) -> PhaseTree:
    if stage.function in (FALSE, TRUE):
        return PhaseTree(stage.start, stage.end, {}, stage.function == TRUE)
    top, gates = _simplified(solver, stage.top)
    label = f"{tag} without supply"
    top_gate = gates[top]._replace(label=label) if top in gates else Gate(Op.OR, (top,), label)

    # Breadth first, so that letters follow the depth.
    letters, queue, lettered = {top: "A"}, [top_gate], {}
    for index, gate in enumerate(queue):
        inputs: list[str | int] = []
        # Events first, by number: leaves are numbered against their order.
        places = sorted(
            range(len(gate.inputs)), key=lambda i: (gate.inputs[i] in gates, -gate.inputs[i])
        )
        for node in (gate.inputs[i] for i in places):
            if node not in gates:
                inputs.append(solver.trees.events[node - FIRST_LEAF].number)
                continue
            if node not in letters:
                letters[node] = gate_letter(len(queue))
                queue.append(gates[node])
            inputs.append(letters[node])
        weights = tuple(gate.weights[i] for i in places) if gate.weights else ()
        letter = gate_letter(index)
        lettered[letter] = TreeGate(
            letter, gate.op, gate.label, tuple(inputs), weights, gate.threshold
        )
    return PhaseTree(stage.start, stage.end, lettered)


def _simplified(solver: Solver, top: int) -> tuple[int, dict[int, Gate]]:
    """Skip gates that say no more than one input, and fold a gate into its only, like parent."""
    circuit, gates, stand_in = solver.trees.circuit, {}, {}

    def visit(node: int) -> int:
        if node not in circuit.gates:
            return node
        if node not in stand_in:
            gate = circuit.gates[node]
            same = [child for child in gate.inputs if solver.diagrams.equivalent(child, node)]
            if same:
                stand_in[node] = visit(same[-1])
            else:
                stand_in[node] = node
                gates[node] = gate._replace(inputs=tuple(map(visit, gate.inputs)))
        return stand_in[node]

    top = visit(top)
    uses = Counter(child for gate in gates.values() for child in gate.inputs)
    for node, gate in gates.items():  # Inputs were entered before their parents.
        if gate.op is not Op.VOTE:
            inputs: list[int] = []
            for child in gate.inputs:
                folds = child in gates and uses[child] == 1 and gates[child].op is gate.op
                inputs += gates[child].inputs if folds else (child,)
            gates[node] = gate._replace(inputs=tuple(dict.fromkeys(inputs)))
    return top, gates
