"""The rules of supply in one phase, as gates.

With failure modes as leaves this builds the fault trees. With constants as leaves the same rules
say what is live after given failures.
"""

from collections.abc import Callable, Iterable

from cutline.engine.fault_tree.gates import FALSE, FIRST_LEAF, TRUE, GateGraph, TooLargeError
from cutline.engine.fault_tree.power_system import FaultZones, PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, End
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, Transfer
from cutline.engine.network.nets import Run, Step
from cutline.engine.text.translation import tr

_PATH_BUDGET, _SWEEP_BUDGET = 60_000, 250_000  # Gates for feeds, built for one ring.
_NONE: frozenset[int] = frozenset()


class _TooManyPathsError(Exception):
    pass


class SupplyLogic:
    """Gates for the moment `time`. `leaf` gives the node that stands for a failure mode.

    At the time NEVER every device has operated and every source supplies, unless a leaf holds it
    back; the `zones` must then be given.
    """

    def __init__(
        self,
        plant: PowerSystem,
        time: float,
        circuit: GateGraph,
        leaf: Callable[[int], int],
        zones: FaultZones | None = None,
    ) -> None:
        self.plant, self.time, self.circuit, self._leaf = plant, time, circuit, leaf
        self._network, self._settings = plant.network, plant.design.settings
        self._zones = zones or plant.zones(time)
        self._lost: dict[int, int] = {}

    def point_lost(self, component: Component) -> int:
        """A bus or load is without supply."""
        nets = self._network.nets_at(component)
        if kind_of(component).is_bus:
            return self.net_lost(nets[0])
        tag = component.id
        cords = self.circuit.all(map(self.net_lost, nets), tr("Both cords of {tag} dead", tag=tag))
        inputs = [cords, *self._stops(component, _NONE)]
        return self.circuit.any(
            inputs, tr("{tag} without supply", tag=tag), tr("{tag} feeder", tag=tag)
        )

    def net_lost(self, net: int) -> int:
        """For a net at the end of a branch; `nets_along` covers the joints inside one."""
        if net not in self._lost:
            ring = self.plant.loops.ring.get(net)
            if ring is None:
                self._lost[net] = self._net_gate(net, self.net_lost)
            else:
                self._lost.update(self._ring_gates(ring))
        return self._lost[net]

    def feed_lost(self, feed: Feed) -> int:
        return self._feed_gate(feed, self.net_lost)

    def nets_along(self, run: Run) -> Iterable[tuple[int, int]]:
        """(net, lost) for each net that a run passes before its end, as fed from its start."""
        lost = self._source_lost(run.source, _NONE) if run.source else [self.net_lost(run.start)]
        net = run.start
        for step in run.steps:
            lost += self._leaves(self._zones.faults_at(net), _NONE)
            yield net, self.circuit.any(lost)
            lost, net = self._through(step, lost, _NONE, _NONE), step.far

    def _ring_gates(self, ring: frozenset[int]) -> dict[int, int]:
        """Paths read better. A sweep does not explode, and settles at once on constants."""
        if self.circuit.first_gate > FIRST_LEAF and ring not in self.plant.loops.meshes:
            try:
                return self._follow_paths(ring)
            except _TooManyPathsError:
                self.plant.loops.meshes.add(ring)
        return self._sweep(ring)

    def _follow_paths(self, ring: frozenset[int]) -> dict[int, int]:
        """Trace each net's supply backwards, never through a net twice, as an engineer would."""
        known: dict[tuple[int, frozenset[int]], int] = {}
        work = 0

        def lost(net: int, free: frozenset[int]) -> int:
            nonlocal work
            free = self.plant.loops.able_to_feed(net, free)
            work += len(free) // 32 + 1
            if work > _PATH_BUDGET:
                raise _TooManyPathsError

            def start_lost(start: int) -> int:
                if start not in ring:
                    return self.net_lost(start)
                return lost(start, free) if start in free else TRUE

            if (net, free) not in known:
                work += len(self._network.feeds[net])
                cut_off = (self.plant.loops.upstream[net] & ring) - free
                known[net, free] = self._net_gate(net, start_lost, bool(cut_off))
            return known[net, free]

        return {net: lost(net, ring) for net in sorted(ring)}

    def _sweep(self, ring: frozenset[int]) -> dict[int, int]:
        """For meshes: start with all dead and let power spread. Each round lights a net or ends."""
        lost = dict.fromkeys(sorted(ring), TRUE)

        def start_lost(start: int) -> int:
            return lost[start] if start in ring else self.net_lost(start)

        feeds = sum(len(self._network.feeds[net]) for net in ring)
        for rounds in range(len(ring)):
            if rounds * feeds > _SWEEP_BUDGET:
                raise TooLargeError(
                    tr("{count:,} buses and junctions can all feed each other", count=len(ring))
                )
            before = dict(lost)
            for net in sorted(ring, reverse=bool(rounds % 2)):
                lost[net] = self._net_gate(net, start_lost)
            if lost == before:
                break
        return lost

    def _net_gate(self, net: int, start_lost: Callable[[int], int], other: bool = False) -> int:
        """`other` is said in the labels where the way back round a ring is left out."""
        circuit, feeds = self.circuit, self._network.feeds.get(net, [])
        name = self._name(net)
        all_lost = (
            tr("All other feeds to {name} lost", name=name)
            if other
            else tr("All feeds to {name} lost", name=name)
        )
        lost = {feed: self._feed_gate(feed, start_lost) for feed in feeds}
        shortfalls = []
        for quorum in self.plant.quorums.get(net, ()):
            threshold = sum(quorum.weights) - quorum.needed + 1
            units = [lost[feed] for feed in quorum.feeds]
            label = tr("{name} short of units (needs {summary})", name=name, summary=quorum.summary)
            others = [gate for feed, gate in lost.items() if feed not in quorum.feeds]
            short = circuit.vote(units, quorum.weights, threshold, label)
            shortfalls.append(circuit.all([short, *others], all_lost))
        inputs = shortfalls or [circuit.all(lost.values(), all_lost)]
        # A fault that already kills every feed at its start need not be said again here.
        faults = self._zones.faults_at(net)
        live = [feed for feed in feeds if lost[feed] != TRUE]
        inputs += self._leaves(faults, faults.intersection(*map(self._fatal_at_start, live)))
        for bus in self._network.nets[net].buses:
            inputs += self._stops(bus, faults)
        subject = (
            tr("{name} or its feeder", name=name)
            if self._network.nets[net].buses
            else tr("{name} feeder", name=name)
        )
        label = (
            tr("{name} without other supply", name=name)
            if other
            else tr("{name} without supply", name=name)
        )
        return circuit.any(inputs, label, subject)

    def _fatal_at_start(self, feed: Feed) -> frozenset[int]:
        if isinstance(feed, Transfer) or feed.source:
            return _NONE
        if any(self._supplies(step.component) for step in feed.steps):
            return _NONE
        return self._zones.faults_at(feed.start)

    def _feed_gate(self, feed: Feed, start_lost: Callable[[int], int]) -> int:
        """Leaves out the faults that make the end net dead: its own gate has them."""
        circuit, at_end = self.circuit, self._zones.faults_at(feed.end)
        useful = self.plant.loops.upstream.get(feed.end, _NONE)

        def arriving(start: int) -> int:
            return start_lost(start) if start in useful and start in feed.starts else TRUE

        if isinstance(feed, Transfer):
            switch, tag = feed.switch, feed.switch.id
            spare = TRUE
            if self.time >= behaviour.operates_at(switch, self._settings):
                refusal = self._refuses(switch, at_end)
                spare = circuit.any(
                    [arriving(feed.b), *refusal], tr("{tag} has no second supply", tag=tag)
                )
            both = circuit.all(
                [arriving(feed.a), spare], tr("Both supplies to {tag} lost", tag=tag)
            )
            return circuit.any(
                [both, *self._stops(switch, at_end)], tr("No output from {tag}", tag=tag), tag
            )

        if feed.source:
            at_start = _NONE
            lost = self._source_lost(feed.source, at_end)
            lost += self._leaves(self._zones.faults_at(feed.start), at_end)
        else:
            at_start, lost = self._zones.faults_at(feed.start), [arriving(feed.start)]
        for step in feed.steps:
            if self._supplies(step.component):
                at_start = _NONE  # Beyond a store, a dead start no longer decides.
            lost = self._through(step, lost, at_end, at_start)
            faults = self._zones.faults_at(step.far)
            if faults is not at_end and faults is not at_start:
                lost += self._leaves(faults - at_start, at_end)
        start, end = feed.source.id if feed.source else self._name(feed.start), self._name(feed.end)
        units = [step.component.id for step in feed.steps if kind_of(step.component).is_unit]
        label = tr("No supply from {value} to {end}", value=units[-1] if units else start, end=end)
        return circuit.any(lost, label, tr("{start} to {end} feeder", start=start, end=end))

    def _through(
        self, step: Step, lost: list[int], at_end: frozenset[int], at_start: frozenset[int]
    ) -> list[int]:
        """The causes of loss beyond a series component, given those before it."""
        component, circuit = step.component, self.circuit
        if not step.permitted:
            lost = [TRUE]
        elif behaviour.is_open(component):
            closed = self.time >= behaviour.operates_at(component, self._settings)
            lost = lost + self._refuses(component, at_end) if closed else [TRUE]
        if step.forward and self._supplies(component):
            tag = component.id
            mains = circuit.any(lost, tr("No input to {tag}", tag=tag), tr("{tag} input", tag=tag))
            store = circuit.any(self._refuses(component, at_end), tr("{tag} store fails", tag=tag))
            lost = [circuit.all([mains, store], tr("{tag} has neither input nor store", tag=tag))]
        return lost + self._stops(component, at_end, at_start)

    def _source_lost(self, source: Component, known: frozenset[int]) -> list[int]:
        if not self._supplies(source):
            return [TRUE]
        refusal = self._refuses(source, known)
        # A bank's refusal already counts its stopped units.
        if source.units:
            return refusal + self._leaves(self.plant.stopping.get((source.id, 0), ()), known)
        return refusal + self._stops(source, known)

    def _supplies(self, component: Component) -> bool:
        period = behaviour.supply_period(component, self._settings)
        if period is None:
            return False
        return period[0] <= (period[0] if self.time == behaviour.NEVER else self.time) < period[1]

    def _stops(
        self, component: Component, known: frozenset[int], also_known: frozenset[int] = _NONE
    ) -> list[int]:
        """The causes for which it does not work, less the `known` modes."""
        modes = [m for m in self.plant.stopping.get((component.id, 0), ()) if m not in also_known]
        return self._leaves(modes, known) + self._bank(component, known, [self.plant.stopping])

    def _refuses(self, component: Component, known: frozenset[int]) -> list[int]:
        """The causes for which it does not act on demand, though it may otherwise work."""
        whole = self._leaves(self.plant.refusing.get((component.id, 0), ()), known)
        return whole + self._bank(component, known, [self.plant.stopping, self.plant.refusing])

    def _bank(
        self,
        component: Component,
        known: frozenset[int],
        tables: list[dict[tuple[str, int], list[int]]],
    ) -> list[int]:
        if not component.units or not component.needs:
            return []
        tag, units = component.id, []
        for unit in range(1, component.units + 1):
            modes = [mode for table in tables for mode in table.get((tag, unit), ())]
            units.append(
                self.circuit.any(
                    self._leaves(modes, known), tr("{tag} unit {unit} out", tag=tag, unit=unit)
                )
            )
        label = tr(
            "{tag} short of units (needs {needs} of {units})",
            tag=tag,
            needs=component.needs,
            units=component.units,
        )
        return [self.circuit.short_of(units, component.needs, label)]

    def _leaves(self, modes: Iterable[int], known: frozenset[int]) -> list[int]:
        return [node for m in modes if m not in known and (node := self._leaf(m)) != FALSE]

    def _name(self, index: int) -> str:
        net = self._network.nets[index]
        if net.buses:
            return net.buses[0].id
        by_id = self.plant.design.by_id
        end: End = min(net.terminals, key=lambda e: kind_of(by_id[e.component]).in_series)
        if kind_of(by_id[end.component]).is_load:
            other = End(end.component, "b" if end.terminal == "a" else "a")
            dual = other in self.plant.design.wired
            return (
                tr(
                    "{component} cord {terminal}",
                    component=end.component,
                    terminal=end.terminal.upper(),
                )
                if dual
                else end.component
            )
        return (
            end.component
            if len(net.terminals) < 3
            else tr("Junction at {component}", component=end.component)
        )
