"""A simulation's figures, with their intervals, beside those of the cut sets."""

from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from cutline.engine.failure_data.confidence_intervals import (
    Interval,
    count_interval,
    share_interval,
    sum_interval,
)
from cutline.engine.fault_tree.gates import TRUE, TooLargeError
from cutline.engine.model.design import Design, SimulationSettings
from cutline.engine.model.errors import CutlineError
from cutline.engine.solver.design_solver import DesignSolver, Progress
from cutline.engine.solver.results import Analysis
from cutline.engine.studies.simulation.batches import Batches
from cutline.engine.studies.simulation.history import allowed_downtime_h
from cutline.engine.studies.simulation.tally import Tally
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr

ENOUGH = 30
"""Interruptions, to conclude anything; and years, to trust their scatter."""


@dataclass(frozen=True)
class Simulated:
    """One point's. `longest_h` bounds the downtime of one that was never interrupted."""

    tally: Tally
    years: int
    longest_h: float

    @property
    def is_conclusive(self) -> bool:
        return self.tally.count >= ENOUGH

    @property
    def interruptions_per_year(self) -> float:
        return self.tally.count / self.years

    @property
    def downtime_h_per_year(self) -> float:
        return self.tally.seconds / 3600 / self.years

    def _interval(self, total: float, by_outage: float, by_year: float) -> Interval:
        """Years are all but independent, whereas one year's outages may come in bunches."""
        variance = (by_year - total**2 / self.years) * self.years / max(self.years - 1, 1)
        if self.years < ENOUGH or not self.is_conclusive:
            variance = max(variance, by_outage)
        return sum_interval(total, variance).times(1 / self.years)

    @cached_property
    def interruptions_interval(self) -> Interval:
        if not self.tally.count:
            return count_interval(0).times(1 / self.years)
        return self._interval(self.tally.count, self.tally.count, self.tally.count_squares)

    @cached_property
    def downtime_interval(self) -> Interval:
        tally = self.tally
        if not tally.seconds:
            return self.interruptions_interval.times(self.longest_h)
        found = self._interval(tally.seconds, tally.outage_squares, tally.seconds_squares)
        return Interval(found.low / 3600, min(found.high / 3600, HOURS_A_YEAR))

    @property
    def breach_chance(self) -> float:
        return self.tally.breaches / self.years

    @property
    def breach_interval(self) -> Interval:
        return share_interval(self.tally.breaches, self.years)


@dataclass(frozen=True)
class Simulation:
    design: Design
    analysis: Analysis
    points: dict[str, Simulated]
    on_standby: tuple[str, ...]
    endless: tuple[str, ...]
    always_on: tuple[str, ...]


def simulate(
    study: DesignSolver, settings: SimulationSettings, progress: Progress | None = None
) -> Simulation:
    design = replace(study.design, simulation=settings)
    if design.simulation.outage_times == "log" and not any(c.logged_s for c in design.components):
        raise CutlineError(tr("No utility has an outage log to draw from. Read one in first."))
    tags = [tag for tag in design.points if study.trees.tops[tag][0] != TRUE]
    try:
        batches = Batches(design, tags)
    except TooLargeError as error:
        raise CutlineError(
            tr("This design is too intricate to simulate: {error}.", error=error)
        ) from error
    tallies = {tag: Tally(3600 * allowed_downtime_h(design)) for tag in tags}
    for done, batch in enumerate(batches):
        if progress:
            progress(done, batches.count)
        for tag, tally in batch.items():
            tallies[tag].merge(tally)
    machine = batches.machine
    longest = max((mode.repair_h for mode in machine.modes), default=0)
    points = {
        tag: Simulated(tally, design.simulation.years, longest) for tag, tally in tallies.items()
    }
    return Simulation(
        design,
        study.analysis(),
        points,
        tuple(machine.on_standby),
        tuple(machine.endless),
        tuple(machine.always_on),
    )
