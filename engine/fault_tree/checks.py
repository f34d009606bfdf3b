"""Findings that follow from the drawing alone."""

from collections.abc import Iterator

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Design
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.nets import Run
from cutline.engine.text.formatting import format_count, format_list, natural_sort_key
from cutline.engine.text.translation import tr, trn


def drawing_findings(plant: PowerSystem) -> list[Finding]:
    return [
        *_terminals(plant.network),
        *_handbook_grids(plant.design),
        *_missing_figures(plant.design),
        *_quorums(plant),
        *_idle_sources(plant.network),
        *_back_feeds(plant.network),
    ]


def _warning(code: str, message: str, *tags: str) -> Finding:
    return Finding(Severity.WARNING, code, tags, message)


def _terminals(network: Network) -> Iterator[Finding]:
    for c in network.design.components:
        ends = terminals_of(c)
        free = [end.terminal for end in ends if end not in network.design.wired]
        if len(free) == len(ends):
            message = tr("{tag} is not connected. Wire it in, or delete it.", tag=c.id)
            yield _warning("free-terminal", message, c.id)
        elif free and not kind_of(c).is_load:
            names = format_list([f'"{terminal}"' for terminal in free])
            message = tr(
                "{tag} has nothing wired to {names}. Draw a wire from the red ring.",
                tag=c.id,
                names=names,
            )
            yield _warning("free-terminal", message, c.id)
        elif kind_of(c).in_series and len(set(network.nets_at(c))) == 1:
            message = tr(
                "Both ends of {tag} are wired together. Remove the wire that bridges it.", tag=c.id
            )
            yield _warning("bridged", message, c.id)


def _handbook_grids(design: Design) -> Iterator[Finding]:
    if tags := sorted(
        (c.id for c in design.components if behaviour.is_handbook_grid(c)), key=natural_sort_key
    ):
        message = tr(
            "The North American figure of two outages a year is used for {tags}. Most African "
            "grids have tens or hundreds: choose the country, or read the site's log.",
            tags=format_list(tags),
        )
        yield _warning("north-american-grid", message, *tags)


def _missing_figures(design: Design) -> Iterator[Finding]:
    ideal = [c for c in design.components if not behaviour.has_figures(c)]
    if tags := sorted((c.id for c in ideal if not kind_of(c).is_load), key=natural_sort_key):
        message = trn(
            len(tags),
            "{tags} has no failure figures, so it never fails. Enter a rate and a repair time.",
            "{tags} have no failure figures, so they never fail. Enter a rate and a repair time.",
            tags=format_list(tags, 6),
        )
        yield _warning("no-figures", message, *tags)
    if tags := sorted((c.id for c in ideal if kind_of(c).is_load), key=natural_sort_key):
        message = tr(
            "Only the supply to {tags} is counted, not failures of the load itself.",
            tags=format_list(tags),
        )
        yield Finding(Severity.NOTE, "no-figures", tuple(tags), message)
    for cause in design.common_causes:
        if not (cause.beta or behaviour.rate_of(cause)):
            message = tr(
                "{tag} never happens. Enter a beta, or a rate and a repair time.", tag=cause.id
            )
            yield _warning("no-figures", message, cause.id)
    for c in design.components:
        if c.kind == "battery" and c.autonomy_h is None:
            message = tr(
                "{tag} has no autonomy, so it supplies nothing. Enter how long it lasts.", tag=c.id
            )
            yield _warning("no-autonomy", message, c.id)


def _quorums(plant: PowerSystem) -> Iterator[Finding]:
    for net, quorums in plant.quorums.items():
        for quorum in quorums:
            if sum(quorum.weights) >= quorum.needed:
                continue
            tag = quorum.bus.id if quorum.bus else plant.network.nets[net].terminals[0].component
            if quorum.bus and quorum.bus.needs:
                feeds = format_count(
                    len(quorum.feeds), "generator or converter feed", "generator or converter feeds"
                )
                message = tr(
                    "{tag} needs {needed} but has {feeds}. Lower the number, or list the "
                    "components that count under Counted feeds.",
                    tag=tag,
                    needed=quorum.needed,
                    feeds=feeds,
                )
            else:
                message = tr(
                    "The units that feed {tag} cannot carry its demand even together (it needs "
                    "{summary}). Check the ratings and the demand.",
                    tag=tag,
                    summary=quorum.summary,
                )
            yield _warning("too-few-units", message, tag)


def _idle_sources(network: Network) -> Iterator[Finding]:
    useful = {index for index, net in enumerate(network.nets) if net.loads}
    waiting, supplying = list(useful), set()
    while waiting:
        for feed in network.feeds.get(waiting.pop(), ()):
            if isinstance(feed, Run) and feed.source and all(s.permitted for s in feed.steps):
                supplying.add(feed.source.id)
            waiting += [start for start in feed.starts if start not in useful]
            useful.update(feed.starts)
    for c in network.design.components:
        connected = terminals_of(c)[0] in network.design.wired
        if kind_of(c).is_source and connected and c.id not in supplying:
            message = tr(
                "{tag} can supply no load. Check the wires and the flow of its branch.", tag=c.id
            )
            yield _warning("idle-source", message, c.id)


def _back_feeds(network: Network) -> Iterator[Finding]:
    """A generator on a board with loads that can pass its incomer towards the utility."""
    from_utility = _spread(network, "utility", closed_only=True)
    depth = {net: place for place, net in enumerate(from_utility)}
    for net, (generator, feed) in _spread(network, "generator", closed_only=False).items():
        buses = network.nets[net].buses
        if not (buses and isinstance(feed, Run) and feed.starts and feed.start in from_utility):
            continue
        incomer = from_utility[feed.start][1]
        reverses = set(incomer.components) >= {step.component for step in feed.steps}
        if (
            reverses
            and depth.get(net, len(depth)) < depth[feed.start]
            and network.loads_below(feed.start, net)
        ):
            tag = feed.steps[0].component.id
            message = tr(
                "{generator} can feed {tag} backwards through {tag2}. If an interlock prevents "
                'that, set the flow of {tag2} to "forward".',
                generator=generator,
                tag=buses[0].id,
                tag2=tag,
            )
            yield _warning("back-feed", message, generator, tag, buses[0].id)


def _spread(network: Network, kind: str, closed_only: bool) -> dict[int, tuple[str, Feed]]:
    """The nets that sources of one kind reach, nearest first, each with its source and feed."""

    def passable(feed: Feed) -> bool:
        return not (closed_only and any(map(behaviour.is_open, feed.components)))

    reached: dict[int, tuple[str, Feed]] = {
        feed.end: (feed.source.id, feed)
        for feed in network.all_feeds()
        if isinstance(feed, Run) and feed.source and feed.source.kind == kind and passable(feed)
    }
    order = list(reached)
    for net in order:
        for feed in network.onward.get(net, ()):
            if feed.end not in reached and passable(feed):
                reached[feed.end] = reached[net][0], feed
                order.append(feed.end)
    return reached
