"""Decision diagrams of the fault trees. This is the only module that imports oxidd.

A *function* is the binary decision diagram (BDD) of a gate. A *family* is a set of cut sets, held
as a zero-suppressed diagram (ZBDD). Outside this module both are indices into a `NodeTable`, in
which 0 is false (no cut sets) and 1 is true (only the empty cut set).

Everything here recurses once for each level: call it through `with_deep_stack`.
"""

from collections.abc import Sequence, Set
from typing import Generic, TypeVar

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, Gate, GateGraph, Op
from cutline.engine.solver.budget import Budget
from cutline.engine.solver.deep_stack import STACK_BYTES
from cutline.engine.solver.process_settings import environment_default

NO_SETS = 0
"""The family that has no cut sets."""
EMPTY_SET = 1
"""The family whose only cut set has no members."""

# Clearing a large cache takes milliseconds, so a diagram with few levels gets a small one.
_FEW_LEVELS = 64
_SMALL_CACHE = 1 << 16
_LARGE_CACHE = 1 << 19
_THREADS = 1
_ANY_NUMBER = -1
_NODES_BETWEEN_CHECKS = 64  # A check of the budget costs more than the work on one node.

Node = TypeVar("Node", BDDFunction, ZBDDFunction)


class NodeTable(Generic[Node]):
    """The nodes of decision diagrams, as flat lists in which children come before their parents.

    Node i tests the event at `level[i]`. It leads to `high[i]` if that event has happened, and to
    `low[i]` if it has not. `native[i]` is oxidd's own node.
    """

    def __init__(self, zero: Node, one: Node, level_count: int, budget: Budget) -> None:
        self.level = [level_count, level_count]
        self.high = [0, 1]
        self.low = [0, 1]
        self.native: list[Node] = [zero, one]
        self._indices: dict[Node, int] = {zero: 0, one: 1}
        self._budget = budget

    def add(self, node: Node) -> int:
        """Enter one of oxidd's nodes and those below it, if they are new. Return its index."""
        index = self._indices.get(node)
        return self._add_new(node) if index is None else index

    def _add_new(self, node: Node) -> int:
        self._budget.spend_step()
        children = node.cofactors()
        level = node.node_level()
        assert children is not None and level is not None
        # As `add`, written out: this is the solver's innermost loop.
        if (high := self._indices.get(children[0])) is None:
            high = self._add_new(children[0])
        if (low := self._indices.get(children[1])) is None:
            low = self._add_new(children[1])
        index = self._indices[node] = len(self.native)
        self.native.append(node)
        self.level.append(level)
        self.high.append(high)
        self.low.append(low)
        return index

    def below(self, root: int) -> list[int]:
        """List the inner nodes from a root down, children first."""
        seen = {0, 1}
        pending = [root]
        while pending:
            node = pending.pop()
            if node not in seen:
                seen.add(node)
                pending += (self.high[node], self.low[node])
        return sorted(seen)[2:]


def _create_managers(level_count: int, budget: Budget) -> tuple[BDDManager, ZBDDManager]:
    cache_size = _SMALL_CACHE if level_count < _FEW_LEVELS else _LARGE_CACHE
    # Near its capacity oxidd collects garbage with its cache off, and almost stops.
    capacity = 3 * budget.max_nodes
    # A manager reads this variable as it is made. Without it, it reserves 1 GB of stack for its
    # helper thread.
    with environment_default("OXIDD_STACK_SIZE", str(STACK_BYTES)):
        bdd = BDDManager(capacity, cache_size, _THREADS)
        zbdd = ZBDDManager(capacity, cache_size, _THREADS)
    bdd.add_vars(level_count)
    zbdd.add_vars(level_count)
    return bdd, zbdd


class DecisionDiagrams:
    """The functions and families of one gate graph. All study points share them and their caches.

    Raises TooLargeError when the budget is used up, or MemoryError if one operation overshoots it.
    """

    def __init__(self, graph: GateGraph, budget: Budget, exclusive: Set[int] = frozenset()) -> None:
        """`exclusive` has the levels of the events of which only one can happen at a time."""
        level_count = graph.first_gate - FIRST_LEAF
        self._graph = graph
        self.budget = budget
        self._bdd, self._zbdd = _create_managers(level_count, budget)
        self._singletons = [self._zbdd.singleton(level) for level in range(level_count)]
        self.functions = NodeTable(self._bdd.false(), self._bdd.true(), level_count, budget)
        self.families = NodeTable(self._zbdd.empty(), self._zbdd.base(), level_count, budget)
        self._built = {FALSE: self._bdd.false(), TRUE: self._bdd.true()}
        leaves = {FALSE: self._zbdd.empty(), TRUE: self._zbdd.base()}
        self._minimised = {allowed: dict(leaves) for allowed in (0, 1, _ANY_NUMBER)}
        self._selected: dict[tuple[int, int], ZBDDFunction] = {}
        self._containing: dict[tuple[int, frozenset[int]], ZBDDFunction] = {}
        self._exclusive = exclusive

    @property
    def node_count(self) -> int:
        """About how many nodes oxidd holds."""
        return self._bdd.approx_num_inner_nodes() + self._zbdd.approx_num_inner_nodes()

    def function(self, node: int) -> int:
        """Return the function of a node of the gate graph."""
        with self.budget.watched():
            return self.functions.add(self._build(node))

    def any_of(self, nodes: Sequence[int]) -> int:
        """Return the function that is true when any of these nodes of the gate graph is."""
        with self.budget.watched():
            return self.functions.add(self._build_gate(Gate(Op.OR, (FALSE, *nodes), "")))

    def are_equivalent(self, first: int, second: int) -> bool:
        """Whether two nodes of the gate graph are true for the same failures."""
        return self._build(first) == self._build(second)

    def minimal_sets(self, function: int) -> int:
        """Return the family of a function's minimal cut sets."""
        with self.budget.watched():
            return self.families.add(self._minimise(function))

    def possible_sets(self, function: int) -> int:
        """Return a function's minimal cut sets that have at most one of the exclusive events."""
        if not self._exclusive:
            return self.minimal_sets(function)
        with self.budget.watched():
            return self.families.add(self._minimise(function, allowed=1))

    def satisfying(self, family: int, function: int) -> int:
        """Return the cut sets of a family that make a function true."""
        return self.families.add(self._select(family, function))

    def containing_any(self, family: int, levels: frozenset[int]) -> int:
        """Return the cut sets of a family that have an event at one of these levels."""
        return self.families.add(self._select_containing(family, levels))

    def union(self, first: int, second: int) -> int:
        """Return the cut sets that are in either family."""
        if first == NO_SETS:
            return second
        if second in (NO_SETS, first):
            return first
        return self.families.add(self.families.native[first] | self.families.native[second])

    def intersection(self, first: int, second: int) -> int:
        """Return the cut sets that are in both families."""
        return self.families.add(self.families.native[first] & self.families.native[second])

    def difference(self, first: int, second: int) -> int:
        """Return the cut sets that are in the first family and not in the second."""
        if first in (NO_SETS, second):
            return NO_SETS
        if second == NO_SETS:
            return first
        return self.families.add(self.families.native[first] - self.families.native[second])

    def _build(self, node: int) -> BDDFunction:
        built = self._built.get(node)
        if built is None:
            gate = self._graph.gates.get(node)
            built = self._bdd.var(node - FIRST_LEAF) if gate is None else self._build_gate(gate)
            self._built[node] = built
        return built

    def _build_gate(self, gate: Gate) -> BDDFunction:
        inputs = [self._build(node) for node in gate.inputs]
        order = sorted(range(len(inputs)), key=lambda i: inputs[i].node_level() or 0)
        inputs = [inputs[i] for i in order]
        if gate.op is Op.VOTE:
            return self._build_vote(inputs, [gate.weights[i] for i in order], gate.threshold)
        join = BDDFunction.__or__ if gate.op is Op.OR else BDDFunction.__and__
        # Join in pairs: a left fold would walk the growing result once for each input.
        while len(inputs) > 1:
            self.budget.check(self.node_count)
            joined = list(map(join, inputs[::2], inputs[1::2]))
            if len(inputs) % 2:
                joined.append(inputs[-1])
            inputs = joined
        return inputs[0]

    def _build_vote(
        self, inputs: Sequence[BDDFunction], weights: Sequence[int], threshold: int
    ) -> BDDFunction:
        cache: dict[tuple[int, int], BDDFunction] = {}

        def reaches(first: int, needed: int, available: int) -> BDDFunction:
            """True when the true inputs from `first` on weigh at least `needed`."""
            if needed <= 0:
                return self._built[TRUE]
            if needed > available:
                return self._built[FALSE]
            if (first, needed) not in cache:
                self.budget.spend_step()
                remaining = available - weights[first]
                cache[first, needed] = inputs[first].ite(
                    reaches(first + 1, needed - weights[first], remaining),
                    reaches(first + 1, needed, remaining),
                )
                self.budget.check(self.node_count)
            return cache[first, needed]

        return reaches(0, threshold, sum(weights))

    def _make_node(self, level: int, high: ZBDDFunction, low: ZBDDFunction) -> ZBDDFunction:
        return self._singletons[level].make_node(high, low)

    def _minimise(self, function: int, allowed: int = _ANY_NUMBER) -> ZBDDFunction:
        """Find the minimal cut sets that have at most `allowed` exclusive events.

        A set difference is enough, as the function is monotone.
        """
        minimised = self._minimised[allowed]
        minimal = minimised.get(function)
        if minimal is None:
            nodes = self.functions
            level = nodes.level[function]
            low = self._minimise(nodes.low[function], allowed)
            if allowed == _ANY_NUMBER or level not in self._exclusive:
                high = self._minimise(nodes.high[function], allowed) - low
            elif allowed:
                high = self._minimise(nodes.high[function], allowed - 1) - low
            else:
                high = self.families.native[NO_SETS]
            if function % _NODES_BETWEEN_CHECKS == 0:
                self.budget.check(self.node_count)
            minimal = minimised[function] = self._make_node(level, high, low)
        return minimal

    def _select_containing(self, family: int, levels: frozenset[int]) -> ZBDDFunction:
        nodes = self.families
        if family in (NO_SETS, EMPTY_SET):
            return nodes.native[NO_SETS]
        selected = self._containing.get((family, levels))
        if selected is None:
            level, high = nodes.level[family], nodes.high[family]
            if level in levels:
                with_event = nodes.native[high]
            else:
                with_event = self._select_containing(high, levels)
            without_event = self._select_containing(nodes.low[family], levels)
            selected = self._make_node(level, with_event, without_event)
            self._containing[family, levels] = selected
        return selected

    def _select(self, family: int, function: int) -> ZBDDFunction:
        """Find the cut sets of a family that make a function true."""
        families = self.families
        functions = self.functions
        if function == TRUE or family == NO_SETS:
            return families.native[family]
        if function == FALSE or family == EMPTY_SET:  # Only TRUE holds with nothing failed.
            return families.native[NO_SETS]
        selected = self._selected.get((family, function))
        if selected is None:
            self.budget.spend_step()
            level = families.level[family]
            if functions.level[function] < level:
                selected = self._select(family, functions.low[function])
            else:
                high = low = function
                if functions.level[function] == level:
                    high = functions.high[function]
                    low = functions.low[function]
                with_event = self._select(families.high[family], high)
                without_event = self._select(families.low[family], low)
                selected = self._make_node(level, with_event, without_event)
            self._selected[family, function] = selected
        return selected
