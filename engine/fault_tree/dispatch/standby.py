"""Dispatch as gates, with no shared clock: what calls each standby component, and what drains.

A "hold" is a leaf that keeps a component from starting, closing, transferring or using its stored
energy. "At rest" means with nothing failed.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, Protocol

from cutline.engine.fault_tree.dispatch.paths import ups_inputs_lost
from cutline.engine.fault_tree.dispatch.roles import Backup, is_backup, least_preferred_first
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.nets import BranchRun
from cutline.engine.network.traversal import breadth_first, reachable


class LogicWithHolds(Protocol):
    """The rules of supply, with a hold for each component that waits or can run out."""

    system: PowerSystem
    graph: GateGraph
    waiting: dict[str, int]
    """By tag, the hold of a component that has not yet started, closed or transferred."""
    depleted: dict[str, int]
    """By tag, the hold of a component whose battery or fuel tank is empty."""

    def view(self, on: Collection[int] = (), off: Collection[int] = ()) -> SupplyLogic:
        """Return the logic in `graph`, with some leaves fixed `on` and others `off`."""

    def at_rest(self, on: Collection[int]) -> SupplyLogic:
        """Return the logic with only these leaves on. Its nodes are all TRUE or FALSE."""


class Drain(NamedTuple):
    """A battery or fuel tank drains while the node `called` is true, unless `unused` is too."""

    called: int
    unused: int


class _Call(NamedTuple):
    """The node that calls on a battery or fuel tank, and whether it is needed even at rest."""

    node: int
    is_needed_at_rest: bool = False


class StandbyDispatch:
    """Builds the gates that call each generator, switch and battery of a design.

    A component is called while what it backs up lacks its normal supply. The `loads` are those that
    must have a lasting supply at rest. The logic recurses, so use this with a deep stack.
    """

    def __init__(self, logic: LogicWithHolds, loads: Sequence[Component]) -> None:
        self._logic = logic
        self._design = logic.system.design
        self._network = logic.system.network
        self._loads = {load.id for load in loads}
        self._views_without = cache(self._build_views_without)
        self._stored_energy = {
            hold
            for tag, hold in logic.depleted.items()
            if is_backup(self._design.by_id[tag], Backup.STORED_ENERGY)
        }
        self._waiting = set(logic.waiting.values())
        self._idle = self._find_idle(loads)
        self.always_on = [tag for tag, hold in logic.waiting.items() if hold not in self._idle]
        """The components that could wait for a call, but that normal operation needs."""
        self.delays = self._find_delays()
        """By tag, the seconds that an idle component takes to act, where that is not 0."""
        self._delayed = {logic.waiting[tag] for tag in self.delays}
        self._actual = logic.view(off=self._waiting - self._delayed)
        self._at_rest = logic.at_rest(self._idle)
        self._lasting = logic.at_rest(self._idle | self._stored_energy)
        self._all_called = logic.view(off=self._waiting)
        self.calls = self._standby_calls()
        """By tag, the node that calls an idle component, or the stored energy of one."""
        self.drains: dict[str, Drain] = {}
        """By tag, when each battery or fuel tank that has an autonomy drains."""
        self.endless: list[str] = []
        """The batteries and tanks that normal operation rests on, which are taken as endless."""
        for tag in logic.depleted:
            self._dispatch_energy(self._design.by_id[tag])

    def is_running(self, generator: Component) -> int:
        """Return the node that says that a generator should run: when called, or else always."""
        if self._logic.waiting.get(generator.id) in self._idle:
            return self.calls[generator.id]
        return TRUE

    def is_on_standby(self, point: Component) -> bool:
        """Whether a busbar or load is dead at rest, and live only when something is called."""
        return self._at_rest.point_lost(point) == TRUE

    def point_lost(self, point: Component) -> int:
        """Return the node that says that a busbar or load is without supply.

        Nothing is called for the sake of a point that has no lasting supply at rest. Such a point
        is lost only while it could not be supplied if everything were called.
        """
        if self._lasting.point_lost(point) == TRUE:
            return self._all_called.point_lost(point)
        return self._actual.point_lost(point)

    def _find_idle(self, loads: Sequence[Component]) -> set[int]:
        """Return the holds of the waiting components that normal operation can do without.

        It can, if no more loads or static UPSs are left without a lasting supply.
        """
        logic = self._logic
        supplies = (self._design.by_id[tag] for tag in logic.depleted)
        static_upss = [c for c in supplies if kind_of(c).is_ups and kind_of(c).has_battery]

        def count_unsupplied(idle: set[int]) -> int:
            rest = logic.at_rest(idle | self._stored_energy)
            lost = [rest.cords_lost(load) for load in loads]
            lost += (_input_lost(rest, ups) for ups in static_upss)
            return lost.count(TRUE)

        fewest = count_unsupplied(set())
        if count_unsupplied(self._waiting) <= fewest:
            return self._waiting
        idle: set[int] = set()
        waiting = (self._design.by_id[tag] for tag in logic.waiting)
        for component in least_preferred_first(waiting, self._design.settings):
            hold = logic.waiting[component.id]
            if count_unsupplied(idle | {hold}) == fewest:
                idle.add(hold)
        return idle

    def _find_delays(self) -> dict[str, float]:
        delays = {}
        for tag, hold in self._logic.waiting.items():
            delay = behaviour.operates_at(self._design.by_id[tag], self._design.settings)
            if delay and hold in self._idle:
                delays[tag] = delay
        return delays

    def _standby_calls(self) -> dict[str, int]:
        """Build the call of each idle component. Stored energy is no normal supply."""
        normal = self._logic.view(self._idle | self._stored_energy, off=self._waiting - self._idle)
        return {
            tag: self._backed_up_lost(self._design.by_id[tag], self._lasting, normal)
            for tag, hold in self._logic.waiting.items()
            if hold in self._idle
        }

    def _backed_up_lost(self, standby: Component, rest: SupplyLogic, logic: SupplyLogic) -> int:
        """Return the node in `logic` for the loss of anything that a component backs up."""
        nets, loads = backed_up_by(standby, rest)
        if behaviour.is_standby_source(standby):
            loads = [load for load in loads if not load.shed]
        return logic.graph.any([*map(logic.net_lost, nets), *map(logic.cords_lost, loads)])

    def _dispatch_energy(self, supply: Component) -> None:
        """Note what calls on a supply's battery or fuel tank, and when that drains."""
        tag = supply.id
        is_stored = is_backup(supply, Backup.STORED_ENERGY)
        call = self._stored_energy_call(supply) if is_stored else self._fuel_call(supply)
        if call.is_needed_at_rest:
            if supply.autonomy_h is not None:
                self.endless.append(tag)
            return
        if is_stored:
            self.calls[tag] = call.node
        if supply.autonomy_h is not None:
            self.drains[tag] = Drain(call.node, self._unused(supply))

    def _stored_energy_call(self, store: Component) -> _Call:
        """Build the call of a battery or UPS.

        It never depends on that component itself, nor on the stored energy that it calls in turn.
        A UPS that has no input even at rest is called as a battery is.
        """
        depleted = self._logic.depleted
        drain_first = {
            depleted[tag] for tag in _tags_above(self._network, store) if tag in depleted
        }
        rest, logic = self._views_without(frozenset(self._stored_energy - drain_first))
        if kind_of(store).is_source or _input_lost(rest, store) == TRUE:
            return self._source_call(store, rest, logic)
        return _Call(_input_lost(logic, store))

    def _fuel_call(self, generator: Component) -> _Call:
        """Build the call of a generator's fuel.

        One that is not idle burns fuel only while no supply without a tank could do its work.
        """
        if generator.id in self.calls:
            return _Call(self.calls[generator.id])
        tanks = {
            hold
            for tag, hold in self._logic.depleted.items()
            if self._design.by_id[tag].autonomy_h is not None
        }
        rest, logic = self._views_without(frozenset(self._idle | self._stored_energy | tanks))
        return self._source_call(generator, rest, logic)

    def _source_call(self, source: Component, rest: SupplyLogic, logic: SupplyLogic) -> _Call:
        """Build the call of a source, from views that are without it."""
        loads = _loads_below(self._network, self._network.feeds_through(source))
        is_needed = any(rest.cords_lost(load) == TRUE for load in loads if load.id in self._loads)
        return _Call(self._backed_up_lost(source, rest, logic), is_needed)

    def _build_views_without(self, holds: frozenset[int]) -> tuple[SupplyLogic, SupplyLogic]:
        """Return the logic at rest and the logic in the graph, both with these holds on."""
        return (
            self._logic.at_rest(self._delayed | holds),
            self._logic.view(holds, off=self._waiting - self._delayed),
        )

    def _unused(self, supply: Component) -> int:
        """Build the node that says that a supply gives nothing, though it may be called.

        It is empty, or its feeds are lost. Stored energy is also unused if all its loads are lost.
        """
        graph = self._logic.graph
        feeds = _output_feeds(self._network, supply)
        is_empty = FIRST_LEAF + self._logic.depleted[supply.id]
        causes = [is_empty, graph.all(map(self._actual.feed_lost, feeds))]
        if is_backup(supply, Backup.STORED_ENERGY) and (
            loads := _loads_below(self._network, feeds)
        ):
            causes.append(graph.all(map(self._actual.point_lost, loads)))
        return graph.any(causes)


def backed_up_by(standby: Component, rest: SupplyLogic) -> tuple[list[int], list[Component]]:
    """Return the nets and the loads that a component stands by for.

    The nets are the first on its way downstream that are live at `rest`. The loads are those before
    them which are supplied at rest, by their other cord.
    """
    network = rest.system.network

    def next_nets(net: int) -> list[int]:
        if rest.net_lost(net) == FALSE:
            return []
        return [feed.end for feed in network.outgoing_feeds.get(net, ())]

    nets = []
    loads: list[Component] = []
    for net in breadth_first((feed.end for feed in network.feeds_through(standby)), next_nets):
        if rest.net_lost(net) == FALSE:
            nets.append(net)
        else:
            loads += (load for load in network.nets[net].loads if rest.cords_lost(load) == FALSE)
    return nets, loads


def _ups_steps(network: Network, ups: Component) -> Iterator[tuple[BranchRun, int]]:
    """Yield the run that a UPS feeds, if there is one, with the index of its step."""
    for feed in network.feeds_through(ups):
        if isinstance(feed, BranchRun):
            for index, step in enumerate(feed.steps):
                if step.forward and step.component.id == ups.id:
                    yield feed, index


def _input_lost(logic: SupplyLogic, ups: Component) -> int:
    """Return the node that says that a UPS has no input; FALSE if it feeds nothing."""
    for run, index in _ups_steps(logic.system.network, ups):
        return ups_inputs_lost(logic, run, obey_direction=False)[index]
    return FALSE


def _output_feeds(network: Network, supply: Component) -> list[Feed]:
    """List the feeds by which the energy of a source or UPS leaves it."""
    if kind_of(supply).is_source:
        return network.feeds_through(supply)
    return [run for run, _ in _ups_steps(network, supply)]


def _loads_below(network: Network, feeds: Iterable[Feed]) -> list[Component]:
    return [load for feed in feeds for load in network.loads_below(feed.end)]


def _tags_above(network: Network, store: Component) -> set[str]:
    """Return the components that feed a battery or UPS as drawn, and that it cannot feed.

    Stored energy among them drains before its own does.
    """
    tags: set[str] = set()
    below: set[int] = set()
    starts: list[int] = []
    for run in network.feeds_through(store):
        if isinstance(run, BranchRun):
            tags.update(_tags_before(run, store))
            below |= network.downstream(run.end)
            starts += run.starts or [run.end]
    for feed in _closed_feeds_above(network, starts):
        if feed.end not in below:
            tags.update(c.id for c in feed.components)
    return tags - {store.id}


def _tags_before(run: BranchRun, store: Component) -> list[str]:
    """List the series components that a run crosses forwards before it reaches `store`."""
    tags = [step.component.id for step in run.steps if step.forward]
    if store.id in tags:
        return tags[: tags.index(store.id)]
    return [] if run.source else tags


def _closed_feeds_above(network: Network, nets: Iterable[int]) -> list[Feed]:
    """List the feeds that lead to these nets with no open device on the way."""

    def closed_feeds(net: int) -> list[Feed]:
        feeds = network.feeds.get(net, ())
        return [feed for feed in feeds if not any(map(behaviour.is_normally_open, feed.components))]

    above = reachable(nets, lambda net: [s for feed in closed_feeds(net) for s in feed.starts])
    return [feed for net in above for feed in closed_feeds(net)]
