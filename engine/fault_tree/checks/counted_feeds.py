"""The findings about feeds that their busbar should probably count, and does not."""

from collections.abc import Iterator, Mapping

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.behaviour import is_normally_open
from cutline.engine.model.design import Component, sorted_tags
from cutline.engine.model.findings import MOST_TAGS_NAMED, Finding, Severity
from cutline.engine.model.fixes import Fix
from cutline.engine.model.kinds import Kind, kind_of
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.k_out_of_n import KOutOfN, can_be_counted, countable_components
from cutline.engine.network.parted_feeds import PartedFeed, parted_feeds
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.translation import tr, trn

_CODE = "uncounted-feed"


def uncounted_feed_findings(system: PowerSystem) -> Iterator[Finding]:
    """Warn of such feeds. Each is taken to carry its busbar alone, which flatters the results."""
    for net, rules in system.k_out_of_n.items():
        for rule in rules:
            if not (rule.bus and rule.bus.of):
                continue
            if unlisted := _unlisted(system, net, rule, rule.bus.of):
                yield _finding(rule, rule.bus, unlisted)
            for parted in parted_feeds(system.network, rule.bus):
                feed = parted.feed
                is_uncounted = feed in system.network.feeds[net] and feed not in rule.feeds
                if is_uncounted and feed not in unlisted and _can_supply(system, feed):
                    yield _parted_finding(rule, rule.bus, parted)


def _unlisted(
    system: PowerSystem, net: int, rule: KOutOfN, listed: tuple[str, ...]
) -> dict[Feed, Component]:
    """Map each uncounted feed that is like a counted one to the component to list for it."""
    network = system.network
    patterns = {
        _pattern(feed, component)
        for feed in rule.feeds
        for component in countable_components(network, feed)
        if component.id in listed
    }
    others = (f for f in network.feeds[net] if f not in rule.feeds and _can_supply(system, f))
    return {feed: like for feed in others if (like := _first_like(network, feed, patterns))}


def _can_supply(system: PowerSystem, feed: Feed) -> bool:
    """Whether it is more than an outgoing way, by which power could only come back."""
    return not feed.starts or not system.rings.upstream[feed.end].isdisjoint(feed.starts)


def _first_like(network: Network, feed: Feed, patterns: set[object]) -> Component | None:
    """Return a component that stands in a feed as a listed one does in its own; the last first."""
    components = (*reversed(feed.own_components), *countable_components(network, feed))
    return next((c for c in components if _pattern(feed, c) in patterns), None)


def _pattern(feed: Feed, component: Component) -> object:
    """Return what two components must share to stand for like feeds.

    For a source, transformer or converter that is its kind. A breaker, cable or busbar says little
    about its feed, so the feeds must also have the same plant, or else the same normal state.
    """
    if _is_plant(kind_of(component)):
        return component.kind
    plant = frozenset(c.kind for c in feed.components if _is_plant(kind_of(c)))
    return component.kind, plant or any(map(is_normally_open, feed.components))


def _is_plant(kind: Kind) -> bool:
    return kind.is_source or kind.is_unit or kind.changes_voltage or kind.is_transfer_switch


def _finding(rule: KOutOfN, bus: Component, unlisted: dict[Feed, Component]) -> Finding:
    tags = sorted_tags(set(unlisted.values()))
    names = format_list(tags, MOST_TAGS_NAMED)
    message = trn(
        len(tags),
        "{tags} is not among the counted feeds of {busbar}, which needs {summary} ({listed}). So "
        "the results let it carry {busbar} alone.",
        "{tags} are not among the counted feeds of {busbar}, which needs {summary} ({listed}). So "
        "the results let each of them carry {busbar} alone.",
        tags=names,
        busbar=bus.id,
        summary=rule.summary,
        listed=format_list(bus.of or (), MOST_TAGS_NAMED),
    )
    fix = _count_feeds(rule, bus, unlisted)
    return Finding(Severity.WARNING, _CODE, (*tags, bus.id), message, fix)


def _parted_finding(rule: KOutOfN, bus: Component, parted: PartedFeed) -> Finding:
    last = parted.feed.own_components[-1]
    listed = sorted(parted.listed, key=natural_sort_key)
    message = tr(
        "{busbar} lists {listed} among its counted feeds, but that supply arrives through {tag}, "
        "which is not listed. So the results let {tag} carry {busbar} alone.",
        busbar=bus.id,
        listed=format_list(listed, MOST_TAGS_NAMED),
        tag=last.id,
    )
    fix = _count_feeds(rule, bus, {parted.feed: last})
    return Finding(Severity.WARNING, _CODE, (last.id, *listed, bus.id), message, fix)


def _count_feeds(rule: KOutOfN, bus: Component, feeds: Mapping[Feed, Component]) -> Fix | None:
    """Make the fix that lists these components of some feeds, unless that would end the rule."""
    if not all(can_be_counted(feed, bus, rule.feeds) for feed in feeds):
        return None
    tags = sorted_tags(set(feeds.values()))
    names = format_list(tags, MOST_TAGS_NAMED)
    label = tr("Add {tags} to the counted feeds of {busbar}", tags=names, busbar=bus.id)
    return Fix.setting(label, [bus], of=(*(bus.of or ()), *tags))
