"""How each contingency changes the links in use, and how much load that can move."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from operator import or_
from typing import NamedTuple

from cutline.engine.fault_tree.contingencies import bits_of
from cutline.engine.network.feeds import Network
from cutline.engine.studies.review.flows import Link, Node
from cutline.engine.studies.review.losses import Power

BASE_CASE = 0
"""The number of the contingency that adds no failure."""

_BASE_MASK = 1 << BASE_CASE


class SwitchedLink(NamedTuple):
    """A link towards or from `net`, and the mask of the contingencies in which it is not in use."""

    link: Link
    net: int
    unused: int


def base_case_links(links: Iterable[SwitchedLink]) -> list[Link]:
    """Select the links that are in use if no failure is added."""
    return [link for link, _, unused in links if not unused & _BASE_MASK]


class LinkChanges:
    """The links that go into use or out of use in each contingency, of those in `every_case`."""

    def __init__(self, links: Iterable[SwitchedLink], every_case: int) -> None:
        self._changes = [
            (link, net, differing)
            for link, net, unused in links
            if (differing := every_case & ~unused if unused & _BASE_MASK else unused)
        ]
        # A bit is read from bytes at once, but from an integer only by copying it.
        size = every_case.bit_length() // 8 + 1
        self._bytes = [(link, mask.to_bytes(size, "little")) for link, _, mask in self._changes]

    def links_of(self, number: int) -> tuple[Link, ...]:
        """List the links that one contingency changes."""
        index, bit = number // 8, 1 << number % 8
        return tuple([link for link, differing in self._bytes if differing[index] & bit])

    def moved_kva(
        self,
        network: Network,
        demands: Mapping[Node, Power],
        changes_losses: Callable[[Link, int], bool],
    ) -> dict[int, float]:
        """Return, for each contingency that changes a link, the demand downstream of the changes.

        No other demand can take another path. There is no bound if a link, at its net,
        `changes_losses`: then the result is infinite.
        """
        at_net: dict[int, int] = defaultdict(int)
        unbounded = 0
        for link, net, differing in self._changes:
            at_net[net] |= differing
            if changes_losses(link, net):
                unbounded |= differing
        moved = dict.fromkeys(bits_of(reduce(or_, at_net.values(), 0)), 0.0)
        kva_by_mask: dict[int, float] = defaultdict(float)
        for node, mask in _spread_downstream(network, at_net).items():
            if node in demands:
                kva_by_mask[mask] += demands[node].kva
        for mask, kva in kva_by_mask.items():
            for number in bits_of(mask):
                moved[number] += kva
        return moved | dict.fromkeys(bits_of(unbounded), math.inf)


def _spread_downstream(network: Network, at_net: Mapping[int, int]) -> dict[Node, int]:
    """Give each net and load the union of the masks of the nets that can feed it, and its own."""
    masks: dict[Node, int] = defaultdict(int)
    masks.update(at_net.items())
    pending = list(at_net)
    for net in pending:
        for load in network.nets[net].loads:
            masks[load.id] |= masks[net]
        for feed in network.outgoing_feeds.get(net, ()):
            if masks[net] & ~masks[feed.end]:
                masks[feed.end] |= masks[net]
                pending.append(feed.end)
    return masks
