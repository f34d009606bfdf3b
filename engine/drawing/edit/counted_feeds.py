"""Keeping a busbar's counted feeds counted while they are rewired.

A feed is counted through one listed component. If an edit removes that component, or parts it from
the busbar by a junction, the rest of the feed would be taken to carry the busbar alone.
"""

from itertools import chain

from msgspec.structs import replace

from cutline.engine.model.design import Component, Design, End
from cutline.engine.model.differences import find_difference
from cutline.engine.model.edits import with_components
from cutline.engine.network.feeds import Feed, Network, TransferFeed, build_network
from cutline.engine.network.k_out_of_n import is_counted


def keep_feeds_counted(before: Design, after: Design) -> Design:
    """Return the design `after` an edit, with the feeds listed again that the edit left uncounted.

    Each is listed by its component nearest the busbar.
    """
    tags = sorted(tag for tag in before.counting if tag in after.by_id)
    if not tags or not _changes_connections(before, after):
        return after
    old_network = build_network(before)
    new_network = build_network(after)
    changed = []
    for tag in tags:
        busbar = after.by_id[tag]
        feeds = _lost_feeds(old_network, new_network, tag)
        if added := [feed.own_components[-1].id for feed in feeds]:
            changed.append(replace(busbar, of=tuple(dict.fromkeys((*(busbar.of or ()), *added)))))
    return with_components(after, changed) if changed else after


def _changes_connections(before: Design, after: Design) -> bool:
    wires = find_difference(before, after).wires
    return {wire.ends for wire in wires.old} != {wire.ends for wire in wires.new}


def _lost_feeds(old: Network, new: Network, tag: str) -> list[Feed]:
    """List the feeds of a busbar that are not counted, and continue one that was."""
    old_busbar = old.design.by_id[tag]
    busbar = new.design.by_id[tag]
    if End(tag) not in new.net_of:  # Another component has taken the tag.
        return []
    counted = [f for f in _ways_in(new, tag) if busbar.of and is_counted(new, f, busbar)]
    still_counted = _tags_in(*counted)
    were_counted = (f for f in _ways_in(old, tag) if is_counted(old, f, old_busbar))
    broken_up = _tags_in(*(f for f in were_counted if still_counted.isdisjoint(_tags_in(f))))
    were_parted = _tags_in(*_parted_feeds(old, old_busbar))
    newly_parted = [f for f in _parted_feeds(new, busbar) if were_parted.isdisjoint(_tags_in(f))]
    return [
        feed
        for feed in _ways_in(new, tag)
        if feed not in counted and (broken_up & _tags_in(feed) or feed in newly_parted)
    ]


def _ways_in(network: Network, tag: str) -> list[Feed]:
    """List a busbar's feeds, and its other branches: a half-wired one delivers nothing yet."""
    net = network.net_of[End(tag)]
    branches = (run for run in network.runs if run.end == net)
    return list(dict.fromkeys(chain(network.feeds.get(net, ()), branches)))


def _parted_feeds(network: Network, busbar: Component) -> list[Feed]:
    """List the feeds that only listed components supply, which are themselves on no feed."""
    ways_in = _ways_in(network, busbar.id)
    parted = set(busbar.of or ()) - _tags_in(*ways_in)

    def is_supplied_by_parted(feed: Feed, start: int) -> bool:
        own = _tags_in(feed)
        upstream = [f for f in network.feeds.get(start, ()) if not _runs_back(f, own)]
        return bool(upstream) and all(parted & _tags_in(other) for other in upstream)

    return [feed for feed in ways_in if any(is_supplied_by_parted(feed, n) for n in feed.starts)]


def _runs_back(feed: Feed, tags: set[str]) -> bool:
    """Return whether a feed is the branch of the components `tags`, taken the other way."""
    return not isinstance(feed, TransferFeed) and any(s.component.id in tags for s in feed.steps)


def _tags_in(*feeds: Feed) -> set[str]:
    return {component.id for feed in feeds for component in feed.components}
