"""Runs one Tier test over all its cases, and finds the counter-examples."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cache, cached_property, reduce
from operator import or_

from cutline.engine.fault_tree.contingencies import (
    Assumption,
    Contingencies,
    Contingency,
    bits_of,
    utilities_off,
)
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.behaviour import isolated_at
from cutline.engine.model.design import Component
from cutline.engine.studies.review import counter_examples
from cutline.engine.studies.review.overload_sentences import describe_excess
from cutline.engine.studies.review.overloads import Overload
from cutline.engine.studies.review.ratings import Ratings
from cutline.engine.studies.review.tier_cases import BASE_CASE, Cause, TierCase
from cutline.engine.text.translation import tr

_BASE_CASE_BIT = 1


class _Reason(IntEnum):
    """Why a load fails a case."""

    NO_LASTING_SUPPLY = auto()
    """It ends up without supply even with the utilities on and nothing failed."""
    NO_SUPPLY = auto()
    TOO_SMALL = auto()
    """It loses supply only because what is left cannot carry the firm demand."""
    OVERLOAD = auto()
    """It keeps its supply, over a path that is overloaded."""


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


class TierRun:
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
        base = self._contingencies
        views = [base]
        if base.system.has_capacity_rules:
            # A supply that is too small is dead, which would hide its overload.
            energised = base.system.without_capacity_rules()
            views.insert(0, Contingencies(energised, base.given, base.cases[1:]))
        return self._find_overloads(self.ratings, views)

    def _find_overloads(
        self, ratings: Ratings, views: Iterable[Contingencies]
    ) -> dict[str, dict[int, Overload]]:
        overloads: dict[str, dict[int, Overload]] = defaultdict(dict)
        for contingencies in views:
            for number, time_s, shortfall in ratings.shortfalls(contingencies):
                overload = ratings.overload(shortfall, self._is_grid_outage, (), time_s)
                for point in overload.points:
                    overloads[point].setdefault(number, overload)
        return overloads

    @cached_property
    def _any_size(self) -> Contingencies:
        """The same cases, if every supply were large enough. It only explains a failed case."""
        base = self._contingencies
        if not any(c.rating_kva for c in base.system.design.components):
            return base
        return Contingencies(base.system.ignoring_ratings(), base.given, base.cases[1:])

    @cached_property
    def _small_supplies(self) -> dict[str, dict[int, Overload]]:
        """Like `_overloads`, for the supplies that are dead because they are too small."""
        return self._find_overloads(Ratings(self._any_size.system.network), [self._any_size])

    @cached_property
    def _nothing_failed(self) -> Contingencies:
        """The same system with its utilities on, if every supply were large enough."""
        return Contingencies(self._any_size.system, ())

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
        affected: dict[tuple[int, _Reason], list[Component]] = defaultdict(list)
        for load in loads:
            unsupplied = reduce(or_, self._contingencies.unsupplied(load))
            even_if_larger = reduce(or_, self._any_size.unsupplied(load))
            for number in bits_of(self.failed_cases(load)):
                if even_if_larger >> number & 1:
                    reason = self._reason_for_loss(number, load)
                else:
                    reason = _Reason.TOO_SMALL if unsupplied >> number & 1 else _Reason.OVERLOAD
                affected[number, reason].append(load)
        for (number, reason), alike in sorted(affected.items()):
            yield self._blocker(number, reason, alike)

    def _reason_for_loss(self, number: int, load: Component) -> _Reason:
        """Return why a load loses supply in a case, whatever the ratings are."""
        if self._cases[number] is BASE_CASE and self._nothing_failed.unsupplied(load)[-1]:
            return _Reason.NO_LASTING_SUPPLY
        return _Reason.NO_SUPPLY

    def _blocker(self, number: int, reason: _Reason, loads: Sequence[Component]) -> Blocker:
        """Describe a case that some loads fail for one reason. The first stands for them all."""
        case = self._cases[number]
        tags = tuple(load.id for load in loads)
        lost_utilities = self._contingencies.given
        names = tuple(failure.tag for failure in lost_utilities) or tags
        overload = self._overloads[tags[0]].get(number)
        if overload and reason is _Reason.OVERLOAD:
            time_s = overload.time_s
            names = overload.components
            sentences = [
                counter_examples.describe_overload(case, tags, is_grid_outage=bool(lost_utilities)),
                describe_excess(overload),
            ]
        else:
            time_s, sentences = self._describe_interruption(number, loads)
        if reason is _Reason.TOO_SMALL:
            overload = self._small_supplies[tags[0]].get(number)
            sentences.append(counter_examples.describe_small_supply(overload))
            names = overload.components if overload else names
        elif reason is _Reason.NO_LASTING_SUPPLY:
            sentences = [counter_examples.describe_no_lasting_supply(tags)]
            names = tags
        if self._assumption is Assumption.NO_MANUAL_ACTION:
            sentences.append(tr("This test allows no manual action."))
        if case is not BASE_CASE:
            names = (case.name,)
        text = " ".join(filter(None, sentences))
        failures = (*lost_utilities, *case.failures)
        return Blocker(names, tags, text, failures, self._assumption, time_s)

    def _describe_interruption(
        self, number: int, loads: Sequence[Component]
    ) -> tuple[float, list[str]]:
        """Return when the first of some loads loses supply in a case, and the sentences for it."""
        case = self._cases[number]
        stages = zip(
            self._contingencies.times, self._contingencies.unsupplied(loads[0]), strict=True
        )
        is_lost_from = {time_s: cases >> number & 1 for time_s, cases in stages}
        start_s = min(time_s for time_s, is_lost in is_lost_from.items() if is_lost)
        restored = (t for t, is_lost in is_lost_from.items() if t > start_s and not is_lost)
        return start_s, [
            counter_examples.describe_interruption(
                case, [load.id for load in loads], is_grid_outage=bool(self._contingencies.given)
            ),
            counter_examples.describe_timing(start_s, next(restored, None)),
            counter_examples.describe_dead_busbars(self._dead_busbars(case, start_s)),
        ]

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
