"""The order of components that keeps decision diagrams small, whatever the order of the file.

Loads come first and sources last, so that points share the diagram of what is upstream. Each
busbar follows directly after all that it feeds, and the components of one feed stay together.
"""

from collections import defaultdict
from collections.abc import Iterable

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.design import Component
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.traversal import breadth_first
from cutline.engine.text.formatting import natural_sort_key


def component_order(system: PowerSystem) -> dict[str, int]:
    """Return each component's position in the order. Recurses as deep as the network is long."""
    return _Ordering(system).build()


class _Ordering:
    """Walks down from the sources, and adds each net once all that it feeds has been added.

    A "block" is a net, or a whole ring, which is known by its first net. Ties go by tag.
    """

    def __init__(self, system: PowerSystem) -> None:
        self._design = system.design
        self._network = system.network
        self._rings = system.rings
        tags = sorted(system.design.by_id, key=natural_sort_key)
        self._tag_rank = {tag: rank for rank, tag in enumerate(tags)}
        self._net_rank = [
            min(self._tag_rank[end.component] for end in net.terminals)
            for net in self._network.nets
        ]
        self._first_net_of = {
            ring: min(ring, key=self._net_rank.__getitem__)
            for ring in set(self._rings.ring_of.values())
        }
        self._blocks_below = self._find_blocks_below()
        self._loads_at: dict[int, list[Component]] = defaultdict(list)
        for index, net in enumerate(self._network.nets):
            self._loads_at[self._block_of(index)] += net.loads
        self._waits_for: dict[int, set[int | str]] = {}
        """For each block that is not yet added, the blocks and loads that must come before it."""
        self._visited: set[int] = set()
        self._order: dict[str, int] = {}

    def build(self) -> dict[str, int]:
        """Return each component's position. What no walk reaches comes last."""
        blocks = self._by_rank({self._block_of(net) for net in self._network.feeds})
        for block in blocks:
            loads = (load.id for load in self._loads_at[block])
            self._waits_for[block] = {*self._blocks_below[block], *loads}
        fed_blocks = set[int]().union(*self._blocks_below.values())
        for block in blocks:
            if block not in fed_blocks:
                self._descend(block)
        self._add(self._design.by_id[tag] for tag in self._tag_rank)
        return self._order

    def _block_of(self, net: int) -> int:
        ring = self._rings.ring_of.get(net)
        return net if ring is None else self._first_net_of[ring]

    def _by_rank(self, nets: Iterable[int]) -> list[int]:
        return sorted(nets, key=self._net_rank.__getitem__)

    def _find_blocks_below(self) -> dict[int, set[int]]:
        """Map each block to those that it feeds directly."""
        below: dict[int, set[int]] = defaultdict(set)
        for net, starts in self._rings.upstream.items():
            for start in starts:
                if self._block_of(start) != self._block_of(net):
                    below[self._block_of(start)].add(self._block_of(net))
        return below

    def _descend(self, block: int) -> None:
        """Add all that a block feeds, and then the block itself if nothing else holds it back."""
        self._visited.add(block)
        for lower in self._by_rank(self._blocks_below[block]):
            if lower not in self._visited:
                self._descend(lower)
        for load in sorted(self._loads_at[block], key=lambda c: self._tag_rank[c.id]):
            self._add([load])
            for net in self._network.nets_at(load):
                self._release(self._block_of(net), load.id)
        self._release(block, None)

    def _release(self, block: int, added: int | str | None) -> None:
        """Tell a block that a block or load below it is `added`. After the last one, add it too."""
        awaited = self._waits_for.get(block)
        if awaited is None:
            return
        awaited -= {added}
        if awaited:
            return
        del self._waits_for[block]
        for net in self._nets_of(block):
            self._add(self._network.nets[net].buses)
            for feed in sorted(self._network.feeds[net], key=self._feed_rank):
                self._add_feed(feed, block)

    def _feed_rank(self, feed: Feed) -> int:
        return self._tag_rank[feed.components[-1].id]

    def _add_feed(self, feed: Feed, block: int) -> None:
        """Add a feed of `block` from its end up, unless it is only a path back round a loop."""
        useful_starts = [start for start in feed.starts if start in self._rings.upstream[feed.end]]
        if useful_starts or not feed.starts:
            self._add(reversed(feed.components))
        for start in useful_starts:
            self._release(self._block_of(start), block)

    def _add(self, components: Iterable[Component]) -> None:
        for component in components:
            self._order.setdefault(component.id, len(self._order))

    def _nets_of(self, block: int) -> list[int]:
        """List a block's nets, breadth first from a far corner, which keeps neighbours close."""
        ring = self._rings.ring_of.get(block)
        if ring is None:
            return [block]

        def neighbours(net: int) -> list[int]:
            return self._by_rank(self._rings.upstream[net] & ring)

        far_corner = breadth_first([block], neighbours)[-1]
        return breadth_first([far_corner], neighbours)


def steps_from_source(network: Network) -> dict[str, int]:
    """Return how far downstream each component lies: a feed is one step, its busbar the next."""
    steps: dict[str, int] = {}
    queue: list[tuple[Feed, int]] = [(feed, 0) for _, feed in network.source_feeds()]
    reached = set()
    for feed, step in queue:
        for component in feed.components:
            steps.setdefault(component.id, step)
        if feed.end not in reached:
            reached.add(feed.end)
            net = network.nets[feed.end]
            for component in (*net.buses, *net.loads):
                steps.setdefault(component.id, step + 1)
            queue += ((onward, step + 2) for onward in network.outgoing_feeds.get(feed.end, ()))
    return steps
