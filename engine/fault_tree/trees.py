"""The fault trees of every study point in every stage, on merged events."""

from dataclasses import dataclass, replace

from cutline.engine.fault_tree.events import Event, MergedModes, event_name, merge_modes
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph, TooLargeError
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import in_the_long_run
from cutline.engine.fault_tree.tolerance import beyond_tolerance
from cutline.engine.fault_tree.variable_order import component_order, steps_from_source
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Group
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import tr

_MAX_STAGE_WORK = 2_000_000  # Stages × components.


@dataclass(frozen=True)
class FaultTrees:
    """The fault trees of a design, which share one graph of gates."""

    times: list[float]
    """The times at which the stages start."""
    graph: GateGraph
    events: list[Event]
    """Event i is the leaf `FIRST_LEAF + i`, and i is also its level in the decision diagrams."""
    representative_modes: dict[int, int]
    """By an event's number, the index in `PowerSystem.modes` of one of its modes."""
    tops: dict[str, list[int]]
    """By study point, the top node in each stage, with the point's tolerance applied."""
    tolerances: dict[str, float]
    """By study point, its tolerance in seconds. A group has the least among its members."""
    without_lasting_supply: frozenset[str]
    """The busbars and loads that only stored energy supplies. They count as never supplied."""


def compile_trees(system: PowerSystem) -> FaultTrees:
    """Build the fault trees of all study points. Too much work raises `TooLargeError`."""
    design = system.design
    points = [design.by_id[tag] for tag in design.points if tag in design.by_id]
    mode_graph, lost = _trees_on_modes(system, points)
    roots = {node for nodes in lost.values() for node in nodes}
    merged = _in_variable_order(system, merge_modes(system, mode_graph, roots))
    events = _numbered_events(system, merged)
    graph, node_of = _trees_on_events(mode_graph, roots, merged)

    tolerances = behaviour.point_tolerances(design)
    tops = {
        tag: beyond_tolerance(
            graph, tag, system.times, [node_of[n] for n in nodes], tolerances[tag]
        )
        for tag, nodes in lost.items()
    }
    running_out = [c for c in points if tops[c.id][0] != TRUE and lost[c.id][-1] == TRUE]
    not_lasting = find_without_lasting_supply(system, running_out)
    tops |= {tag: [TRUE] * len(system.times) for tag in not_lasting}
    for group in design.inner_groups_first():
        tops[group.id] = _group_tops(graph, group, tops)
    first_modes = {event.number: modes[0] for event, (modes, _) in zip(events, merged, strict=True)}
    return FaultTrees(system.times, graph, events, first_modes, tops, tolerances, not_lasting)


def find_without_lasting_supply(system: PowerSystem, points: list[Component]) -> frozenset[str]:
    """Select the points that are without supply in the end, even if fuel never runs out."""
    if not points:
        return frozenset()
    logic = in_the_long_run(system)
    return frozenset(point.id for point in points if logic.point_lost(point) == TRUE)


def _trees_on_modes(
    system: PowerSystem, points: list[Component]
) -> tuple[GateGraph, dict[str, list[int]]]:
    """Build gates with a leaf for each failure mode. Return them, and each point's nodes."""
    if len(system.times) * len(system.design.components) > _MAX_STAGE_WORK:
        raise TooLargeError(
            tr(
                "The design has {count:,} different times, and each one starts a stage.",
                count=len(system.times),
            )
        )
    graph = GateGraph(len(system.modes))
    lost: dict[str, list[int]] = {point.id: [] for point in points}
    for time in system.times:
        logic = SupplyLogic(system, time, graph, FIRST_LEAF.__add__)
        for point in points:
            lost[point.id].append(logic.point_lost(point))
    return graph, lost


def _trees_on_events(
    mode_graph: GateGraph, roots: set[int], merged: list[MergedModes]
) -> tuple[GateGraph, dict[int, int]]:
    """Copy the gates with a leaf for each event. Return them, and the new node for each old one."""
    graph = GateGraph(len(merged))
    node_of = {FALSE: FALSE, TRUE: TRUE}
    for leaf, (modes, _) in enumerate(merged, FIRST_LEAF):
        node_of.update((FIRST_LEAF + mode, leaf) for mode in modes)
    for node in mode_graph.gates_below(roots):
        gate = mode_graph.gates[node]
        node_of[node] = graph.copy_gate(gate, [node_of[child] for child in gate.inputs])
    return graph, node_of


def _group_tops(graph: GateGraph, group: Group, tops: dict[str, list[int]]) -> list[int]:
    """Build a group's top node in each stage, from those of its members.

    A member that has no results is never supplied.
    """
    needs = group.needs or len(group.members)
    label = tr(
        "{tag} short of members (needs {needs} of {count})",
        tag=group.id,
        needs=needs,
        count=len(group.members),
    )
    members = (tops[tag] for tag in group.members)
    stages = zip(*([TRUE] * len(m) if m[0] == TRUE else m for m in members), strict=True)
    return [graph.short_of(members_lost, needs, label) for members_lost in stages]


def _in_variable_order(system: PowerSystem, merged: list[MergedModes]) -> list[MergedModes]:
    """Sort events for the decision diagrams, by the mode of each that is furthest upstream.

    That mode is put first in its event.
    """
    design = system.design
    order = component_order(system)

    def position(index: int) -> tuple[int, bool, int, int]:
        mode = system.modes[index]
        last_member = max(order[tag] for tag in design.members_of(mode.owner))
        is_common_cause = mode.owner not in design.by_id
        return last_member, is_common_cause, -mode.unit, -index

    events = [
        MergedModes(sorted(modes, key=position, reverse=True), subject) for modes, subject in merged
    ]
    return sorted(events, key=lambda event: position(event.modes[0]))


def _numbered_events(system: PowerSystem, merged: list[MergedModes]) -> list[Event]:
    """Make the events, in the same order, and number them from the sources down."""
    events = []
    for indices, subject in merged:
        modes = [system.modes[index] for index in indices]
        tags = dict.fromkeys(tag for mode in modes for tag in system.design.members_of(mode.owner))
        events.append(Event(0, event_name(system, modes, subject), tuple(modes), tuple(tags)))
    steps = steps_from_source(system.network)

    def reading_order(level: int) -> tuple[int, object]:
        event = events[level]
        return max(steps.get(tag, 0) for tag in event.components), natural_sort_key(event.name)

    for number, level in enumerate(sorted(range(len(events)), key=reading_order), 1):
        events[level] = replace(events[level], number=number)
    return events
