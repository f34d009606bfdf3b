"""Lists the changes that might improve a study point. `advice` tries each of them."""

from collections.abc import Container, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from cutline.engine.failure_data.part_library import Part, shipped_parts
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Settings, sorted_tags
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import BranchRun
from cutline.engine.solver.results import WeakPoint
from cutline.engine.studies.review.remedies import (
    AddParallelUnit,
    AddSeriesBreaker,
    Remedy,
    SetFields,
)
from cutline.engine.studies.review.selection import WeakGroup, group_by_autonomy, runs_feeding
from cutline.engine.text.formatting import format_duration, format_list
from cutline.engine.text.translation import tr, translate_data

BETTER_PART = "better-part"
"""The code of a change to another part of the library."""

_AUTOMATIC_S = 15  # As long as a standby generator takes to start.
_AUTONOMY_FACTOR = 2
_SPARE_FACTOR = 2  # A spare is assumed to divide the repair time by this.
_MAX_AUTOMATIONS = 6
_MAX_EXTRA_UNITS = 3
_MAX_SECOND_TIES = 3


class Candidate(NamedTuple):
    """A change to try. `code` names its type in the JSON, and `message` describes it to users."""

    code: str
    message: str
    remedy: Remedy


def structural_changes(
    network: Network, point: str, weak_points: Sequence[WeakPoint]
) -> Iterator[Candidate]:
    """Propose automation, more autonomy, more units and second tie breakers.

    Only a few of each are proposed, so the runs with the weakest components come first.
    """
    ranks = {weak_point.tag: rank for rank, weak_point in enumerate(weak_points)}
    unranked = len(ranks)

    def best_rank(run: BranchRun) -> int:
        return min((ranks.get(c.id, unranked) for c in run.own_components), default=unranked)

    nearest_first = runs_feeding(network, point)
    weakest_first = sorted(nearest_first, key=best_rank)
    yield from islice(_automations(weakest_first, network.design.settings), _MAX_AUTOMATIONS)
    yield from map(_longer_autonomy, group_by_autonomy(nearest_first))
    yield from islice(_extra_units(weakest_first, ranks), _MAX_EXTRA_UNITS)
    yield from islice(_second_ties(network, weakest_first, ranks), _MAX_SECOND_TIES)


def _automations(runs: Sequence[BranchRun], settings: Settings) -> Iterator[Candidate]:
    """Propose to automate all the manual switches on one run, for each run that has any."""
    for tags in dict.fromkeys(_manual_switches(run, settings) for run in runs):
        if tags:
            message = tr(
                "Automate {tags} to operate in {duration}",
                tags=format_list(tags),
                duration=format_duration(_AUTOMATIC_S),
            )
            yield Candidate("automate", message, SetFields(tags, {"operate_s": _AUTOMATIC_S}))


def _manual_switches(run: BranchRun, settings: Settings) -> tuple[str, ...]:
    """Return the tags of the switches on a run that someone must close or transfer by hand."""
    switches = (
        c for c in run.components if behaviour.is_normally_open(c) or kind_of(c).is_transfer_switch
    )
    return sorted_tags(c for c in switches if behaviour.is_manual(c, settings))


def _longer_autonomy(group: Sequence[Component]) -> Candidate:
    tags = sorted_tags(group)
    present_h = group[0].autonomy_h or 0
    longer_h = _AUTONOMY_FACTOR * present_h
    message = tr(
        "Increase the autonomy of {tags} from {present} to {proposed}",
        tags=format_list(tags),
        present=format_duration(3600 * present_h),
        proposed=format_duration(3600 * longer_h),
    )
    code = "more-battery" if kind_of(group[0]).has_battery else "more-fuel"
    return Candidate(code, message, SetFields(tags, {"autonomy_h": longer_h}))


def _extra_units(runs: Sequence[BranchRun], weak_tags: Container[str]) -> Iterator[Candidate]:
    """Propose one more unit for each kind of weak unit that feeds a net."""
    proposed: set[tuple[int, str]] = set()
    for run in runs:
        for component in run.own_components:
            key = (run.end, component.kind)
            if component.id in weak_tags and _can_add_unit(component) and key not in proposed:
                proposed.add(key)
                yield _extra_unit(component, run)


def _can_add_unit(component: Component) -> bool:
    """Whether it is a unit or a bank. The owner of a site cannot add to the grid."""
    kind = kind_of(component)
    return kind.is_unit or (bool(component.units) and not kind.is_grid)


def _extra_unit(unit: Component, run: BranchRun) -> Candidate:
    """Propose a larger bank, or else a copy of the unit's whole run."""
    if unit.units:
        message = tr(
            "Increase the number of units of {tag} from {present} to {proposed}",
            tag=unit.id,
            present=unit.units,
            proposed=unit.units + 1,
        )
        return Candidate("one-more-unit", message, SetFields((unit.id,), {"units": unit.units + 1}))
    tags = tuple(c.id for c in run.own_components)
    if len(tags) > 1:
        message = tr("Add an identical unit in parallel with {tag}, on its own branch", tag=unit.id)
    else:
        message = tr("Add an identical unit in parallel with {tag}", tag=unit.id)
    return Candidate("one-more-unit", message, AddParallelUnit(tags))


def _second_ties(
    network: Network, runs: Sequence[BranchRun], weak_tags: Container[str]
) -> Iterator[Candidate]:
    """Propose a second breaker for each weak tie that has only one."""
    ties = (_lone_tie_breaker(network, run) for run in runs)
    for tag in dict.fromkeys(tie.id for tie in ties if tie and tie.id in weak_tags):
        message = tr("Add a second breaker in series with {tag}", tag=tag)
        yield Candidate("second-tie", message, AddSeriesBreaker((tag,)))


def _lone_tie_breaker(network: Network, run: BranchRun) -> Component | None:
    """Return the only breaker of a run between two busbars, if it is normally open."""
    if not (network.nets[run.start].buses and network.nets[run.end].buses):
        return None
    breakers = [c for c in run.own_components if _is_breaker(c)]
    if len(breakers) == 1 and behaviour.is_normally_open(breakers[0]):
        return breakers[0]
    return None


def _is_breaker(component: Component) -> bool:
    """Whether it is a breaker. The advice adds a second breaker, never a second fuse."""
    return component.kind == "breaker"


def failure_data_changes(weak_groups: Sequence[WeakGroup]) -> Iterator[Candidate]:
    """Propose spares and other parts for the weakest components, except the utilities."""
    for group in weak_groups:
        first = group[0]
        if not isinstance(first, Component) or kind_of(first).is_grid:
            continue
        tags = sorted_tags(group)
        if first.repair_h:
            yield _spares(tags, first.repair_h)
        for part in _alternative_parts(first):
            message = tr(
                "Replace {tags} with: {part}",
                tags=format_list(tags),
                part=translate_data(part.name),
            )
            yield Candidate(BETTER_PART, message, SetFields(tags, {"part": part.name}))


def _spares(tags: tuple[str, ...], repair_h: float) -> Candidate:
    present_s = 3600 * repair_h
    shorter_s = present_s / _SPARE_FACTOR
    message = tr(
        "Keep spares for {tags} to reduce the repair time from {present} to {proposed}",
        tags=format_list(tags),
        present=format_duration(present_s),
        proposed=format_duration(shorter_s),
    )
    return Candidate("spare", message, SetFields(tags, {"repair_h": shorter_s / 3600}))


def _alternative_parts(component: Component) -> list[Part]:
    """Return the library's other parts for the same duty as a component."""
    duties = {part.duty for part in _matching_parts(component) if part.duty}
    return [p for p in shipped_parts().values() if p.duty in duties and p.name != component.part]


def _matching_parts(component: Component) -> list[Part]:
    """Return the part that a component names, or else the parts with its failure data."""
    library = shipped_parts()
    if component.part in library:
        return [library[component.part]]
    data = (component.kind, component.failure_rate, component.repair_h)
    return [p for p in library.values() if (p.kind, p.failure_rate, p.repair_h) == data]
