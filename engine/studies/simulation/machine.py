"""A design as a state machine: its timers, its failures on demand and its study points."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from cutline.engine.fault_tree.dispatch.standby import StandbyDispatch
from cutline.engine.fault_tree.failure_modes import WHOLE
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import Design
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


class Machine:
    """What a simulation needs to know of a design, for the study points with these `tags`.

    A state is a set of leaves, as bits. An output is a numbered condition on the state, which
    `signals` evaluates. The logic recurses, so build this with a deep stack.
    """

    def __init__(self, design: Design, tags: Collection[str]) -> None:
        self.design = design
        self._logic = SimulationLogic(build_power_system(design))
        points = [design.by_id[tag] for tag in tags if tag in design.by_id]
        self._dispatch = StandbyDispatch(self._logic, [c for c in points if kind_of(c).is_load])
        self._outputs: dict[Condition, int] = {}

        self.modes = self._logic.modes
        self.always_on = self._dispatch.always_on
        """The standby components that normal operation needs."""
        self.endless = self._dispatch.endless
        """The batteries and fuel tanks that normal operation rests on."""
        self.on_standby = [c.id for c in points if self._dispatch.is_on_standby(c)]
        """The points that are lost only if they could not be supplied when called."""
        self.timers: list[Timer] = []
        self.demand_failures: dict[int, list[tuple[int, float]]] = defaultdict(list)
        """By output, the (mode, probability) of each failure on demand to draw as it turns true."""
        self._add_delay_timers()
        self._add_autonomy_timers()
        self._add_running_timers()
        self._add_demand_failures()
        self._add_fault_timers()
        self.points = {c.id: self._output(Condition(self._dispatch.point_lost(c))) for c in points}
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

    def _add_delay_timers(self) -> None:
        """Time how long each generator or device takes to act, once it is called."""
        for tag, delay in self._dispatch.delays.items():
            self._add_timer(self._logic.waiting[tag], delay, self._dispatch.calls[tag])

    def _add_autonomy_timers(self) -> None:
        """Time each battery and fuel tank."""
        for tag, drain in self._dispatch.drains.items():
            supply = self.design.by_id[tag]
            self._add_timer(
                self._logic.depleted[tag],
                SECONDS_AN_HOUR * (supply.autonomy_h or 0),
                drain.called,
                paused=drain.unused,
                refill_s=SECONDS_AN_HOUR * (supply.recharge_h or 0),
            )

    def _add_running_timers(self) -> None:
        """Time the running hours until each generator fails, if it has a rate for that."""
        system = self._logic.system
        for mode, generator in self._logic.running_failures.items():
            causes = (
                FIRST_LEAF + cause
                for table in (system.stopping_modes, system.demand_modes)
                for unit in {WHOLE, self.modes[mode].unit}
                for cause in table.get((generator.id, unit), ())
            )
            stopped = self._logic.graph.any(causes)
            runs = self._output(Condition(self._dispatch.is_running(generator), stopped))
            never = self._output(Condition(FALSE))
            mean_s = SECONDS_AN_HOUR / (generator.running_failure_rate or 1)
            self.timers.append(Timer(mode, mean_s, drains=runs, fills=never, is_random=True))

    def _add_demand_failures(self) -> None:
        """Draw each failure on demand whenever its component, or any of its members, is called."""
        calls = self._dispatch.calls
        for index, mode in enumerate(self.modes):
            if mode.effect.is_on_demand:
                members = self.design.members_of(mode.owner)
                called = self._logic.graph.any(calls.get(tag, FALSE) for tag in members)
                self.demand_failures[self._output(Condition(called))].append((index, mode.q))

    def _add_fault_timers(self) -> None:
        """Time each step by which the zone of a short circuit shrinks."""
        for (fault, age), leaf in self._logic.uncleared.items():
            self._add_timer(leaf, age, FIRST_LEAF + fault)

    def _state_at_rest(self) -> int:
        """Return the state in which no delay has run, and no short circuit has aged."""
        waiting = (self._logic.waiting[tag] for tag in self._dispatch.delays)
        return sum(1 << leaf for leaf in (*waiting, *self._logic.uncleared.values()))
