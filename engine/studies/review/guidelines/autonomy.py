"""The guidelines on autonomy: batteries outlast starting and switching, and fuel lasts 96 h."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from cutline.engine.fault_tree.contingencies import (
    Contingencies,
    single_failures,
    utilities_off,
    without_stored_energy,
)
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, sorted_tags
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import BranchRun
from cutline.engine.studies.review.guidelines.guideline import Guideline
from cutline.engine.studies.review.remedies import SetFields
from cutline.engine.text.formatting import format_duration, format_list
from cutline.engine.text.translation import tr

_MIN_FUEL_H = 96
_BATTERY_MARGIN = 2  # The proposed autonomy is this many times the longest wait.


def check_batteries(system: PowerSystem) -> Iterator[Guideline]:
    """Find the batteries that run out before another supply takes over.

    Each is checked against the longest wait for a supply that does come back, after a grid outage
    or any single failure.
    """
    design = system.design
    battery_nets = _battery_nets(system.network)
    if not battery_nets:
        return
    cases = [utilities_off(design), *((failure,) for failure in single_failures(design))]
    empty = Contingencies(system, without_stored_energy(design), cases)
    charged = Contingencies(system, (), cases)
    too_short: dict[tuple[float, float], list[Component]] = defaultdict(list)
    for tag, net in battery_nets.items():
        battery = design.by_id[tag]
        autonomy_s = behaviour.round_time((battery.autonomy_h or 0) * 3600)
        wait_s = _longest_wait_s(net, empty, charged)
        if autonomy_s < wait_s:
            too_short[autonomy_s, wait_s].append(battery)
    for (autonomy_s, wait_s), batteries in too_short.items():
        yield _short_battery(sorted_tags(batteries), autonomy_s, wait_s)


def _battery_nets(network: Network) -> dict[str, int]:
    """Return the net that each battery or static UPS with an autonomy feeds, by its tag."""
    return {
        c.id: feed.end
        for feed in network.all_feeds()
        for c in feed.components
        if isinstance(feed, BranchRun) and kind_of(c).has_battery and c.autonomy_h is not None
    }


def _longest_wait_s(net: int, empty: Contingencies, charged: Contingencies) -> float:
    """Return the latest time at which supply returns to a net, with every battery empty."""
    # A failure that the battery cannot bridge at all is no reason for a longer autonomy.
    unbridgeable = charged.mask(charged.stages[0].net_lost(net))
    cases_without_supply = [empty.mask(logic.net_lost(net)) for logic in empty.stages]
    restored_at = (
        time_s
        for time_s, (before, after) in zip(
            empty.times[1:], pairwise(cases_without_supply), strict=True
        )
        if before & ~after & ~unbridgeable
    )
    return max(restored_at, default=0)


def _short_battery(tags: tuple[str, ...], autonomy_s: float, wait_s: float) -> Guideline:
    message = tr(
        "The autonomy of {tags} is {autonomy}, but starting or switching can take {wait}. "
        "Increase the autonomy, or automate the switching.",
        tags=format_list(tags),
        autonomy=format_duration(autonomy_s),
        wait=format_duration(wait_s),
    )
    proposed_s = _BATTERY_MARGIN * wait_s
    return Guideline(
        Finding(Severity.WARNING, "short-battery", tags, message),
        tr("Increase the autonomy to {autonomy}", autonomy=format_duration(proposed_s)),
        SetFields(tags, {"autonomy_h": proposed_s / 3600}),
    )


def check_fuel(system: PowerSystem) -> Iterator[Guideline]:
    """Find the fuel tanks that are too small, and those whose autonomy is not given."""
    engines = list(filter(behaviour.burns_fuel, system.design.components))
    too_small = (c for c in engines if c.autonomy_h is not None and c.autonomy_h < _MIN_FUEL_H)
    if tags := sorted_tags(too_small):
        minimum = format_duration(3600 * _MIN_FUEL_H)
        message = tr(
            "The fuel of {tags} lasts less than {autonomy}. Keep more fuel on site.",
            tags=format_list(tags),
            autonomy=minimum,
        )
        yield Guideline(
            Finding(Severity.WARNING, "short-fuel", tags, message),
            tr("Increase the autonomy to {autonomy}", autonomy=minimum),
            SetFields(tags, {"autonomy_h": _MIN_FUEL_H}),
        )
    if tags := sorted_tags(c for c in engines if c.autonomy_h is None):
        message = tr(
            "The fuel of {tags} was not checked, and is assumed to be unlimited. "
            "Enter an autonomy.",
            tags=format_list(tags),
        )
        yield Guideline(Finding(Severity.NOTE, "short-fuel", tags, message))
