"""Nets (terminals joined by wires) and branches (the series chains between them)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from cutline.engine.model.design import Component, Design, End
from cutline.engine.model.kinds import kind_of, terminals_of

Item = TypeVar("Item", bound=Hashable)


@dataclass(frozen=True)
class Net:
    """`inner` marks a plain joint between two series components, inside a branch."""

    terminals: tuple[End, ...]
    buses: tuple[Component, ...]
    sources: tuple[Component, ...]
    loads: tuple[Component, ...]
    inner: bool

    @property
    def is_node(self) -> bool:
        """Whether it is a bus or a junction."""
        return bool(self.buses) or len(self.terminals) >= 3


class Step(NamedTuple):
    """A series component crossed towards net `far`; `forward` is from `in` to `out`."""

    component: Component
    forward: bool
    far: int
    permitted: bool = True


@dataclass(frozen=True, eq=False)
class Run:
    """A way from net `start` along `steps`; or from `source`, which then is alone at `start`.

    A source wired straight to a bus or junction is a run of no steps.
    `behind` is the source or transfer switch that the run starts directly at.
    """

    start: int
    steps: tuple[Step, ...]
    source: Component | None = None
    behind: Component | None = None
    into_source: bool = False

    @cached_property
    def end(self) -> int:
        return self.steps[-1].far if self.steps else self.start

    @cached_property
    def starts(self) -> tuple[int, ...]:
        """The net whose power it can carry all the way, if any."""
        through = self.source is None and all(step.permitted for step in self.steps)
        return (self.start,) if through else ()

    @cached_property
    def delivers(self) -> bool:
        """Whether the directions let power, or that of a UPS on the way, reach the end."""
        if self.into_source:
            return False
        for step in reversed(self.steps):
            if step.forward and kind_of(step.component).is_ups:
                return True
            if not step.permitted:
                return False
        return True

    @cached_property
    def components(self) -> tuple[Component, ...]:
        first = self.source or self.behind
        return (*([first] if first else []), *(step.component for step in self.steps))

    @property
    def own_components(self) -> tuple[Component, ...]:
        """Its source, if it starts at one, and then its series components in order."""
        series = tuple(step.component for step in self.steps)
        return (self.source, *series) if self.source else series


@dataclass(frozen=True, eq=False)
class Branch:
    """A longest series chain. `nets` has one more entry than `components`.

    `forward` says of each component whether its `in` faces `nets[0]`. `beyond` holds what is
    wired to each end when that is one component and no bus.
    """

    components: tuple[Component, ...]
    forward: tuple[bool, ...]
    nets: tuple[int, ...]
    beyond: tuple[Component | None, Component | None]

    @property
    def ends(self) -> tuple[int, int]:
        return self.nets[0], self.nets[-1]

    def source_at(self, side: int) -> Component | None:
        component = self.beyond[side]
        return component if component and kind_of(component).is_source else None

    def steps_from(self, side: int) -> list[Step]:
        if side == 0:
            return list(map(Step, self.components, self.forward, self.nets[1:]))
        turned = (not forward for forward in reversed(self.forward))
        return list(map(Step, reversed(self.components), turned, self.nets[-2::-1]))


def partition(items: Iterable[Item], joins: Iterable[tuple[Item, Item]]) -> dict[Item, int]:
    """The number of each item's connected set, counted in order of first appearance."""
    from networkx.utils import UnionFind  # Late: the editor needs this module but not networkx.

    sets: UnionFind[Item] = UnionFind()
    for a, b in joins:
        sets.union(a, b)
    numbers: dict[Item, int] = {}
    return {item: numbers.setdefault(sets[item], len(numbers)) for item in items}


def find_nets(design: Design) -> tuple[list[Net], dict[End, int]]:
    """Every terminal is in one net, alone if it has no wire."""
    ends = [end for component in design.components for end in terminals_of(component)]
    net_of = partition(ends, (wire.ends for wire in design.wires))
    members: dict[int, list[End]] = {}
    for end, net in net_of.items():
        members.setdefault(net, []).append(end)
    nets = []
    for terminals in members.values():
        parts = [design.by_id[end.component] for end in terminals]
        nets.append(
            Net(
                tuple(terminals),
                buses=tuple(c for c in parts if kind_of(c).is_bus),
                sources=tuple(c for c in parts if kind_of(c).is_source),
                loads=tuple(c for c in parts if kind_of(c).is_load),
                inner=len(parts) == 2 and all(kind_of(c).in_series for c in parts),
            )
        )
    return nets, net_of


def find_branches(design: Design, nets: list[Net], net_of: dict[End, int]) -> list[Branch]:
    """A closed loop of series components touches nothing else, and is no branch."""

    def partner(end: End) -> End:
        a, b = nets[net_of[end]].terminals
        return b if a == end else a

    def beyond(end: End) -> Component | None:
        net = nets[net_of[end]]
        lone = len(net.terminals) == 2 and not net.buses
        return design.by_id[partner(end).component] if lone else None

    branches, taken = [], set()
    for component in design.components:
        for first in terminals_of(component) if kind_of(component).in_series else ():
            if component.id in taken or nets[net_of[first]].inner:
                continue
            chain, forward, joints, entry = [], [], [net_of[first]], first
            while True:
                taken.add(entry.component)
                chain.append(design.by_id[entry.component])
                forward.append(entry.terminal == "in")
                last = End(entry.component, "out" if forward[-1] else "in")
                joints.append(net_of[last])
                if not nets[joints[-1]].inner:
                    break
                entry = partner(last)
            ends = beyond(first), beyond(last)
            branches.append(Branch(tuple(chain), tuple(forward), tuple(joints), ends))
    return branches
