"""The design as rails (what runs across) joined by drops (what runs down), in levels."""

import heapq
import math
from collections import defaultdict
from dataclasses import dataclass, field

from cutline.engine.model.behaviour import is_open
from cutline.engine.model.design import Component, End
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import Branch, Run


@dataclass(eq=False)
class Rail:
    """A busbar, a junction, the inlets of a two-input `device`, or the bottom of a looping tie."""

    bus: Component | None = None
    device: Component | None = None
    ups: list["Drop"] = field(default_factory=list)
    downs: list["Drop"] = field(default_factory=list)
    level: int = 1


@dataclass(eq=False)
class Drop:
    """Components in one column from the top down, each with whether it stands upright.

    `head` and `foot` are the terminals that meet the rails; for a drop onto a device, `foot` is
    the device's own inlet. `refers` is the far end of a reference that starts in this column.
    """

    top: Rail | None
    bottom: Rail | None
    items: list[tuple[Component, bool]]
    head: End | None = None
    foot: End | None = None
    refers: End | None = None

    def turned(self) -> "Drop":
        items = [(component, not upright) for component, upright in reversed(self.items)]
        return Drop(self.bottom, self.top, items, self.foot, self.head, self.refers)


@dataclass
class Graph:
    """`ties` join two busbars as equals; they are not in the rails' lists."""

    rails: list[Rail]
    drops: list[Drop]
    ties: list[Drop]

    def add(self, drop: Drop) -> None:
        self.drops.append(drop)
        if drop.top:
            drop.top.downs.append(drop)
        if drop.bottom:
            drop.bottom.ups.append(drop)


def build_graph(network: Network) -> Graph:
    return _Builder(network).build()


class _Builder:
    def __init__(self, network: Network) -> None:
        self._network, self._design = network, network.design
        self._rail = {
            index: Rail(bus=net.buses[0] if net.buses else None)
            for index, net in enumerate(network.nets)
            if net.is_node
        }
        self._inlets = {c.id: Rail(device=c) for c in self._design.components if self._is_dual(c)}
        self._graph = Graph([*self._rail.values(), *self._inlets.values()], [], [])
        self._taken: set[End] = set()

    def _is_dual(self, component: Component) -> bool:
        cords = kind_of(component).is_load and self._design.wired >= set(terminals_of(component))
        return cords or kind_of(component).is_transfer_switch

    def build(self) -> Graph:
        network, distance = self._network, self._distances()
        for number, branch in enumerate(network.branches):
            there, back = network.runs[2 * number : 2 * number + 2]
            side, tie = self._upper_side(branch, there, back, distance)
            steps = branch.steps_from(side)
            first, last = steps[0], steps[-1]
            head = End(first.component.id, "in" if first.forward else "out")
            foot = End(last.component.id, "out" if last.forward else "in")
            drop = self._extended(
                Drop(None, None, [(s.component, s.forward) for s in steps], head, foot)
            )
            (self._graph.ties.append if tie else self._graph.add)(drop)
        chained = {c.id for branch in network.branches for c in branch.components}
        # Sources and outputs first: a load or an inlet wired straight to one joins its drop.
        for ending in (False, True):
            for c in self._design.components:
                if c.id not in chained:
                    self._add_unchained(c, ending)
        set_levels(self._graph)
        return self._graph

    def _add_unchained(self, c: Component, ending: bool) -> None:
        ends, wired = terminals_of(c), self._design.wired
        if kind_of(c).is_bus:
            rail = self._rail[self._network.net_of[ends[0]]]
            if ending and rail.bus is not c:
                self._graph.add(Drop(rail, None, [(c, True)], ends[0]))
            elif ending and len(self._network.nets[self._network.net_of[ends[0]]].terminals) == 1:
                self._graph.add(Drop(rail, None, []))
        elif kind_of(c).in_series:  # Part of a loop that touches nothing else.
            if ending:
                self._graph.add(Drop(None, None, [(c, True)]))
        elif not ending:
            if not kind_of(c).is_load and ends[-1] not in self._taken:
                drop = Drop(self._inlets.get(c.id), None, [(c, True)], None, ends[-1])
                self._graph.add(self._extended(drop))
        elif c.id in self._inlets:
            for inlet in ends[:2]:
                if inlet in wired and inlet not in self._taken:
                    self._graph.add(
                        self._extended(Drop(None, self._inlets[c.id], [], inlet), inlet)
                    )
            if kind_of(c).is_load:
                self._graph.add(Drop(self._inlets[c.id], None, [(c, True)]))
        elif kind_of(c).is_load and self._taken.isdisjoint(ends):
            cord = ends[1] if ends[1] in wired else ends[0]
            self._graph.add(self._extended(Drop(None, None, [(c, True)], cord)))

    def _extended(self, drop: Drop, inlet: End | None = None) -> Drop:
        """Hang a drop from what its ends are wired to: a rail, or a lone source, load or switch."""
        self._taken.update(end for end in (drop.head, drop.foot) if end)
        drop = self._extend_foot(self._extend_foot(drop).turned()).turned()
        drop.foot = inlet or drop.foot
        return drop

    def _extend_foot(self, drop: Drop) -> Drop:
        if drop.foot is None:
            return drop
        net = self._network.net_of[drop.foot]
        if net in self._rail:
            drop.bottom = self._rail[net]
            return drop
        for end in set(self._network.nets[net].terminals) - self._taken:
            self._taken.add(end)
            device = self._design.by_id[end.component]
            drop.bottom, drop.foot = self._inlets.get(device.id), None
            if drop.bottom and end.terminal != "out":
                drop.foot = end
            else:
                drop.items.append((device, kind_of(device).is_load))
        return drop

    def _distances(self) -> dict[int, float]:
        """From the nearest source, in feeds; crossing an open tie counts as far."""
        feeds = self._network.all_feeds()
        heap = [(0.0, feed.end) for feed in feeds if isinstance(feed, Run) and feed.source]
        heapq.heapify(heap)
        distance: dict[int, float] = defaultdict(lambda: math.inf)
        while heap:
            far, net = heapq.heappop(heap)
            if net not in distance:
                distance[net] = far
                for feed in self._network.onward.get(net, ()):
                    tie = any(map(is_open, feed.components)) and not any(
                        c.flow for c in feed.components
                    )
                    heapq.heappush(heap, (far + (_FAR if tie else 1), feed.end))
        return distance

    def _upper_side(
        self, branch: Branch, there: Run, back: Run, distance: dict[int, float]
    ) -> tuple[int, bool]:
        """Which end goes on top, and whether the branch is rather a tie."""
        for side, end in enumerate(branch.ends):
            if beyond := branch.beyond[side]:
                outlet = End(beyond.id, kind_of(beyond).terminals[-1])
                gives = not kind_of(beyond).is_load and self._network.net_of[outlet] == end
                return (side if gives else 1 - side), False
        if bool(there.starts) != bool(back.starts):
            return int(not there.starts), False
        near, far = (distance[end] for end in branch.ends)
        if near == far == math.inf:
            return int(not branch.forward[0]), False
        bars = all(self._network.nets[end].buses for end in branch.ends)
        opened = any(map(is_open, branch.components))
        equals = abs(near - far) < _FAR if opened else near == far
        return int(far < near), bars and equals


_FAR = 1e6


def set_levels(graph: Graph) -> None:
    """Each rail below all that feed it. A drop that would close a circle becomes a tie."""
    order: list[Rail] = []
    state: dict[Rail, bool] = {}

    def visit(rail: Rail) -> None:
        state[rail] = False
        for drop in list(rail.downs):
            if drop.bottom and state.get(drop.bottom) is False:
                for holder in (graph.drops, rail.downs, drop.bottom.ups):
                    holder.remove(drop)
                graph.ties.append(drop)
            elif drop.bottom and drop.bottom not in state:
                visit(drop.bottom)
        state[rail] = True
        order.append(rail)

    for rail in sorted(graph.rails, key=lambda r: all(drop.top for drop in r.ups)):
        if rail not in state:
            visit(rail)
    for rail in reversed(order):
        rail.level = max((drop.top.level + 1 for drop in rail.ups if drop.top), default=1)
    for rail in order:  # A board fed by sources alone sits just above what it feeds.
        below = [drop.bottom.level for drop in rail.downs if drop.bottom]
        if below and not any(drop.top for drop in rail.ups):
            rail.level = min(below) - 1
