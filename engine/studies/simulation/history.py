"""Simulates one history: failures, repairs, timers and maintenance, in the order of time.

Times are in seconds. The order of the random draws is part of the result, since a seed must always
give the same history.
"""

from heapq import heappush, heapreplace
from random import Random
from typing import NamedTuple

from cutline.engine.studies.simulation.failures import Failures
from cutline.engine.studies.simulation.job_trials import JobTrials
from cutline.engine.studies.simulation.machine import Machine
from cutline.engine.studies.simulation.maintenance import Crew
from cutline.engine.studies.simulation.study_points import StudyPoints
from cutline.engine.studies.simulation.tally import YEAR_S, Tally
from cutline.engine.studies.simulation.timers import Timers
from cutline.engine.studies.simulation.transitions import Transitions
from cutline.engine.text.time_units import SECONDS_AN_HOUR

_WARM_UP_FACTOR = 5  # The warm-up lasts this many times the longest repair, job or recharge,
_MAX_WARM_UP_FACTOR = 10  # but at most this many times the history itself.

# These two stand in the schedule in place of a failure mode.
_END_OF_HISTORY = -1
_CREW = -2


class History(NamedTuple):
    """The tally of each study point, and the length of the jobs begun and of those left undone."""

    tallies: dict[str, Tally]
    maintenance_begun_s: float
    maintenance_owed_s: float


def simulate_history(
    transitions: Transitions, trials: JobTrials, years: int, generator: Random
) -> History:
    """Simulate some years after a warm-up.

    This loop is nearly the whole cost of a simulation, so it makes no call that it can avoid.
    """
    machine = transitions.machine
    end = years * YEAR_S
    now = -_warm_up_s(machine, end)
    points = StudyPoints(machine, set().union(*trials.shutdowns.values()), end)
    failures = Failures(machine, generator, now)
    timers = Timers(machine.timers, generator, now)
    crew = Crew(transitions, trials, generator, now)
    schedule = failures.schedule
    heappush(schedule, (end, _END_OF_HISTORY))
    heappush(schedule, (crew.next_time, _CREW))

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
        elif leaf >= 0:
            failures.fail_or_repair(leaf, now)
        elif leaf == _CREW:
            transition = crew.act(transition.state, timers, points)
            heapreplace(schedule, (crew.next_time, _CREW))
            continue
        else:
            return History(points.close(), crew.begun_s, crew.owed_s)
        state = transition.state
        transition = state.transitions.get(leaf) or transitions.after_flip(state, leaf)


def _warm_up_s(machine: Machine, history_s: float) -> float:
    """Return how long to simulate before time 0, so that counting starts from a typical state."""
    repair_times = (SECONDS_AN_HOUR * mode.repair_h for mode in machine.modes)
    recharge_times = (timer.refill_s for timer in machine.timers)
    longest = max((*repair_times, *recharge_times, 0))
    return min(_WARM_UP_FACTOR * longest, _MAX_WARM_UP_FACTOR * history_s)
