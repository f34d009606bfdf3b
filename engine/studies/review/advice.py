"""What to fix first, and which inputs matter most. Every figure is that of a changed design."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from msgspec.structs import replace

from cutline.engine.failure_data.part_library import Part, parts
from cutline.engine.model import behaviour
from cutline.engine.model.design import CommonCause, Component, Design
from cutline.engine.model.edits import item_of
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, RATE_FIELDS
from cutline.engine.model.kinds import KINDS, kind_of
from cutline.engine.model.validation import check_design
from cutline.engine.network.nets import Run
from cutline.engine.solver.design_solver import DesignSolver, Progress
from cutline.engine.solver.results import Figures, WeakPoint
from cutline.engine.studies.review.remedies import (
    AddParallelUnit,
    AddSeriesBreaker,
    Remedy,
    SetFields,
)
from cutline.engine.text.formatting import format_duration, format_list, headed, natural_sort_key
from cutline.engine.text.translation import tr, translate_data

FACTOR = 2
"""Inputs are multiplied and divided by this; a spare divides a repair time by it."""

_LEADING, _OF_EACH_SORT, _SHOWN_INPUTS = 8, 3, 8
_WORTH_SAYING = 0.001  # Of the downtime or of the interruptions.
_VISIBLE = 0.005  # A narrower swing has no width in the chart.
_AUTOMATIC_S = KINDS["generator"].operate_s or 0.0

Alike = Sequence[Component | CommonCause]


@dataclass(frozen=True)
class Advice:
    """`after` are the point's figures with this one change."""

    code: str
    words: str
    remedy: Remedy
    after: Figures


@dataclass(frozen=True)
class Sensitivity:
    """The point's downtime with an input divided, and multiplied, by FACTOR; None if impossible."""

    words: str
    tags: tuple[str, ...]
    halved_h: float | None
    doubled_h: float | None


@dataclass(frozen=True)
class Priorities:
    point: str
    now: Figures
    advice: tuple[Advice, ...]
    swings: tuple[Sensitivity, ...]


def _tags(items: Alike) -> tuple[str, ...]:
    return tuple(sorted((item.id for item in items), key=natural_sort_key))


def _leading(design: Design, weak_points: Sequence[WeakPoint]) -> list[Alike]:
    """Weak points with the same figures and a like share are one matter, as twins are."""
    groups: dict[object, list[tuple[float, Component | CommonCause]]] = {}
    for point in weak_points:
        item = item_of(design, point.tag)
        if isinstance(item, Component | CommonCause):
            names = (*RATE_FIELDS, "kind", "repair_h", "demand_failure", "autonomy_h", "beta")
            key = tuple(getattr(item, name, None) for name in names)
            group = groups.setdefault(key if isinstance(item, Component) else item.id, [])
            if not group or point.share >= group[0][0] / 10:
                group.append((point.share, item))
    ranked = sorted(groups.values(), key=lambda group: -sum(share for share, _ in group))
    matter = (group for group in ranked if sum(share for share, _ in group) >= _WORTH_SAYING / 4)
    return [[item for _, item in group] for group in matter]


def _better_parts(c: Component) -> Iterator[Part]:
    """Those for the same duty. A component is known by its part, or else by its figures."""
    own = (p for p in parts().values() if p.kind == c.kind)
    known = [p for p in own if (p.failure_rate, p.repair_h) == (c.failure_rate, c.repair_h)]
    duties = {p.duty for p in ([parts()[c.part]] if c.part in parts() else known) if p.duty}
    for part in parts().values():
        if part.duty in duties and part.name != c.part:
            yield part


def _figure_changes(leading: Sequence[Alike]) -> Iterator[tuple[str, str, Remedy]]:
    for alike in leading[:_LEADING]:
        first, tags = alike[0], _tags(alike)
        if not isinstance(first, Component) or kind_of(first).is_grid:
            continue
        if first.repair_h:
            now, quicker = 3600 * first.repair_h, 3600 * first.repair_h / FACTOR
            words = tr(
                "Keep spares for {tags}, to repair in {quicker}, not {now}",
                tags=format_list(tags),
                quicker=format_duration(quicker),
                now=format_duration(now),
            )
            yield "spare", words, SetFields(tags, {"repair_h": quicker / 3600})
        for part in _better_parts(first):
            yield (
                "better-part",
                tr(
                    "Change {tags} to: {name}",
                    tags=format_list(tags),
                    name=translate_data(part.name),
                ),
                SetFields(tags, {"part": part.name}),
            )


def _stores(study: DesignSolver, point: str) -> list[list[Component]]:
    """Those that can supply the point, alike ones together."""
    groups: dict[object, list[Component]] = {}
    for c in dict.fromkeys(c for run in _runs_to(study, point) for c in run.components):
        if c.autonomy_h:
            groups.setdefault((c.kind, c.autonomy_h), []).append(c)
    return [*groups.values()][:_OF_EACH_SORT]


def _runs_to(study: DesignSolver, point: str) -> list[Run]:
    """The branches that can feed a point, nearest first."""
    network, design = study.plant.network, study.design
    nets = dict.fromkeys(
        n for tag in design.members_of(point) for n in network.nets_at(design.by_id[tag])
    )
    order, runs = list(nets), []
    for net in order:
        for feed in network.feeds.get(net, ()):
            runs += [feed] if isinstance(feed, Run) else []
            for start in (start for start in feed.starts if start not in nets):
                nets[start] = None
                order.append(start)
    return runs


def _own(run: Run) -> list[Component]:
    return [*([run.source] if run.source else []), *(step.component for step in run.steps)]


def _structural_changes(
    study: DesignSolver, point: str, weak_points: Sequence[WeakPoint]
) -> Iterator[tuple[str, str, Remedy]]:
    design, network, runs = study.design, study.plant.network, _runs_to(study, point)
    rank = {weak.tag: place for place, weak in enumerate(weak_points)}
    runs.sort(
        key=lambda run: min((rank.get(c.id, len(rank)) for c in _own(run)), default=len(rank))
    )

    def manual(run: Run) -> tuple[str, ...]:
        waiting = (
            c for c in run.components if behaviour.is_open(c) or kind_of(c).is_transfer_switch
        )
        return _tags([c for c in waiting if behaviour.is_manual(c, design.settings)])

    for tags in islice(filter(None, dict.fromkeys(map(manual, runs))), 2 * _OF_EACH_SORT):
        words = tr(
            "Automate {tags}, to operate in {automatic_s}",
            tags=format_list(tags),
            automatic_s=format_duration(_AUTOMATIC_S),
        )
        yield "automate", words, SetFields(tags, {"operate_s": _AUTOMATIC_S})

    for stores in _stores(study, point):
        longer, tags = FACTOR * (stores[0].autonomy_h or 0), _tags(stores)
        what = "battery" if kind_of(stores[0]).has_battery else "fuel"
        words = tr(
            "Double the battery of {tags}, to {longer}",
            tags=format_list(tags),
            longer=format_duration(3600 * longer),
        )
        if what == "fuel":
            words = tr(
                "Double the fuel of {tags}, to {longer}",
                tags=format_list(tags),
                longer=format_duration(3600 * longer),
            )
        yield f"more-{what}", words, SetFields(tags, {"autonomy_h": longer})

    sets: dict[tuple[int, str], tuple[Component, Run]] = {}
    ties: dict[str, None] = {}
    for run in runs:
        for c in (c for c in _own(run) if c.id in rank):
            if kind_of(c).is_unit or (c.units and not kind_of(c).is_grid):
                sets.setdefault((run.end, c.kind), (c, run))
            between_buses = network.nets[run.start].buses and network.nets[run.end].buses
            if between_buses and c.kind == "breaker" and behaviour.is_open(c):
                ties.update(
                    {c.id: None} if sum(p.kind == "breaker" for p in _own(run)) == 1 else {}
                )
    for unit, run in islice(sets.values(), _OF_EACH_SORT):
        if unit.units:
            words = tr("Add a unit to {tag}, to make {units}", tag=unit.id, units=unit.units + 1)
            yield "one-more-unit", words, SetFields((unit.id,), {"units": unit.units + 1})
        else:
            chain = tuple(c.id for c in _own(run))
            also = tr(", with its branch") if chain[1:] else ""
            yield (
                "one-more-unit",
                tr("Add one more like {tag} in parallel{also}", tag=unit.id, also=also),
                AddParallelUnit(chain),
            )
    for tag in islice(ties, _OF_EACH_SORT):
        yield (
            "second-tie",
            tr("Put a second breaker in series with {tag}", tag=tag),
            AddSeriesBreaker((tag,)),
        )


Scaling = Callable[[float], Design]


def _inputs(
    study: DesignSolver, point: str, leading: Sequence[Alike]
) -> Iterator[tuple[str, tuple[str, ...], Scaling]]:
    design = study.design

    def scaled(tags: tuple[str, ...], name: str, value: float) -> Scaling:
        return lambda factor: SetFields(tags, {name: value * factor}).applied(design)

    numbers = (*RATE_FIELDS, "beta", "repair_h", "demand_failure")
    asked = [(alike, name) for alike in leading[:_LEADING] for name in numbers]
    asked += ((stores, "autonomy_h") for stores in _stores(study, point))
    for alike, name in asked:
        if value := getattr(alike[0], name, None):
            tags = _tags(alike)
            label = FIELDS[name].label if name == "mtbf_h" else FIELDS[name].label.lower()
            yield headed(format_list(tags, 3), label), tags, scaled(tags, name, value)
    if design.settings.switching_s in study.plant.times[1:]:

        def switching(factor: float) -> Design:
            seconds = design.settings.switching_s * factor
            return replace(design, settings=replace(design.settings, switching_s=seconds))

        yield tr("Time to switch by hand"), (), switching


def priorities_of(
    study: DesignSolver, point: str, progress: Progress | None = None
) -> Priorities | None:
    """None if the point has no figures."""
    analysis, design = study.analysis([point], [point]), study.design
    if point not in analysis.details:
        return None
    now, weak_points = analysis.points[point].figures, analysis.details[point].weak_points
    leading = _leading(design, weak_points)
    changes = [*_structural_changes(study, point, weak_points), *_figure_changes(leading)]
    inputs = list(_inputs(study, point, leading))
    done = 0

    def figures(other: Design) -> Figures | None:
        nonlocal done
        if progress:
            progress(done, len(changes) + 2 * len(inputs))
        done += 1
        try:
            check_design(other, known_good=design)
            return study.figures_of(other, point)
        except CutlineError:
            return None

    advice = [
        Advice(code, words, remedy, after)
        for code, words, remedy in changes
        if (after := figures(remedy.applied(design)))
        and after.downtime_h_per_year <= (1 + _WORTH_SAYING) * now.downtime_h_per_year
        and any(old - new > _WORTH_SAYING * old for old, new in zip(now, after, strict=True))
    ]
    advice.sort(key=lambda each: each.after[::-1])
    best_parts = {a.remedy.tags: a for a in reversed(advice) if a.code == "better-part"}
    advice = [a for a in advice if a.code != "better-part" or best_parts[a.remedy.tags] is a]

    def downtime(other: Design) -> float | None:
        return found.downtime_h_per_year if (found := figures(other)) else None

    def width(swing: Sensitivity) -> float:
        ends = [
            h for h in (swing.halved_h, swing.doubled_h, now.downtime_h_per_year) if h is not None
        ]
        return max(ends) - min(ends)

    swings = [
        Sensitivity(w, tags, downtime(at(1 / FACTOR)), downtime(at(FACTOR)))
        for w, tags, at in inputs
    ]
    swings = [s for s in sorted(swings, key=width, reverse=True) if width(s) > _VISIBLE * now[1]]
    return Priorities(point, now, tuple(advice), tuple(swings[:_SHOWN_INPUTS]))
