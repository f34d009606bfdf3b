"""Runs a simulation, and holds its results with their confidence intervals."""

from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from cutline.engine.failure_data.confidence_intervals import (
    ConfidenceInterval,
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
from cutline.engine.studies.simulation.study_points import allowed_downtime_h
from cutline.engine.studies.simulation.tally import Tally
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr

MIN_INTERRUPTIONS = 30
"""With fewer simulated interruptions than this, a result is not conclusive."""

_MIN_YEARS = 30  # The scatter of fewer years than this cannot be trusted.


@dataclass(frozen=True)
class SimulatedPoint:
    """The simulated results of one study point.

    `longest_repair_h` bounds the downtime of a point that was never interrupted.
    """

    tally: Tally
    years: int
    longest_repair_h: float

    @property
    def is_conclusive(self) -> bool:
        """Whether there were enough interruptions to draw a conclusion."""
        return self.tally.count >= MIN_INTERRUPTIONS

    @property
    def interruptions_per_year(self) -> float:
        """The mean number of interruptions in a simulated year."""
        return self.tally.count / self.years

    @property
    def downtime_h_per_year(self) -> float:
        """The mean downtime in a simulated year."""
        return self.tally.seconds / 3600 / self.years

    @property
    def planned_downtime_h_per_year(self) -> float:
        """The mean time in planned shutdowns, which is in none of the other results."""
        return self.tally.planned_s / 3600 / self.years

    @cached_property
    def interruptions_interval(self) -> ConfidenceInterval:
        """The 95% confidence interval of the interruptions a year."""
        if not self.tally.count:
            return count_interval(0).times(1 / self.years)
        return self._yearly_interval(self.tally.count, self.tally.count, self.tally.count_squares)

    @cached_property
    def downtime_interval(self) -> ConfidenceInterval:
        """The 95% confidence interval of the downtime, in hours a year."""
        tally = self.tally
        if not tally.seconds:
            return self.interruptions_interval.times(self.longest_repair_h)
        seconds = self._yearly_interval(
            tally.seconds, tally.duration_squares, tally.seconds_squares
        )
        return ConfidenceInterval(seconds.low / 3600, min(seconds.high / 3600, HOURS_A_YEAR))

    @property
    def breach_chance(self) -> float:
        """The fraction of the years that had more downtime than the service level allows."""
        return self.tally.breaches / self.years

    @property
    def breach_interval(self) -> ConfidenceInterval:
        """The 95% confidence interval of `breach_chance`."""
        return share_interval(self.tally.breaches, self.years)

    def _yearly_interval(
        self, total: float, squares_by_interruption: float, squares_by_year: float
    ) -> ConfidenceInterval:
        """Find the confidence interval of a total's mean for one year.

        The variance comes from the scatter between years: they are almost independent, whereas one
        year's interruptions may come in bunches. With too few of either, it is at least what
        independent interruptions would give.
        """
        variance = (squares_by_year - total**2 / self.years) * self.years / max(self.years - 1, 1)
        if self.years < _MIN_YEARS or not self.is_conclusive:
            variance = max(variance, squares_by_interruption)
        return sum_interval(total, variance).times(1 / self.years)


@dataclass(frozen=True)
class Simulation:
    """The simulated results of a design, beside the `analysis` by cut sets."""

    design: Design
    analysis: Analysis
    points: dict[str, SimulatedPoint]
    on_standby: tuple[str, ...]
    """The normally dead points, which lack supply only if they could not get it when called."""
    unlimited_stores: tuple[str, ...]
    """The batteries and fuel tanks that are taken as unlimited, as normal operation needs them."""
    always_on: tuple[str, ...]
    """The standby sources and open devices that are taken as running or closed, for that reason."""
    maintenance_done: float = 1
    """The share of the hours of maintenance that were begun, of those that fell due."""


def simulate(
    solver: DesignSolver, settings: SimulationSettings, progress: Progress | None = None
) -> Simulation:
    """Simulate the solver's design with these settings. Raises CutlineError if it cannot."""
    design = replace(solver.design, simulation=settings)
    tags = [tag for tag in design.points if solver.trees.tops[tag][0] != TRUE]
    batches = _prepare_batches(design, tags)
    tallies = {tag: Tally(3600 * allowed_downtime_h(design)) for tag in tags}
    begun_s = owed_s = 0.0
    for done, batch in enumerate(batches):
        if progress:
            progress(done, batches.count)
        begun_s += batch.maintenance_begun_s
        owed_s += batch.maintenance_owed_s
        for tag, tally in batch.tallies.items():
            tallies[tag].merge(tally)
    machine = batches.machine
    longest_repair_h = max((mode.repair_h for mode in machine.modes), default=0)
    points = {
        tag: SimulatedPoint(tally, settings.years, longest_repair_h)
        for tag, tally in tallies.items()
    }
    return Simulation(
        design,
        solver.analysis(),
        points,
        tuple(machine.on_standby),
        tuple(machine.endless),
        tuple(machine.always_on),
        begun_s / (begun_s + owed_s) if owed_s else 1.0,
    )


def _prepare_batches(design: Design, tags: list[str]) -> Batches:
    if design.simulation.outage_times == "log" and not any(c.logged_s for c in design.components):
        raise CutlineError(
            tr("No utility has an outage log to take outage times from. Read an outage log first.")
        )
    try:
        return Batches(design, tags)
    except TooLargeError as error:
        raise CutlineError(
            tr("This design is too complex to simulate. {reason}", reason=error)
        ) from error
