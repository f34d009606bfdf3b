"""The finding about results that count on work by hand, before anyone can have reached the site."""

from collections.abc import Iterator, Sequence, Set
from itertools import pairwise

from cutline.engine.fault_tree.contingencies import (
    Contingencies,
    Contingency,
    Failure,
    bits_of,
    single_failure,
    utilities_off,
    without_stored_energy,
)
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import assumed_failure
from cutline.engine.fault_tree.gates import FIRST_LEAF, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.trees import FaultTrees
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design, sorted_tags
from cutline.engine.model.findings import MOST_TAGS_NAMED, Finding, Severity
from cutline.engine.model.fixes import Fix, field_changes
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import format_duration, format_list
from cutline.engine.text.time_units import SECONDS_AN_HOUR
from cutline.engine.text.translation import tr, trn

_QUICKEST_BY_HAND_S = 60  # What is isolated sooner is taken to be isolated automatically.

_Times = dict[Component, float]
"""By component, the time at which someone has operated or isolated it."""


def manual_work_findings(system: PowerSystem, trees: FaultTrees) -> Iterator[Finding]:
    """Ask who is on site, if a result counts on work by hand before the call-out time is over."""
    design = system.design
    settings = design.settings
    call_out_s = _call_out_s(design)
    if call_out_s <= settings.switching_s:
        return
    manual = (c for c in design.components if behaviour.is_manual(c, settings))
    operated = {c: t for c in manual if (t := behaviour.operates_at(c, settings)) < call_out_s}
    isolated = {
        c: t
        for c in design.components
        if _QUICKEST_BY_HAND_S <= (t := behaviour.isolated_at(c)) < call_out_s
    }
    points = [c for c in design.components if kind_of(c).is_point and trees.tops[c.id][0] != TRUE]
    isolators = {c: t for c, t in operated.items() if behaviour.passes_fault_until(c, settings)}
    standby = {c: t for c, t in operated.items() if c not in isolators}
    stuck = _stuck_devices_counted_on(system, points)
    counted_on = [
        *_standby_counted_on(system, points, standby),
        *_isolation_counted_on(system, points, isolators, isolated),
        *((device, settings.switching_s) for device in stuck),
    ]
    if not counted_on:
        return
    tags = sorted_tags({component for component, _ in counted_on})
    sentences = [
        tr(
            "The call-out time is {call_out}, but the results count on work by hand at {tags} as "
            "soon as {duration} after a failure.",
            call_out=format_duration(call_out_s),
            tags=format_list(tags, MOST_TAGS_NAMED),
            duration=format_duration(min(time for _, time in counted_on)),
        ),
        tr("After a failure to trip, the supply is restored by hand.") if stuck else "",
        tr("Who is on site to do this? If nobody is, the results are too good."),
    ]
    message = " ".join(filter(None, sentences))
    fix = _wait_for_call_out(design, list(operated), list(isolated), call_out_s)
    yield Finding(Severity.WARNING, "manual-before-call-out", tags, message, fix)


def _call_out_s(design: Design) -> float:
    return behaviour.round_time(design.settings.call_out_h * SECONDS_AN_HOUR)


def _standby_counted_on(
    system: PowerSystem, points: Sequence[Component], devices: _Times
) -> list[tuple[Component, float]]:
    """Select the devices to start, close or transfer that are in a fault tree before the call-out.

    To see that, each is given a failure mode of its own: that nobody operates it.
    """
    if not devices:
        return []
    left_alone = [assumed_failure(device.id, Effect.DEMAND) for device in devices]
    supposed = system.with_modes([*left_alone, *system.modes])
    graph = GateGraph(len(supposed.modes))
    earliest_s = min(devices.values())
    nodes: set[int] = set()
    for time in system.times:
        if earliest_s <= time < _call_out_s(system.design):
            logic = SupplyLogic(supposed, time, graph, FIRST_LEAF.__add__, system.zones(time))
            nodes.update(map(logic.point_lost, points))
    for gate in graph.gates_below(nodes):
        nodes.update(graph.gates[gate].inputs)
    return [item for leaf, item in enumerate(devices.items(), FIRST_LEAF) if leaf in nodes]


def _isolation_counted_on(
    system: PowerSystem, points: Sequence[Component], isolators: _Times, isolated: _Times
) -> Iterator[tuple[Component, float]]:
    """Yield the isolators to open, and the components to rack out, that restore a point."""
    owners = dict.fromkeys(mode.owner for mode in system.modes if mode.effect.has_fault_zone)
    faulted = [system.design.by_id[tag] for tag in owners]
    cases = [(single_failure(component, Effect.FAULT),) for component in faulted]
    times = {*isolators.values(), *isolated.values()}
    for time, numbers in _restored_cases(system, points, cases, times).items():
        opened = [isolator for isolator, opened_s in isolators.items() if opened_s == time]
        helped = {faulted[number] for number in numbers}
        yield from ((component, time) for component in helped if isolated.get(component) == time)
        yield from ((isolator, time) for isolator in _around(system, helped, opened, time))


def _stuck_devices_counted_on(system: PowerSystem, points: Sequence[Component]) -> set[Component]:
    """Select the breakers and fuses that restore a point when opened after a failure to trip."""
    by_id = system.design.by_id
    switching_s = behaviour.round_time(system.design.settings.switching_s)
    zones = [system.zones(time) for time in system.zone_times if time < switching_s]
    spreads = {spread for each in zones for spreads in each.spreads.values() for spread in spreads}
    pairs = list({(spread.stuck, fault) for spread in spreads for fault in spread.faults})
    devices = [by_id[system.modes[stuck].owner] for stuck, _ in pairs]
    faulted = (by_id[system.modes[fault].owner] for _, fault in pairs)
    cases = [
        (Failure(device.id, Effect.STUCK), single_failure(component, Effect.FAULT))
        for device, component in zip(devices, faulted, strict=True)
    ]
    # The faulty component may be isolated by hand before the device is opened.
    times = {switching_s, *(t for t in system.zone_times if _QUICKEST_BY_HAND_S <= t < switching_s)}
    restored = _restored_cases(system, points, cases, times)
    return {devices[number] for numbers in restored.values() for number in numbers}


def _restored_cases(
    system: PowerSystem,
    points: Sequence[Component],
    cases: Sequence[Contingency],
    times: Set[float],
) -> dict[float, set[int]]:
    """Find, for each time, the indices of the cases whose fault zone then frees a point.

    Each case is tried with the utilities on and off, and with and without stored energy. It is
    judged at once, and again just before the call-out, when other sources have had time to start.
    """
    if not (cases and times):
        return {}
    grid_outage = utilities_off(system.design)
    empty_stores = without_stored_energy(system.design)
    states = [(), grid_outage, empty_stores, grid_outage + empty_stores]
    study = Contingencies(system, (), [case + state for case in cases for state in states])
    call_out_s = _call_out_s(system.design)
    last = next(logic for logic in reversed(study.stages) if logic.time < call_out_s)
    restored = {}
    for earlier, later in pairwise(study.stages):
        if later.time in times:
            zones = study.system.zones(earlier.time), study.system.zones(later.time)
            mask = 0
            for logic in {later, last}:
                mask |= _freed(study, points, *map(logic.with_zones, zones))
            restored[later.time] = {bit // len(states) for bit in bits_of(mask >> 1)}
    return restored


def _freed(
    study: Contingencies, points: Sequence[Component], before: SupplyLogic, after: SupplyLogic
) -> int:
    """Return the contingencies in which some point is lost `before`, and not `after`."""
    mask = 0
    for point in points:
        mask |= study.mask(before.point_lost(point)) & ~study.mask(after.point_lost(point))
    return mask


def _around(
    system: PowerSystem, faulted: set[Component], isolators: Sequence[Component], time: float
) -> Iterator[Component]:
    """Yield the isolators at the edges of the zones that some short circuits have from `time`."""
    nets_at = system.network.nets_at
    zone_of = system.zones(time).of_net
    zones_of = [
        {zone_of[net] for net in nets_at(c)} for c in faulted if time < behaviour.isolated_at(c)
    ]
    dead = set().union(*zones_of)
    for isolator in isolators:
        sides = {zone_of[net] for net in nets_at(isolator)}
        is_edge = any(len(sides & zones) == 1 for zones in zones_of if sides & dead)
        if len(sides) > 1 and is_edge:
            yield isolator


def _wait_for_call_out(
    design: Design, operated: Sequence[Component], isolated: Sequence[Component], call_out_s: float
) -> Fix:
    """Make the fix that lets all work by hand wait for the call-out.

    A device that kept a shorter time of its own would pass for an automatic one.
    """
    timed = [device for device in operated if device.operate_s is not None]
    changes = (
        *field_changes([design.settings], switching_s=call_out_s),
        *field_changes(timed, operate_s=call_out_s),
        *field_changes(isolated, isolate_s=call_out_s),
    )
    duration = format_duration(call_out_s)
    label = tr("Set the manual switching time to {duration}", duration=duration)
    if tags := sorted_tags({*timed, *isolated}):
        label = trn(
            len(tags),
            "Set the manual switching time, and the time of {tags}, to {duration}",
            "Set the manual switching time, and the times of {tags}, to {duration}",
            tags=format_list(tags, MOST_TAGS_NAMED),
            duration=duration,
        )
    return Fix(label, changes)
