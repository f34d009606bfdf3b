"""Runs the four Tier tests for each critical load.

They test outcomes of the electrical topology. They are not a certification.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from operator import or_
from typing import NamedTuple

from cutline.engine.fault_tree.contingencies import (
    Assumption,
    Contingencies,
    Contingency,
    bits_of,
    utilities_off,
    with_assumption,
)
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.behaviour import isolated_at
from cutline.engine.model.design import Component, Design, sorted_tags
from cutline.engine.model.kinds import kind_of
from cutline.engine.studies.review import counter_examples, tier_cases
from cutline.engine.studies.review.overload_sentences import describe_excess
from cutline.engine.studies.review.overloads import Overload
from cutline.engine.studies.review.ratings import Ratings
from cutline.engine.studies.review.tier_cases import BASE_CASE, Cause, TierCase
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.translation import N_, tr

NUMERALS = ("0", "I", "II", "III", "IV")

_BASE_CASE_BIT = 1


class TierTest(NamedTuple):
    """The definition of a Tier test. Each is run during a grid outage."""

    requirement: str
    """What it requires, as an untranslated sentence for users."""
    assumption: Assumption
    list_cases: Callable[[Design], Iterable[TierCase]]
    also_with_utilities: bool = False


TIER_TESTS = (
    TierTest(
        N_(
            "Test I requires that a grid outage does not interrupt the load, and that generators "
            "go on supplying it."
        ),
        Assumption.UNLIMITED_FUEL,
        lambda _: (),
    ),
    TierTest(
        N_(
            "Test II requires that Test I still passes when any one generator, UPS, battery, "
            "rectifier or inverter is unavailable."
        ),
        Assumption.UNLIMITED_FUEL,
        tier_cases.unavailability_cases,
    ),
    TierTest(
        N_(
            "Test III requires that Test I still passes when any one component is isolated "
            "for work."
        ),
        Assumption.SWITCHED_BEFOREHAND,
        tier_cases.isolation_cases,
    ),
    TierTest(
        N_(
            "Test IV requires that no single failure, common cause or loss of a room interrupts "
            "the load, with or without a grid outage, and with no manual action."
        ),
        Assumption.NO_MANUAL_ACTION,
        tier_cases.failure_cases,
        also_with_utilities=True,
    ),
)


@dataclass(frozen=True)
class Blocker:
    """What stops some loads from passing a Tier test, and a counter-example that shows it."""

    names: tuple[str, ...]
    """The tags of components or of a common cause, or the name of a room."""
    loads: tuple[str, ...]
    counter_example: str
    """The counter-example, in sentences for users."""
    failures: Contingency
    """With `assumption` and `time_s`, the state that shows the counter-example on the drawing."""
    assumption: Assumption
    time_s: float


@dataclass(frozen=True)
class Tiers:
    """The results of the Tier tests."""

    by_load: dict[str, int]
    """The number of the last test that each critical load passes; 0 if it passes none."""
    blockers: tuple[Blocker, ...]
    """What fails the test after the one that is `reached`."""
    not_checked: tuple[str, ...]

    @property
    def reached(self) -> int:
        """The number of the last test that all critical loads pass."""
        return min(self.by_load.values(), default=0)

    @property
    def name(self) -> str:
        """The test reached, as short text for users."""
        if not self.by_load:
            return tr("not checked")
        if not self.reached:
            return tr("none")
        return tr("Test {numeral}", numeral=NUMERALS[self.reached])


class _TestRun:
    """One run of a Tier test over all its cases, either during a grid outage or without one.

    A set of cases is a bit mask, in which bit 0 is the base case.
    """

    def __init__(
        self,
        system: PowerSystem,
        assumption: Assumption,
        cases: Sequence[TierCase],
        *,
        is_grid_outage: bool,
    ) -> None:
        self.ratings = Ratings(system.network)
        self._assumption = assumption
        self._is_grid_outage = is_grid_outage
        self._cases = [BASE_CASE, *cases]
        lost_utilities = utilities_off(system.design) if is_grid_outage else ()
        self._contingencies = Contingencies(system, lost_utilities, (c.failures for c in cases))
        self._busbars_by_zone = cache(self._list_busbars_by_zone)
        self._room_bits = {
            case.name: 1 << number
            for number, case in enumerate(self._cases)
            if case.cause is Cause.ROOM_LOSS
        }

    @cached_property
    def _overloads(self) -> dict[str, dict[int, Overload]]:
        """For each study point, the first overload of its supply in each case, by case number."""
        overloads: dict[str, dict[int, Overload]] = defaultdict(dict)
        for number, time_s, shortfall in self.ratings.shortfalls(self._contingencies):
            overload = self.ratings.overload(shortfall, self._is_grid_outage, (), time_s)
            for point in overload.points:
                overloads[point].setdefault(number, overload)
        return overloads

    def failed_cases(self, load: Component) -> int:
        """Return the cases in which a load loses supply, or its supply is overloaded."""
        failed = reduce(or_, self._contingencies.unsupplied(load))
        failed |= sum(1 << number for number in self._overloads[load.id])
        # No design can supply a load when the load's own room is lost.
        failed &= ~self._room_bits.get(load.room or "", 0)
        if failed & _BASE_CASE_BIT:
            # The load fails with nothing else wrong, so no other case is to blame.
            return _BASE_CASE_BIT
        return failed

    def blockers(self, loads: Sequence[Component]) -> Iterator[Blocker]:
        """Yield a blocker for each case that any of some loads fails."""
        loads_by_case: dict[int, list[Component]] = defaultdict(list)
        for load in loads:
            for number in bits_of(self.failed_cases(load)):
                loads_by_case[number].append(load)
        for number, affected in sorted(loads_by_case.items()):
            yield self._blocker(number, affected)

    def _blocker(self, number: int, loads: Sequence[Component]) -> Blocker:
        """Describe a case that some loads fail. The first load stands for them all."""
        case = self._cases[number]
        tags = tuple(load.id for load in loads)
        lost_utilities = self._contingencies.given
        if interruption := self._first_interruption(number, loads[0]):
            time_s, end_s = interruption
            names = tuple(failure.tag for failure in lost_utilities) or tags
            sentences = [
                counter_examples.describe_interruption(
                    case, tags, is_grid_outage=bool(lost_utilities)
                ),
                counter_examples.describe_timing(time_s, end_s),
                counter_examples.describe_dead_busbars(self._dead_busbars(case, time_s)),
            ]
        else:
            overload = self._overloads[loads[0].id][number]
            time_s = overload.time_s
            names = overload.components
            sentences = [
                counter_examples.describe_overload(case, tags, is_grid_outage=bool(lost_utilities)),
                describe_excess(overload),
            ]
        if self._assumption is Assumption.NO_MANUAL_ACTION:
            sentences.append(tr("This test allows no manual action."))
        if case is not BASE_CASE:
            names = (case.name,)
        text = " ".join(filter(None, sentences))
        failures = (*lost_utilities, *case.failures)
        return Blocker(names, tags, text, failures, self._assumption, time_s)

    def _first_interruption(
        self, number: int, load: Component
    ) -> tuple[float, float | None] | None:
        """Return when a load loses supply in a case, and when, if ever, supply returns."""
        start_s = None
        stages = zip(self._contingencies.times, self._contingencies.unsupplied(load), strict=True)
        for time_s, unsupplied_cases in stages:
            is_unsupplied = unsupplied_cases >> number & 1
            if start_s is None and is_unsupplied:
                start_s = time_s
            elif start_s is not None and not is_unsupplied:
                return start_s, time_s
        if start_s is None:
            return None
        return start_s, None

    def _dead_busbars(self, case: TierCase, time_s: float) -> list[str]:
        """Return the busbars, other than the case's own, that lie in its fault zone at a time."""
        system = self._contingencies.system
        zone_of_net = system.zones(time_s).of_net
        dead_zones: set[int] = set()
        for failure in case.failures:
            if failure.effect.has_fault_zone:
                component = system.design.by_id[failure.tag]
                if time_s < isolated_at(component):
                    dead_zones.update(zone_of_net[net] for net in system.network.nets_at(component))
        by_zone = self._busbars_by_zone(time_s)
        tags = (tag for zone in sorted(dead_zones) for tag in by_zone.get(zone, ()))
        return [tag for tag in tags if tag != case.name]

    def _list_busbars_by_zone(self, time_s: float) -> dict[int, list[str]]:
        system = self._contingencies.system
        zone_of_net = system.zones(time_s).of_net
        by_zone: dict[int, list[str]] = defaultdict(list)
        for number, net in enumerate(system.network.nets):
            by_zone[zone_of_net[number]] += (busbar.id for busbar in net.buses)
        return by_zone


def run_tier_tests(design: Design) -> Tiers:
    """Run the four Tier tests for each critical load. It recurses, so call it with a deep stack.

    A load takes each test only if it passed the one before.
    """
    loads = [c for c in design.components if c.critical]
    if not loads:
        return Tiers({}, (), (tr("No load is marked as critical."),))
    loads.sort(key=lambda load: natural_sort_key(load.id))
    system_under = cache(lambda assumption: build_power_system(with_assumption(assumption, design)))
    by_load = dict.fromkeys((load.id for load in loads), 0)
    blockers: tuple[Blocker, ...] = ()
    notes: list[str] = []
    for number, test in enumerate(TIER_TESTS, 1):
        runs = _prepare_runs(test, design, system_under(test.assumption))
        loads, failed = _split_by_outcome(loads, runs)
        by_load.update((load.id, number) for load in loads)
        blockers = blockers or _distinct_blockers(runs, failed)
        notes = max(notes, *(run.ratings.not_checked() for run in runs), key=len)
        if not loads:
            break
    return Tiers(by_load, blockers, (*notes, *_room_notes(design)))


def _prepare_runs(test: TierTest, design: Design, system: PowerSystem) -> list[_TestRun]:
    cases = list(test.list_cases(design))
    runs = []
    if test.also_with_utilities:
        runs.append(_TestRun(system, test.assumption, cases, is_grid_outage=False))
    runs.append(_TestRun(system, test.assumption, cases, is_grid_outage=True))
    return runs


def _split_by_outcome(
    loads: Sequence[Component], runs: Sequence[_TestRun]
) -> tuple[list[Component], list[Component]]:
    """Return the loads that pass every run of a test, and those that fail any."""
    passed = []
    failed = []
    for load in loads:
        if any(run.failed_cases(load) for run in runs):
            failed.append(load)
        else:
            passed.append(load)
    return passed, failed


def _distinct_blockers(runs: Sequence[_TestRun], loads: Sequence[Component]) -> tuple[Blocker, ...]:
    """Return the blockers of some loads, with only the first counter-example of each."""
    by_names: dict[tuple[str, ...], Blocker] = {}
    for run in runs:
        for blocker in run.blockers(loads):
            by_names.setdefault(blocker.names, blocker)
    return tuple(by_names.values())


def _room_notes(design: Design) -> Iterator[str]:
    """Say which components the test of compartments left out, because they have no room."""
    equipment = [c for c in design.components if not (kind_of(c).is_load or kind_of(c).is_grid)]
    if not any(c.room for c in equipment):
        yield tr("No rooms are given, so compartments were not checked.")
    elif tags := sorted_tags(c for c in equipment if not c.room):
        yield tr("No room is given for {tags}.", tags=format_list(tags))
