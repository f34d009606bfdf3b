"""The two walks over a graph."""

from cutline.engine.network.traversal import breadth_first, reachable

GRAPH = {"a": "bc", "b": "d", "c": "a", "d": "", "island": "a"}


def test_a_ring_is_walked_once_and_what_only_leads_into_it_is_not_reached():
    visited = []

    def neighbours(node):
        visited.append(node)
        return GRAPH[node]

    assert reachable(["a"], neighbours) == {"a", "b", "c", "d"}
    assert sorted(visited) == ["a", "b", "c", "d"]


def test_breadth_first_lists_the_starts_once_and_then_the_nearest():
    assert breadth_first(["a"], GRAPH.get) == ["a", "b", "c", "d"]
    assert breadth_first(["c", "b", "c"], GRAPH.get) == ["c", "b", "a", "d"]
