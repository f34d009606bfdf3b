"""What an analysis returns: plain, immutable data that can cross to another process."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.gates import Op
from cutline.engine.model.findings import Finding, Severity, worst_first
from cutline.engine.text.time_units import HOURS_A_YEAR

DETAIL_ROWS = 50
"""The cut sets that are listed for a point that is explained."""


@dataclass(frozen=True)
class ExactCheck:
    """The exact probability of one phase's fault tree, and the sum over its cut sets.

    It checks the summation only. It ignores timing, so it is not the point's unavailability.
    """

    probability: float
    cut_set_sum: float
    phase_start_s: float

    @property
    def overstatement(self) -> float:
        return max(0.0, self.cut_set_sum / self.probability - 1) if self.probability else 0.0

    @property
    def matters(self) -> bool:
        """Whether the reader must see the overstatement beside the result."""
        return self.overstatement > 0.05


class Figures(NamedTuple):
    interruptions_per_year: float
    downtime_h_per_year: float


@dataclass(frozen=True)
class PointResult:
    """`cut_sets_by_order` counts sets of failure modes, before they are merged into events."""

    interruptions_per_year: float
    downtime_h_per_year: float
    single_points_of_failure: tuple[str, ...]
    cut_sets_by_order: dict[int, int]
    exact: ExactCheck

    @property
    def figures(self) -> Figures:
        return Figures(self.interruptions_per_year, self.downtime_h_per_year)

    @property
    def duration_h(self) -> float:
        count = self.interruptions_per_year
        return self.downtime_h_per_year / count if count else 0.0

    @property
    def availability(self) -> float:
        return max(0.0, 1 - self.downtime_h_per_year / HOURS_A_YEAR)

    def chance_of_interruption(self, years: float) -> float:
        """Of at least one, if interruptions come at random."""
        return -math.expm1(-self.interruptions_per_year * years)


@dataclass(frozen=True)
class CutSet:
    """A set of events, by number. `spells` are [from, until) in seconds since the failure.

    For each spell, `begun_by` has the events of smaller cut sets inside it that began the stoppage.
    """

    events: tuple[int, ...]
    interruptions_per_year: float
    downtime_h_per_year: float
    spells: tuple[tuple[float, float], ...]
    begun_by: tuple[tuple[int, ...], ...]
    timeline: str = ""


@dataclass(frozen=True)
class CutSetTable:
    """The leading rows, and the sums of the `others`: together they make the point's totals."""

    rows: tuple[CutSet, ...]
    others: int
    other_interruptions_per_year: float
    other_downtime_h_per_year: float


@dataclass(frozen=True)
class Importance:
    """The classical measures, on the fault tree of the exact check."""

    fussell_vesely: float
    birnbaum: float
    risk_achievement_worth: float
    risk_reduction_worth: float


@dataclass(frozen=True)
class WeakPoint:
    """A component or common cause. `share` is of the downtime, from the cut sets that hold it."""

    tag: str
    single: bool
    downtime_h_per_year: float
    share: float
    importance: Importance | None = None


@dataclass(frozen=True)
class TreeGate:
    """Inputs are gate letters and event numbers. A VOTE needs `threshold` of their `weights`."""

    letter: str
    op: Op
    label: str
    inputs: tuple[str | int, ...]
    weights: tuple[int, ...] = ()
    threshold: int = 0


@dataclass(frozen=True)
class PhaseTree:
    """A point's fault tree from `start_s` until `end_s`, gates in the order of their letters.

    No gates means that nothing, or (if `always_lost`) even no failure, cuts the supply.
    """

    start_s: float
    end_s: float
    gates: dict[str, TreeGate]
    always_lost: bool = False

    @property
    def events(self) -> set[int]:
        return {i for gate in self.gates.values() for i in gate.inputs if isinstance(i, int)}


@dataclass(frozen=True)
class PointDetail:
    """Why a point fails. `leading` is the place in `trees` of the phase that matters most."""

    cut_sets: CutSetTable
    weak_points: tuple[WeakPoint, ...]
    trees: tuple[PhaseTree, ...]
    leading: int


@dataclass(frozen=True)
class SystemIndices:
    """Over the loads that have figures, weighted by their customers."""

    saifi: float
    saidi_h: float
    energy_not_supplied_kwh: float

    @property
    def caidi_h(self) -> float:
        return self.saidi_h / self.saifi if self.saifi else 0.0


@dataclass(frozen=True)
class Analysis:
    """A point that has no figures is missing from `points`, and a finding says why."""

    points: dict[str, PointResult]
    system: SystemIndices
    findings: tuple[Finding, ...]
    events: dict[int, Event] = field(default_factory=dict)
    details: dict[str, PointDetail] = field(default_factory=dict)

    def with_findings(self, more: Iterable[Finding]) -> "Analysis":
        return replace(self, findings=worst_first((*self.findings, *more)))

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity is Severity.ERROR]
