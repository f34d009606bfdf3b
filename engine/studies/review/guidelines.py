"""Rules of good practice (Strydom, 2014, section 3.2), with a remedy where one exists."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from cutline.engine.failure_data.part_library import parts
from cutline.engine.fault_tree.contingencies import (
    Contingencies,
    single_failures,
    stores_depleted,
    utilities_off,
)
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Feed, Network
from cutline.engine.network.nets import Run, partition
from cutline.engine.studies.review.losses import stated_voltages, voltage_levels
from cutline.engine.studies.review.remedies import ASSUMED_BETA, AddCommonCause, Remedy, SetFields
from cutline.engine.text.formatting import format_duration, format_list, natural_sort_key, short
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr

FUEL_H = 96
_MANY_RUNNING_H, _STANDBY_RATE = 200, 1.0
_RUNNING_PART = "Diesel generator, running continuously"
_ALIKE_VOLTS = 1.1  # So that 380, 400 and 415 V are one voltage.


@dataclass(frozen=True)
class Guideline:
    """`fix` says what the `remedy` does."""

    finding: Finding
    fix: str = ""
    remedy: Remedy | None = None


def _warning(code: str, tags: Sequence[str], message: str) -> Finding:
    return Finding(Severity.WARNING, code, tuple(tags), message)


def _tags(components: Sequence[Component]) -> tuple[str, ...]:
    return tuple(sorted((c.id for c in components), key=natural_sort_key))


def guidelines_of(plant: PowerSystem) -> list[Guideline]:
    """Use it with a deep stack."""
    checks = (_cords, _common_causes, _batteries, _fuel, _on_standby, _running_hours, _voltages)
    return [guideline for check in checks for guideline in check(plant)]


def _is_closed(feed: Feed) -> bool:
    return not any(map(behaviour.is_open, feed.components))


def _cords(plant: PowerSystem) -> Iterator[Guideline]:
    network = plant.network

    @cache
    def behind(start: int) -> frozenset[str]:
        """The nearest UPSs on the ways that feed a net as drawn."""
        found, seen, waiting = set(), {start}, [start]
        while waiting:
            for feed in filter(_is_closed, network.feeds.get(waiting.pop(), ())):
                units = [c.id for c in feed.components if kind_of(c).conditions_power]
                found.update(units[-1:])
                new = set(() if units else feed.starts[:1]) - seen
                seen |= new
                waiting += new
        return frozenset(found)

    sound = Contingencies(plant, ())
    single: list[Component] = []
    behind_switch: list[Component] = []
    shared: dict[frozenset[str], list[Component]] = defaultdict(list)
    for load in (c for c in plant.design.components if kind_of(c).is_load):
        nets = {n for n in network.nets_at(load) if not all(p.net_lost(n) for p in sound.phases)}
        if len(nets) == 1 and load.critical:
            feeds = network.feeds.get(min(nets), ())
            switched = any(kind_of(c).is_transfer_switch for feed in feeds for c in feed.components)
            (behind_switch if switched else single).append(load)
        elif len(nets) == 2 and (common := frozenset.intersection(*map(behind, nets))):
            shared[common].append(load)
    if tags := _tags(single):
        message = tr(
            "Critical, but on a single cord: {tags}. Wire cord B from the other side, or put a "
            "static transfer switch close to the load.",
            tags=format_list(tags),
        )
        yield Guideline(_warning("single-cord", tags, message))
    if tags := _tags(behind_switch):
        message = tr(
            "Critical, and on a single cord from a transfer switch: {tags}.", tags=format_list(tags)
        )
        yield Guideline(Finding(Severity.NOTE, "single-cord", tags, message))
    for units, loads in shared.items():
        names = sorted(units, key=natural_sort_key)
        message = tr(
            "Both cords of {loads} come from {names}. Feed one of them from a separate UPS.",
            loads=format_list(_tags(loads)),
            names=format_list(names),
        )
        yield Guideline(_warning("one-ups", (*_tags(loads), *names), message))


def _common_causes(plant: PowerSystem) -> Iterator[Guideline]:
    design, network = plant.design, plant.network
    causes = [{*c.members} for c in design.common_causes if c.beta or behaviour.rate_of(c)]
    for kind, name, why in (
        ("utility", "Grid", tr("Incomers often share a substation, or the whole grid")),
        ("generator", "Fuel", tr("Sets share their fuel, controls and upkeep")),
    ):
        sources = [c for c in design.components if c.kind == kind]
        starts = {
            f.source.id: f.end for f in network.all_feeds() if isinstance(f, Run) and f.source
        }
        first: dict[str, str] = {}
        joins = [
            (c.id, first.setdefault(point, c.id))
            for c in sources
            for net in (network.downstream(starts[c.id]) if c.id in starts else ())
            for point in (f" {net}", *(load.id for load in network.nets[net].loads))
        ]
        sets: dict[int, list[Component]] = defaultdict(list)
        for tag, number in partition((c.id for c in sources), joins).items():
            sets[number].append(design.by_id[tag])
        for members in sets.values():
            tags = _tags(members)
            sharing = (c for c in causes if len(c.intersection(tags)) >= min(2, len(tags)))
            covered = set[str]().union(*sharing) >= {*tags}
            if sum(c.units or 1 for c in members) > 1 and not covered:
                whose = format_list(tags) if tags[1:] else tr("The units of {tags}", tags=tags[0])
                message = tr(
                    "{whose} are taken to fail independently. {why}: declare a common cause.",
                    whose=whose,
                    why=why,
                )
                fix = tr(
                    "Declare one, with an assumed beta of {assumed_beta}", assumed_beta=ASSUMED_BETA
                )
                yield Guideline(
                    _warning("no-common-cause", tags, message), fix, AddCommonCause(tags, name)
                )


def _batteries(plant: PowerSystem) -> Iterator[Guideline]:
    """Against the longest wait for a supply that does come back, after any one failure."""
    design, network = plant.design, plant.network
    stores = {
        c.id: feed.end
        for feed in network.all_feeds()
        for c in feed.components
        if isinstance(feed, Run) and kind_of(c).has_battery and c.autonomy_h is not None
    }
    if not stores:
        return
    cases = [utilities_off(design), *((f,) for f in single_failures(design))]
    trial, late = (
        Contingencies(plant, stores_depleted(design), cases),
        defaultdict[tuple[float, float], list[str]](list),
    )
    charged = Contingencies(plant, (), cases)
    for tag, net in stores.items():
        # A failure that the battery cannot bridge at all is no reason to lengthen it.
        hopeless = charged.mask(charged.phases[0].net_lost(net))
        lost = [trial.mask(phase.net_lost(net)) for phase in trial.phases]
        back = [
            t
            for t, a, b in zip(trial.times[1:], lost, lost[1:], strict=False)
            if a & ~b & ~hopeless
        ]
        lasts = behaviour.moment((design.by_id[tag].autonomy_h or 0) * 3600)
        if lasts < max(back, default=0):
            late[lasts, back[-1]].append(tag)
    for (lasts, wait), found in late.items():
        tags = tuple(sorted(found, key=natural_sort_key))
        message = tr(
            "The battery of {tags} lasts {lasts}, but starting or switching can take {wait}. "
            "Lengthen it, or automate the switching.",
            tags=format_list(tags),
            lasts=format_duration(lasts),
            wait=format_duration(wait),
        )
        remedy = SetFields(tags, {"autonomy_h": 2 * wait / 3600})
        yield Guideline(
            _warning("short-battery", tags, message),
            tr("Make it {wait}", wait=format_duration(2 * wait)),
            remedy,
        )


def _fuel(plant: PowerSystem) -> Iterator[Guideline]:
    sets = [c for c in plant.design.components if behaviour.burns_fuel(c)]
    stated = [c for c in sets if c.autonomy_h is not None]
    if tags := _tags([c for c in stated if (c.autonomy_h or 0) < FUEL_H]):
        message = tr(
            "The fuel of {tags} lasts under {fuel_h} h. Store more.",
            tags=format_list(tags),
            fuel_h=FUEL_H,
        )
        remedy = SetFields(tags, {"autonomy_h": FUEL_H})
        yield Guideline(
            _warning("short-fuel", tags, message), tr("Make it {fuel_h} h", fuel_h=FUEL_H), remedy
        )
    if tags := _tags([c for c in sets if c.autonomy_h is None]):
        message = tr(
            "Not checked: the fuel of {tags}, taken as endless. Enter an autonomy.",
            tags=format_list(tags),
        )
        yield Guideline(Finding(Severity.NOTE, "short-fuel", tags, message))


def _resting(plant: PowerSystem) -> list[Component]:
    """The loads that no lasting supply reaches until something has started or closed."""
    design = plant.design
    flat, whole = Contingencies(plant, stores_depleted(design)), Contingencies(plant, ())
    loads = (c for c in design.components if kind_of(c).is_load)
    return [
        c
        for c in loads
        if flat.phases[0].point_lost(c) and not all(p.point_lost(c) for p in whole.phases)
    ]


def _on_standby(plant: PowerSystem) -> Iterator[Guideline]:
    design, network = plant.design, plant.network
    if not (resting := _resting(plant)):
        return
    message = tr(
        "In normal operation {resting} can be fed only by a store, a standby source or an open "
        "device. Check which are meant to be running or closed.",
        resting=format_list(_tags(resting)),
    )
    finding = _warning("rests-on-standby", _tags(resting), message)
    sets = [
        feed.source
        for feed in network.all_feeds()
        if isinstance(feed, Run) and feed.source and kind_of(feed.source).needs_starting
        if feed.source.standby is not False and {*network.loads_below(feed.end)} & {*resting}
    ]
    remedy = SetFields(_tags(sets), {"standby": False, "operate_s": None})
    if sets and not _resting(PowerSystem(remedy.applied(design))):
        yield Guideline(
            finding, tr("Mark {tags} as always running", tags=format_list(remedy.tags)), remedy
        )
    else:
        yield Guideline(finding)


def _running_h(plant: PowerSystem, generator: Component) -> float:
    """The hours a year without any of the utilities that feed the first board it backs up."""
    network, design = plant.network, plant.design
    if generator.standby is False:
        return HOURS_A_YEAR
    order = [f.end for f in network.all_feeds() if isinstance(f, Run) and f.source is generator]
    for net in order:
        if grids := _utilities_behind(network, net):
            out, shared = 1.0, 0.0
            for grid in map(design.by_id.__getitem__, grids):
                units, too_many = grid.units or 1, (grid.units or 1) - (grid.needs or 1) + 1
                each = sum(m.q for m in plant.modes if m.owner == grid.id and m.w) / units
                out *= math.comb(units, too_many) * each**too_many
            for cause in (c for c in design.common_causes if grids <= {*c.members}):
                shared += sum(mode.q for mode in plant.modes if mode.owner == cause.id and mode.w)
            return HOURS_A_YEAR * min(1.0, out + shared)
        order += (f.end for f in network.onward.get(net, ()) if f.end not in order)
    return HOURS_A_YEAR if order else 0.0


def _utilities_behind(network: Network, start: int) -> set[str]:
    found, nets = set(), [start]
    for net in nets:
        for feed in filter(_is_closed, network.feeds.get(net, ())):
            if isinstance(feed, Run) and feed.source and kind_of(feed.source).is_grid:
                found.add(feed.source.id)
            nets += (each for each in feed.starts if each not in nets)
    return found


def _running_hours(plant: PowerSystem) -> Iterator[Guideline]:
    design: Design = plant.design
    busy: dict[str, list[Component]] = defaultdict(list)
    for c in design.components:
        standby_figures = (
            kind_of(c).needs_starting
            and behaviour.has_figures(c)
            and behaviour.rate_of(c) < _STANDBY_RATE
        )
        if standby_figures and (hours := _running_h(plant, c)) >= _MANY_RUNNING_H:
            busy[short(hours, 2 if hours < 8000 else 3)].append(c)
    for running, sets in busy.items():
        message = tr(
            "{sets} will run about {running} h a year here, with the failure rate of a set that "
            "runs a few hours. Use the figures of a running set.",
            sets=format_list(_tags(sets)),
            running=running,
        )
        fix = tr(
            "Use the library's {failure_rate} failures a year",
            failure_rate=short(parts()[_RUNNING_PART].failure_rate),
        )
        remedy = SetFields(_tags(sets), {"part": _RUNNING_PART})
        yield Guideline(_warning("standby-figures", _tags(sets), message), fix, remedy)


def _is_on_one_phase(c: Component, line_volts: float) -> bool:
    ratio = math.sqrt(3) * (c.voltage_v or 0) / line_volts
    return c.kind in ("load", "cable") and 1 / _ALIKE_VOLTS <= ratio <= _ALIKE_VOLTS


def _voltages(plant: PowerSystem) -> Iterator[Guideline]:
    if not any(c.voltage_v or c.output_voltage_v for c in plant.design.components):
        return
    stated = stated_voltages(plant.network)
    for said in {
        level: stated[net] for net, level in voltage_levels(plant.network).items()
    }.values():
        top = max((volts for _, volts in said), default=0)
        # A load or its cable may be connected from one phase to neutral.
        ordered = sorted(
            (pair for pair in said if not _is_on_one_phase(plant.design.by_id[pair[0]], top)),
            key=lambda pair: pair[1],
        )
        if ordered and ordered[-1][1] > _ALIKE_VOLTS * ordered[0][1]:
            (low, least), (high, most) = ordered[0], ordered[-1]
            message = tr(
                "{high} at {most} V is wired to {low} at {least} V, with no transformer or "
                "converter between them.",
                high=high,
                most=short(most, 5),
                low=low,
                least=short(least, 5),
            )
            yield Guideline(_warning("unlike-voltages", (high, low), message))
