"""One history: failures, repairs and meters, in the order of time. Times are in seconds."""

import math
from collections.abc import Callable
from heapq import heapify, heappop, heappush, heapreplace
from random import Random

from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.model import behaviour
from cutline.engine.model.design import Design
from cutline.engine.studies.simulation.moves import Moves
from cutline.engine.studies.simulation.tally import YEAR_S, GroupWatch, Tally
from cutline.engine.text.time_units import HOURS_A_YEAR

_NEVER = math.inf
_CLOCK_NOISE_S = 5e-5  # A gap as long as the tolerance must not exceed it by rounding.
_WARM_UP = 5  # Times the longest repair or recharge.


def allowed_downtime_h(design: Design) -> float:
    level = design.simulation.service_level
    return _NEVER if level is None else (1 - level / 100) * HOURS_A_YEAR


def _outage_times(design: Design, mode: FailureMode, chance: Random) -> Callable[[], float]:
    """Whichever their shape, they have the mode's mean."""
    mean, settings, owner = 3600 * mode.repair_h, design.simulation, design.by_id.get(mode.owner)
    random, log = chance.random, math.log
    if settings.outage_times == "lognormal":
        sigma = math.sqrt(math.log1p(settings.spread**2))
        return lambda: mean * chance.lognormvariate(-(sigma**2) / 2, sigma)
    if settings.outage_times == "log" and owner and (logged := owner.logged_s):
        scale = mean * len(logged) / math.fsum(logged)
        return lambda: scale * logged[int(random() * len(logged))]
    return lambda: -mean * log(1 - random())


class _Points:
    """`since` is when each point lost its supply; never, if it has it."""

    def __init__(self, design: Design, tags: list[str], groups: list[str]) -> None:
        limit = 3600 * allowed_downtime_h(design)
        self.tallies = {tag: Tally(limit) for tag in (*tags, *groups)}
        self._tallies = list(self.tallies.values())
        self.since = [_NEVER] * len(tags)
        self.tolerances = [
            behaviour.tolerance_of(design.by_id[tag], design.settings) + _CLOCK_NOISE_S
            for tag in tags
        ]
        places = {tag: place for place, tag in enumerate(tags)}
        self._watches: list[list[GroupWatch]] = [[] for _ in tags]
        self._groups = []
        for group in (group for group in design.groups if group.id in groups):
            members = [places[tag] for tag in group.members if tag in places]
            too_many = len(members) - (group.needs or len(group.members)) + 1
            self._groups.append(GroupWatch(members, too_many, self.tallies[group.id]))
            for place in members:
                self._watches[place].append(self._groups[-1])

    def count(self, place: int, now: float) -> None:
        """A gap that ends now is an interruption."""
        start = self.since[place]
        self._tallies[place].add(start, now)
        for watch in self._watches[place]:
            watch.changes += (start, -1), (now, 1)
            if len(watch.changes) > watch.room:
                watch.settle(min(map(self.since.__getitem__, watch.members)))

    def close(self, end: float) -> dict[str, Tally]:
        for place, start in enumerate(self.since):
            if end - start > self.tolerances[place]:
                self.count(place, end)
        for watch in self._groups:
            watch.settle(_NEVER)
        for tally in self._tallies:
            tally.close_year()
        return self.tallies


def history(moves: Moves, groups: list[str], years: int, chance: Random) -> dict[str, Tally]:
    """This loop is the whole cost of a simulation, hence its local names."""
    machine, random, log = moves.machine, chance.random, math.log
    design, modes, meters = machine.design, machine.modes, machine.meters
    points = _Points(design, list(machine.points), groups)
    since, tolerances, count = points.since, points.tolerances, points.count
    slowest = max((*(3600 * m.repair_h for m in modes), *(m.refill_s for m in meters), 0))
    end = years * YEAR_S
    now = -min(_WARM_UP * slowest, 10 * end)

    up_times = [YEAR_S / mode.rate if mode.rate else 0 for mode in modes]
    outage_times = [_outage_times(design, mode, chance) for mode in modes]
    down, refused = [False] * len(modes), [False] * len(modes)
    coming = [(now - mean * log(1 - random()), m) for m, mean in enumerate(up_times) if mean]
    coming.append((end, -1))
    heapify(coming)

    capacities = [meter.capacity_s for meter in meters]
    levels = [m.capacity_s * (-log(1 - random()) if m.wears else 1) for m in meters]
    due, charging_since = [_NEVER] * (len(meters) + 1), [now] * len(meters)

    move = moves.first()
    while True:
        state, stopped, full, charging, charged, started, draws, lost, back = move
        for i in stopped:
            if due[i] < _NEVER:
                levels[i], due[i] = due[i] - now, _NEVER
        for i in full:
            levels[i] = capacities[i]
        for i in charging:
            charging_since[i] = now
        for i in charged:
            gain = (now - charging_since[i]) / meters[i].refill_s
            levels[i] = min(capacities[i], levels[i] + gain * capacities[i])
        for i in started:
            due[i] = now + levels[i]
        for mode, probability in draws:
            if random() < probability and not refused[mode]:
                refused[mode] = True
                heappush(coming, (now, mode))
        for i in lost:
            since[i] = now
        for i in back:
            if now - since[i] > tolerances[i]:
                count(i, now)
            since[i] = _NEVER

        (now, leaf), soonest = coming[0], min(due)
        if soonest < now:
            now, i = soonest, due.index(soonest)
            leaf, levels[i], due[i] = meters[i].leaf, 0, _NEVER
            if meters[i].wears:
                levels[i], down[leaf] = -capacities[i] * log(1 - random()), True
                heappush(coming, (now + outage_times[leaf](), leaf))
        elif leaf < 0:
            return points.close(end)
        elif not down[leaf]:
            down[leaf] = True
            heapreplace(coming, (now + outage_times[leaf](), leaf))
        else:
            down[leaf] = refused[leaf] = False
            if up_times[leaf]:
                heapreplace(coming, (now - up_times[leaf] * log(1 - random()), leaf))
            else:
                heappop(coming)
        move = state.moves.get(leaf) or moves.after(state, leaf)
