"""Decision diagrams: the one module that touches oxidd.

A *function* is a BDD of a gate; a *family* is a ZBDD, a set of cut sets. Outside this module both
are numbers into flat node lists, in which 0 is false (no sets) and 1 is true (the empty set).
Everything here recurses once for each level: call it through `with_deep_stack`.
"""

import os
from collections.abc import Sequence
from typing import Generic, TypeVar

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, Gate, GateGraph, Op
from cutline.engine.solver.budget import Budget
from cutline.engine.solver.deep_stack import STACK_BYTES

NONE, EMPTY_SET = 0, 1

Node = TypeVar("Node", BDDFunction, ZBDDFunction)

# Without this each manager reserves 1 GB of stack for its helper thread.
os.environ.setdefault("OXIDD_STACK_SIZE", str(STACK_BYTES))


class Nodes(Generic[Node]):
    """A diagram as flat lists. Children have smaller numbers than their parents."""

    def __init__(self, zero: Node, one: Node, levels: int, budget: Budget) -> None:
        self.level, self.high, self.low = [levels, levels], [0, 1], [0, 1]
        self.native: list[Node] = [zero, one]
        self._number: dict[Node, int] = {zero: 0, one: 1}
        self._budget = budget

    def number(self, node: Node) -> int:
        found = self._number.get(node)
        if found is None:
            self._budget.spend()
            children, level = node.cofactors(), node.node_level()
            assert children is not None and level is not None
            high, low = self.number(children[0]), self.number(children[1])
            found = self._number[node] = len(self.native)
            self.native.append(node)
            self.level.append(level)
            self.high.append(high)
            self.low.append(low)
        return found

    def below(self, root: int) -> list[int]:
        """The inner nodes under a root, children first."""
        seen, waiting = {0, 1}, [root]
        while waiting:
            node = waiting.pop()
            if node not in seen:
                seen.add(node)
                waiting += (self.high[node], self.low[node])
        return sorted(seen)[2:]


class DecisionDiagrams:
    """The functions and families of one circuit. All points share them, and their memos.

    Raises TooLargeError when the budget is used up, or MemoryError if one operation overshoots it.
    """

    def __init__(self, circuit: GateGraph, budget: Budget) -> None:
        levels = circuit.first_gate - FIRST_LEAF
        self._circuit, self.budget = circuit, budget
        cache = 1 << 16 if levels < 64 else 1 << 19  # Clearing a large one takes milliseconds.
        # Near its capacity oxidd collects garbage with its cache off, and all but stops.
        capacity = 3 * budget.nodes
        self._bdd = BDDManager(capacity, cache, 1)
        self._zbdd = ZBDDManager(capacity, cache, 1)
        self._bdd.add_vars(levels)
        self._zbdd.add_vars(levels)
        self._singletons = [self._zbdd.singleton(level) for level in range(levels)]
        self.functions = Nodes(self._bdd.false(), self._bdd.true(), levels, budget)
        self.families = Nodes(self._zbdd.empty(), self._zbdd.base(), levels, budget)
        self._built = {FALSE: self._bdd.false(), TRUE: self._bdd.true()}
        self._minimal = {FALSE: self._zbdd.empty(), TRUE: self._zbdd.base()}
        self._selected: dict[tuple[int, int], ZBDDFunction] = {}

    @property
    def nodes(self) -> int:
        return self._bdd.approx_num_inner_nodes() + self._zbdd.approx_num_inner_nodes()

    def function(self, node: int) -> int:
        """The function of a circuit node."""
        with self.budget.watched():
            return self.functions.number(self._build(node))

    def any_of(self, nodes: Sequence[int]) -> int:
        """The function that is true when any of some circuit nodes is."""
        with self.budget.watched():
            return self.functions.number(self._gate(Gate(Op.OR, (FALSE, *nodes), "")))

    def equivalent(self, first: int, second: int) -> bool:
        """Whether two circuit nodes are true for the same failures."""
        return self._build(first) == self._build(second)

    def minimal_sets(self, function: int) -> int:
        with self.budget.watched():
            return self.families.number(self._minimise(function))

    def satisfying(self, family: int, function: int) -> int:
        """The sets of a family that make a function true."""
        return self.families.number(self._select(family, function))

    def union(self, first: int, second: int) -> int:
        if first in (NONE, second) or second == NONE:
            return first or second
        return self.families.number(self.families.native[first] | self.families.native[second])

    def without(self, first: int, second: int) -> int:
        if first in (NONE, second) or second == NONE:
            return NONE if first == second else first
        return self.families.number(self.families.native[first] - self.families.native[second])

    def _build(self, node: int) -> BDDFunction:
        built = self._built.get(node)
        if built is None:
            gate = self._circuit.gates.get(node)
            built = self._bdd.var(node - FIRST_LEAF) if gate is None else self._gate(gate)
            self._built[node] = built
        return built

    def _gate(self, gate: Gate) -> BDDFunction:
        inputs = [self._build(node) for node in gate.inputs]
        order = sorted(range(len(inputs)), key=lambda i: inputs[i].node_level() or 0)
        inputs = [inputs[i] for i in order]
        if gate.op is Op.VOTE:
            return self._vote(inputs, [gate.weights[i] for i in order], gate.threshold)
        join = BDDFunction.__or__ if gate.op is Op.OR else BDDFunction.__and__
        # Pairwise: a left fold walks the growing result once for each input.
        while len(inputs) > 1:
            self.budget.check(self.nodes)
            inputs = [*map(join, inputs[::2], inputs[1::2]), *inputs[len(inputs) & ~1 :]]
        return inputs[0]

    def _vote(
        self, inputs: Sequence[BDDFunction], weights: Sequence[int], threshold: int
    ) -> BDDFunction:
        known: dict[tuple[int, int], BDDFunction] = {}

        def reaches(first: int, wanted: int, available: int) -> BDDFunction:
            if wanted <= 0 or wanted > available:
                return self._built[TRUE if wanted <= 0 else FALSE]
            if (first, wanted) not in known:
                self.budget.spend()
                rest = available - weights[first]
                known[first, wanted] = inputs[first].ite(
                    reaches(first + 1, wanted - weights[first], rest),
                    reaches(first + 1, wanted, rest),
                )
                self.budget.check(self.nodes)
            return known[first, wanted]

        return reaches(0, threshold, sum(weights))

    def _node(self, level: int, high: ZBDDFunction, low: ZBDDFunction) -> ZBDDFunction:
        return self._singletons[level].make_node(high, low)

    def _minimise(self, function: int) -> ZBDDFunction:
        """Plain set difference is enough because the function is monotone."""
        found = self._minimal.get(function)
        if found is None:
            nodes = self.functions
            low = self._minimise(nodes.low[function])
            high = self._minimise(nodes.high[function]) - low
            if function % 64 == 0:  # A check costs more than the step.
                self.budget.check(self.nodes)
            found = self._minimal[function] = self._node(nodes.level[function], high, low)
        return found

    def _select(self, family: int, function: int) -> ZBDDFunction:
        sets, logic = self.families, self.functions
        if function == TRUE or family == NONE:
            return sets.native[family]
        if function == FALSE or family == EMPTY_SET:  # Only TRUE holds with nothing failed.
            return sets.native[NONE]
        found = self._selected.get((family, function))
        if found is None:
            self.budget.spend()
            level, tested = sets.level[family], logic.level[function]
            if tested < level:
                found = self._select(family, logic.low[function])
            else:
                high = logic.high[function] if tested == level else function
                low = logic.low[function] if tested == level else function
                with_it = self._select(sets.high[family], high)
                found = self._node(level, with_it, self._select(sets.low[family], low))
            self._selected[family, function] = found
        return found
