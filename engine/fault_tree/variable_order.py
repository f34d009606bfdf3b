"""The order of components that keeps decision diagrams small, whatever the order of the file.

Loads come first and sources last, so that points share the diagram of what is upstream. Each
board follows directly after all that it feeds, and the parts of one feed stay together.
"""

from collections import defaultdict

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.design import Component
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.nets import Run
from cutline.engine.text.formatting import natural_sort_key


def component_order(plant: PowerSystem) -> dict[str, int]:
    """Each component's place. Recurses as deep as the network is long."""
    network, loops = plant.network, plant.loops
    tags = sorted(plant.design.by_id, key=natural_sort_key)
    rank = {tag: place for place, tag in enumerate(tags)}
    net_rank = [min(rank[end.component] for end in net.terminals) for net in network.nets]
    heads = {ring: min(ring, key=net_rank.__getitem__) for ring in set(loops.ring.values())}

    def place_of(net: int) -> int:
        """A ring counts as one place."""
        return heads[loops.ring[net]] if net in loops.ring else net

    below: dict[int, set[int]] = defaultdict(set)
    for net, starts in loops.upstream.items():
        for start in starts:
            if place_of(start) != place_of(net):
                below[place_of(start)].add(place_of(net))
    loads_at: dict[int, list[Component]] = defaultdict(list)
    for index, net_ in enumerate(network.nets):
        loads_at[place_of(index)] += net_.loads
    places = sorted({place_of(net) for net in network.feeds}, key=net_rank.__getitem__)
    waits_for: dict[int, set[int | str]] = {
        place: {*below[place], *(load.id for load in loads_at[place])} for place in places
    }
    order: dict[str, int] = {}

    def emit(components: tuple[Component, ...]) -> None:
        for component in components:
            order.setdefault(component.id, len(order))

    def release(place: int, done: int | str | None) -> None:
        waiting = waits_for.get(place)
        if waiting is None:
            return
        waiting -= {done}
        if waiting:
            return
        del waits_for[place]
        for net in _ring_order(plant, place, net_rank):
            emit(network.nets[net].buses)
            for feed in sorted(network.feeds[net], key=lambda f: rank[f.components[-1].id]):
                useful = [start for start in feed.starts if start in loops.upstream[net]]
                if useful or not feed.starts:
                    emit(feed.components[::-1])
                for start in useful:
                    release(place_of(start), place)

    seen: set[int] = set()

    def descend(place: int) -> None:
        seen.add(place)
        for lower in sorted(below[place], key=net_rank.__getitem__):
            if lower not in seen:
                descend(lower)
        for load in sorted(loads_at[place], key=lambda c: rank[c.id]):
            emit((load,))
            for net in network.nets_at(load):
                release(place_of(net), load.id)
        release(place, None)

    fed = {lower for lowers in below.values() for lower in lowers}
    for place in places:
        if place not in fed:
            descend(place)
    emit(tuple(plant.design.by_id[tag] for tag in rank))
    return order


def _ring_order(plant: PowerSystem, head: int, net_rank: list[int]) -> list[int]:
    """Breadth first from a far corner, which keeps neighbours close."""
    ring, order = plant.loops.ring.get(head, frozenset()), [head]
    for _ in range(2 if ring else 0):
        order, seen = order[-1:], set(order[-1:])
        for net in order:
            near = sorted((plant.loops.upstream[net] & ring) - seen, key=net_rank.__getitem__)
            seen.update(near)
            order += near
    return order


def steps_from_source(network: Network) -> dict[str, int]:
    """How far downstream each component lies: a feed is one step, and the bus it feeds the next."""
    steps: dict[str, int] = {}
    waiting: list[tuple[Feed, int]] = [
        (feed, 0) for feed in network.all_feeds() if isinstance(feed, Run) and feed.source
    ]
    reached = set()
    for feed, step in waiting:
        for component in feed.components:
            steps.setdefault(component.id, step)
        if feed.end not in reached:
            reached.add(feed.end)
            for component in (*network.nets[feed.end].buses, *network.nets[feed.end].loads):
                steps.setdefault(component.id, step + 1)
            waiting += ((onward, step + 2) for onward in network.onward.get(feed.end, ()))
    return steps
