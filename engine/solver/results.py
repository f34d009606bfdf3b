"""What an analysis returns: plain, immutable data that can be sent to another process."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.gates import Op
from cutline.engine.model.findings import Finding, Severity, merge_findings
from cutline.engine.text.time_units import HOURS_A_YEAR

DETAIL_ROWS = 50
"""How many cut sets the detail of a study point lists."""

TOP_GATE = "A"
"""The letter of the top gate of every fault tree."""

SIGNIFICANT_BIAS = 0.05
"""A result that is known to be too high by more than this fraction says so."""


@dataclass(frozen=True)
class ExactCheck:
    """The exact probability of one stage's fault tree, and the sum over its cut sets.

    It checks the summation only. It ignores timing, so it is not the point's unavailability.
    """

    probability: float
    cut_set_sum: float
    stage_start_s: float

    @property
    def overstatement(self) -> float:
        """How far the sum exceeds the exact probability, as a fraction of that probability."""
        if not self.probability:
            return 0.0
        return max(0.0, self.cut_set_sum / self.probability - 1)

    @property
    def is_significant(self) -> bool:
        """Whether the overstatement is so large that it must be shown beside the result."""
        return self.overstatement > SIGNIFICANT_BIAS


class YearlyTotals(NamedTuple):
    """The two yearly totals of a study point, from which its other results follow."""

    interruptions_per_year: float
    downtime_h_per_year: float


class BiasCause(Enum):
    """A known reason for which the sums over cut sets differ from what a site would see."""

    LONG_RUNS = auto()
    """One mean running factor understates the running failures in long outages and long jobs."""
    DOUBLE_COUNT = auto()
    """Two cut sets count one interruption, such as a failed start and then an empty tank."""
    SHARED_CLOCK = auto()
    """A tank and a battery are emptied side by side, and not in turn."""
    GROUP_RIDE_THROUGH = auto()
    """A group has the shortest ride-through time of its members, though some have a longer one."""


class Bias(NamedTuple):
    """An estimate of how far a study point's results are off, for one cause.

    Each change is the fraction of a result to add to it: it is negative if the result is too high.
    """

    cause: BiasCause
    interruptions_change: float
    downtime_change: float

    @property
    def changes(self) -> tuple[float, float]:
        """The two changes, as a pair."""
        return self.interruptions_change, self.downtime_change

    @property
    def flatters(self) -> bool:
        """Whether the results are too low."""
        return self.cause is BiasCause.LONG_RUNS


class PlannedShutdown(NamedTuple):
    """The maintenance of one component, which cannot be done while a study point has supply.

    `per_year` counts the jobs on all the units of a bank, and each job takes `duration_h`.
    """

    tag: str
    per_year: float
    duration_h: float

    @property
    def hours_per_year(self) -> float:
        """The planned downtime that these jobs cause."""
        return self.per_year * self.duration_h


@dataclass(frozen=True)
class PointResult:
    """The results of one study point.

    `cut_sets_by_order` counts sets of failure modes, before they are merged into events.
    `ride_through_s` is the tolerance τ where it enters the sums, which is over 60 s; else it is 0.
    """

    interruptions_per_year: float
    downtime_h_per_year: float
    single_points_of_failure: tuple[str, ...]
    cut_sets_by_order: dict[int, int]
    exact: ExactCheck
    planned_shutdowns: tuple[PlannedShutdown, ...] = ()
    ride_through_s: float = 0
    biases: tuple[Bias, ...] = ()
    is_idle_busbar: bool = False
    """Whether only standby generators supply it. Its cut sets then hold no grid outage."""

    @property
    def planned_downtime_h_per_year(self) -> float:
        """The hours a year of planned shutdowns. They are in none of the other results."""
        return sum((shutdown.hours_per_year for shutdown in self.planned_shutdowns), 0.0)

    @property
    def figures(self) -> YearlyTotals:
        """The interruptions and the downtime, as a pair."""
        return YearlyTotals(self.interruptions_per_year, self.downtime_h_per_year)

    @property
    def duration_h(self) -> float:
        """The mean duration of an interruption, or 0 if there are none."""
        if not self.interruptions_per_year:
            return 0.0
        return self.downtime_h_per_year / self.interruptions_per_year

    @property
    def availability(self) -> float:
        """The fraction of the time for which the point has supply; never below 0."""
        return max(0.0, 1 - self.downtime_h_per_year / HOURS_A_YEAR)

    def chance_of_interruption(self, years: float) -> float:
        """Return the chance of at least one interruption in that time, if they come at random."""
        return -math.expm1(-self.interruptions_per_year * years)


@dataclass(frozen=True)
class CutSet:
    """One cut set, by the numbers of its events, and what it adds to a study point's totals.

    Its `outage_intervals` are each [from, until) in seconds since the failure. For each of
    them, `begun_by` has the events of the smaller cut sets inside this one that began the
    interruption. `timeline` describes the intervals in words.
    """

    events: tuple[int, ...]
    interruptions_per_year: float
    downtime_h_per_year: float
    outage_intervals: tuple[tuple[float, float], ...]
    begun_by: tuple[tuple[int, ...], ...]
    timeline: str = ""


@dataclass(frozen=True)
class CutSetTable:
    """The leading cut sets of a study point, and the number and sums of the `other_count`.

    Together they add up to the point's totals. `planned_count` of the others hold maintenance and
    no failure that can start an interruption. They add nothing, and never have a row.
    """

    rows: tuple[CutSet, ...]
    other_count: int
    other_interruptions_per_year: float
    other_downtime_h_per_year: float
    planned_count: int = 0


@dataclass(frozen=True)
class Importance:
    """The classical measures of a component's importance, on the fault tree of the exact check.

    They are for the times when no maintenance is being done.
    """

    fussell_vesely: float
    birnbaum: float
    risk_achievement_worth: float
    risk_reduction_worth: float


@dataclass(frozen=True)
class WeakPoint:
    """A component or common cause, with the downtime of the cut sets that contain it.

    `share` is its fraction of the study point's downtime.
    """

    tag: str
    is_single_point: bool
    downtime_h_per_year: float
    share: float
    importance: Importance | None = None


@dataclass(frozen=True)
class TreeGate:
    """A gate of a fault tree as it is shown. Its inputs are gate letters and event numbers.

    A VOTE gate is true when the `weights` of its true inputs add up to `threshold`. They are
    in volt-amperes if it `is_power`, and else they count units or members.
    """

    letter: str
    op: Op
    label: str
    inputs: tuple[str | int, ...]
    weights: tuple[int, ...] = ()
    threshold: int = 0
    is_power: bool = False


@dataclass(frozen=True)
class StageTree:
    """A study point's fault tree in the stage from `start_s` until `end_s`.

    The gates are in the order of their letters. If there are none, no failure interrupts the
    supply, or (if `always_lost`) there is no supply even with nothing failed.
    """

    start_s: float
    end_s: float
    gates: dict[str, TreeGate]
    always_lost: bool = False

    @property
    def events(self) -> set[int]:
        """The numbers of the events in the tree."""
        return {i for gate in self.gates.values() for i in gate.inputs if isinstance(i, int)}


@dataclass(frozen=True)
class PointDetail:
    """Why a study point loses supply: its cut sets, weak points and fault trees.

    `leading_index` is the index in `trees` of the stage that gives the most downtime.
    """

    cut_sets: CutSetTable
    weak_points: tuple[WeakPoint, ...]
    trees: tuple[StageTree, ...]
    leading_index: int


@dataclass(frozen=True)
class SystemIndices:
    """The reliability indices of the loads that have results, weighted by their customers."""

    saifi: float
    saidi_h: float
    energy_not_supplied_kwh: float

    @property
    def caidi_h(self) -> float:
        """The mean duration of a customer's interruption, or 0 if there are none."""
        return self.saidi_h / self.saifi if self.saifi else 0.0


@dataclass(frozen=True)
class Analysis:
    """The results and findings of a design.

    A study point that has no results is missing from `points`, and a finding says why.
    """

    points: dict[str, PointResult]
    system: SystemIndices
    findings: tuple[Finding, ...]
    events: dict[int, Event] = field(default_factory=dict)
    details: dict[str, PointDetail] = field(default_factory=dict)

    def with_findings(self, more: Iterable[Finding]) -> "Analysis":
        """Return a copy with more findings, all sorted with the worst first."""
        return replace(self, findings=merge_findings(self.findings, more))

    @property
    def errors(self) -> list[Finding]:
        """The findings whose severity is that of an error."""
        return [finding for finding in self.findings if finding.severity is Severity.ERROR]
