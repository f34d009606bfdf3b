"""Where power could go round in a circle, and which ways back can never help."""

from collections import defaultdict

from cutline.engine.model.behaviour import supply_period
from cutline.engine.network.directions import SUPPLY, immediate_dominators
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.nets import Run


class Rings:
    """`upstream` maps a net to the nets that can usefully feed it; `ring` to its circle, if any.

    A way from A back to B is of no use if every way to A passes B: a loop does not feed itself.
    Dropping those leaves radial networks without circles.
    """

    def __init__(self, network: Network) -> None:
        import networkx as nx

        feeds = list(network.all_feeds())
        links = [(start, feed.end) for feed in feeds for start in feed.starts]
        supplies = [(SUPPLY, feed.end) for feed in feeds if _has_supply(network, feed)]
        span = _dominated_spans(immediate_dominators(supplies + links))
        self.upstream: dict[int, set[int]] = defaultdict(set)
        for start, end in links:
            if start in span and span[start].start not in span[end]:
                self.upstream[end].add(start)
        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_edges_from((a, b) for b, starts in self.upstream.items() for a in starts)
        rings = (frozenset(s) for s in nx.strongly_connected_components(graph) if len(s) > 1)
        self.ring = {net: ring for ring in rings for net in ring}
        self.meshes: set[frozenset[int]] = set()  # Rings found to have too many paths to follow.

    def able_to_feed(self, net: int, among: frozenset[int]) -> frozenset[int]:
        """Those of `among` that have a way to `net` through each other."""
        seen, waiting = {net}, [net]
        while waiting:
            for start in self.upstream[waiting.pop()]:
                if start in among and start not in seen:
                    seen.add(start)
                    waiting.append(start)
        return frozenset(seen - {net})


def _has_supply(network: Network, feed: Feed) -> bool:
    if not isinstance(feed, Run):
        return False
    stores = (step.component for step in feed.steps if step.forward)
    return bool(feed.source) or any(supply_period(c, network.design.settings) for c in stores)


def _dominated_spans(dominator: dict[int, int]) -> dict[int, range]:
    """Numbers the dominator tree so that a node's range starts at its own and holds all below."""
    children = defaultdict(list)
    for node, parent in dominator.items():
        children[parent].append(node)
    order, waiting = [], list(children[SUPPLY])
    while waiting:
        order.append(waiting.pop())
        waiting += children[order[-1]]
    size = dict.fromkeys((SUPPLY, *order), 1)
    for node in reversed(order):
        size[dominator[node]] += size[node]
    return {node: range(place, place + size[node]) for place, node in enumerate(order)}
