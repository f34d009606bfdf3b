"""A network's ratings set against its loads, in each case of a trial."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from cutline.engine.fault_tree.contingencies import (
    Case,
    Contingencies,
    bits_of,
    stores_depleted,
)
from cutline.engine.fault_tree.failure_modes import Effect
from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, Network, Transfer
from cutline.engine.network.nets import Run
from cutline.engine.studies.review.flows import SUPPLY, Link, Loading, Node, Shortfall
from cutline.engine.studies.review.losses import Losses, Power, has_losses
from cutline.engine.text.formatting import (
    format_count,
    format_list,
    natural_sort_key,
    rough_percent,
    short,
)
from cutline.engine.text.translation import tr, trn

_BRIEF_S = 1  # A phase no longer than this is not checked: equipment bears that.
_WORK = 1_500_000  # Links looked at in one trial; about ten seconds.
_SEARCH_COST = 20  # A maximum flow, in sharings.


@dataclass(frozen=True)
class Overload:
    """`components` together must carry `kva` after `failures`, from `time_s` on.

    `points` are the buses, loads and groups whose figures count on it.
    """

    components: tuple[str, ...]
    rating_kva: float
    kva: float
    only_by_losses: bool
    utilities_off: bool
    failures: Case
    time_s: float
    points: tuple[str, ...]

    @property
    def when(self) -> str:
        said = [tr("the utilities off")] if self.utilities_off else []
        said += (
            tr("{tag} faulted", tag=f.tag)
            if f.effect is Effect.FAULT
            else tr("{tag} out", tag=f.tag)
            for f in self.failures
        )
        return tr("with {said}", said=format_list(said)) if said else tr("in normal operation")

    @property
    def excess(self) -> str:
        over = self.kva - self.rating_kva
        words = f"{short(over)} kVA ({rough_percent(over / self.rating_kva)})"
        return tr("{words}, through losses alone", words=words) if self.only_by_losses else words

    @property
    def words(self) -> str:
        return trn(
            len(self.components),
            "{tags} must carry {load} kVA, over its {rating} kVA by {excess}",
            "{tags} must carry {load} kVA, over their {rating} kVA by {excess}",
            tags=format_list(self.components),
            load=short(self.kva, 4),
            rating=short(self.rating_kva, 5),
            excess=self.excess,
        )


def _demands(network: Network) -> dict[Node, Power]:
    """The loads'; and of a bus that states a demand, what the loads drawn below it leave over."""
    design, found = network.design, dict[Node, Power]()
    for c in design.components:
        if kind_of(c).is_load and c.demand_kva:
            found[c.id] = Power(
                c.demand_kva, c.demand_kva * (c.power_factor or behaviour.POWER_FACTOR)
            )
    buses = (c for c in design.components if kind_of(c).is_bus and c.demand_kva)
    below = {net: (c, network.downstream(net)) for c in buses for net in network.nets_at(c)}
    for net, (bus, nets) in sorted(below.items(), key=lambda entry: len(entry[1][1])):
        drawn = sum(load.demand_kva or 0 for load in network.loads_below(net))
        drawn += sum(found[n].kva for n in nets if n in found and net not in below[n][1])
        if (rest := (bus.demand_kva or 0) - drawn) > 0:
            found[net] = Power(rest, rest * behaviour.POWER_FACTOR)
    return {node: power.times(design.settings.diversity) for node, power in found.items()}


def _parts(feed: Feed) -> tuple[Component, ...]:
    if isinstance(feed, Transfer):
        return (feed.switch,)
    return (*([feed.source] if feed.source else []), *(step.component for step in feed.steps))


class Ratings:
    """A network as links for `Loading`. Use it with a deep stack."""

    def __init__(self, network: Network) -> None:
        self._network, self._settings = network, network.design.settings
        self.demands, self.losses = _demands(network), Losses(network)
        self._lossy = any(map(has_losses, network.design.components))
        self._most = cache(self._most_drawn)
        self._link = cache(self._new_link)
        # Of buses that are wired together, only the largest is sure to carry it all.
        self._bus = {
            index: tuple(sorted(net.buses, key=lambda bus: -(bus.rating_kva or math.inf)))
            for index, net in enumerate(network.nets)
            if net.buses
        }
        self._lesser = {
            bus.id for buses in self._bus.values() for bus in buses[1:] if bus.rating_kva
        }
        rated = [*((f.end, _parts(f)) for f in network.all_feeds()), *self._bus.items()]
        self.any_tight = any(self._tight(parts, net) for net, parts in rated)
        self.unchecked = 0

    def _most_drawn(self, net: int) -> float:
        """A bound on the kVA that a net can ever be asked for."""
        network = self._network
        nets = network.downstream(net)
        nodes = {*nets, *(load.id for each in nets for load in network.nets[each].loads)}
        kva = sum(self.demands[node].kva for node in nodes if node in self.demands)
        if not self._lossy:
            return kva
        parts = {part for each in nets for f in network.onward.get(each, ()) for part in _parts(f)}
        parts.update(bus for each in nets for bus in self._bus.get(each, ()))
        return math.inf if any(map(has_losses, parts)) else kva

    def _tight(self, parts: tuple[Component, ...], net: int) -> frozenset[str]:
        rated = [(part.id, rating) for part in parts if (rating := behaviour.rating_of(part))]
        most = rated and (math.inf if any(map(has_losses, parts)) else self._most(net))
        return frozenset(tag for tag, rating in rated if rating < (most or 0)) - self._lesser

    def _new_link(self, start: Node, net: int, parts: tuple[Component, ...], reserve: bool) -> Link:
        end = -net - 1 if net in self._bus and start != -net - 1 else net
        return Link(start, end, parts, reserve, self._tight(parts, net))

    def _ways(self, phase: SupplyLogic) -> Iterator[tuple[Link, int, tuple[int, ...]]]:
        """(link, its net, the nodes that shut it). −1 − n stands for the opposite of n."""
        network = self._network
        for net, feeds in network.feeds.items():
            if (dead := phase.net_lost(net)) == TRUE:
                continue
            if net in self._bus:
                yield self._link(-net - 1, net, self._bus[net], False), net, (dead,)
            for load in network.nets[net].loads:
                yield Link(net, load.id), net, (dead,)
            for feed in feeds:
                shut, parts = (dead, phase.feed_lost(feed)), _parts(feed)
                if isinstance(feed, Transfer):
                    usual = phase.net_lost(feed.a)
                    yield self._link(feed.a, net, parts, False), net, (*shut, usual)
                    yield self._link(feed.b, net, parts, True), net, (*shut, -usual - 1)
                else:
                    yield from (
                        (link, net, (*shut, *more)) for link, more in self._run(feed, phase)
                    )

    def _run(self, run: Run, phase: SupplyLogic) -> Iterator[tuple[Link, tuple[int, ...]]]:
        """The whole branch; and from each UPS on it, for when that has only its store."""
        parts, start = _parts(run), SUPPLY if run.source else run.start
        reserve = any(behaviour.is_open(c) or c.kind == "battery" for c in parts)
        reserve |= any(kind_of(c).needs_starting and c.standby is not False for c in parts)
        stores = [n for n, step in enumerate(run.steps) if kind_of(step.component).is_store]
        inputs = self._inputs(run, phase, stores)
        yield self._link(start, run.end, parts, reserve), tuple(inputs)
        for place, step in enumerate(stores):
            onward = parts[step + bool(run.source) :]
            yield (
                self._link(SUPPLY, run.end, onward, reserve),
                (-inputs[place] - 1, *inputs[place + 1 :]),
            )

    @staticmethod
    def _inputs(run: Run, phase: SupplyLogic, steps: list[int]) -> list[int]:
        """For each of these steps, the node that says its input is dead."""
        if not steps:
            return []
        before = [lost for _, lost in phase.nets_along(run)]
        return [before[step] if run.steps[step].permitted else TRUE for step in steps]

    def normal(self, plant: PowerSystem) -> Loading:
        trial = Contingencies(plant, stores_depleted(plant.design))
        ways = self._ways(trial.phases[0])
        links = [link for link, _, shut in ways if not self._shut(trial, shut) & 1]
        return Loading(links, self.demands, self.losses)

    def _shut(self, trial: Contingencies, nodes: tuple[int, ...]) -> int:
        every, mask = trial.mask(TRUE), 0
        for node in nodes:
            mask |= trial.mask(node) if node >= 0 else every & ~trial.mask(-node - 1)
        return mask

    def shortfalls(self, trial: Contingencies) -> Iterator[tuple[int, float, Shortfall]]:
        """(case, from when, what), for each phase that lasts.

        Case 0 speaks for those that change nothing. What is given up is counted in `unchecked`.
        """
        ends, work = (*trial.times[1:], math.inf), 0
        for phase, end in zip(trial.phases, ends, strict=True):
            if not self.any_tight or end - phase.time <= _BRIEF_S:
                continue
            ways = [(link, net, self._shut(trial, shut)) for link, net, shut in self._ways(phase)]
            usual = dict.fromkeys(link for link, _, shut in ways if not shut & 1)
            changed: dict[int, list[Link]] = defaultdict(list, {0: []})
            moved: dict[int, float] = defaultdict(float)
            for link, net, shut in ways:
                for case in bits_of(trial.mask(TRUE) & ~shut if shut & 1 else shut):
                    changed[case].append(link)
                    moved[case] += self._most(net)
            known: dict[tuple[Link, ...], list[Shortfall]] = {}
            headroom = -math.inf
            for case in (0, *sorted(changed.keys() - {0}, key=lambda case: (-moved[case], case))):
                # No link takes on more than all that the failure moves.
                if case and moved[case] <= headroom:
                    break
                if (key := tuple(changed[case])) not in known:
                    if work > _WORK:
                        self.unchecked += 1
                        continue
                    gone = set(key)
                    links = [
                        *(k for k in usual if k not in gone),
                        *(k for k in key if k not in usual),
                    ]
                    loading = Loading(links, self.demands, self.losses)
                    known[key] = list(loading.shortfalls())
                    work += len(links) * (_SEARCH_COST if loading.headroom < 0 else 1)
                    headroom = headroom if case else loading.headroom
                yield from ((case, phase.time, found) for found in known[key])

    def overload(self, found: Shortfall, off: bool, failures: Case, time_s: float) -> Overload:
        network = self._network
        nets = (network.nets[node] for node in found.nodes if isinstance(node, int) and node >= 0)
        points = {node for node in found.nodes if isinstance(node, str)}
        points.update(bus.id for net in nets for bus in net.buses)
        groups = [g.id for g in network.design.groups if not points.isdisjoint(g.members)]
        return Overload(
            tuple(sorted(found.tags, key=natural_sort_key)),
            found.rating_kva,
            found.kva,
            found.kva - found.lost_kva <= found.rating_kva,
            off,
            failures,
            time_s,
            (*sorted(points, key=natural_sort_key), *groups),
        )

    def not_checked(self) -> list[str]:
        design = self._network.design
        plant = [c for c in design.components if kind_of(c).is_unit or c.kind == "transformer"]
        others = (c for c in design.components if c.kind not in ("load", "utility"))
        unrated = sorted((c.id for c in plant if c.rating_kva is None), key=natural_sort_key)
        rest = sum(c.rating_kva is None for c in others) - len(unrated)
        loads = sorted(
            (c.id for c in design.components if kind_of(c).is_load and c.demand_kva is None),
            key=natural_sort_key,
        )
        said = [
            unrated and tr("{unrated}: no rating.", unrated=format_list(unrated, 6)),
            rest
            and tr(
                "{components}: no rating.",
                components=format_count(rest, "other component", "other components"),
            ),
            loads
            and tr("{loads}: no demand, so taken as drawing nothing.", loads=format_list(loads, 6)),
            self._lesser
            and tr(
                "{lesser}: wired straight to a larger bus.",
                lesser=format_list(sorted(self._lesser)),
            ),
            self.losses.unknown
            and tr("{unknown}: no voltage, so no loss.", unknown=format_list(self.losses.unknown)),
            self.unchecked
            and tr(
                "{states} after lesser outages: too many to try.",
                states=format_count(self.unchecked, "state", "states"),
            ),
        ]
        return [words for words in said if isinstance(words, str)]
