"""The timers of one history: delays, batteries, fuel tanks and running hours, in seconds."""

from collections.abc import Sequence
from math import log
from random import Random

from cutline.engine.model.behaviour import NEVER
from cutline.engine.studies.simulation.failures import Failures
from cutline.engine.studies.simulation.machine import Timer
from cutline.engine.studies.simulation.transitions import TimerChanges


class Timers:
    """The time that is left on each timer. `next_expiry` is when the first of them runs out."""

    def __init__(self, timers: Sequence[Timer], generator: Random, start: float) -> None:
        self._timers = timers
        self._random = generator.random
        self._capacities = [timer.capacity_s for timer in timers]
        self._remaining = list(self._capacities)
        for index, timer in enumerate(timers):
            if timer.is_random:
                self._draw_running_time(index)
        self._expiries = [NEVER] * len(timers)  # Never, for a timer that is not draining.
        self._charging_since = [start] * len(timers)
        self.next_expiry = NEVER

    def apply(self, changes: TimerChanges, now: float) -> None:
        """Start and stop the draining and charging of timers."""
        remaining = self._remaining
        expiries = self._expiries
        for index in changes.stop_draining:
            if expiries[index] < NEVER:
                remaining[index] = expiries[index] - now
                expiries[index] = NEVER
        for index in changes.refilled:
            remaining[index] = self._capacities[index]
        for index in changes.start_charging:
            self._charging_since[index] = now
        for index in changes.stop_charging:
            remaining[index] = self._after_charging(index, now)
        for index in changes.start_draining:
            expiries[index] = now + remaining[index]
        self.next_expiry = min(expiries)

    def expire_next(self, failures: Failures) -> int:
        """Empty the timer that runs out first, and return the leaf that it flips."""
        now = self.next_expiry
        index = self._expiries.index(now)
        timer = self._timers[index]
        self._remaining[index] = 0
        self._expiries[index] = NEVER
        self.next_expiry = min(self._expiries)
        if timer.is_random:
            self._draw_running_time(index)
            failures.fail_while_running(timer.leaf, now)
        return timer.leaf

    def seconds_left(self, index: int, now: float, *, is_filling: bool) -> float:
        """Return what a battery or fuel tank holds at this moment."""
        if self._expiries[index] < NEVER:
            return self._expiries[index] - now
        if is_filling and self._timers[index].refill_s:
            return self._after_charging(index, now)
        return self._remaining[index]

    def _after_charging(self, index: int, now: float) -> float:
        capacity = self._capacities[index]
        gain = (now - self._charging_since[index]) / self._timers[index].refill_s
        return min(capacity, self._remaining[index] + gain * capacity)

    def _draw_running_time(self, index: int) -> None:
        """Draw how long a timer of running hours lasts until the next failure."""
        self._remaining[index] = -self._capacities[index] * log(1 - self._random())
