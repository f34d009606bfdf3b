"""A design as a state machine: what calls each device, drains each store and cuts each point."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from cutline.engine.fault_tree.failure_modes import Effect
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.nets import Run
from cutline.engine.studies.simulation.logic import SimulationLogic
from cutline.engine.studies.simulation.signals import Condition, Signals


class Timer(NamedTuple):
    """A delay, a battery, a tank or a set's wear. Empty, it flips its `leaf`; refilled, back.

    `drains` and `fills` number the outputs under which it does so. It fills in `refill_s`.
    One that `wears` holds a random time of mean `capacity_s`, and its leaf is a failure mode.
    """

    leaf: int
    capacity_s: float
    drains: int
    fills: int
    refill_s: float = 0
    wears: bool = False


class Machine:
    """A state is a set of leaves, as bits; `rest` is that with nothing failed.

    `draws` gives, by output, the (mode, probability) that are tried when it becomes true.
    `points` gives each point's output; those in `on_standby` are lost only if they could not be
    supplied when called. `endless` are the stores and tanks that normal operation rests on.
    Build it with a deep stack.
    """

    def __init__(self, design: Design, tags: Collection[str]) -> None:
        self.design, self._views = design, SimulationLogic(PowerSystem(design))
        views = self._views
        self.modes, self._circuit = views.modes[: views.real], views.circuit
        self._conditions: dict[Condition, int] = {}
        self.meters: list[Timer] = []
        self.draws: dict[int, list[tuple[int, float]]] = defaultdict(list)
        self.points: dict[str, int] = {}
        self.on_standby: list[str] = []
        self.endless: list[str] = []
        points = [design.by_id[tag] for tag in tags if tag in design.by_id]
        self._idle = self._left_idle([c for c in points if kind_of(c).is_load])
        delays = {
            tag: behaviour.operates_at(design.by_id[tag], design.settings) for tag in views.waiting
        }
        self._timed = {
            leaf for tag, leaf in views.waiting.items() if leaf in self._idle and delays[tag]
        }
        self._actual = views.view(off={*views.waiting.values()} - self._timed)
        self.always_on = [tag for tag, leaf in views.waiting.items() if leaf not in self._idle]
        self._called: dict[str, int] = {}
        self._add_delays(delays)
        self._add_stores()
        self._add_wear()
        self._add_draws()
        for (fault, age), leaf in views.young.items():
            self._meter(leaf, age, Condition(FIRST_LEAF + fault), FIRST_LEAF + fault)
        self._add_points(points)
        self.rest = sum(1 << leaf for leaf in (*self._timed, *views.young.values()))
        self.signals = Signals(self._circuit, list(self._conditions))

    def _output(self, condition: Condition) -> int:
        return self._conditions.setdefault(condition, len(self._conditions))

    def _meter(
        self, leaf: int, seconds: float, drains: Condition, busy: int, refill_s: float = 0
    ) -> None:
        """It fills while the node `busy` is false."""
        fills = self._output(Condition(off=busy))
        self.meters.append(Timer(leaf, seconds, self._output(drains), fills, refill_s))

    def _stores(self, *kinds: str) -> set[int]:
        by_id = self.design.by_id
        return {leaf for tag, leaf in self._views.spent.items() if by_id[tag].kind in kinds}

    def _left_idle(self, loads: Sequence[Component]) -> set[int]:
        """The `waiting` leaves, less those without which a load or a UPS has no lasting supply.

        Generators are the first to be done without, and then the slowest devices. Of like ones,
        the least reliable is left on, which errs on the safe side.
        """
        views, design = self._views, self.design
        flat = self._stores("ups", "rotary_ups", "battery")
        stores = [c for c in design.components if c.kind == "ups" and c.id in views.spent]

        def lacking(idle: set[int]) -> int:
            phase = views.at_rest(idle | flat)
            inputs = filter(None, (views.input_lost(phase, ups) for ups in stores))
            return sum(views.cords_lost(phase, c) for c in loads) + sum(lost for _, lost in inputs)

        def order(tag: str) -> tuple[object, ...]:
            c = design.by_id[tag]
            risks = behaviour.rate_of(c) * (c.repair_h or 0), -(c.demand_failure or 0)
            return (
                not kind_of(c).needs_starting,
                -behaviour.operates_at(c, design.settings),
                *risks,
                tag,
            )

        idle, least = set(views.waiting.values()), lacking(set())
        if lacking(idle) > least:
            idle = set()
            for leaf in map(views.waiting.__getitem__, sorted(views.waiting, key=order)):
                idle |= {leaf} if lacking(idle | {leaf}) == least else set()
        return idle

    def _add_delays(self, delays: dict[str, float]) -> None:
        """A generator or device is called while what it backs up lacks its normal supply."""
        views = self._views
        held = {*views.waiting.values()} - self._idle
        unused = self._idle | self._stores("ups", "rotary_ups", "battery")
        rest, normal = views.at_rest(unused), views.view(unused, held)
        for tag, leaf in views.waiting.items():
            if leaf in self._idle:
                called = self._called[tag] = self._circuit.any(views.backed_up(tag, rest, normal))
                if leaf in self._timed:
                    self._meter(leaf, delays[tag], Condition(called), called)

    def _add_stores(self) -> None:
        """What calls a store never depends on the store itself, nor on what it calls in turn."""
        views, circuit, actual = self._views, self._circuit, self._actual
        held = {*views.waiting.values()} - self._idle
        stores = self._stores("ups", "rotary_ups", "battery")
        tanks = {leaf for tag, leaf in views.spent.items() if self._is_tank(tag)}

        @cache
        def without(gone: frozenset[int]) -> tuple[SupplyLogic, SupplyLogic]:
            prompt = {*views.waiting.values()} - self._timed
            return views.at_rest(self._timed | gone), views.view(gone, prompt - gone | held)

        for tag, leaf in views.spent.items():
            c, feeds = self.design.by_id[tag], views.feeds_of.get(tag, ())
            gone = (
                self._idle | stores | tanks
                if kind_of(c).needs_starting
                else stores - self._above(tag)
            )
            rest, phase = without(frozenset(gone))
            if tag in self._called and kind_of(c).needs_starting:
                called, always = self._called[tag], False
            elif kind_of(c).is_source:
                called, always = (
                    circuit.any(views.backed_up(tag, rest, phase)),
                    self._rests_on(c, rest),
                )
            else:
                found, at_rest = views.input_lost(phase, c), views.input_lost(rest, c)
                feeds, called = ([found[0]], found[1]) if found else ([], FALSE)
                always = bool(at_rest and at_rest[1] == TRUE)
            if always:
                self.endless += [tag] if c.autonomy_h is not None else []
                continue
            if not kind_of(c).needs_starting:
                self._called[tag] = called
            if c.autonomy_h is not None:
                idle = [FIRST_LEAF + leaf, circuit.all(map(actual.feed_lost, feeds))]
                below = (views.plant.network.loads_below(feed.end) for feed in feeds)
                if not kind_of(c).needs_starting and (
                    loads := [load for each in below for load in each]
                ):
                    idle.append(circuit.all(map(actual.point_lost, loads)))
                drains = Condition(called, circuit.any(idle))
                self._meter(leaf, 3600 * c.autonomy_h, drains, called, 3600 * (c.recharge_h or 0))

    def _is_tank(self, tag: str) -> bool:
        c = self.design.by_id[tag]
        return kind_of(c).needs_starting and c.autonomy_h is not None

    def _above(self, tag: str) -> set[int]:
        """The stores that feed this one as drawn, and that it cannot feed: they drain first."""
        views, network = self._views, self._views.plant.network
        own = [feed for feed in views.feeds_of.get(tag, ()) if isinstance(feed, Run)]
        below = {net for feed in own for net in network.downstream(feed.end)}
        found: set[int] = set()
        for feed in own:
            ups = [step.component.id for step in feed.steps if step.forward]
            found.update(
                views.spent.get(t, -1)
                for t in takewhile(tag.__ne__, ups)
                if not feed.source or tag in ups
            )
        nets = [start for feed in own for start in (feed.starts or [feed.end])]
        for net in nets:
            for inflow in network.feeds.get(net, ()):
                if not any(map(behaviour.is_open, inflow.components)):
                    nets += (start for start in inflow.starts if start not in nets)
                    if net not in below:
                        found.update(views.spent.get(c.id, -1) for c in inflow.components)
        return found - {views.spent[tag]}

    def _rests_on(self, source: Component, rest: SupplyLogic) -> bool:
        """Whether some load below it has no supply at `rest`, which is without it."""
        views = self._views
        feeds = views.feeds_of.get(source.id, ())
        loads = (load for feed in feeds for load in views.plant.network.loads_below(feed.end))
        return any(views.cords_lost(rest, load) == TRUE for load in loads)

    def _add_wear(self) -> None:
        views = self._views
        for mode, c in views.running.items():
            tables, units = (views.plant.stopping, views.plant.refusing), {0, self.modes[mode].unit}
            causes = (m for table in tables for unit in units for m in table.get((c.id, unit), ()))
            stopped = self._circuit.any(FIRST_LEAF + cause for cause in causes)
            runs = self._called.get(c.id, TRUE) if views.waiting.get(c.id) in self._idle else TRUE
            drains, never = self._output(Condition(runs, stopped)), self._output(Condition(FALSE))
            self.meters.append(
                Timer(mode, 3600 / (c.running_failure_rate or 1), drains, never, wears=True)
            )

    def _add_draws(self) -> None:
        for index, mode in enumerate(self.modes):
            if mode.effect is Effect.DEMAND:
                members = self.design.members_of(mode.owner)
                called = self._circuit.any(self._called.get(tag, FALSE) for tag in members)
                self.draws[self._output(Condition(called))].append((index, mode.q))

    def _add_points(self, points: Sequence[Component]) -> None:
        views = self._views
        rest, ready = views.at_rest(self._idle), views.view(off={*views.waiting.values()})
        # Nothing is called for the sake of a bus that has no lasting supply at rest.
        lasting = views.at_rest(self._idle | self._stores("ups", "rotary_ups", "battery"))
        for point in points:
            self.on_standby += [point.id] if rest.point_lost(point) == TRUE else []
            lost = (ready if lasting.point_lost(point) == TRUE else self._actual).point_lost(point)
            self.points[point.id] = self._output(Condition(lost))
