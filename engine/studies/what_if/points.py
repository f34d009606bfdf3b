"""How the loads and groups fare in each stage after some failures, by the fault trees' rules."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from cutline.engine.fault_tree.dispatch.sequence import DispatchSequence
from cutline.engine.fault_tree.gates import TRUE, GateGraph
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure, is_shed
from cutline.engine.fault_tree.tolerance import beyond_tolerance
from cutline.engine.fault_tree.trees import find_without_lasting_supply
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import natural_sort_key


@dataclass
class PointStates:
    """The tags of the loads and groups that are affected in one stage, critical loads first."""

    without_supply: list[str] = field(default_factory=list)
    shed: list[str] = field(default_factory=list)
    riding_through: list[str] = field(default_factory=list)
    groups_without_supply: list[str] = field(default_factory=list)
    groups_still_supplied: list[str] = field(default_factory=list)


class PointJudge:
    """Judges the loads and groups of a system, from the logic of each of its stages."""

    def __init__(self, dispatch: DispatchSequence, stages: Sequence[SupplyLogic]) -> None:
        self._system = system = dispatch.system
        self._stages = stages
        self._at_rest = [after_failure(system, (), time) for time in system.times]
        design = system.design
        self.loads = [c for c in design.components if kind_of(c).is_load]
        """The loads, with the critical ones first."""
        self.loads.sort(key=lambda c: (not c.critical, natural_sort_key(c.id)))
        grouped = {tag for group in design.groups for tag in group.members}
        self._members = [c for c in design.components if c.id in grouped]
        doubtful = [c for c in self.loads + self._members if not dispatch.is_normally_fed(c)]
        not_lasting = find_without_lasting_supply(system, doubtful)
        self.without_lasting_supply = [
            load.id for load in self.loads if load.id in not_lasting and self._starts_supplied(load)
        ]
        """The loads that only a battery or flywheel supplies, even with nothing failed."""
        self._without_results = not_lasting.union(
            point.id for point in doubtful if not self._starts_supplied(point)
        )
        """The loads and members of groups that have no results. No group can count on them."""

    def states(self) -> list[PointStates]:
        """List the states of the points in each stage."""
        states = [PointStates() for _ in self._stages]
        interruptions: dict[str, list[bool]] = {}
        for load in self.loads:
            lost = [logic.point_lost(load) for logic in self._stages]
            too_long = interruptions[load.id] = self._beyond_tolerance(load, lost)
            for index, state in enumerate(states):
                if too_long[index]:
                    listed = (
                        state.shed if is_shed(self._stages[index], load) else state.without_supply
                    )
                    listed.append(load.id)
                elif lost[index] == TRUE:
                    state.riding_through.append(load.id)
        buses = (member for member in self._members if kind_of(member).is_bus)
        interruptions |= {bus.id: self._interruptions(bus, self._stages) for bus in buses}
        for index, state in enumerate(states):
            interrupted = {tag for tag, in_stage in interruptions.items() if in_stage[index]}
            self._judge_groups(interrupted | self._without_results, state)
        return states

    def is_affected(self, tag: str) -> bool:
        """Whether a load has results, and the failures change when it is interrupted."""
        load = self._system.design.by_id[tag]
        if tag in self._without_results:
            return False
        return self._interruptions(load, self._stages) != self._interruptions(load, self._at_rest)

    def _judge_groups(self, lost: set[str], state: PointStates) -> None:
        """Note the groups that have too few members, and those that do without some."""
        design = self._system.design
        for group in design.inner_groups_first():
            supplied = sum(tag not in lost for tag in group.members)
            if supplied < (group.needs or len(group.members)):
                lost.add(group.id)
                state.groups_without_supply.append(group.id)
            elif not lost.isdisjoint(design.members_of(group.id)):
                state.groups_still_supplied.append(group.id)

    def _starts_supplied(self, point: Component) -> bool:
        """Whether a point counts as supplied at time 0 with nothing failed."""
        if self._at_rest[0].point_lost(point) != TRUE:
            return True
        return not self._interruptions(point, self._at_rest)[0]

    def _interruptions(self, point: Component, stages: Sequence[SupplyLogic]) -> list[bool]:
        return self._beyond_tolerance(point, [logic.point_lost(point) for logic in stages])

    def _beyond_tolerance(self, point: Component, lost: list[int]) -> list[bool]:
        """Say for each stage whether it is in a gap that outlasts the point's tolerance."""
        system = self._system
        tolerance = behaviour.tolerance_of(point, system.design.settings)
        nodes = beyond_tolerance(GateGraph(0), point.id, system.times, lost, tolerance)
        return [node == TRUE for node in nodes]
