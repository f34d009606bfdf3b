"""What happens, moment by moment, after failures that the engineer supposes.

What is live comes from the rules that build the fault trees. Those take every standby source as
started and every open device as closed when its time has come; here only those that are called
on are shown so.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from cutline.engine.fault_tree.contingencies import Failure
from cutline.engine.fault_tree.failure_modes import Effect, assumed_failure
from cutline.engine.fault_tree.gates import FALSE, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import (
    SupplyState,
    after_failure,
    live_nets,
    terminals_in,
)
from cutline.engine.fault_tree.trees import beyond_tolerance
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.network.feeds import Feed, Transfer
from cutline.engine.network.nets import Run
from cutline.engine.text.formatting import clauses, format_list, headed, natural_sort_key
from cutline.engine.text.translation import N_, tr

_WITH_BATTERY = ("ups", "battery")


@dataclass(frozen=True)
class Moment:
    """From `time_s` until the next. `dark` loads are out, and `riding` ones bridge a short gap."""

    time_s: float
    happens: str
    state: SupplyState
    dark: tuple[str, ...]
    riding: tuple[str, ...]
    on_battery: tuple[str, ...]

    @property
    def verdict(self) -> str:
        lists = (
            (tr("Out"), self.dark),
            (tr("Riding through"), self.riding),
            (tr("On battery"), self.on_battery),
        )
        said = [headed(words, format_list(tags, 3)) + "." for words, tags in lists if tags]
        return " ".join(said) or tr("Every load is supplied.")


def ways_to_fail(design: Design, tag: str) -> list[Failure]:
    """The likeliest first."""
    component = design.by_id.get(tag)
    if component is None:
        return [Failure(tag, Effect.OPEN)]
    share, spare = behaviour.fault_share(component), (component.units or 0) - (component.needs or 0)
    counts = sorted({1, spare, spare + 1} - {0}) if component.units else [0]
    stops = [Failure(tag, Effect.OPEN, count) for count in counts if share < 1]
    faults = [Failure(tag, Effect.FAULT, min(counts))] if share else []
    ways = faults + stops if share > 0.5 else stops + faults
    # For the rest, not to act on demand is the same as to stop.
    if component.kind in ("ups", "rotary_ups", "transfer_switch"):
        ways += [Failure(tag, Effect.DEMAND)] if behaviour.acts_on_demand(component) else []
    return ways


def failure_words(design: Design, failure: Failure) -> str:
    """What follows the tag."""
    component = design.by_id.get(failure.tag)
    if component is None:
        return tr("happens")
    if failure.effect is Effect.DEMAND:
        return tr(kind_of(component).on_demand)
    if failure.effect is Effect.FAULT:
        return tr("has a short circuit")
    if failure.units:
        return tr("loses {units} of {units2} units", units=failure.units, units2=component.units)
    return tr("fails open") if "normally_open" in kind_of(component).fields else tr("fails")


def moments(plant: PowerSystem, normal: SupplyState, failures: Sequence[Failure]) -> list[Moment]:
    """Phases in which nothing changes are left out. Recurses: call it with a deep stack."""
    return _Story(plant, normal, failures).moments()


class _Story:
    def __init__(
        self, plant: PowerSystem, normal: SupplyState, failures: Sequence[Failure]
    ) -> None:
        modes = [mode for failure in failures for mode in failure.modes]
        stores = [
            assumed_failure(c.id, Effect.DEMAND)
            for c in plant.design.components
            if kind_of(c).has_battery
        ]
        self._switches = [f for f in plant.network.all_feeds() if isinstance(f, Transfer)]
        staying = [assumed_failure(f.switch.id, Effect.DEMAND) for f in self._switches]
        self._failed, self._flat = range(len(modes)), range(len(modes), len(modes) + len(stores))
        self._plant = plant.with_modes(modes + stores + staying)
        self._design, self._network, self._normal = plant.design, plant.network, normal
        self._usual = {self._network.net_of[end] for end in normal.live}
        self._usual_mains = live_nets(after_failure(self._plant, self._flat, 0.0))
        self._wanting: set[int] = set()  # Nets that have lost their usual supply.
        self._drained: set[Component] = set()

    def _on_mains(self, phase: SupplyLogic) -> SupplyLogic:
        """As if every battery were flat. A switch whose first supply is on battery stays on it."""
        switches = enumerate(self._switches, self._flat.stop)
        staying = (mode for mode, feed in switches if phase.net_lost(feed.a) == FALSE)
        return after_failure(self._plant, {*self._failed, *self._flat, *staying}, phase.time)

    def moments(self) -> list[Moment]:
        times, settings = self._plant.times, self._design.settings
        loads = [c for c in self._design.components if kind_of(c).is_load]
        loads.sort(key=lambda c: (not c.critical, natural_sort_key(c.id)))
        phases = [after_failure(self._plant, self._failed, time) for time in times]
        lives = [live_nets(phase) for phase in phases]
        lost = {c.id: [phase.point_lost(c) for phase in phases] for c in loads}
        judged = {
            c.id: beyond_tolerance(
                GateGraph(0), c.id, times, lost[c.id], behaviour.tolerance_of(c, settings)
            )
            for c in loads
        }
        found: list[Moment] = []
        acting: set[Component] = set()
        now: object = None
        idle = {n for n in self._usual - self._usual_mains if not self._network.nets[n].buses}
        matter = terminals_in(self._plant, set(range(len(self._network.nets))) - idle)
        for place, time in enumerate(times):
            before = acting
            state, acting = self._state(phases[place], lives[place], set().union(*lives[place:]))
            dark = tuple(tag for tag in lost if judged[tag][place] == TRUE)
            riding = tuple(t for t in lost if lost[t][place] == TRUE != judged[t][place])
            worse = bool(found) and not {*dark} <= {*found[-1].dark}
            happens = clauses(self._events(time, before, acting, worse)) if time else ""
            # A set or battery that runs out unused is no news.
            earlier, now = (
                now,
                (state.live & matter, state.on_battery, state.operated, dark, riding),
            )
            if now != earlier:
                stored = tuple(c.id for c in loads if _is_on_battery(c, state))
                found.append(Moment(time, happens, state, dark, riding, stored))
        return found

    def _state(
        self, phase: SupplyLogic, live: set[int], later: set[int]
    ) -> tuple[SupplyState, set[Component]]:
        """With the components that are called on, or that have cut off a fault."""
        mains = self._on_mains(phase)
        on_mains = live_nets(mains)
        self._wanting |= (self._usual_mains - on_mains) | (self._usual - live)
        called, acting = set(self._wanting), set(self._parting(phase.time))
        # What only a battery ever feeds draws on it from the start, if a load hangs there.
        waiting = [n for n in self._usual - self._usual_mains if self._network.nets[n].loads]
        waiting += self._wanting
        seen, ways = set(), (_best_feeds(phase), _best_feeds(mains))
        while waiting:
            net = waiting.pop()
            if net in seen or net not in live or (net in self._usual_mains and net not in called):
                continue
            seen.add(net)
            for feed in ways[net in on_mains].get(net, ()):
                if isinstance(feed, Transfer):
                    spare = phase.net_lost(feed.a) == TRUE
                    acting.update([feed.switch] if spare else [])
                    waiting.append(feed.b if spare else feed.a)
                else:
                    acting.update(_called_on(feed, net in on_mains))
                    called.update(step.far for step in feed.steps)
                    called.update([feed.start] if feed.source else [])
                    waiting += feed.starts
        called |= seen
        shown = live & (self._usual | called)
        state = replace(
            self._normal,
            live=terminals_in(self._plant, shown),
            standby=terminals_in(self._plant, later - shown - self._usual),
            on_battery=terminals_in(self._plant, (shown & called) - on_mains),
            operated=frozenset(c.id for c in acting if not _is_supply(c)),
        )
        return state, acting

    def _parting(self, time: float) -> Iterator[Component]:
        """The switches that let a fault through at first, and have by now opened."""
        zones, failed = self._plant.zones(time), set(self._failed)
        for c in self._design.components if zones.faults else ():
            if 0 < behaviour.passes_fault_until(c, self._design.settings) <= time:
                dead = (bool(failed & zones.faults_at(net)) for net in self._network.nets_at(c))
                if sum(dead) == 1:
                    yield c

    def _events(
        self, time: float, before: set[Component], now: set[Component], worse: bool
    ) -> Iterator[str]:
        """`worse` says that another load has gone out."""
        settings = self._design.settings
        new = now - before
        spent = [c for c in before if (behaviour.supply_period(c, settings) or (0, 0))[1] == time]
        owners = (self._plant.modes[m] for m in self._failed)
        faulted = [self._design.by_id[m.owner] for m in owners if m.effect is Effect.FAULT]
        closed = [c for c in new if kind_of(c).in_series and not _is_supply(c)]
        opened = [c for c in closed if not behaviour.is_open(c)]
        self._drained.update(spent)
        stores = (c for c in self._design.components if worse and kind_of(c).has_battery)
        timed_out = [c for c in stores if 0 < (c.autonomy_h or 0) * 3600 < time]
        for actors, words in (
            ([c for c in opened if not kind_of(c).is_isolator], N_("fault cleared by {tags}")),
            ([c for c in opened if kind_of(c).is_isolator], N_("{tags} opened")),
            ([c for c in faulted if behaviour.isolated_at(c) == time], N_("{tags} isolated")),
            ([c for c in spent if kind_of(c).has_battery], N_("battery flat in {tags}")),
            ([c for c in spent if not kind_of(c).has_battery], N_("no fuel left in {tags}")),
            (
                set(timed_out) - self._drained,
                N_("{tags} taken as flat, since the model runs a battery’s time from the failure"),
            ),
            ([c for c in new if kind_of(c).needs_starting], N_("{tags} up")),
            ([c for c in new if kind_of(c).is_transfer_switch], N_("{tags} transferred")),
            ([c for c in closed if behaviour.is_open(c)], N_("{tags} closed")),
        ):
            if actors:
                yield tr(
                    words, tags=format_list(sorted({c.id for c in actors}, key=natural_sort_key), 3)
                )


def _best_feeds(phase: SupplyLogic) -> dict[int, list[Feed]]:
    """For each live net, the way that was ready first and takes the least switching.

    Units in parallel all run. Of other ways that need a switch, one is enough.
    """
    network, settings = phase.plant.network, phase.plant.design.settings
    waiting: list[tuple[tuple[float, int, int], int, Feed]] = []
    order = count()

    def offer(feed: Feed, ready: float, switched: int) -> None:
        if phase.feed_lost(feed) == FALSE and phase.net_lost(feed.end) == FALSE:
            late = [c for c in feed.components if behaviour.is_open(c) or kind_of(c).needs_starting]
            times = [behaviour.operates_at(c, settings) for c in late]
            own = sum(time > 0 for time in times)
            heapq.heappush(
                waiting, ((max([ready, *times]), switched + own, own), next(order), feed)
            )

    for feed in network.all_feeds():
        if isinstance(feed, Run) and (feed.source or phase.net_lost(feed.start) == TRUE):
            offer(feed, 0, 0)
    best: dict[int, list[Feed]] = {}
    while waiting:
        (ready, switched, _), _, feed = heapq.heappop(waiting)
        if feed.end not in best:
            best[feed.end] = [feed]
            for onward in network.onward.get(feed.end, ()):
                first = not isinstance(onward, Transfer) or onward.a == feed.end
                if first or phase.net_lost(onward.starts[0]) == TRUE:
                    offer(onward, ready, switched)
    for net, feeds in best.items():
        units = [f for f in network.feeds[net] if any(kind_of(c).is_unit for c in f.components)]
        counted = [f for q in phase.plant.quorums.get(net, ()) for f in q.feeds] or units
        if feeds[0] in counted:
            feeds[:] = [f for f in counted if phase.feed_lost(f) == FALSE]
    return best


def _is_on_battery(load: Component, state: SupplyState) -> bool:
    cords = state.live.intersection(terminals_of(load))
    return bool(cords) and cords <= state.on_battery


def _is_supply(component: Component) -> bool:
    return kind_of(component).is_source or kind_of(component).is_ups


def _called_on(run: Run, on_mains: bool) -> Iterator[Component]:
    """What on a feed has started, closed, or gone to its store."""
    for c in (*([run.source] if run.source else []), *(step.component for step in run.steps)):
        if behaviour.is_open(c) or (_is_supply(c) and not (on_mains and kind_of(c).has_battery)):
            yield c
