"""Nets (terminals joined by wires) and branches (the series chains between them).

A net is known by its index in the list that `find_nets` returns.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from cutline.engine.model.design import Component, Design, End
from cutline.engine.model.kinds import kind_of, terminals_of

Item = TypeVar("Item", bound=Hashable)

JUNCTION_TERMINALS = 3
"""A net with this many terminals, or more, is a junction."""


@dataclass(frozen=True)
class Net:
    """Terminals that are joined by wires, with the busbars, sources and loads among them."""

    terminals: tuple[End, ...]
    buses: tuple[Component, ...]
    sources: tuple[Component, ...]
    loads: tuple[Component, ...]
    is_joint: bool
    """Whether it only joins two series components, and so lies inside a branch."""

    @property
    def is_node(self) -> bool:
        """Whether it is a busbar or a junction."""
        return bool(self.buses) or len(self.terminals) >= JUNCTION_TERMINALS


class RunStep(NamedTuple):
    """One series component of a run, crossed in the run's direction."""

    component: Component
    forward: bool
    """Whether it is crossed from `in` to `out`."""
    to_net: int
    """The net on its far side."""
    permitted: bool = True
    """Whether the rules of direction let power cross it this way."""


@dataclass(frozen=True, eq=False)
class BranchRun:
    """A branch taken in one direction: a path for power from the net `start` along `steps`.

    A source that is wired straight to a busbar or junction is a run of no steps.
    """

    start: int
    steps: tuple[RunStep, ...]
    source: Component | None = None
    """The source that the run starts at. With steps, nothing else is wired to `start`."""
    starts_at: Component | None = None
    """The one component, such as a source or transfer switch, that is wired to its first step."""
    ends_at_source: bool = False

    @cached_property
    def end(self) -> int:
        """The net that it leads to."""
        return self.steps[-1].to_net if self.steps else self.start

    @cached_property
    def starts(self) -> tuple[int, ...]:
        """The net whose power it can carry all the way, if there is one."""
        if self.source is None and self.is_permitted:
            return (self.start,)
        return ()

    @property
    def inner_nets(self) -> tuple[int, ...]:
        """The net before each step: its start, and then the joints between its components."""
        return (self.start, *(step.to_net for step in self.steps))[:-1]

    @property
    def is_permitted(self) -> bool:
        """Whether the rules of direction let power cross all its steps."""
        return all(step.permitted for step in self.steps)

    @cached_property
    def delivers(self) -> bool:
        """Whether power can reach its end, from its start or from a UPS on the way."""
        if self.ends_at_source:
            return False
        for step in reversed(self.steps):
            if step.forward and kind_of(step.component).is_ups:
                return True
            if not step.permitted:
                return False
        return True

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """Its own components, after the one that it starts directly at, if that is no source."""
        if self.starts_at and not self.source:
            return (self.starts_at, *self.own_components)
        return self.own_components

    @cached_property
    def own_components(self) -> tuple[Component, ...]:
        """Its source, if it starts at one, and then its series components in order."""
        series = tuple(step.component for step in self.steps)
        return (self.source, *series) if self.source else series


@dataclass(frozen=True, eq=False)
class Branch:
    """A longest chain of components in series. Its two sides are numbered 0 and 1."""

    components: tuple[Component, ...]
    forward: tuple[bool, ...]
    """For each component, whether its `in` faces side 0."""
    nets: tuple[int, ...]
    """The nets from side 0 to side 1: one more than there are components."""
    neighbours: tuple[Component | None, Component | None]
    """For each side, what is wired there, if that is a single component and no busbar."""

    @property
    def ends(self) -> tuple[int, int]:
        """The nets at side 0 and side 1."""
        return self.nets[0], self.nets[-1]

    def source_at(self, side: int) -> Component | None:
        """Return the source that is wired, alone, to that side."""
        component = self.neighbours[side]
        if component and kind_of(component).is_source:
            return component
        return None

    def steps_from(self, side: int) -> list[RunStep]:
        """List the steps from that side to the other, all marked as permitted."""
        if side == 0:
            return list(map(RunStep, self.components, self.forward, self.nets[1:]))
        turned = (not forward for forward in reversed(self.forward))
        return list(map(RunStep, reversed(self.components), turned, self.nets[-2::-1]))


def partition(items: Iterable[Item], joins: Iterable[tuple[Item, Item]]) -> dict[Item, int]:
    """Number the connected sets that `joins` make of `items`, and return each item's number.

    The sets are counted in order of first appearance.
    """
    from networkx.utils import UnionFind  # Late: the editor needs this module but not networkx.

    sets: UnionFind[Item] = UnionFind()
    for first, second in joins:
        sets.union(first, second)
    numbers: dict[Item, int] = {}
    return {item: numbers.setdefault(sets[item], len(numbers)) for item in items}


def find_nets(design: Design) -> tuple[list[Net], dict[End, int]]:
    """Return the nets of a design, and the index of each terminal's net.

    A terminal that has no wire is a net of its own.
    """
    ends = [end for component in design.components for end in terminals_of(component)]
    net_of = partition(ends, (wire.ends for wire in design.wires))
    terminals_by_net: dict[int, list[End]] = {}
    for end, net in net_of.items():
        terminals_by_net.setdefault(net, []).append(end)
    return [_make_net(design, terminals) for terminals in terminals_by_net.values()], net_of


def _make_net(design: Design, terminals: list[End]) -> Net:
    components = [design.by_id[end.component] for end in terminals]
    return Net(
        tuple(terminals),
        buses=tuple(c for c in components if kind_of(c).is_bus),
        sources=tuple(c for c in components if kind_of(c).is_source),
        loads=tuple(c for c in components if kind_of(c).is_load),
        is_joint=len(components) == 2 and all(kind_of(c).in_series for c in components),
    )


def find_branches(design: Design, nets: list[Net], net_of: dict[End, int]) -> list[Branch]:
    """Return the branches of a design.

    A closed loop of series components touches nothing else, and is no branch.
    """
    branches = []
    taken: set[str] = set()
    for component in design.components:
        if not kind_of(component).in_series:
            continue
        for terminal in terminals_of(component):
            if component.id not in taken and not nets[net_of[terminal]].is_joint:
                branch = _follow_branch(design, nets, net_of, terminal)
                taken.update(c.id for c in branch.components)
                branches.append(branch)
    return branches


def _follow_branch(design: Design, nets: list[Net], net_of: dict[End, int], first: End) -> Branch:
    """Follow a chain of series components from its outer terminal `first` to its other end."""
    components = []
    forward = []
    passed_nets = [net_of[first]]
    entry = first
    while True:
        components.append(design.by_id[entry.component])
        forward.append(entry.terminal == "in")
        last = End(entry.component, "out" if forward[-1] else "in")
        passed_nets.append(net_of[last])
        net = nets[net_of[last]]
        if not net.is_joint:
            break
        entry = _other_terminal(net, last)
    neighbours = (
        _only_neighbour(design, nets[net_of[first]], first),
        _only_neighbour(design, net, last),
    )
    return Branch(tuple(components), tuple(forward), tuple(passed_nets), neighbours)


def _other_terminal(net: Net, terminal: End) -> End:
    """Return the other terminal of a net that has two."""
    first, second = net.terminals
    return second if first == terminal else first


def _only_neighbour(design: Design, net: Net, terminal: End) -> Component | None:
    """Return the component that is wired to a terminal, if it is the only one and no busbar."""
    if len(net.terminals) != 2 or net.buses:
        return None
    return design.by_id[_other_terminal(net, terminal).component]
