"""Tries a maintenance job on the state machine before it is done, to see which points it cuts.

In a trial the timers run, but nothing fails and nothing is repaired. Times are in seconds since
the start of the job.
"""

from collections.abc import Mapping
from functools import lru_cache

from cutline.engine.model import behaviour
from cutline.engine.model.behaviour import NEVER
from cutline.engine.studies.simulation.study_points import CLOCK_NOISE_S, spare_members
from cutline.engine.studies.simulation.transitions import State, Transitions
from cutline.engine.text.time_units import SECONDS_AN_HOUR

_CACHED_TRIALS = 10_000

Charges = tuple[tuple[int, float], ...]
"""The (timer, seconds left) of each battery or fuel tank that is not full."""


class JobTrials:
    """Says which study points each job shuts down, and whether a job may begin in a state.

    A job is known by the index of its failure mode.
    """

    def __init__(self, transitions: Transitions) -> None:
        self._transitions = transitions
        machine = self._machine = transitions.machine
        self.lengths_s = {
            job: SECONDS_AN_HOUR * mode.repair_h
            for job, mode in enumerate(machine.modes)
            if mode.effect.is_planned
        }
        """How long each job takes."""
        self._tags = list(machine.points)
        supplied = {*self._tags, *(group.id for group in machine.groups)}
        self._spares = {group.id: spare_members(group, supplied) for group in machine.groups}
        tolerances = behaviour.point_tolerances(machine.design)
        self._tolerances = {tag: seconds + CLOCK_NOISE_S for tag, seconds in tolerances.items()}
        self._longest_tolerance = max(self._tolerances.values(), default=0)
        self.shutdowns = {job: self._find_shutdowns(job) for job in self.lengths_s}
        """By job, the study points for which it needs a planned shutdown."""
        self.may_begin = lru_cache(_CACHED_TRIALS)(self._may_begin)
        """Whether a job may begin in a state, with these charges."""

    def _find_shutdowns(self, job: int) -> frozenset[str]:
        """Find the points that are without supply at the end of a job, with nothing else out.

        A job that ends before the switching for it could be done needs a shutdown too.
        """
        transitions = self._transitions
        rest = transitions.initial().state
        unprepared = transitions.after_flip(rest, job).state
        prepared = transitions.after_prepared_flip(rest, job).state
        return frozenset(
            tag for state in {unprepared, prepared} for tag in self._lost_at_end(job, state, ())
        )

    def _may_begin(self, job: int, state: State, charges: Charges) -> bool:
        """Whether a job would cut no point but those that it shuts down, and those have supply.

        No job begins while a device is about to operate, or a fault zone is about to shrink.
        """
        transitions = self._transitions
        autonomy_timers = self._machine.autonomy_timers
        if any(index not in autonomy_timers for index in transitions.draining_timers(state)):
            return False
        shutdowns = self.shutdowns[job]
        lost_now = {self._tags[index]: 0.0 for index in transitions.points_lost(state)}
        if not shutdowns.isdisjoint(self._with_groups(lost_now)):
            return False
        without_job = self._lost_at_end(job, state, charges)
        with_job = self._lost_at_end(
            job, transitions.after_prepared_flip(state, job).state, charges
        )
        return all(
            tag in shutdowns or since + CLOCK_NOISE_S >= without_job.get(tag, NEVER)
            for tag, since in with_job.items()
        )

    def _lost_at_end(self, job: int, state: State, charges: Charges) -> dict[str, float]:
        """Follow a state for the length of a job. Return the points that end without supply.

        Each comes with the time at which it lost it. Those that ride through the job are left out.
        """
        length = self.lengths_s[job]
        tolerances = self._tolerances
        gaps = self._gaps(state, dict(charges), length + self._longest_tolerance)
        lost = {
            tag: start
            for tag, start, end in gaps
            if start + CLOCK_NOISE_S < length <= end + CLOCK_NOISE_S
            and end - start > tolerances[tag]
        }
        return {tag: t for tag, t in self._with_groups(lost).items() if length > tolerances[tag]}

    def _gaps(
        self, state: State, seconds_left: dict[int, float], horizon: float
    ) -> list[tuple[str, float, float]]:
        """Let the timers run from a state, and list each gap in supply as (tag, start, end).

        A gap that outlasts the `horizon` never ends. What recharges slowly gains nothing.
        """
        transitions = self._transitions
        timers = self._machine.timers
        lost_since = dict.fromkeys(transitions.points_lost(state), 0.0)
        gaps: list[tuple[str, float, float]] = []
        now = 0.0
        while draining := transitions.draining_timers(state):
            left = {index: seconds_left.get(index, timers[index].capacity_s) for index in draining}
            first = min(left, key=left.__getitem__)
            now += left[first]
            if now > horizon:
                break
            seconds_left.update((index, seconds - left[first]) for index, seconds in left.items())
            leaf = timers[first].leaf
            step = state.transitions.get(leaf) or transitions.after_flip(state, leaf)
            state = step.state
            for index in step.timers.refilled if step.timers else ():
                seconds_left.pop(index, None)
            gaps += ((self._tags[index], lost_since.pop(index), now) for index in step.restored)
            lost_since.update(dict.fromkeys(step.lost, now))
        return gaps + [(self._tags[index], start, NEVER) for index, start in lost_since.items()]

    def _with_groups(self, points_lost: Mapping[str, float]) -> dict[str, float]:
        """Add the groups that these busbars and loads leave short, each with the time of that."""
        lost = dict(points_lost)
        for group in self._machine.groups if lost else ():
            times = sorted(lost[tag] for tag in group.members if tag in lost)
            if len(times) > self._spares[group.id]:
                lost[group.id] = times[self._spares[group.id]]
        return lost
