"""Where power could go round in a ring, and which paths back can never help."""

from collections import defaultdict

from cutline.engine.model.behaviour import supply_period
from cutline.engine.network.dominators import SUPPLY, Dominators
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.nets import BranchRun
from cutline.engine.network.traversal import reachable


class Rings:
    """The rings of a network, and the nets that can usefully feed each net.

    A path from A back to B is of no use if every path to A passes B: a loop does not feed itself.
    Dropping those paths leaves a radial network without rings.
    """

    def __init__(self, network: Network) -> None:
        self.upstream = _useful_upstream_nets(network)
        """By net, the nets that can usefully feed it directly."""
        self.ring_of = {net: ring for ring in _find_rings(self.upstream) for net in ring}
        """For each net in a ring, all the nets of that ring."""
        self.meshes: set[frozenset[int]] = set()
        """The rings that were found to have too many paths to follow one by one."""

    def able_to_feed(self, net: int, among: frozenset[int]) -> frozenset[int]:
        """Return the nets of `among` that have a path to `net` through each other."""
        upstream = self.upstream
        return frozenset(reachable([net], lambda end: upstream[end] & among) - {net})


def _useful_upstream_nets(network: Network) -> dict[int, set[int]]:
    feeds = list(network.all_feeds())
    links = [(start, feed.end) for feed in feeds for start in feed.starts]
    supplies = [(SUPPLY, feed.end) for feed in feeds if _has_own_supply(network, feed)]
    dominators = Dominators(supplies + links)
    upstream: dict[int, set[int]] = defaultdict(set)
    for start, end in links:
        if not dominators.cuts_off(end, start):
            upstream[end].add(start)
    return upstream


def _find_rings(upstream: dict[int, set[int]]) -> list[frozenset[int]]:
    """List the largest sets of nets that can all feed each other."""
    import networkx as nx

    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_edges_from((start, end) for end, starts in upstream.items() for start in starts)
    return [frozenset(nets) for nets in nx.strongly_connected_components(graph) if len(nets) > 1]


def _has_own_supply(network: Network, feed: Feed) -> bool:
    """Whether a feed starts at a source, or holds a UPS with stored energy."""
    if not isinstance(feed, BranchRun):
        return False
    if feed.source:
        return True
    settings = network.design.settings
    return any(step.forward and supply_period(step.component, settings) for step in feed.steps)
