"""The guidelines on a load's cords: a critical load has two, and they come from different UPSs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial

from cutline.engine.fault_tree.contingencies import Contingencies
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, sorted_tags
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.studies.review.guidelines.guideline import Guideline
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.translation import tr

_LiveCords = Mapping[Component, set[int]]
"""For each load, the nets of its cords that have supply in some stage."""


def check_cords(system: PowerSystem) -> Iterator[Guideline]:
    """Find the critical loads on one cord, and the loads whose two cords share a UPS."""
    network = system.network
    stages = Contingencies(system, ()).stages
    live_cords = {
        load: {net for net in network.nets_at(load) if _is_ever_live(net, load, stages)}
        for load in system.design.components
        if kind_of(load).is_load
    }
    yield from _check_single_cords(network, live_cords)
    yield from _check_shared_ups(network, live_cords)


def _is_ever_live(net: int, load: Component, stages: Sequence[SupplyLogic]) -> bool:
    """Whether a net supplies a load in any stage. No standby generator supplies a shed one."""
    return not all((s.for_shed_loads() if load.shed else s).net_lost(net) for s in stages)


def _check_single_cords(network: Network, live_cords: _LiveCords) -> Iterator[Guideline]:
    direct = []
    behind_switch = []
    for load, nets in live_cords.items():
        if len(nets) != 1 or not load.critical:
            continue
        if _is_fed_by_transfer_switch(network, min(nets)):
            behind_switch.append(load)
        else:
            direct.append(load)
    if tags := sorted_tags(direct):
        message = tr(
            "Critical loads on a single cord: {tags}. Wire cord B from the other side, or add a "
            "static transfer switch close to the load.",
            tags=format_list(tags),
        )
        yield Guideline(Finding(Severity.WARNING, "single-cord", tags, message))
    if tags := sorted_tags(behind_switch):
        message = tr(
            "Critical loads on a single cord from a transfer switch: {tags}.",
            tags=format_list(tags),
        )
        yield Guideline(Finding(Severity.NOTE, "single-cord", tags, message))


def _is_fed_by_transfer_switch(network: Network, net: int) -> bool:
    feeds = network.feeds.get(net, ())
    return any(kind_of(c).is_transfer_switch for feed in feeds for c in feed.components)


def _check_shared_ups(network: Network, live_cords: _LiveCords) -> Iterator[Guideline]:
    nearest_ups = cache(partial(_nearest_ups, network))
    loads_by_ups: dict[frozenset[str], list[Component]] = defaultdict(list)
    for load, nets in live_cords.items():
        if len(nets) == 2 and (shared := frozenset.intersection(*map(nearest_ups, nets))):
            loads_by_ups[shared].append(load)
    for shared, loads in loads_by_ups.items():
        load_tags = sorted_tags(loads)
        ups_tags = sorted(shared, key=natural_sort_key)
        message = tr(
            "Both cords of {loads} come from {ups}. Feed one of them from a separate UPS.",
            loads=format_list(load_tags),
            ups=format_list(ups_tags),
        )
        yield Guideline(Finding(Severity.WARNING, "one-ups", (*load_tags, *ups_tags), message))


def _nearest_ups(network: Network, start: int) -> frozenset[str]:
    """Return the tags of the nearest UPS or inverter on each path that normally feeds a net."""
    tags = set()
    seen = {start}
    pending = [start]
    while pending:
        for feed in network.feeds.get(pending.pop(), ()):
            if any(map(behaviour.is_normally_open, feed.components)):
                continue
            if units := [c.id for c in feed.components if kind_of(c).conditions_power]:
                tags.add(units[-1])
            else:
                # Of a transfer switch's two inputs, only the first is normally in use.
                upstream = set(feed.starts[:1]) - seen
                seen |= upstream
                pending += upstream
    return frozenset(tags)
