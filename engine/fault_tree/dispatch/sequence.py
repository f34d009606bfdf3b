"""Dispatch stage by stage after given failures, with every time counted from those failures."""

from collections.abc import Iterator
from dataclasses import dataclass

from cutline.engine.fault_tree.dispatch.actions import opened_switches
from cutline.engine.fault_tree.dispatch.paths import (
    SupplyPaths,
    Trace,
    has_transferred,
    trace_to_sources,
)
from cutline.engine.fault_tree.dispatch.roles import Backup, add_holds, is_backup
from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.supply_state import after_failure, live_nets
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, TransferFeed


@dataclass(frozen=True)
class StageDispatch:
    """What is in use in one stage."""

    logic: SupplyLogic
    """The rules of supply in this stage, with the failures in force."""
    available: set[int]
    """The nets that could be live, if everything whose time has come were called."""
    live: set[int]
    """Those of them that are normally live, or lie on a path that is called on."""
    on_battery: set[int]
    """The live nets that only a battery supplies."""
    acting: set[Component]
    """The supplies that are called on, and the switches that have left their normal position."""


class DispatchSequence:
    """Works out which sources and switches are called on after some failures.

    A net calls for help once it has lost its normal supply, and goes on calling in later stages.
    The call goes up the preferred path, as far as a net that still has its normal supply.
    The logic recurses, so use this with a deep stack.
    """

    def __init__(
        self, system: PowerSystem, failures: list[FailureMode], normally_live: set[int]
    ) -> None:
        modes = list(failures)
        self.failed = frozenset(range(len(failures)))
        """The indices of the failures among the modes of `self.system`."""
        self.batteries = [c for c in system.design.components if is_backup(c, Backup.BATTERIES)]
        self._transfers = [f for f in system.network.all_feeds() if isinstance(f, TransferFeed)]
        self._battery_holds = set(add_holds(modes, self.batteries).values())
        self._transfer_holds = add_holds(modes, (feed.switch for feed in self._transfers))
        self.system = system.with_modes(modes)
        self._normally_live = normally_live
        self._normally_fed = live_nets(after_failure(self.system, self._battery_holds, 0.0))
        """The nets that are normally live without any battery."""
        self.battery_only = normally_live - self._normally_fed
        """The nets that are normally live from a battery alone."""

    def stages(self) -> Iterator[StageDispatch]:
        """Yield what is in use in each stage of `self.system`."""
        calling: set[int] = set()
        for time in self.system.times:
            logic = after_failure(self.system, self.failed, time)
            available = live_nets(logic)
            without_batteries = self._without_batteries(logic)
            fed = live_nets(without_batteries)
            calling |= (self._normally_fed - fed) | (self._normally_live - available)
            traced = self._trace_calls(calling, logic, available, without_batteries, fed)
            called = set(calling)
            acting = set(opened_switches(self.system, self.failed, time))
            for net, feeds in traced.items():
                called.add(net)
                for feed in feeds:
                    called.update(_nets_on(feed))
                    acting.update(_acting_on(feed, logic, needs_battery=net not in fed))
            live = available & (self._normally_live | called)
            yield StageDispatch(logic, available, live, (live & called) - fed, acting)

    def _without_batteries(self, logic: SupplyLogic) -> SupplyLogic:
        """Return the same stage with every battery empty.

        A transfer switch whose first input is on battery stays on that input.
        """
        staying = (
            self._transfer_holds[feed.switch.id]
            for feed in self._transfers
            if not has_transferred(logic, feed)
        )
        holds = {*self.failed, *self._battery_holds, *staying}
        return after_failure(self.system, holds, logic.time)

    def _trace_calls(
        self,
        calling: set[int],
        logic: SupplyLogic,
        available: set[int],
        without_batteries: SupplyLogic,
        fed: set[int],
    ) -> dict[int, list[Feed]]:
        """Follow the calls upstream, by a path that needs no battery where a net is `fed` so."""
        battery_paths = SupplyPaths(logic, Trace.PREFERRED_PATH)
        other_paths = SupplyPaths(without_batteries, Trace.PREFERRED_PATH)

        def paths_at(net: int) -> SupplyPaths | None:
            if net not in available or (net in self._normally_fed and net not in calling):
                return None
            return other_paths if net in fed else battery_paths

        # A load that only a battery ever feeds draws on it from the start.
        battery_loads = [net for net in self.battery_only if self.system.network.nets[net].loads]
        return trace_to_sources([*battery_loads, *calling], paths_at)


def _nets_on(feed: Feed) -> Iterator[int]:
    """Yield the nets that a feed itself makes live: at its source, and after each step."""
    if isinstance(feed, TransferFeed):
        return
    if feed.source:
        yield feed.start
    yield from (step.to_net for step in feed.steps)


def _acting_on(feed: Feed, logic: SupplyLogic, *, needs_battery: bool) -> Iterator[Component]:
    """Yield what has transferred or closed on a feed that is in use, and what supplies on it."""
    if isinstance(feed, TransferFeed):
        if has_transferred(logic, feed):
            yield feed.switch
        return
    for component in feed.own_components:
        if is_backup(component, Backup.BATTERIES):
            if needs_battery:
                yield component
        elif kind_of(component).can_supply or behaviour.is_normally_open(component):
            yield component
