"""The utilities that an engine backs up, and how often their outages outlast its fuel."""

import math

from cutline.engine.fault_tree.grid_exposure import outages_of
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import BranchRun

RARE_PER_YEAR = 0.01
"""An outage that outlasts the fuel less often than this is no single point of failure."""

_HOURS_A_DAY = 24
_MAX_DAYS = 30


def utilities_backed_up(network: Network, engine: Component) -> set[str]:
    """Return the tags of the utilities that feed the nearest net which an engine backs up."""
    nets = [feed.end for feed in network.feeds_through(engine)]
    for net in nets:
        if utilities := _utilities_feeding(network, net):
            return utilities
        for feed in network.outgoing_feeds.get(net, ()):
            if feed.end not in nets:
                nets.append(feed.end)
    return set()


def _utilities_feeding(network: Network, start: int) -> set[str]:
    """Return the tags of the utilities that reach a net through normally closed switches."""
    tags = set()
    nets = [start]
    for net in nets:
        for feed in network.feeds.get(net, ()):
            if any(map(behaviour.is_normally_open, feed.components)):
                continue
            if isinstance(feed, BranchRun) and feed.source and kind_of(feed.source).is_grid:
                tags.add(feed.source.id)
            nets += (upstream for upstream in feed.starts if upstream not in nets)
    return tags


def outages_beyond(utility: Component, hours: float) -> float:
    """Return how many of a utility's outages in a year last longer than `hours`, in all classes."""
    classes = (outages for outages in outages_of(utility) if outages.duration_h)
    return sum(c.per_year * math.exp(-hours / c.duration_h) for c in classes)


def steadiest_utility(network: Network, engine: Component, hours: float) -> Component | None:
    """Of the utilities that an engine backs up, return the least often off for over `hours`.

    The engine runs only while they are all off, so no more often than that one is.
    """
    utilities = map(network.design.by_id.__getitem__, sorted(utilities_backed_up(network, engine)))
    return min(utilities, key=lambda utility: outages_beyond(utility, hours), default=None)


def fuel_to_outlast_h(utility: Component) -> int | None:
    """Return the fewest whole days of fuel, in hours, that a utility's outages rarely outlast.

    The result is None if even a month is too short.
    """
    times_h = range(_HOURS_A_DAY, _MAX_DAYS * _HOURS_A_DAY + 1, _HOURS_A_DAY)
    return next((h for h in times_h if outages_beyond(utility, h) < RARE_PER_YEAR), None)
