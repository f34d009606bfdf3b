"""The planned maintenance of one history: when each job falls due, waits, begins and ends."""

import math
from collections import Counter
from heapq import heapify, heapreplace
from random import Random

from cutline.engine.model.behaviour import NEVER
from cutline.engine.studies.simulation.job_trials import Charges, JobTrials
from cutline.engine.studies.simulation.study_points import StudyPoints
from cutline.engine.studies.simulation.tally import YEAR_S
from cutline.engine.studies.simulation.timers import Timers
from cutline.engine.studies.simulation.transitions import State, Transition, Transitions
from cutline.engine.text.time_units import SECONDS_AN_HOUR

_RETRY_S = SECONDS_AN_HOUR  # How long jobs that cannot begin are put off.


class Crew:
    """Does a design's maintenance jobs, one at a time. `next_time` is when it next acts.

    A job that is done n times a year falls due once in each nth of a year, at a random moment.
    It then waits until the crew is free and `JobTrials` lets it begin.
    """

    def __init__(
        self, transitions: Transitions, trials: JobTrials, generator: Random, start: float
    ) -> None:
        self._transitions = transitions
        self._trials = trials
        self._random = generator.random
        machine = transitions.machine
        components = {
            job: machine.design.by_id[machine.modes[job].owner] for job in trials.lengths_s
        }
        self._periods_s = {
            job: YEAR_S / (component.maintenance_per_year or 1)
            for job, component in components.items()
        }
        self._due = [self._first_due(job, start) for job in components]  # (time, job, period).
        heapify(self._due)
        self._waiting: Counter[int] = Counter()  # How often each job is owed, the oldest first.
        self._job: int | None = None
        self.next_time = self._due[0][0] if self._due else NEVER
        self.begun_s = 0.0
        """The length of all the jobs that were begun."""

    @property
    def owed_s(self) -> float:
        """The length of all the jobs that are waiting."""
        return sum(count * self._trials.lengths_s[job] for job, count in self._waiting.items())

    def act(self, state: State, timers: Timers, points: StudyPoints) -> Transition:
        """End the job in hand, or try to begin one. Return the transition that follows."""
        transitions = self._transitions
        now = self.next_time
        self._collect_due(now)
        if (done := self._job) is not None:
            self._job = None
            self.next_time = now if self._waiting else self._due[0][0]
            return state.transitions.get(done) or transitions.after_flip(state, done)
        charges = self._charges(state, timers, now)
        for job in self._waiting:
            if self._trials.may_begin(job, state, charges):
                self._begin(job, now)
                points.shut_down(self._trials.shutdowns[job], now, self.next_time)
                return transitions.after_prepared_flip(state, job)
        self.next_time = min(now + _RETRY_S, self._due[0][0])
        return Transition(state, None, [], [], [])

    def _begin(self, job: int, now: float) -> None:
        length_s = self._trials.lengths_s[job]
        self._job = job
        self.next_time = now + length_s
        self.begun_s += length_s
        if still_owed := self._waiting.pop(job) - 1:
            self._waiting[job] = still_owed

    def _collect_due(self, now: float) -> None:
        while self._due[0][0] <= now:
            _, job, period = self._due[0]
            self._waiting[job] += 1
            heapreplace(self._due, self._draw_due(job, period + 1))

    def _first_due(self, job: int, start: float) -> tuple[float, int, int]:
        period = math.floor(start / self._periods_s[job])
        due = self._draw_due(job, period)
        return due if due[0] >= start else self._draw_due(job, period + 1)

    def _draw_due(self, job: int, period: int) -> tuple[float, int, int]:
        return (period + self._random()) * self._periods_s[job], job, period

    def _charges(self, state: State, timers: Timers, now: float) -> Charges:
        machine = self._transitions.machine
        charges = []
        for index in machine.autonomy_timers:
            timer = machine.timers[index]
            seconds = timers.seconds_left(index, now, is_filling=state.is_on(timer.fills))
            if seconds < timer.capacity_s:
                charges.append((index, seconds))
        return tuple(charges)
