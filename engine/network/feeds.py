"""The design as nets, and the feeds that can carry power between them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from cutline.engine.model.design import Component, Design, End
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.network.directions import permitted_runs
from cutline.engine.network.nets import Branch, Net, Run, find_branches, find_nets


@dataclass(frozen=True)
class Transfer:
    """A transfer switch as a feed of the net at its output."""

    switch: Component
    a: int
    b: int
    end: int

    @property
    def starts(self) -> tuple[int, ...]:
        return self.a, self.b

    @property
    def components(self) -> tuple[Component, ...]:
        return (self.switch,)

    @property
    def own_components(self) -> tuple[Component, ...]:
        """The transfer switch alone."""
        return (self.switch,)


Feed = Run | Transfer


@dataclass
class Network:
    """`runs` are all branches in both directions; `feeds` those that can deliver, by net."""

    design: Design
    nets: list[Net]
    net_of: dict[End, int]
    branches: list[Branch]
    runs: list[Run]
    feeds: dict[int, list[Feed]] = field(default_factory=lambda: defaultdict(list))

    @cached_property
    def onward(self) -> dict[int, list[Feed]]:
        """The feeds by which power can leave each net, with every device closed."""
        leaving: dict[int, list[Feed]] = defaultdict(list)
        for feed in self.all_feeds():
            for start in feed.starts:
                leaving[start].append(feed)
        return leaving

    def all_feeds(self) -> Iterator[Feed]:
        return (feed for feeds in self.feeds.values() for feed in feeds)

    def downstream(self, start: int, avoiding: int | None = None) -> set[int]:
        """The nets that `start` can feed with every device closed, itself included."""
        seen, waiting = {start}, [start]
        while waiting:
            for feed in self.onward.get(waiting.pop(), ()):
                if feed.end not in seen and feed.end != avoiding:
                    seen.add(feed.end)
                    waiting.append(feed.end)
        return seen

    def loads_below(self, start: int, avoiding: int | None = None) -> list[Component]:
        nets = sorted(self.downstream(start, avoiding))
        return list({load.id: load for net in nets for load in self.nets[net].loads}.values())

    def nets_at(self, component: Component) -> list[int]:
        return [self.net_of[end] for end in terminals_of(component)]


def build_network(design: Design) -> Network:
    nets, net_of = find_nets(design)
    branches = find_branches(design, nets, net_of)
    transfers = [
        Transfer(c, *(net_of[end] for end in terminals_of(c)))
        for c in design.components
        if kind_of(c).is_transfer_switch
    ]
    links = [(start, switch.end) for switch in transfers for start in switch.starts]
    network = Network(design, nets, net_of, branches, permitted_runs(nets, branches, links))
    at_branches = {branch.source_at(side) for branch in branches for side in (0, 1)}
    for index, net in enumerate(nets):
        for source in net.sources:
            if source not in at_branches:
                network.feeds[index].append(Run(index, (), source))
    for run in network.runs:
        if run.delivers:
            network.feeds[run.end].append(run)
    for transfer in transfers:
        network.feeds[transfer.end].append(transfer)
    return network
