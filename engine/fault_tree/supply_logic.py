"""The rules of supply in one stage, as gates.

With failure modes as leaves this builds the fault trees. With constants as leaves the same rules
say what is live after given failures.

Gates are numbered in the order in which they are built, and that is the order of a drawn tree.
"""

import logging
from collections.abc import Callable, Iterable, Iterator

from cutline.engine.fault_tree.failure_modes import WHOLE
from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph, TooLargeError
from cutline.engine.fault_tree.power_system import FaultZones, ModeTable, PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, TransferFeed
from cutline.engine.network.k_out_of_n import KOutOfN
from cutline.engine.network.names import net_name
from cutline.engine.network.nets import BranchRun, RunStep
from cutline.engine.text.translation import tr

_log = logging.getLogger(__name__)

# The most gates for feeds that are built for one ring, by each of the two methods.
_PATH_BUDGET = 60_000
_SWEEP_BUDGET = 250_000
_NETS_SEARCHED_PER_GATE = 32  # A search through so many nets costs about as much as one gate.

_Modes = frozenset[int]
_NO_MODES: _Modes = frozenset()
_NetLost = Callable[[int], int]
"""Gives the node that says that a net is without supply."""


class _TooManyPathsError(Exception):
    """A ring has too many paths to follow one by one."""


class SupplyLogic:
    """Builds the gates that say what is without supply, `time` seconds after a failure.

    `leaf` gives the node that stands for a failure mode. At the time NEVER every device has
    operated and every source supplies, unless a leaf holds it back; `zones` must then be given.

    A list of "causes" holds nodes of which any one is enough. Modes that are `covered` are left out
    of such a list, because a gate above it has them already.
    """

    def __init__(
        self,
        system: PowerSystem,
        time: float,
        graph: GateGraph,
        leaf: Callable[[int], int],
        zones: FaultZones | None = None,
    ) -> None:
        self.system = system
        self.time = time
        self.graph = graph
        self._leaf = leaf
        self._network = system.network
        self._settings = system.design.settings
        self._zones = zones or system.zones(time)
        self._lost: dict[int, int] = {}

    def point_lost(self, component: Component) -> int:
        """Return the node that says that a busbar or load is without supply."""
        if kind_of(component).is_bus:
            return self.net_lost(self._network.nets_at(component)[0])
        tag = component.id
        causes = [self.cords_lost(component), *self._stop_causes(component, _NO_MODES)]
        return self.graph.any(
            causes, tr("{tag} without supply", tag=tag), tr("{tag} feeder", tag=tag)
        )

    def cords_lost(self, load: Component) -> int:
        """Return the node that says that neither cord of a load is live."""
        cords = map(self.net_lost, self._network.nets_at(load))
        return self.graph.all(cords, tr("Both cords of {tag} dead", tag=load.id))

    def net_lost(self, net: int) -> int:
        """Return the node that says that a net is without supply.

        This is for a net at the end of a branch; `nets_along` covers the joints inside one.
        """
        if net not in self._lost:
            ring = self.system.rings.ring_of.get(net)
            if ring is None:
                self._lost[net] = self._net_gate(net, self.net_lost)
            else:
                self._lost.update(self._ring_gates(ring))
        return self._lost[net]

    def feed_lost(self, feed: Feed) -> int:
        """Return the node that says that a feed delivers nothing, faults at its end aside."""
        return self._feed_gate(feed, self.net_lost)

    def nets_along(self, run: BranchRun) -> Iterator[tuple[int, int]]:
        """Yield the net before each step of a run, and the node for its loss from that run."""
        if run.source:
            causes = self._source_causes(run.source, _NO_MODES)
        else:
            causes = [self.net_lost(run.start)]
        net = run.start
        for step in run.steps:
            causes += self._leaves(self._zones.faults_at(net), _NO_MODES)
            yield net, self.graph.any(causes)
            causes = self._causes_after(step, causes, _NO_MODES, _NO_MODES)
            net = step.to_net

    def _ring_gates(self, ring: frozenset[int]) -> dict[int, int]:
        """Build the gate of each net of a ring.

        Paths give trees that read better. A sweep stays small in a mesh, and settles at once when
        the leaves are constants.
        """
        meshes = self.system.rings.meshes
        has_leaves = self.graph.first_gate > FIRST_LEAF
        if has_leaves and ring not in meshes:
            try:
                return self._follow_paths(ring)
            except _TooManyPathsError:
                _log.debug("A ring of %d nets has too many paths: sweeping it instead", len(ring))
                meshes.add(ring)
        return self._sweep(ring)

    def _follow_paths(self, ring: frozenset[int]) -> dict[int, int]:
        """Trace each net's supply backwards, never through a net twice, as an engineer would."""
        rings = self.system.rings
        built: dict[tuple[int, frozenset[int]], int] = {}
        work = 0

        def lost(net: int, unvisited: frozenset[int]) -> int:
            nonlocal work
            unvisited = rings.able_to_feed(net, unvisited)
            work += len(unvisited) // _NETS_SEARCHED_PER_GATE + 1
            if work > _PATH_BUDGET:
                raise _TooManyPathsError

            def start_lost(start: int) -> int:
                if start not in ring:
                    return self.net_lost(start)
                if start in unvisited:
                    return lost(start, unvisited)
                return TRUE

            if (net, unvisited) not in built:
                work += len(self._network.feeds[net])
                left_out = (rings.upstream[net] & ring) - unvisited
                built[net, unvisited] = self._net_gate(net, start_lost, partial=bool(left_out))
            return built[net, unvisited]

        return {net: lost(net, ring) for net in sorted(ring)}

    def _sweep(self, ring: frozenset[int]) -> dict[int, int]:
        """Start with every net of a mesh dead, and let power spread, back and forth.

        Each round makes another net live, or is the last.
        """
        lost = dict.fromkeys(sorted(ring), TRUE)

        def start_lost(start: int) -> int:
            return lost[start] if start in ring else self.net_lost(start)

        feed_count = sum(len(self._network.feeds[net]) for net in ring)
        for rounds_done in range(len(ring)):
            if rounds_done * feed_count > _SWEEP_BUDGET:
                raise TooLargeError(
                    tr("{count:,} busbars and junctions can all feed each other.", count=len(ring))
                )
            before = dict(lost)
            for net in sorted(ring, reverse=rounds_done % 2 == 1):
                lost[net] = self._net_gate(net, start_lost)
            if lost == before:
                break
        return lost

    def _net_gate(self, net: int, start_lost: _NetLost, *, partial: bool = False) -> int:
        """Build the gate of a net: its feeds are not enough, or it is dead itself.

        A `partial` gate leaves out the path back round a ring, and its labels say so.
        """
        name = net_name(self._network, net)
        if partial:
            label = tr("{name} without other supply", name=name)
            feeds_label = tr("All other feeds to {name} lost", name=name)
        else:
            label = tr("{name} without supply", name=name)
            feeds_label = tr("All feeds to {name} lost", name=name)
        feeds = {f: self._feed_gate(f, start_lost) for f in self._network.feeds.get(net, ())}
        if rules := self.system.k_out_of_n.get(net):
            causes = [self._shortage_gate(rule, feeds, name, feeds_label) for rule in rules]
        else:
            causes = [self.graph.all(feeds.values(), feeds_label)]
        causes += self._dead_net_causes(net, feeds)
        if self._network.nets[net].buses:
            subject = tr("{name} or its feeder", name=name)
        else:
            subject = tr("{name} feeder", name=name)
        return self.graph.any(causes, label, subject)

    def _shortage_gate(self, rule: KOutOfN, feeds: dict[Feed, int], name: str, label: str) -> int:
        """Build the gate for too few unit feeds, with every other one of the `feeds` lost."""
        too_few = self.graph.vote(
            [feeds[feed] for feed in rule.feeds],
            rule.weights,
            threshold=sum(rule.weights) - rule.needed + 1,
            label=tr("{name} short of units (needs {summary})", name=name, summary=rule.summary),
        )
        others = [lost for feed, lost in feeds.items() if feed not in rule.feeds]
        return self.graph.all([too_few, *others], label)

    def _dead_net_causes(self, net: int, feeds: dict[Feed, int]) -> list[int]:
        """List the short circuits whose zone holds a net, and the failures of its busbars."""
        faults = self._zones.faults_at(net)
        usable = [feed for feed, lost in feeds.items() if lost != TRUE]
        # A short circuit that already stops every feed at its start need not be repeated here.
        causes = self._leaves(faults, faults.intersection(*map(self._faults_at_start, usable)))
        for bus in self._network.nets[net].buses:
            causes += self._stop_causes(bus, faults)
        return causes

    def _faults_at_start(self, feed: Feed) -> _Modes:
        """Return the short circuits that stop a feed by making the net at its start dead."""
        if isinstance(feed, TransferFeed) or feed.source:
            return _NO_MODES
        if any(self._supplies(step.component) for step in feed.steps):
            return _NO_MODES
        return self._zones.faults_at(feed.start)

    def _feed_gate(self, feed: Feed, start_lost: _NetLost) -> int:
        """Build the gate of a feed, without the faults at its end: that net's gate has them."""
        useful_starts = self.system.rings.upstream.get(feed.end, ())

        def input_lost(start: int) -> int:
            if start in useful_starts and start in feed.starts:
                return start_lost(start)
            return TRUE

        if isinstance(feed, TransferFeed):
            return self._transfer_gate(feed, input_lost)
        return self._run_gate(feed, input_lost)

    def _transfer_gate(self, feed: TransferFeed, input_lost: _NetLost) -> int:
        graph = self.graph
        switch = feed.switch
        tag = switch.id
        covered = self._zones.faults_at(feed.end)
        second_lost = TRUE
        if self._has_operated(switch):
            no_transfer = self._demand_causes(switch, covered)
            second_lost = graph.any(
                [input_lost(feed.b), *no_transfer], tr("{tag} has no second supply", tag=tag)
            )
        both_lost = graph.all(
            [input_lost(feed.a), second_lost], tr("Both supplies to {tag} lost", tag=tag)
        )
        causes = [both_lost, *self._stop_causes(switch, covered)]
        return graph.any(causes, tr("No output from {tag}", tag=tag), subject=tag)

    def _run_gate(self, run: BranchRun, input_lost: _NetLost) -> int:
        at_end = self._zones.faults_at(run.end)
        if run.source:
            at_start = _NO_MODES
            causes = self._source_causes(run.source, at_end)
            causes += self._leaves(self._zones.faults_at(run.start), at_end)
        else:
            at_start = self._zones.faults_at(run.start)
            causes = [input_lost(run.start)]
        for step in run.steps:
            if self._supplies(step.component):
                at_start = _NO_MODES  # After a UPS with stored energy, a dead start is no cause.
            causes = self._causes_after(step, causes, at_end, at_start)
            faults = self._zones.faults_at(step.to_net)
            if faults is not at_end and faults is not at_start:
                causes += self._leaves(faults - at_start, at_end)
        return self.graph.any(causes, *self._run_labels(run))

    def _run_labels(self, run: BranchRun) -> tuple[str, str]:
        """Return the label and the subject of a run's gate. The label names its last unit."""
        start = run.source.id if run.source else net_name(self._network, run.start)
        end = net_name(self._network, run.end)
        units = [step.component.id for step in run.steps if kind_of(step.component).is_unit]
        return (
            tr("No supply from {start} to {end}", start=units[-1] if units else start, end=end),
            tr("{start} to {end} feeder", start=start, end=end),
        )

    def _causes_after(
        self, step: RunStep, causes: list[int], at_end: _Modes, at_start: _Modes
    ) -> list[int]:
        """List the causes of loss after a series component, given the `causes` before it.

        The short circuits `at_end` and `at_start` of the run are covered.
        """
        component = step.component
        if not step.permitted:
            causes = [TRUE]
        elif behaviour.is_normally_open(component):
            if self._has_operated(component):
                causes = causes + self._demand_causes(component, at_end)
            else:
                causes = [TRUE]
        if step.forward and self._supplies(component):
            causes = [self._ups_gate(component, causes, at_end)]
        return causes + self._stop_causes(component, at_end, at_start)

    def _ups_gate(self, ups: Component, input_causes: list[int], covered: _Modes) -> int:
        """Build the gate for a UPS that has no input and cannot use its stored energy."""
        graph = self.graph
        tag = ups.id
        no_input = graph.any(
            input_causes, tr("No input to {tag}", tag=tag), tr("{tag} input", tag=tag)
        )
        no_energy = graph.any(
            self._demand_causes(ups, covered), tr("Stored energy of {tag} fails", tag=tag)
        )
        return graph.all(
            [no_input, no_energy], tr("{tag} has neither input nor stored energy", tag=tag)
        )

    def _source_causes(self, source: Component, covered: _Modes) -> list[int]:
        """List the causes for which a source supplies nothing."""
        if not self._supplies(source):
            return [TRUE]
        causes = self._demand_causes(source, covered)
        if source.units:  # A bank's gate for failures on demand already counts its stopped units.
            whole_bank = self.system.stopping_modes.get((source.id, WHOLE), ())
            return causes + self._leaves(whole_bank, covered)
        return causes + self._stop_causes(source, covered)

    def _has_operated(self, switch: Component) -> bool:
        """Whether an open device or a transfer switch has had the time to operate."""
        return self.time >= behaviour.operates_at(switch, self._settings)

    def _supplies(self, component: Component) -> bool:
        """Whether a component that works supplies power of its own in this stage."""
        period = behaviour.supply_period(component, self._settings)
        if period is None:
            return False
        start, end = period
        if self.time == behaviour.NEVER:
            return start < end
        return start <= self.time < end

    def _stop_causes(
        self, component: Component, covered: _Modes, also_covered: _Modes = _NO_MODES
    ) -> list[int]:
        """List the causes for which a component does not work."""
        stopping = self.system.stopping_modes
        modes = [m for m in stopping.get((component.id, WHOLE), ()) if m not in also_covered]
        return self._leaves(modes, covered) + self._bank_causes(component, covered, [stopping])

    def _demand_causes(self, component: Component, covered: _Modes) -> list[int]:
        """List the causes for which a component does not act when called, though it may work."""
        system = self.system
        causes = self._leaves(system.demand_modes.get((component.id, WHOLE), ()), covered)
        tables = [system.stopping_modes, system.demand_modes]
        return causes + self._bank_causes(component, covered, tables)

    def _bank_causes(self, bank: Component, covered: _Modes, tables: list[ModeTable]) -> list[int]:
        """List one gate for a bank, that the modes in `tables` leave it short of units."""
        if not bank.units or not bank.needs:
            return []
        tag = bank.id
        units_lost = []
        for unit in range(1, bank.units + 1):
            modes = [mode for table in tables for mode in table.get((tag, unit), ())]
            label = tr("{tag} unit {unit} unavailable", tag=tag, unit=unit)
            units_lost.append(self.graph.any(self._leaves(modes, covered), label))
        label = tr(
            "{tag} short of units (needs {needs} of {units})",
            tag=tag,
            needs=bank.needs,
            units=bank.units,
        )
        return [self.graph.short_of(units_lost, bank.needs, label)]

    def _leaves(self, modes: Iterable[int], covered: _Modes) -> list[int]:
        """List the nodes of those modes that are not covered and can occur."""
        return [node for m in modes if m not in covered and (node := self._leaf(m)) != FALSE]
