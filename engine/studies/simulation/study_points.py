"""Turns the gaps in the supply during one history into each study point's interruptions."""

from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence

from cutline.engine.model import behaviour
from cutline.engine.model.behaviour import NEVER
from cutline.engine.model.design import Design, Group
from cutline.engine.studies.simulation.machine import Machine
from cutline.engine.studies.simulation.tally import Tally
from cutline.engine.text.time_units import HOURS_A_YEAR, SECONDS_AN_HOUR

CLOCK_NOISE_S = 5e-5
"""Times that are this close are equal, so that no gap outlasts a tolerance by rounding."""

# At the same time a loss sorts first, so that interruptions which touch count as one.
_LOSS = -1
_RETURN = 1

_AddInterruption = Callable[[float, float], None]


def allowed_downtime_h(design: Design) -> float:
    """Return the downtime a year that the service level allows; infinite if there is none."""
    level = design.simulation.service_level
    if level is None:
        return NEVER
    return (1 - level / 100) * HOURS_A_YEAR


def spare_members(group: Group, supplied: Collection[str]) -> int:
    """Count the members that a group can lose. Those that are never `supplied` are lost already."""
    return sum(tag in supplied for tag in group.members) - (group.needs or len(group.members))


class StudyPoints:
    """Tallies the interruptions of a machine's busbars, loads and groups, from time 0 to `end`.

    Only the points in `with_shutdowns` can have planned shutdowns.
    """

    def __init__(self, machine: Machine, with_shutdowns: Iterable[str], end: float) -> None:
        design = machine.design
        limit_s = SECONDS_AN_HOUR * allowed_downtime_h(design)
        tags = list(machine.points)
        tolerances = behaviour.point_tolerances(design)
        self._end = end
        self._tallies = {tag: Tally(limit_s) for tag in (*tags, *(g.id for g in machine.groups))}
        self._shutdowns = {
            tag: _Shutdowns(self._tallies[tag], tolerances[tag] + CLOCK_NOISE_S)
            for tag in with_shutdowns
        }
        self._adders = [self._adder(tag) for tag in tags]
        self._index_of = {tag: index for index, tag in enumerate(tags)}
        self._lost_since = [NEVER] * len(tags)  # Never, for a point that has supply.
        self._tolerances = [tolerances[tag] + CLOCK_NOISE_S for tag in tags]
        self._groups: dict[str, _GroupTracker] = {}
        self._groups_of: list[list[_GroupTracker]] = [[] for _ in tags]
        for group in machine.groups:
            self._track_group(group)

    def update(self, lost: list[int], restored: list[int], now: float) -> None:
        """Note the points whose supply changes. A gap beyond the tolerance is an interruption."""
        lost_since = self._lost_since
        for index in lost:
            lost_since[index] = now
        for index in restored:
            if now - lost_since[index] > self._tolerances[index]:
                self._add_interruption(index, now)
            lost_since[index] = NEVER

    def shut_down(self, tags: Iterable[str], start: float, end: float) -> None:
        """Count a span of time as planned downtime of these points, and as nothing else."""
        counted_s = max(0.0, min(end, self._end) - max(start, 0))
        for tag in tags:
            self._shutdowns[tag].spans.append((start, end))
            self._tallies[tag].planned_s += counted_s

    def close(self) -> dict[str, Tally]:
        """Count the interruptions that last until the end, and return the tallies by tag."""
        for index, start in enumerate(self._lost_since):
            if self._end - start > self._tolerances[index]:
                self._add_interruption(index, self._end)
        for group in self._groups.values():
            group.tally_until(NEVER)
        for tally in self._tallies.values():
            tally.close_year()
        return self._tallies

    def _adder(self, tag: str) -> _AddInterruption:
        if tag in self._shutdowns:
            return self._shutdowns[tag].add_unplanned
        return self._tallies[tag].add

    def _track_group(self, group: Group) -> None:
        members = [self._index_of[tag] for tag in group.members if tag in self._index_of]
        inner = [self._groups[tag] for tag in group.members if tag in self._groups]
        spares = spare_members(group, self._tallies)
        tracker = _GroupTracker(members, inner, spares, self._adder(group.id))
        self._groups[group.id] = tracker
        for index in members:
            self._groups_of[index].append(tracker)

    def _add_interruption(self, index: int, end: float) -> None:
        start = self._lost_since[index]
        self._adders[index](start, end)
        for group in self._groups_of[index]:
            group.add_member_interruption(start, end, self._lost_since)


class _Shutdowns:
    """Keeps the `spans` of a point's planned shutdowns out of its tally of interruptions."""

    def __init__(self, tally: Tally, tolerance_s: float) -> None:
        self.spans: deque[tuple[float, float]] = deque()
        self._tally = tally
        self._tolerance_s = tolerance_s

    def add_unplanned(self, start: float, end: float) -> None:
        """Tally an interruption. Beside a shutdown, only what outlasts the tolerance is left."""
        spans = self.spans
        while spans and spans[0][1] <= start:
            spans.popleft()
        if not spans or spans[0][0] >= end:
            self._tally.add(start, end)
            return
        for planned_start, planned_end in spans:
            if planned_start >= end:
                break
            self._add_part(start, planned_start)
            start = planned_end
        self._add_part(start, end)

    def _add_part(self, start: float, end: float) -> None:
        if end - start > self._tolerance_s:
            self._tally.add(start, end)


class _GroupTracker:
    """Tallies a group, which has no supply while more than `spares` of its members have none.

    Its members are the busbars and loads with the indices in `points`, and the `inner` groups.
    A member's gap is known to be an interruption only once it has ended. So the members'
    interruptions arrive out of order, and wait in a buffer until no earlier one can follow.
    """

    def __init__(
        self, points: list[int], inner: list["_GroupTracker"], spares: int, add: _AddInterruption
    ) -> None:
        self._points = points
        self._inner = inner
        self._outer: list[_GroupTracker] = []
        for group in inner:
            group._outer.append(self)
        self._spares = spares
        self._add = add
        self._changes: list[tuple[float, int]] = []
        self._buffer_limit = self._next_buffer_limit()
        self._members_lost = 0
        self._lost_since = NEVER

    def add_member_interruption(
        self, start: float, end: float, lost_since: Sequence[float]
    ) -> None:
        """Note a member's interruption. `lost_since` has the start of each point's present gap."""
        self._changes += (start, _LOSS), (end, _RETURN)
        if len(self._changes) > self._buffer_limit:
            self._catch_up(end, lost_since)

    def tally_until(self, until: float) -> None:
        """Tally the changes before `until`. No interruption still to come may start before it."""
        self._changes.sort()
        ready = bisect_left(self._changes, (until, _LOSS))
        for time, change in self._changes[:ready]:
            if change == _LOSS:
                if self._members_lost == self._spares:
                    self._lost_since = time
                self._members_lost += 1
            else:
                self._members_lost -= 1
                if self._members_lost == self._spares:
                    self._end_interruption(time)
        del self._changes[:ready]
        self._buffer_limit = self._next_buffer_limit()

    def _catch_up(self, now: float, lost_since: Sequence[float]) -> float:
        """Tally all that is known. Return a time before which no further interruption starts."""
        starts = [now, *(lost_since[point] for point in self._points)]
        starts += (group._catch_up(now, lost_since) for group in self._inner)
        self.tally_until(min(starts))
        return min(*starts, self._lost_since)

    def _end_interruption(self, end: float) -> None:
        self._add(self._lost_since, end)
        for group in self._outer:
            group._changes += (self._lost_since, _LOSS), (end, _RETURN)
        self._lost_since = NEVER

    def _next_buffer_limit(self) -> int:
        """Leave enough room that sorting the buffer costs little for each change."""
        return 500 + 4 * len(self._points) + 2 * len(self._changes)
