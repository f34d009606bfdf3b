"""The guidelines on standby sources that in fact run all the time, or much of it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from cutline.engine.failure_data.part_library import shipped_parts
from cutline.engine.fault_tree.contingencies import Contingencies, without_stored_energy
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, sorted_tags
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import BranchRun
from cutline.engine.studies.review.backed_up import utilities_backed_up
from cutline.engine.studies.review.guidelines.guideline import Guideline
from cutline.engine.studies.review.remedies import SetFields
from cutline.engine.text.formatting import format_list, format_number
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr, trn

_RUNNING_PART = "Diesel generator, running continuously"
_MAX_STANDBY_RATE = 1.0  # Failures a year. A lower rate is that of a generator that seldom runs.
_MAX_STANDBY_H = 200  # Running hours a year.
_NEARLY_ALL_YEAR_H = 8000


def check_normal_supply(system: PowerSystem) -> Iterator[Guideline]:
    """Find the loads that have no lasting supply until something has started or closed."""
    loads = _loads_on_standby_supply(system)
    if not loads:
        return
    tags = sorted_tags(loads)
    message = tr(
        "In normal operation, {loads} can be supplied only from stored energy, from a standby "
        "source or through an open switch. Check which sources should be running, and which "
        "switches closed.",
        loads=format_list(tags),
    )
    finding = Finding(Severity.WARNING, "rests-on-standby", tags, message)
    sources = sorted_tags(_standby_sources_of(system.network, loads))
    remedy = SetFields(sources, {"standby": False, "operate_s": None})
    if sources and not _loads_on_standby_supply(build_power_system(remedy.apply(system.design))):
        fix = tr("Mark {tags} as always running", tags=format_list(sources))
        yield Guideline(finding, fix, remedy)
    else:
        yield Guideline(finding)


def _loads_on_standby_supply(system: PowerSystem) -> list[Component]:
    """Return the loads that can be supplied, but not at once if all stored energy is gone."""
    batteries_empty = Contingencies(system, without_stored_energy(system.design)).stages[0]
    stages = Contingencies(system, ()).stages
    return [
        load
        for load in system.design.components
        if kind_of(load).is_load
        and batteries_empty.point_lost(load)
        and not all(logic.point_lost(load) for logic in stages)
    ]


def _standby_sources_of(network: Network, loads: Sequence[Component]) -> Iterator[Component]:
    """Yield the standby sources that can feed any of some loads."""
    wanted = set(loads)
    for feed in network.all_feeds():
        if isinstance(feed, BranchRun) and (source := feed.source):
            is_standby = behaviour.is_standby_source(source)
            if is_standby and not wanted.isdisjoint(network.loads_below(feed.end)):
                yield source


def check_running_time(system: PowerSystem) -> Iterator[Guideline]:
    """Find the generators that run for many hours, but have a standby generator's failure rate."""
    by_running_time: dict[str, list[Component]] = defaultdict(list)
    for generator in filter(_has_standby_failure_rate, system.design.components):
        hours = _running_h(system, generator)
        if hours >= _MAX_STANDBY_H:
            # Two digits would round the 8,760 h of a year up to 8,800.
            digits = 2 if hours < _NEARLY_ALL_YEAR_H else 3
            by_running_time[format_number(hours, digits)].append(generator)
    for running_time, generators in by_running_time.items():
        tags = sorted_tags(generators)
        message = trn(
            len(tags),
            "{tags} will run about {hours} h a year on this site, but has the failure rate of a "
            "generator that seldom runs. Use the failure data of a running generator.",
            "{tags} will run about {hours} h a year on this site, but have the failure rate of a "
            "generator that seldom runs. Use the failure data of a running generator.",
            tags=format_list(tags),
            hours=running_time,
        )
        finding = Finding(Severity.WARNING, "standby-figures", tags, message)
        yield _with_running_failures(finding, generators)


def _with_running_failures(finding: Finding, generators: Sequence[Component]) -> Guideline:
    """Offer the library's rate of running failures. It needs a repair time; else offer a part."""
    failure_rate = shipped_parts()[_RUNNING_PART].failure_rate
    if all(generator.repair_h for generator in generators):
        running_h = round(HOURS_A_YEAR / failure_rate, -1)
        fix = tr(
            "Add the library's one failure in {hours} running hours", hours=format_number(running_h)
        )
        entries = {"running_failure_rate": 1 / running_h}
        return Guideline(finding, fix, SetFields(finding.components, entries))
    fix = tr(
        "Use the library's {failure_rate} failures a year", failure_rate=format_number(failure_rate)
    )
    return Guideline(finding, fix, SetFields(finding.components, {"part": _RUNNING_PART}))


def _has_standby_failure_rate(component: Component) -> bool:
    """Whether it is a generator with the failure rate of one that seldom runs, and no other.

    The threshold and the remedy are those of a diesel engine, so other kinds are not checked.
    """
    return (
        kind_of(component).needs_starting
        and behaviour.has_failure_data(component)
        and not component.running_failure_rate
        and behaviour.failure_rate_of(component) < _MAX_STANDBY_RATE
        and component.kind == shipped_parts()[_RUNNING_PART].kind
    )


def _running_h(system: PowerSystem, generator: Component) -> float:
    """Return the hours a year that a generator runs.

    It runs while all the utilities are off that feed the nearest net that it backs up.
    """
    if generator.standby is False:
        return HOURS_A_YEAR
    if not system.network.feeds_through(generator):
        return 0.0
    if utilities := utilities_backed_up(system.network, generator):
        return HOURS_A_YEAR * _probability_all_off(system, utilities)
    return HOURS_A_YEAR


def _probability_all_off(system: PowerSystem, utility_tags: set[str]) -> float:
    """Return the probability that some utilities are all off, by chance or by a common cause."""
    design = system.design
    by_chance = 1.0
    for utility in map(design.by_id.__getitem__, utility_tags):
        units = utility.units or 1
        units_to_lose = units - (utility.needs or 1) + 1
        unit_off = _unavailability(system, utility.id) / units
        by_chance *= math.comb(units, units_to_lose) * unit_off**units_to_lose
    by_common_cause = 0.0
    for cause in design.common_causes:
        if utility_tags.issubset(cause.members):
            by_common_cause += _unavailability(system, cause.id)
    return min(1.0, by_chance + by_common_cause)


def _unavailability(system: PowerSystem, tag: str) -> float:
    """Add up the probabilities of an item's failures and maintenance, other than on demand."""
    return sum(m.q for m in system.modes if m.owner == tag and not m.effect.is_on_demand)
