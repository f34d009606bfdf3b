"""A tank and a battery, which the sums empty side by side, though a site uses them in turn."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import FailureMode, assumed_failure
from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.solver.outage_intervals import Timelines
from cutline.engine.solver.results import YearlyTotals
from cutline.engine.solver.sums import Sums


class Endurance(NamedTuple):
    """The seconds for which a study point has supply in a grid outage, with nothing else failed."""

    on_one_clock: float
    in_turn: float


class Endurances:
    """Works out how long each study point lasts on its fuel, and then on its batteries."""

    def __init__(self, system: PowerSystem) -> None:
        self._system = system
        design = system.design
        self._groups = {group.id: group for group in design.groups}
        self._engines = [c for c in design.components if behaviour.burns_fuel(c)]
        stores = (c for c in design.components if kind_of(c).is_store and c.autonomy_h)
        self._batteries = [c for c in stores if not behaviour.burns_fuel(c)]
        self.has_both = bool(self._batteries) and any(c.autonomy_h for c in self._engines)
        """Whether the design has both a tank that runs out, and a battery or flywheel."""

    def of(self, tag: str) -> Endurance:
        """Return the endurance of a busbar, load or group."""
        if group := self._groups.get(tag):
            needs = group.needs or len(group.members)
            columns = zip(*map(self.of, group.members), strict=True)
            return Endurance(*(sorted(times)[-needs] for times in columns))
        point = self._system.design.by_id[tag]
        fuel_s = _supplied_until(point, self._on_fuel)
        battery_s = _supplied_until(point, self._on_batteries)
        return Endurance(max(fuel_s, battery_s), fuel_s + battery_s)

    @cached_property
    def _on_fuel(self) -> list[SupplyLogic]:
        return self._outage_without(self._batteries)

    @cached_property
    def _on_batteries(self) -> list[SupplyLogic]:
        return self._outage_without(self._engines)

    def _outage_without(self, supplies: Iterable[Component]) -> list[SupplyLogic]:
        """Return the logic of each stage of a grid outage in which these supplies give nothing."""
        utilities = (c for c in self._system.design.components if kind_of(c).is_grid)
        modes: list[FailureMode] = [assumed_failure(c.id, Effect.OPEN) for c in utilities]
        modes += (assumed_failure(c.id, Effect.DEMAND) for c in supplies)
        system = self._system.with_modes(modes)
        return [after_failure(system, range(len(modes)), time) for time in system.times]


def shared_clock_correction(
    grid_sums: Sums, timelines: Timelines, endurance: Endurance
) -> YearlyTotals:
    """Estimate what to add to a point's totals if its battery is used only after its fuel.

    `grid_sums` count the failures of the grid, and no others.
    """
    interruptions = downtime_h = 0.0
    ride_through_s = timelines.ride_through_s
    for interval in timelines.intervals:
        if interval.start == endurance.on_one_clock and endurance.in_turn < interval.end:
            for sign, start_s in ((-1, endurance.on_one_clock), (1, endurance.in_turn)):
                _, starts = grid_sums.frequencies(start_s + ride_through_s).totals(
                    interval.cut_sets
                )
                downtimes = grid_sums.downtimes(start_s, interval.end, ride_through_s)
                interruptions += sign * starts
                downtime_h += sign * downtimes.total(interval.cut_sets)
    return YearlyTotals(interruptions, downtime_h)


def _supplied_until(point: Component, stages: list[SupplyLogic]) -> float:
    """Return the time from which a busbar or load stays without supply."""
    until = behaviour.NEVER
    for logic in reversed(stages):
        if logic.point_lost(point) != TRUE:
            break
        until = logic.time
    return until
