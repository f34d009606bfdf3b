"""A design as a state machine: its timers, its failures on demand and its study points."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from cutline.engine.fault_tree.dispatch.standby import StandbyDispatch
from cutline.engine.fault_tree.failure_modes import WHOLE
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.studies.simulation.logic import SimulationLogic
from cutline.engine.studies.simulation.signals import Condition, Signals
from cutline.engine.text.time_units import SECONDS_AN_HOUR


class Timer(NamedTuple):
    """Counts down a delay, a battery, a fuel tank, or a generator's running time to failure.

    When it runs out it flips its `leaf`, and when it starts to refill it flips the leaf back.
    """

    leaf: int
    capacity_s: float
    drains: int
    """The output under which it counts down."""
    fills: int
    """The output under which it refills."""
    refill_s: float = 0
    """The time that it takes to refill from empty."""
    is_random: bool = False
    """Whether it holds a random time of mean `capacity_s`. Its leaf is then a failure mode."""


class _Dispatched(NamedTuple):
    """The logic of the shed loads, or that of all other points, with its dispatch."""

    logic: SimulationLogic
    dispatch: StandbyDispatch


class Machine:
    """What a simulation needs to know of a design, for the study points with these `tags`.

    A state is a set of leaves, as bits. An output is a numbered condition on the state, which
    `signals` evaluates. The logic recurses, so build this with a deep stack.
    """

    def __init__(self, design: Design, tags: Collection[str]) -> None:
        self.design = design
        self._logic = SimulationLogic(build_power_system(design))
        points = [design.by_id[tag] for tag in tags if tag in design.by_id]
        self._dispatched = _dispatch_all(self._logic, points)
        dispatches = [dispatch for _, dispatch in self._dispatched]
        dispatch_of = {c.id: dispatches[-1 if c.shed else 0] for c in points}
        self._outputs: dict[Condition, int] = {}

        self.modes = self._logic.modes
        self.failures_to_trip = self._logic.failures_to_trip
        """The short circuit of each mode in which one device fails to clear that one."""
        self.always_on = list(dict.fromkeys(tag for d in dispatches for tag in d.always_on))
        """The standby components that normal operation needs."""
        self.endless = list(dict.fromkeys(tag for d in dispatches for tag in d.endless))
        """The batteries and fuel tanks that normal operation rests on."""
        self.on_standby = [c.id for c in points if dispatch_of[c.id].is_on_standby(c)]
        """The points that are lost only if they could not be supplied when called."""
        self.groups = [group for group in design.inner_groups_first() if group.id in tags]
        """The groups among the study points, each after the groups in it."""
        self.timers: list[Timer] = []
        self.demand_failures: dict[int, list[tuple[int, float]]] = defaultdict(list)
        """By output, the (mode, probability) of each failure on demand to draw as it turns true."""
        self.delay_timers = self._add_delay_timers()
        """The indices of the timers for starting, closing and transferring."""
        self.autonomy_timers = self._add_autonomy_timers()
        """The indices of the timers of batteries and fuel tanks."""
        self._add_running_timers()
        self._add_demand_failures()
        self._add_fault_timers()
        self.points = {
            c.id: self._output(Condition(dispatch_of[c.id].point_lost(c))) for c in points
        }
        """By tag, the output that says that the point is without supply."""
        self.state_at_rest = self._state_at_rest()
        """The state with nothing failed."""
        self.signals = Signals(self._logic.graph, list(self._outputs))

    def _output(self, condition: Condition) -> int:
        """Return the number of a condition's output; add it if it is new."""
        return self._outputs.setdefault(condition, len(self._outputs))

    def _add_timer(
        self, leaf: int, capacity_s: float, called: int, *, paused: int = FALSE, refill_s: float = 0
    ) -> None:
        """Add a timer that refills while the node `called` is false.

        It counts down while that is true, unless the node `paused` is true as well.
        """
        fills = self._output(Condition(off=called))
        drains = self._output(Condition(called, paused))
        self.timers.append(Timer(leaf, capacity_s, drains, fills, refill_s))

    def _add_delay_timers(self) -> range:
        """Time how long each generator or device takes to act, once it is called."""
        first = len(self.timers)
        for logic, dispatch in self._dispatched:
            for tag, delay in dispatch.delays.items():
                self._add_timer(logic.waiting[tag], delay, dispatch.calls[tag])
        return range(first, len(self.timers))

    def _add_autonomy_timers(self) -> range:
        """Time each battery and fuel tank."""
        first = len(self.timers)
        for logic, dispatch in self._dispatched:
            for tag, drain in dispatch.drains.items():
                supply = self.design.by_id[tag]
                self._add_timer(
                    logic.depleted[tag],
                    SECONDS_AN_HOUR * (supply.autonomy_h or 0),
                    drain.called,
                    paused=drain.unused,
                    refill_s=SECONDS_AN_HOUR * (supply.recharge_h or 0),
                )
        return range(first, len(self.timers))

    def _add_running_timers(self) -> None:
        """Time the running hours until each generator fails, if it has a rate for that."""
        for mode, generator in self._logic.running_failures.items():
            runs = self._output(self._is_running(generator, self.modes[mode].unit))
            never = self._output(Condition(FALSE))
            mean_s = SECONDS_AN_HOUR / (generator.running_failure_rate or 1)
            self.timers.append(Timer(mode, mean_s, drains=runs, fills=never, is_random=True))

    def _is_running(self, generator: Component, unit: int) -> Condition:
        """Build the condition that a unit runs: it is called, has started, works and has fuel."""
        tag = generator.id
        graph = self._logic.graph
        system = self._logic.system
        called = []
        held = []
        for logic, dispatch in self._dispatched:
            if holds := [
                by_tag[tag] for by_tag in (logic.waiting, logic.depleted) if tag in by_tag
            ]:
                called.append(dispatch.is_running(generator))
                held.append(graph.any(FIRST_LEAF + hold for hold in holds))
        failures = (
            FIRST_LEAF + mode
            for table in (system.stopping_modes, system.demand_modes)
            for number in {WHOLE, unit}
            for mode in table.get((tag, number), ())
            if mode < len(self.modes)
        )
        return Condition(graph.any(called), graph.any([*failures, graph.all(held)]))

    def _add_demand_failures(self) -> None:
        """Draw each failure on demand whenever its component, or any of its members, is called.

        A failure to trip is drawn whenever its short circuit begins.
        """
        for index, mode in enumerate(self.modes):
            if index in self.failures_to_trip:
                calls = [FIRST_LEAF + self.failures_to_trip[index]]
            elif mode.effect.is_on_demand:
                members = self.design.members_of(mode.owner)
                calls = [
                    self._logic.graph.any(dispatch.calls.get(tag, FALSE) for tag in members)
                    for _, dispatch in self._dispatched
                ]
            else:
                continue
            for called in calls:
                self.demand_failures[self._output(Condition(called))].append((index, mode.q))

    def _add_fault_timers(self) -> None:
        """Time each step by which the zone of a short circuit shrinks."""
        for (fault, age), leaf in self._logic.uncleared.items():
            self._add_timer(leaf, age, FIRST_LEAF + fault)

    def _state_at_rest(self) -> int:
        """Return the state in which no delay has run, and no short circuit has aged."""
        waiting = (self.timers[index].leaf for index in self.delay_timers)
        return sum(1 << leaf for leaf in (*waiting, *self._logic.uncleared.values()))


def _dispatch_all(logic: SimulationLogic, points: Sequence[Component]) -> list[_Dispatched]:
    """Dispatch the supplies for the whole site, and then once more for any shed loads."""
    site = StandbyDispatch(logic, [c for c in points if kind_of(c).is_load])
    dispatched = [_Dispatched(logic, site)]
    if shed := [c for c in points if c.shed]:
        shed_logic = logic.for_shed_loads(site.always_on)
        dispatched.append(_Dispatched(shed_logic, StandbyDispatch(shed_logic, shed)))
    return dispatched
