"""Which way each branch may carry power. Boards are not fed backwards through outgoing ways."""

from collections.abc import Iterable

from cutline.engine.model.behaviour import is_open
from cutline.engine.model.kinds import Reverse, Zone, kind_of
from cutline.engine.network.nets import Branch, Net, Run, Step

SUPPLY = -1
"""A graph node that stands for all sources."""


def immediate_dominators(edges: Iterable[tuple[int, int]]) -> dict[int, int]:
    """For each node that SUPPLY reaches, the nearest node that every way to it passes."""
    import networkx as nx

    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_node(SUPPLY)
    graph.add_edges_from(edges)
    dominators: dict[int, int] = nx.immediate_dominators(graph, SUPPLY)
    dominators.pop(SUPPLY, None)
    return dominators


def permitted_runs(
    nets: list[Net], branches: list[Branch], transfers: list[tuple[int, int]]
) -> list[Run]:
    """Each branch in both directions, every step marked as permitted or not.

    `transfers` are the (input, output) nets of the transfer switches.
    """
    # With a graph node for each branch, "reachable with that branch removed" is one dominator test.
    edges = [(SUPPLY, index) for index, net in enumerate(nets) if net.sources] + transfers
    for node, branch in enumerate(branches, len(nets)):
        closed = not any(map(is_open, branch.components))
        for side in (0, 1):
            if (closed or branch.source_at(side)) and all(map(_conducts, branch.steps_from(side))):
                edges += [(branch.ends[side], node), (node, branch.ends[1 - side])]
    dominator = immediate_dominators(edges)

    runs = []
    for node, branch in enumerate(branches, len(nets)):
        reached = [dominator.get(end, node) != node for end in branch.ends]
        one_way = reached[0] != reached[1] and _takes_direction(branch)
        for side in (0, 1):
            barred = one_way and not reached[side]
            steps = tuple(
                Step(s.component, s.forward, s.far, _conducts(s) and not barred)
                for s in branch.steps_from(side)
            )
            ends_at_source = branch.source_at(1 - side) is not None
            source, behind = branch.source_at(side), branch.beyond[side]
            runs.append(Run(branch.ends[side], steps, source, behind, ends_at_source))
    return runs


def _conducts(step: Step) -> bool:
    """Whether the component's kind and `flow` allow this step."""
    if step.forward:
        return True
    reverse, flow = kind_of(step.component).reverse, step.component.flow
    return flow != "forward" if reverse is Reverse.ALWAYS else flow == "both"


def _takes_direction(branch: Branch) -> bool:
    parts = branch.components
    protected = any(kind_of(c).zone is Zone.UNTIL_CLEARED for c in parts)
    return protected and not any(is_open(c) or c.flow for c in parts)
