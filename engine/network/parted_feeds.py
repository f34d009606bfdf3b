"""Feeds that a junction, busbar or transfer switch parts from the components listed to count them.

Such a feed is not counted, so it is taken to carry its busbar alone.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from cutline.engine.model.design import Component, End
from cutline.engine.network.feeds import Feed, Network, TransferFeed


class PartedFeed(NamedTuple):
    """A feed of a busbar, and the components in the busbar's `of` that are behind it."""

    feed: Feed
    listed: frozenset[str]
    has_other_supply: bool
    """Whether it is a transfer switch whose other input has a supply that is not listed."""


def parted_feeds(network: Network, busbar: Component) -> Iterator[PartedFeed]:
    """Yield the feeds with an input that only listed components supply, which are on no feed."""
    feeds = ways_in(network, busbar.id)
    parted = set(busbar.of or ()) - tags_in(*feeds)
    for feed in feeds if parted else ():
        own = tags_in(feed)
        inputs = (
            [other for other in network.feeds.get(start, ()) if not _runs_back(other, own)]
            for start in feed.starts
        )
        supplied = list(filter(None, inputs))
        listed = [each for each in supplied if all(parted & tags_in(other) for other in each)]
        if listed:
            tags = frozenset(parted & tags_in(*chain(*listed)))
            yield PartedFeed(feed, tags, has_other_supply=len(listed) < len(supplied))


def ways_in(network: Network, tag: str) -> list[Feed]:
    """List a busbar's feeds, and its other branches: a half-wired one delivers nothing yet."""
    net = network.net_of[End(tag)]
    branches = (run for run in network.runs if run.end == net)
    return list(dict.fromkeys(chain(network.feeds.get(net, ()), branches)))


def tags_in(*feeds: Feed) -> set[str]:
    """Return the tags of the components of some feeds."""
    return {component.id for feed in feeds for component in feed.components}


def _runs_back(feed: Feed, tags: set[str]) -> bool:
    """Return whether a feed is the branch of the components `tags`, taken the other way."""
    return not isinstance(feed, TransferFeed) and any(s.component.id in tags for s in feed.steps)
