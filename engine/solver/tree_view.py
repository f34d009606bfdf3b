"""A study point's fault trees as the reader sees them: simplified, and lettered from the top."""

from collections import Counter
from collections.abc import Callable
from string import ascii_uppercase

from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, Gate, GateGraph, Op
from cutline.engine.solver.outage_intervals import Stage
from cutline.engine.solver.point_solver import PointSolver
from cutline.engine.solver.results import TOP_GATE, StageTree, TreeGate
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import tr


def gate_letter(index: int) -> str:
    """Return the letter of the gate with that index: A to Z, then AA, AB and so on."""
    prefix, last = divmod(index, len(ascii_uppercase))
    if prefix:
        return gate_letter(prefix - 1) + ascii_uppercase[last]
    return ascii_uppercase[last]


def stage_tree(solver: PointSolver, tag: str, stage: Stage) -> StageTree:
    """Build the fault tree that is shown for one stage of a study point."""
    if stage.function in (FALSE, TRUE):
        return StageTree(stage.start, stage.end, {}, stage.function == TRUE)
    top, gates = _simplify(solver, stage)
    label = tr("{tag} without supply", tag=tag)
    top_gate = gates.get(top, Gate(Op.OR, (top,), label))._replace(label=label)

    def event_number(leaf: int) -> int:
        return solver.trees.events[leaf - FIRST_LEAF].number

    return StageTree(stage.start, stage.end, _assign_letters(top_gate, gates, event_number))


def _assign_letters(
    top_gate: Gate, gates: dict[int, Gate], event_number: Callable[[int], int]
) -> dict[str, TreeGate]:
    """Letter the gates breadth first, so that the letters follow the depth."""

    def reading_order(node: int) -> tuple[int, object]:
        """Events by number, then gates by label."""
        if node in gates:
            return 1, natural_sort_key(gates[node].label)
        return 0, event_number(node)

    queue = [(TOP_GATE, top_gate)]
    letters: dict[int, str] = {}
    lettered = {}
    for letter, gate in queue:
        children = sorted(gate.inputs, key=reading_order)
        for child in children:
            if child in gates and child not in letters:
                letters[child] = gate_letter(len(queue))
                queue.append((letters[child], gates[child]))
        inputs = tuple(letters.get(child) or event_number(child) for child in children)
        weight_of = dict(zip(gate.inputs, gate.weights, strict=False))  # Only a vote has weights.
        weights = tuple(weight_of[child] for child in children if child in weight_of)
        lettered[letter] = TreeGate(
            letter, gate.op, gate.label, inputs, weights, gate.threshold, gate.is_power
        )
    return lettered


def _simplify(solver: PointSolver, stage: Stage) -> tuple[int, dict[int, Gate]]:
    """Rebuild a stage's tree with each first-order event once, at the top.

    Returns the top node and the gates. The function stays the same.
    """
    original = solver.trees.graph
    simplified = GateGraph(len(solver.trees.events))
    first_order = {FIRST_LEAF + level for level in solver.first_order_events(stage.minimal)}
    copies = dict.fromkeys(first_order, FALSE)

    def copy(node: int) -> int:
        if node not in copies and node in original.gates:
            deciding = _deciding_input(solver, node)
            if deciding is None:
                copies[node] = _copy_factored(simplified, original.gates[node], copy)
            else:
                copies[node] = copy(deciding)
        return copies.get(node, node)

    top = simplified.any([*first_order, copy(stage.top)])
    gates = {node: simplified.gates[node] for node in simplified.gates_below([top])}
    _merge_nested_gates(gates)
    return top, gates


def _deciding_input(solver: PointSolver, node: int) -> int | None:
    """Find an input of an AND gate that implies all the others, if there is one.

    This happens where a loss of supply in one stage implies a loss in the next.
    """
    gate = solver.trees.graph.gates[node]
    if gate.op is Op.AND:
        for child in gate.inputs:
            if solver.diagrams.are_equivalent(child, node):
                return child
    return None


def _merge_nested_gates(gates: dict[int, Gate]) -> None:
    """Merge each AND or OR gate into its only parent, if that is a gate of the same type.

    `gates` must have inputs before the gates that they feed.
    """
    parent_count = Counter(child for gate in gates.values() for child in gate.inputs)
    for node, gate in gates.items():
        if gate.op is Op.VOTE:
            continue
        inputs: list[int] = []
        for child in gate.inputs:
            if child in gates and parent_count[child] == 1 and gates[child].op is gate.op:
                inputs += gates[child].inputs
            else:
                inputs.append(child)
        gates[node] = gate._replace(inputs=tuple(dict.fromkeys(inputs)))


def _copy_factored(graph: GateGraph, gate: Gate, copy: Callable[[int], int]) -> int:
    """Copy a gate into `graph`, with (x or a) and (x or b) rewritten as x or (a and b)."""
    inputs = [copy(node) for node in gate.inputs]
    if gate.op is not Op.AND:
        return graph.copy_gate(gate, inputs)
    alternatives = [_as_or_gate(graph, node) for node in inputs]
    shared = set.intersection(*(causes for causes, _ in alternatives))
    if not shared:
        return graph.all(inputs, gate.label)
    remainders = (graph.any(causes - shared, label) for causes, label in alternatives)
    return graph.any([*shared, graph.all(remainders, gate.label)], gate.label)


def _as_or_gate(graph: GateGraph, node: int) -> tuple[set[int], str]:
    """Return the inputs and label of a node, seen as an OR gate: any other is its own input."""
    gate = graph.gates.get(node)
    if gate is None:
        return {node}, ""
    if gate.op is Op.OR:
        return set(gate.inputs), gate.label
    return {node}, gate.label
