"""The fault trees of every study point in every phase, on merged events."""

from dataclasses import dataclass, replace
from itertools import groupby

from cutline.engine.fault_tree.events import Event, event_name, merge_modes
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph, TooLargeError
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.variable_order import component_order, steps_from_source
from cutline.engine.model import behaviour
from cutline.engine.text.formatting import format_duration, natural_sort_key
from cutline.engine.text.translation import tr

_MAX_PHASE_WORK = 2_000_000  # Phases × components.


@dataclass(frozen=True)
class FaultTrees:
    """`tops` has each point's top node for each phase of `times`, its tolerance applied.

    Leaf `FIRST_LEAF + i` is `events[i]`, and i is also its level in the decision diagrams.
    `a_mode_of` gives, by an event's number, the place in `Plant.modes` of one of its modes.
    """

    times: list[float]
    circuit: GateGraph
    events: list[Event]
    a_mode_of: dict[int, int]
    tops: dict[str, list[int]]


def compile_trees(plant: PowerSystem) -> FaultTrees:
    design = plant.design
    if len(plant.times) * len(design.components) > _MAX_PHASE_WORK:
        raise TooLargeError(
            tr("its {count:,} different times each start a phase", count=len(plant.times))
        )
    points = [design.by_id[tag] for tag in design.points if tag in design.by_id]
    by_mode = GateGraph(len(plant.modes))
    raw: dict[str, list[int]] = {point.id: [] for point in points}
    for time in plant.times:
        phase = SupplyLogic(plant, time, by_mode, FIRST_LEAF.__add__)
        for point in points:
            raw[point.id].append(phase.point_lost(point))

    roots = {node for nodes in raw.values() for node in nodes}
    events, event_modes = _events(plant, merge_modes(plant, by_mode, roots))
    circuit = GateGraph(len(events))
    node_of = {FALSE: FALSE, TRUE: TRUE}
    for leaf, modes in enumerate(event_modes, FIRST_LEAF):
        node_of.update((FIRST_LEAF + mode, leaf) for mode in modes)
    for node in by_mode.below(roots):
        gate = by_mode.gates[node]
        node_of[node] = circuit.copy_of(gate, [node_of[child] for child in gate.inputs])

    tops = {}
    for point in points:
        lost = [node_of[node] for node in raw[point.id]]
        tolerance = behaviour.tolerance_of(point, design.settings)
        tops[point.id] = beyond_tolerance(circuit, point.id, plant.times, lost, tolerance)
    for group in design.groups:
        needs = group.needs or len(group.members)
        label = tr(
            "{tag} short of members (needs {needs} of {count})",
            tag=group.id,
            needs=needs,
            count=len(group.members),
        )
        phases = zip(*(tops[tag] for tag in group.members), strict=True)
        tops[group.id] = [circuit.short_of(lost, needs, label) for lost in phases]
    a_mode_of = {event.number: modes[0] for event, modes in zip(events, event_modes, strict=True)}
    return FaultTrees(plant.times, circuit, events, a_mode_of, tops)


def _events(
    plant: PowerSystem, merged: list[tuple[list[int], str]]
) -> tuple[list[Event], list[list[int]]]:
    """Events in the order of the diagrams, numbered from the sources down."""
    design, order = plant.design, component_order(plant)

    def place(index: int) -> tuple[int, bool, int, int]:
        mode = plant.modes[index]
        last = max(order[tag] for tag in design.members_of(mode.owner))
        return last, mode.owner not in design.by_id, -mode.unit, -index

    ranked = [(sorted(modes, key=place, reverse=True), subject) for modes, subject in merged]
    ranked.sort(key=lambda entry: place(entry[0][0]))
    steps = steps_from_source(plant.network)
    events = []
    for indices, subject in ranked:
        modes = [plant.modes[index] for index in indices]
        marked = dict.fromkeys(tag for mode in modes for tag in design.members_of(mode.owner))
        events.append(Event(0, event_name(plant, modes, subject), tuple(modes), tuple(marked)))

    def reading_order(level: int) -> tuple[int, object]:
        return max(steps.get(tag, 0) for tag in events[level].components), natural_sort_key(
            events[level].name
        )

    for number, level in enumerate(sorted(range(len(events)), key=reading_order), 1):
        events[level] = replace(events[level], number=number)
    return events, [indices for indices, _ in ranked]


def beyond_tolerance(
    circuit: GateGraph, tag: str, times: list[float], lost: list[int], tolerance: float
) -> list[int]:
    """A phase counts as lost only inside a run of lost phases that outlasts the tolerance."""
    runs = [(node, len(list(phases))) for node, phases in groupby(lost)]
    bounds, passed = [0.0], 0
    for _, count in runs:
        passed += count
        bounds.append(times[passed] if passed < len(times) else behaviour.NEVER)
    # For each run, the last run that a gap starting there must cover to outlast the tolerance.
    reach = [
        next(
            j
            for j in range(i, len(runs))
            if behaviour.moment(bounds[j + 1] - bounds[i]) > tolerance
        )
        for i in range(len(runs))
    ]
    judged = []
    for here, (node, count) in enumerate(runs):
        if reach[here] > here:
            label = tr(
                "{tag} without supply for over {tolerance}",
                tag=tag,
                tolerance=format_duration(tolerance),
            )
            windows = []
            for first in range(here, -1, -1):
                covered = runs[first : max(here, reach[first]) + 1]
                windows.append(circuit.all((gate for gate, _ in covered), label))
                if reach[first] <= here:
                    break
            node = circuit.any(windows, label)
        judged += [node] * count
    return judged
