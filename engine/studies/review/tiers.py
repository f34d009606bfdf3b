"""The Tier tests: outcomes of the electrical topology, for each critical load. No certification."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from operator import or_
from typing import NamedTuple

from cutline.engine.fault_tree.contingencies import (
    Assumption,
    Case,
    Contingencies,
    Failure,
    bits_of,
    one_out,
    single_failures,
    utilities_off,
    with_assumption,
)
from cutline.engine.fault_tree.failure_modes import Effect
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.behaviour import isolated_at
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.studies.review.ratings import Overload, Ratings
from cutline.engine.text.formatting import format_duration, format_list, natural_sort_key
from cutline.engine.text.translation import N_, tr

NUMERALS = ("0", "I", "II", "III", "IV")
DEMANDS = (
    N_("when every utility is lost, the load is not interrupted and generators go on carrying it"),
    N_("Test I still passes with any one generator, UPS, battery, rectifier or inverter out"),
    N_("Test I still passes with any one component isolated for work"),
    N_(
        "no single failure, common cause or loss of a room interrupts the load, with the "
        "utilities on or off and no manual action"
    ),
)
"""Of Tests I to IV."""

FIELD_DOWNTIME_H = (28.8, 22, 1.6, 0.8)
"""Hours a year at sites of Tier I to IV: historical field figures (Strydom, 2014, table 3-5)."""


@dataclass(frozen=True)
class Blocker:
    """`names` are components, a common cause or a room. The rest is its counter-example."""

    names: tuple[str, ...]
    loads: tuple[str, ...]
    words: str
    failures: Case
    rules: Assumption
    time_s: float


@dataclass(frozen=True)
class Tiers:
    """`by_load` is the test that each critical load reaches. `blockers` fail the next test."""

    by_load: dict[str, int]
    blockers: tuple[Blocker, ...]
    not_checked: tuple[str, ...]

    @property
    def reached(self) -> int:
        return min(self.by_load.values(), default=0)

    @property
    def name(self) -> str:
        if not self.by_load:
            return tr("not checked")
        return (
            tr("Test {numerals}", numerals=NUMERALS[self.reached]) if self.reached else tr("none")
        )


class _Case(NamedTuple):
    """`opening` starts a sentence. A `room` is no test of the loads in it."""

    name: str
    opening: str
    failures: Case
    room: str | None = None


def _cases(design: Design, test: int) -> Iterator[_Case]:
    parts = [c for c in design.components if not kind_of(c).is_load]
    for c in parts if test in (2, 3) else ():
        unit = tr("one unit of {tag}", tag=c.id) if c.units else c.id
        if test == 3:
            yield _Case(c.id, tr("Isolating {unit}", unit=unit), (one_out(c, Effect.FAULT),))
        elif kind_of(c).is_unit or c.kind == "battery":
            yield _Case(c.id, tr("Having {unit} out", unit=unit), (one_out(c),))
    if test == 4:
        for f in single_failures(design):
            short = f.effect is Effect.FAULT
            yield _Case(
                f.tag,
                tr("A short circuit in {tag}", tag=f.tag)
                if short
                else tr("A failure of {tag}", tag=f.tag),
                (f,),
            )
        for cause in design.common_causes:
            yield _Case(
                cause.id,
                tr("The common cause {tag}", tag=cause.id),
                (Failure(cause.id, Effect.OPEN),),
            )
        rooms: dict[str, list[Failure]] = defaultdict(list)
        for c in (c for c in parts if c.room):
            rooms[c.room or ""].append(Failure(c.id, Effect.OPEN))
        for room, failures in rooms.items():
            yield _Case(room, tr("Losing the room {room}", room=room), tuple(failures), room)


class _Test:
    """One test, with the utilities on or off."""

    def __init__(
        self, plant: PowerSystem, rules: Assumption, cases: list[_Case], off: bool
    ) -> None:
        self._design, self._rules, self._off = plant.design, rules, off
        self._cases = [
            _Case("", tr("Losing the utilities") if off else tr("Normal operation"), ()),
            *cases,
        ]
        given = utilities_off(plant.design) if off else ()
        self._trial = Contingencies(plant, given, (case.failures for case in cases))
        self.ratings = Ratings(plant.network)
        self._buses_by_zone = cache(self._list_buses)
        self._own_room = {case.room: 1 << n for n, case in enumerate(self._cases) if case.room}

    @cached_property
    def _overloads(self) -> dict[str, dict[int, Overload]]:
        found: dict[str, dict[int, Overload]] = defaultdict(dict)
        for case, time, shortfall in self.ratings.shortfalls(self._trial):
            overload = self.ratings.overload(shortfall, self._off, (), time)
            for point in overload.points:
                found[point].setdefault(case, overload)
        return found

    def failing(self, load: Component) -> int:
        mask = reduce(or_, self._trial.unsupplied(load))
        mask |= sum(1 << case for case in self._overloads[load.id])
        mask &= ~self._own_room.get(load.room or "", 0)
        return 1 if mask & 1 else mask  # If nothing more is needed, nothing more is to blame.

    def blockers(self, loads: list[Component]) -> Iterator[Blocker]:
        by_case: dict[int, list[Component]] = defaultdict(list)
        for load in loads:
            for number in bits_of(self.failing(load)):
                by_case[number].append(load)
        for number, hit in sorted(by_case.items()):
            case, trial, tags = self._cases[number], self._trial, tuple(c.id for c in hit)
            lost = [bool(mask >> number & 1) for mask in trial.unsupplied(hit[0])]
            names = (case.name,) if number else tuple(f.tag for f in trial.given) or tags
            if True in lost:
                time, outcome = trial.times[lost.index(True)], self._outage(case, lost, tags)
            else:
                overload = self._overloads[hit[0].id][number]
                time, outcome = overload.time_s, tr("means that {words}", words=overload.words)
                names = names if number else overload.components
            grid = tr(", with the utilities off,") if number and trial.given else ""
            alone = tr(", with no manual action,") * (
                self._rules is Assumption.HANDS_OFF and not grid
            )
            words = f"{case.opening}{grid}{alone} {outcome}."
            yield Blocker(names, tags, words, (*trial.given, *case.failures), self._rules, time)

    def _outage(self, case: _Case, lost: list[bool], loads: tuple[str, ...]) -> str:
        times, first = self._trial.times, lost.index(True)
        when = tr(" after {times}", times=format_duration(times[first])) if first else ""
        if False in lost[first:]:
            when += tr(
                " for {times}",
                times=format_duration(times[lost.index(False, first)] - times[first]),
            )
        buses = self._zone(case, times[first])
        cut = tr("cuts {loads}{when}", loads=format_list(loads, 3), when=when)
        return (
            tr("takes out {buses}, and {cut}", buses=format_list(buses), cut=cut) if buses else cut
        )

    def _zone(self, case: _Case, time: float) -> list[str]:
        """The other buses that a fault or an isolation makes dead."""
        plant = self._trial.plant
        zones, faults = plant.zones(time), (f for f in case.failures if f.effect is Effect.FAULT)
        parts = (self._design.by_id[f.tag] for f in faults)
        held = (c for c in parts if time < isolated_at(c))
        dead = {zones.of_net[net] for c in held for net in plant.network.nets_at(c)}
        buses = self._buses_by_zone(time)
        return [tag for zone in sorted(dead) for tag in buses.get(zone, ()) if tag != case.name]

    def _list_buses(self, time: float) -> dict[int, list[str]]:
        plant, found = self._trial.plant, defaultdict[int, list[str]](list)
        for number, net in enumerate(plant.network.nets):
            found[plant.zones(time).of_net[number]] += (bus.id for bus in net.buses)
        return found


_RULES = (Assumption.FUELLED, Assumption.FUELLED, Assumption.SWITCHED, Assumption.HANDS_OFF)


def tiers_of(design: Design) -> Tiers:
    """Use it with a deep stack."""
    loads = sorted(
        (c for c in design.components if c.critical), key=lambda c: natural_sort_key(c.id)
    )
    if not loads:
        return Tiers({}, (), (tr("No load is marked as critical."),))
    by_load = dict.fromkeys((load.id for load in loads), 0)
    blockers: dict[tuple[str, ...], Blocker] = {}
    plants: dict[Assumption, PowerSystem] = {}
    notes: list[str] = []
    for number, rules in enumerate(_RULES, 1):
        if not loads:
            break
        plant = plants[rules] = plants.get(rules) or PowerSystem(with_assumption(rules, design))
        cases = list(_cases(design, number))
        tests = [
            _Test(plant, rules, cases, off) for off in ((False, True) if number == 4 else (True,))
        ]
        failed = {load: None for load in loads if any(test.failing(load) for test in tests)}
        for test in tests if not blockers else ():
            for blocker in test.blockers([*failed]):
                blockers.setdefault(blocker.names, blocker)
        loads = [load for load in loads if load not in failed]
        by_load.update((load.id, number) for load in loads)
        notes = max(notes, *(test.ratings.not_checked() for test in tests), key=len)
    return Tiers(by_load, tuple(blockers.values()), (*notes, *_rooms_left_out(design)))


def _rooms_left_out(design: Design) -> list[str]:
    parts = [c for c in design.components if c.kind not in ("load", "utility")]
    if not any(c.room for c in parts):
        return [tr("Compartments: no rooms are given.")]
    tags = sorted((c.id for c in parts if not c.room), key=natural_sort_key)
    return [tr("{tags}: no room.", tags=format_list(tags))] if tags else []
