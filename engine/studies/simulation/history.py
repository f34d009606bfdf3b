"""Simulates one history: failures, repairs and timers, in the order of time.

Times are in seconds. The order of the random draws is part of the result, since a seed must always
give the same history. -mean * log(1 - random()) draws an exponential time; it is written out in
each place to save a call.
"""

import math
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush, heapreplace
from math import log
from random import Random

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.model import behaviour
from cutline.engine.model.design import Design, Group
from cutline.engine.studies.simulation.machine import Machine, Timer
from cutline.engine.studies.simulation.tally import YEAR_S, GroupTracker, Tally
from cutline.engine.studies.simulation.transitions import TimerChanges, Transitions
from cutline.engine.text.time_units import HOURS_A_YEAR

_NEVER = math.inf
_CLOCK_NOISE_S = 5e-5  # A gap as long as the tolerance must not exceed it by rounding.
_WARM_UP_FACTOR = 5  # The warm-up lasts this many times the longest repair or recharge,
_MAX_WARM_UP_FACTOR = 10  # but at most this many times the history itself.
_END_OF_HISTORY = -1  # Stands in the schedule in place of a failure mode.


def allowed_downtime_h(design: Design) -> float:
    """Return the downtime a year that the service level allows; infinite if there is none."""
    level = design.simulation.service_level
    if level is None:
        return math.inf
    return (1 - level / 100) * HOURS_A_YEAR


def simulate_history(
    transitions: Transitions, groups: list[str], years: int, generator: Random
) -> dict[str, Tally]:
    """Simulate some years after a warm-up, and return the tally of each study point and group.

    This loop is nearly the whole cost of a simulation, so it makes no call that it can avoid.
    """
    machine = transitions.machine
    end = years * YEAR_S
    now = -_warm_up_s(machine, end)
    points = _StudyPoints(machine.design, list(machine.points), groups)
    failures = _Failures(machine, generator, now, end)
    timers = _Timers(machine.timers, generator, now)
    schedule = failures.schedule

    transition = transitions.initial()
    while True:
        if transition.timers is not None:
            timers.apply(transition.timers, now)
        if transition.demands:
            failures.try_demands(transition.demands, now)
        if transition.lost or transition.restored:
            points.update(transition.lost, transition.restored, now)

        now, leaf = schedule[0]
        if timers.next_expiry < now:
            now = timers.next_expiry
            leaf = timers.expire_next(failures)
        elif leaf == _END_OF_HISTORY:
            return points.close(end)
        else:
            failures.fail_or_repair(leaf, now)
        state = transition.state
        transition = state.transitions.get(leaf) or transitions.after_flip(state, leaf)


def _warm_up_s(machine: Machine, history_s: float) -> float:
    """Return how long to simulate before time 0, so that counting starts from a typical state."""
    repair_times = (3600 * mode.repair_h for mode in machine.modes)
    recharge_times = (timer.refill_s for timer in machine.timers)
    longest = max((*repair_times, *recharge_times, 0))
    return min(_WARM_UP_FACTOR * longest, _MAX_WARM_UP_FACTOR * history_s)


def _repair_time_sampler(
    design: Design, mode: FailureMode, generator: Random
) -> Callable[[], float]:
    """Make a function that draws a mode's repair times. Every distribution has the mode's mean."""
    mean = 3600 * mode.repair_h
    settings = design.simulation
    owner = design.by_id.get(mode.owner)
    random = generator.random
    if settings.outage_times == "lognormal":
        sigma = math.sqrt(math.log1p(settings.spread**2))
        return lambda: mean * generator.lognormvariate(-(sigma**2) / 2, sigma)
    if settings.outage_times == "log" and owner and (logged := owner.logged_s):
        scale = mean * len(logged) / math.fsum(logged)
        return lambda: scale * logged[int(random() * len(logged))]
    return lambda: -mean * log(1 - random())


class _Failures:
    """Which failure modes are in force. `schedule` is a heap of each one's next (time, index)."""

    def __init__(self, machine: Machine, generator: Random, start: float, end: float) -> None:
        modes = machine.modes
        self._random = generator.random
        # 0 stands for a mode that begins only on demand or through running hours.
        self._mean_up_times = [YEAR_S / mode.rate if mode.rate else 0 for mode in modes]
        self._repair_times = [_repair_time_sampler(machine.design, m, generator) for m in modes]
        self._is_failed = [False] * len(modes)
        self._has_failed_on_demand = [False] * len(modes)
        self.schedule = [
            (start - mean * log(1 - self._random()), mode)
            for mode, mean in enumerate(self._mean_up_times)
            if mean
        ]
        self.schedule.append((end, _END_OF_HISTORY))
        heapify(self.schedule)

    def fail_or_repair(self, mode: int, now: float) -> None:
        """Begin or end the failure that is first in the schedule, and schedule what follows it."""
        if not self._is_failed[mode]:
            self._is_failed[mode] = True
            heapreplace(self.schedule, (now + self._repair_times[mode](), mode))
            return
        self._is_failed[mode] = False
        self._has_failed_on_demand[mode] = False
        if mean := self._mean_up_times[mode]:
            heapreplace(self.schedule, (now - mean * log(1 - self._random()), mode))
        else:
            heappop(self.schedule)

    def try_demands(self, demands: list[tuple[int, float]], now: float) -> None:
        """Draw which of these failures on demand happen, and schedule them for this moment."""
        for mode, probability in demands:
            if self._random() < probability and not self._has_failed_on_demand[mode]:
                self._has_failed_on_demand[mode] = True
                heappush(self.schedule, (now, mode))

    def fail_while_running(self, mode: int, now: float) -> None:
        """Begin a failure that comes from running hours, and schedule its repair."""
        self._is_failed[mode] = True
        heappush(self.schedule, (now + self._repair_times[mode](), mode))


class _Timers:
    """The time that is left on each timer. `next_expiry` is when the first of them runs out."""

    def __init__(self, timers: Sequence[Timer], generator: Random, start: float) -> None:
        self._timers = timers
        self._random = generator.random
        self._capacities = [timer.capacity_s for timer in timers]
        self._remaining = list(self._capacities)
        for index, timer in enumerate(timers):
            if timer.is_random:
                self._draw_running_time(index)
        self._expiries = [_NEVER] * len(timers)  # Never, for a timer that is not draining.
        self._charging_since = [start] * len(timers)
        self.next_expiry = _NEVER

    def apply(self, changes: TimerChanges, now: float) -> None:
        """Start and stop the draining and charging of timers."""
        remaining = self._remaining
        expiries = self._expiries
        for index in changes.stop_draining:
            if expiries[index] < _NEVER:
                remaining[index] = expiries[index] - now
                expiries[index] = _NEVER
        for index in changes.refilled:
            remaining[index] = self._capacities[index]
        for index in changes.start_charging:
            self._charging_since[index] = now
        for index in changes.stop_charging:
            capacity = self._capacities[index]
            gain = (now - self._charging_since[index]) / self._timers[index].refill_s
            remaining[index] = min(capacity, remaining[index] + gain * capacity)
        for index in changes.start_draining:
            expiries[index] = now + remaining[index]
        self.next_expiry = min(expiries)

    def expire_next(self, failures: _Failures) -> int:
        """Empty the timer that runs out first, and return the leaf that it flips."""
        now = self.next_expiry
        index = self._expiries.index(now)
        timer = self._timers[index]
        self._remaining[index] = 0
        self._expiries[index] = _NEVER
        self.next_expiry = min(self._expiries)
        if timer.is_random:
            self._draw_running_time(index)
            failures.fail_while_running(timer.leaf, now)
        return timer.leaf

    def _draw_running_time(self, index: int) -> None:
        """Draw how long a timer of running hours lasts until the next failure."""
        self._remaining[index] = -self._capacities[index] * log(1 - self._random())


class _StudyPoints:
    """Tallies the interruptions of the busbars and loads in `tags`, and of their groups."""

    def __init__(self, design: Design, tags: list[str], groups: list[str]) -> None:
        limit_s = 3600 * allowed_downtime_h(design)
        self._tallies = {tag: Tally(limit_s) for tag in (*tags, *groups)}
        self._tallies_by_index = list(self._tallies.values())
        self._index_of = {tag: index for index, tag in enumerate(tags)}
        self._lost_since = [_NEVER] * len(tags)  # Never, for a point that has supply.
        self._tolerances = [
            behaviour.tolerance_of(design.by_id[tag], design.settings) + _CLOCK_NOISE_S
            for tag in tags
        ]
        self._groups: list[GroupTracker] = []
        self._groups_of: list[list[GroupTracker]] = [[] for _ in tags]
        for group in design.groups:
            if group.id in groups:
                self._track_group(group)

    def update(self, lost: list[int], restored: list[int], now: float) -> None:
        """Note the points whose supply changes. A gap beyond the tolerance is an interruption."""
        lost_since = self._lost_since
        for index in lost:
            lost_since[index] = now
        for index in restored:
            if now - lost_since[index] > self._tolerances[index]:
                self._add_interruption(index, now)
            lost_since[index] = _NEVER

    def close(self, end: float) -> dict[str, Tally]:
        """Count the interruptions that last until the end, and return the tallies by tag."""
        for index, start in enumerate(self._lost_since):
            if end - start > self._tolerances[index]:
                self._add_interruption(index, end)
        for group in self._groups:
            group.tally_until(_NEVER)
        for tally in self._tallies.values():
            tally.close_year()
        return self._tallies

    def _track_group(self, group: Group) -> None:
        members = [self._index_of[tag] for tag in group.members if tag in self._index_of]
        spares = len(members) - (group.needs or len(group.members))
        tracker = GroupTracker(members, spares, self._tallies[group.id])
        self._groups.append(tracker)
        for index in members:
            self._groups_of[index].append(tracker)

    def _add_interruption(self, index: int, end: float) -> None:
        start = self._lost_since[index]
        self._tallies_by_index[index].add(start, end)
        for group in self._groups_of[index]:
            group.add_member_interruption(start, end, self._lost_since)
