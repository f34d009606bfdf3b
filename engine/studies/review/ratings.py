"""A network's ratings set against its loads, in each of many contingencies."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, partial

from cutline.engine.fault_tree.contingencies import (
    Contingencies,
    Contingency,
    without_stored_energy,
)
from cutline.engine.fault_tree.dispatch.paths import routes_of
from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design, sorted_tags
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.studies.review.demand_bounds import DemandBounds
from cutline.engine.studies.review.flows import SUPPLY, Link, Loading, Node, Shortfall
from cutline.engine.studies.review.link_changes import (
    BASE_CASE,
    LinkChanges,
    SwitchedLink,
    base_case_links,
)
from cutline.engine.studies.review.losses import Losses, Power
from cutline.engine.studies.review.overloads import Overload
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.translation import N_, tr, trn

_SHORT_STAGE_S = 1  # A stage no longer than this is not checked: equipment bears that.
_MAX_WORK = 1_500_000  # The most links to look at for one set of contingencies; about ten seconds.
_MAXIMUM_FLOW_COST = 20  # A maximum flow costs as much as sharing the load out this many times.
_MOST_TAGS_NAMED = 6
# A moved demand also brings its losses upstream, which are taken to be less than itself.
_LOSS_MARGIN = 2


class Ratings:
    """Turns a network into links for `Loading`, and finds where they fall short.

    The logic recurses, so use this with a deep stack.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self.demands = _demands(network, with_shed=True)
        self._outage_demands = self.demands
        if any(c.shed for c in network.design.components):
            self._outage_demands = _demands(network, with_shed=False)
        self.losses = Losses(network)
        self._bounds = DemandBounds(network, self.demands, self.losses)
        self._link = cache(self._make_link)
        self._points_at = cache(partial(_points_at, network))
        self._buses = _buses_by_rating(network)
        # Of busbars that are wired together, only the largest is sure to carry it all.
        self._smaller_buses = {
            bus.id for buses in self._buses.values() for bus in buses[1:] if bus.rating_kva
        }
        paths = [(feed.end, feed.own_components) for feed in network.all_feeds()]
        paths += self._buses.items()
        self.can_be_overloaded = any(self._tight_tags(components, net) for net, components in paths)
        """Whether any component could ever be asked for more than its rating."""
        self._skipped_states = 0
        self._work = 0

    def normal_loading(self, system: PowerSystem) -> Loading:
        """Share the load out in normal operation, in which no stored energy is used."""
        contingencies = Contingencies(system, without_stored_energy(system.design))
        links = self._switched_links(contingencies, contingencies.stages[0])
        return Loading(base_case_links(links), self.demands, self.losses)

    def shortfalls(self, contingencies: Contingencies) -> Iterator[tuple[int, float, Shortfall]]:
        """Yield (contingency's number, start of the stage, shortfall) for each stage that lasts.

        Contingency 0 speaks for those that change nothing. States that are skipped, because there
        are too many, are counted for `not_checked`.
        """
        if not self.can_be_overloaded:
            return
        self._work = 0
        ends = (*contingencies.times[1:], math.inf)
        for logic, end in zip(contingencies.stages, ends, strict=True):
            if end - logic.time > _SHORT_STAGE_S:
                for number, shortfall in self._stage_shortfalls(contingencies, logic):
                    yield number, logic.time, shortfall

    def overload(
        self, shortfall: Shortfall, utilities_off: bool, failures: Contingency, time_s: float
    ) -> Overload:
        """Describe a shortfall that occurs in this state, with the study points that it affects."""
        return Overload(
            components=tuple(sorted(shortfall.tags, key=natural_sort_key)),
            rating_kva=shortfall.rating_kva,
            kva=shortfall.kva,
            only_by_losses=shortfall.kva - shortfall.lost_kva <= shortfall.rating_kva,
            utilities_off=utilities_off,
            failures=failures,
            time_s=time_s,
            points=self._points_at(shortfall.nodes),
        )

    def not_checked(self) -> list[str]:
        """List, in sentences, what could not be checked so far and why."""
        design = self._network.design
        notes = [*_missing_ratings(design), *_missing_demands(design)]
        if self._smaller_buses:
            tags = format_list(sorted(self._smaller_buses))
            notes.append(
                trn(
                    len(self._smaller_buses),
                    "{tags} is wired straight to a larger busbar, so its rating is ignored.",
                    "{tags} are wired straight to larger busbars, so their ratings are ignored.",
                    tags=tags,
                )
            )
        if self.losses.cables_without_voltage:
            notes.append(
                tr(
                    "No voltage is given for {tags}, so no loss is calculated there.",
                    tags=format_list(self.losses.cables_without_voltage),
                )
            )
        if self._skipped_states:
            notes.append(
                trn(
                    self._skipped_states,
                    "There were too many states to try, so {count:,} minor one was left out.",
                    "There were too many states to try, so {count:,} minor ones were left out.",
                )
            )
        return notes

    def _stage_shortfalls(
        self, contingencies: Contingencies, logic: SupplyLogic
    ) -> Iterator[tuple[int, Shortfall]]:
        """Yield each contingency's shortfalls in one stage, from those that move the most load."""
        links = list(self._switched_links(contingencies, logic))
        base_links = dict.fromkeys(base_case_links(links))
        demands = self._outage_demands if contingencies.is_grid_outage else self.demands
        changes = LinkChanges(links, every_case=contingencies.mask(TRUE))
        moved_kva = changes.moved_kva(self._network, demands, self._changes_losses)
        margin = _LOSS_MARGIN if self._bounds.has_losses else 1
        solved: dict[tuple[Link, ...], list[Shortfall]] = {}
        base_headroom = -math.inf
        for number in (BASE_CASE, *sorted(moved_kva, key=lambda n: (-moved_kva[n], n))):
            # No link takes on more than all that the failure moves.
            if margin * moved_kva.get(number, 0) <= base_headroom:
                break
            if self._work > _MAX_WORK:
                self._skipped_states += 1
                continue
            changed = changes.links_of(number)
            if changed not in solved:
                loading = self._share_load(base_links, changed, demands)
                solved[changed] = list(loading.shortfalls())
                if number == BASE_CASE:
                    base_headroom = loading.headroom_kva
            for shortfall in solved[changed]:
                yield number, shortfall

    def _changes_losses(self, link: Link, net: int) -> bool:
        """Whether there are losses on a link, or downstream of its net."""
        return link.has_any_loss or self._bounds.has_losses_downstream(net)

    def _share_load(
        self, base_links: dict[Link, None], changed: tuple[Link, ...], demands: dict[Node, Power]
    ) -> Loading:
        """Share the load out with the `changed` links switched over, and count the work."""
        switched = set(changed)
        links = [link for link in base_links if link not in switched]
        links += (link for link in changed if link not in base_links)
        loading = Loading(links, demands, self.losses)
        cost = _MAXIMUM_FLOW_COST if loading.headroom_kva < 0 else 1
        self._work += len(links) * cost
        return loading

    def _switched_links(
        self, contingencies: Contingencies, logic: SupplyLogic
    ) -> Iterator[SwitchedLink]:
        """Yield the links of each net that can be live: its busbars, its loads and its feeds."""
        network = self._network
        is_grid_outage = contingencies.is_grid_outage
        for net, feeds in network.feeds.items():
            if logic.net_lost(net) == TRUE:
                continue
            dead = contingencies.mask(logic.net_lost(net))
            if net in self._buses:
                link = self._link(_bus_inlet(net), net, self._buses[net], is_reserve=False)
                yield SwitchedLink(link, net, dead)
            for load in network.nets[net].loads:
                if not load.shed:
                    yield SwitchedLink(Link(net, load.id), net, dead)
                elif not is_grid_outage:
                    is_shed = contingencies.mask(logic.for_shed_loads().net_lost(net))
                    yield SwitchedLink(Link(net, load.id), net, dead | is_shed)
            for feed in feeds:
                lost = dead | contingencies.mask(logic.feed_lost(feed))
                for route in routes_of(logic, feed):
                    start = SUPPLY if route.start is None else route.start
                    link = self._link(start, net, route.components, is_reserve=route.is_reserve)
                    unmet = _unmet(contingencies, route.if_true, route.if_false)
                    yield SwitchedLink(link, net, lost | unmet)

    def _make_link(
        self, start: Node, net: int, components: tuple[Component, ...], *, is_reserve: bool
    ) -> Link:
        """Make a link to a net. If the net has busbars, a feed ends at their inlet."""
        end = net
        if net in self._buses and start != _bus_inlet(net):
            end = _bus_inlet(net)
        return Link(start, end, components, is_reserve, self._tight_tags(components, net))

    def _tight_tags(self, components: tuple[Component, ...], net: int) -> frozenset[str]:
        """Return those components on a path to `net` that could be asked for over their rating."""
        ratings = {c.id: rating for c in components if (rating := behaviour.rating_of(c))}
        can_exceed = self._bounds.can_exceed
        tight = (tag for tag, rating in ratings.items() if can_exceed(rating, components, net))
        return frozenset(tight) - self._smaller_buses


def _bus_inlet(net: int) -> int:
    """Return the node at which feeds arrive, before the busbars of a net."""
    return -net - 1


def _unmet(contingencies: Contingencies, if_true: Iterable[int], if_false: Iterable[int]) -> int:
    """Return the contingencies in which one of the nodes is not as it should be."""
    mask = 0
    for node in if_true:
        mask |= contingencies.mask(TRUE) & ~contingencies.mask(node)
    for node in if_false:
        mask |= contingencies.mask(node)
    return mask


def _buses_by_rating(network: Network) -> dict[int, tuple[Component, ...]]:
    """Return the busbars of each net that has any, the largest first. No rating is no limit."""
    return {
        index: tuple(sorted(net.buses, key=lambda bus: -(bus.rating_kva or math.inf)))
        for index, net in enumerate(network.nets)
        if net.buses
    }


def _demands(network: Network, *, with_shed: bool) -> dict[Node, Power]:
    """Return the demand of each load by tag, and of each busbar by net, after diversity.

    The demand that a busbar states holds with and without the shed loads.
    """
    design = network.design
    demands: dict[Node, Power] = {}
    for load in design.components:
        if kind_of(load).is_load and load.demand_kva and (with_shed or not load.shed):
            power_factor = load.power_factor or behaviour.DEFAULT_POWER_FACTOR
            demands[load.id] = Power(load.demand_kva, load.demand_kva * power_factor)
    for net, kva in _undrawn_demands(network, demands).items():
        demands[net] = Power(kva, kva * behaviour.DEFAULT_POWER_FACTOR)
    return {node: power.times(design.settings.diversity) for node, power in demands.items()}


def _undrawn_demands(network: Network, load_demands: Mapping[Node, Power]) -> dict[int, float]:
    """Return, by net, the kVA that a busbar states beyond what is drawn or stated below it."""
    stated = _stated_bus_demands(network)
    below = {net: network.downstream(net) for net in stated}
    undrawn: dict[int, float] = {}
    for net in sorted(stated, key=lambda net: len(below[net])):  # From the loads up.
        drawn = sum(load_demands.get(load.id, Power()).kva for load in network.loads_below(net))
        drawn += sum(undrawn[n] for n in below[net] if n in undrawn and net not in below[n])
        if stated[net] > drawn:
            undrawn[net] = stated[net] - drawn
    return undrawn


def _stated_bus_demands(network: Network) -> dict[int, float]:
    return {
        network.nets_at(c)[0]: c.demand_kva
        for c in network.design.components
        if kind_of(c).is_bus and c.demand_kva
    }


def _points_at(network: Network, nodes: Iterable[Node]) -> tuple[str, ...]:
    """Return the loads and busbars among these nodes, and then the groups that they are in."""
    tags = set()
    for node in nodes:
        if isinstance(node, str):
            tags.add(node)
        elif isinstance(node, int) and node >= 0:
            tags.update(bus.id for bus in network.nets[node].buses)
    design = network.design
    groups = (g.id for g in design.groups if not tags.isdisjoint(design.members_of(g.id)))
    return (*sorted(tags, key=natural_sort_key), *groups)


def _missing_ratings(design: Design) -> Iterator[str]:
    """Name the generators, converters and transformers that have no rating, and count the rest."""
    named = []
    other_count = 0
    for component in design.components:
        kind = kind_of(component)
        if component.rating_kva is not None or kind.is_load or kind.is_grid:
            continue
        if kind.is_unit or kind.changes_voltage:
            named.append(component)
        else:
            other_count += 1
    if named:
        yield _note_about(named, N_("No rating is given for {tags}."))
    if other_count:
        yield _unrated_count_note(other_count, after_named=bool(named))


def _unrated_count_note(count: int, *, after_named: bool) -> str:
    if after_named:
        return trn(
            count,
            "{count:,} other component has no rating.",
            "{count:,} other components have no rating.",
        )
    return trn(count, "{count:,} component has no rating.", "{count:,} components have no rating.")


def _missing_demands(design: Design) -> Iterator[str]:
    """Name the loads that have no demand."""
    if loads := [c for c in design.components if kind_of(c).is_load and c.demand_kva is None]:
        yield _note_about(loads, N_("No demand is given for {tags}, so it is taken as zero."))


def _note_about(components: list[Component], message: str) -> str:
    return tr(message, tags=format_list(sorted_tags(components), _MOST_TAGS_NAMED))
