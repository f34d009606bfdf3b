"""A cut set's timeline in words: what delays the loss of supply, and what ends it."""

import math
from collections.abc import Collection, Iterable, Iterator

from cutline.engine.fault_tree.failure_modes import Effect
from cutline.engine.fault_tree.gates import FALSE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Transfer
from cutline.engine.network.nets import Run
from cutline.engine.text.formatting import format_duration, format_list, natural_sort_key
from cutline.engine.text.translation import plural, tr, trn


def timeline_words(
    plant: PowerSystem, tag: str, failed: Collection[int], spells: tuple[tuple[float, float], ...]
) -> str:
    """`failed` has one failure mode of each event; any other choice has the same timeline."""
    sentences = []
    for start, end in spells:
        words = tr("out until repaired")
        if end != math.inf:
            words = tr(
                "out for {end}, until {remedy}",
                end=format_duration(end - start),
                remedy=_remedy(plant, tag, failed, end),
            )
        if start:
            words = f"{_reserve(plant, tag, failed, start)}, {words}"
        sentences.append(words)
    return tr("; then ").join(sentences)


def _reserve(plant: PowerSystem, tag: str, failed: Collection[int], time: float) -> str:
    def spent(components: Iterable[Component]) -> set[str]:
        stores = (c for c in components if c.autonomy_h is not None)
        return {
            "fuel" if kind_of(c).runs_on_fuel else "battery"
            for c in stores
            if (supply := behaviour.supply_period(c, plant.design.settings)) and supply[1] == time
        }

    # Only a store that runs out can end a supply. Trace it only if both sorts run out at once.
    if len(sorts := spent(plant.design.components)) > 1:
        sorts = spent(_no_longer_in_use(plant, tag, failed, _before(plant, time), time))
    if "battery" in sorts:
        return tr("after the battery's {time}", time=format_duration(time))
    return (
        tr("after the fuel's {time}", time=format_duration(time))
        if sorts
        else tr("after {time}", time=format_duration(time))
    )


def _remedy(plant: PowerSystem, tag: str, failed: Collection[int], time: float) -> str:
    settings, network = plant.design.settings, plant.network
    before = _before(plant, time)
    restoring = list(_no_longer_in_use(plant, tag, failed, time, before))
    acting = [c for c in restoring if behaviour.operates_at(c, settings) == time]

    # The nets that were dead on the way that now supplies the point, and the faults behind that.
    zones, later = plant.zones(before), plant.zones(time)
    faults = {m for m in failed if plant.modes[m].effect is Effect.FAULT}
    freed = {
        zones.of_net[net]
        for c in restoring
        for net in network.nets_at(c)
        if faults & zones.faults_at(net)
    }
    faulted = [plant.design.by_id[plant.modes[m].owner] for m in faults]
    parting = [
        c
        for c in (plant.design.components if freed else ())
        if behaviour.passes_fault_until(c, settings) == time
        and zones.of_net[network.nets_at(c)[0]] in freed
        and sum(bool(faults & later.faults_at(net)) for net in network.nets_at(c)) == 1
    ]
    isolated = [c for c in faulted if freed and behaviour.isolated_at(c) == time]
    # Several things may happen at the same moment; each that is on the way is named.
    said = []
    for actors, (one, several) in (
        (isolated, plural("is isolated", "are isolated")),
        ([c for c in parting if kind_of(c).is_isolator], plural("is opened", "are opened")),
        (
            [c for c in parting if not kind_of(c).is_isolator],
            plural("clears the fault", "clear the fault"),
        ),
        ([c for c in acting if kind_of(c).needs_starting], plural("has started", "have started")),
        ([c for c in acting if kind_of(c).is_transfer_switch], plural("transfers", "transfer")),
        ([c for c in acting if behaviour.is_open(c)], plural("is closed", "are closed")),
    ):
        if tags := sorted({c.id for c in actors}, key=natural_sort_key):
            said.append(f"{format_list(tags, 3)} {trn(len(tags), one, several)}")
    return format_list(said) or tr("switching is done")


def _before(plant: PowerSystem, time: float) -> float:
    return plant.times[plant.times.index(time) - 1]


def _no_longer_in_use(
    plant: PowerSystem, tag: str, failed: Collection[int], supplied: float, lost: float
) -> Iterator[Component]:
    """Components on the ways that supply the point at time `supplied` but not at time `lost`."""
    design, network = plant.design, plant.network
    good, bad = after_failure(plant, failed, supplied), after_failure(plant, failed, lost)
    points = [design.by_id[member] for member in design.members_of(tag)]
    yield from points
    waiting = [net for point in points for net in network.nets_at(point)]
    seen = set()
    while waiting:
        net = waiting.pop()
        if net in seen or good.net_lost(net) != FALSE or bad.net_lost(net) == FALSE:
            continue
        seen.add(net)
        for feed in network.feeds[net]:
            if good.feed_lost(feed) == FALSE:
                own = feed.components if isinstance(feed, Transfer) else _on_run(feed)
                yield from own
                waiting += feed.starts


def _on_run(run: Run) -> tuple[Component, ...]:
    return (*([run.source] if run.source else []), *(step.component for step in run.steps))
