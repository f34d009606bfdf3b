"""Decision diagrams: the one module that touches oxidd.

A *function* is a BDD of a gate; a *family* is a ZBDD, a set of cut sets. Outside this module both
are numbers into flat node lists, in which 0 is false (no sets) and 1 is true (the empty set).
Everything here recurses once for each level: call it through `with_deep_stack`.
"""

import os
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from cutline.engine.logic.circuit import FALSE, FIRST_LEAF, TRUE, Circuit, Gate, Op, TooLargeError

NONE, EMPTY_SET = 0, 1
_STACK_BYTES = 64 << 20
_CACHE_ENTRIES = 1 << 18

Node = TypeVar("Node", BDDFunction, ZBDDFunction)
Value = TypeVar("Value")

# Without this each manager reserves 1 GB of stack for its helper thread.
os.environ.setdefault("OXIDD_STACK_SIZE", str(_STACK_BYTES))


def with_deep_stack(work: Callable[[], Value]) -> Value:
    """Run `work` on a thread whose stack holds the deepest diagram, and wait for it."""
    results: list[Value] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    limit, size = sys.getrecursionlimit(), threading.stack_size(_STACK_BYTES)
    sys.setrecursionlimit(max(limit, 2_000_000))
    try:
        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        threading.stack_size(size)
        thread.join()
    finally:
        if results or errors:  # Else we were interrupted, and the thread still needs its depth.
            sys.setrecursionlimit(limit)
    if errors:
        raise errors[0]
    return results[0]


class Budget:
    """Counts the table entries made for one point, which bounds its time and memory."""

    def __init__(self, allowance: int) -> None:
        self.allowance = self.left = allowance

    def renew(self) -> None:
        self.left = self.allowance

    def spend(self, amount: int = 1) -> None:
        self.left -= amount
        if self.left < 0:
            raise TooLargeError("its failures combine in too many ways")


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


class Diagrams:
    """The functions and families of one circuit. All points share them, and their memos.

    Raises MemoryError when `capacity` nodes are used up, and TooLargeError when `budget` is.
    """

    def __init__(self, circuit: Circuit, capacity: int, budget: Budget) -> None:
        levels = circuit.first_gate - FIRST_LEAF
        self._circuit, self.budget = circuit, budget
        self._bdd = BDDManager(capacity, _CACHE_ENTRIES, 1)
        self._zbdd = ZBDDManager(capacity, _CACHE_ENTRIES, 1)
        self._bdd.add_vars(levels)
        self._zbdd.add_vars(levels)
        self._singletons = [self._zbdd.singleton(level) for level in range(levels)]
        self.functions = Nodes(self._bdd.false(), self._bdd.true(), levels, budget)
        self.families = Nodes(self._zbdd.empty(), self._zbdd.base(), levels, budget)
        self._built = {FALSE: self._bdd.false(), TRUE: self._bdd.true()}
        self._minimal = {FALSE: self._zbdd.empty(), TRUE: self._zbdd.base()}
        self._selected: dict[tuple[int, int], ZBDDFunction] = {}

    def function(self, node: int) -> int:
        """The function of a circuit node."""
        return self.functions.number(self._build(node))

    def equivalent(self, first: int, second: int) -> bool:
        """Whether two circuit nodes are true for the same failures."""
        return self._build(first) == self._build(second)

    def minimal_sets(self, function: int) -> int:
        return self.families.number(self._minimise(function))

    def satisfying(self, family: int, function: int) -> int:
        """The sets of a family that make a function true."""
        return self.families.number(self._select(family, function))

    def union(self, first: int, second: int) -> int:
        if first in (NONE, second) or second == NONE:
            return first or second
        return self.families.number(self.families.native[first] | self.families.native[second])

    def common(self, first: int, second: int) -> int:
        if first == second:
            return first
        return self.families.number(self.families.native[first] & self.families.native[second])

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
