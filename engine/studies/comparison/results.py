"""Designs side by side, each against the first; and many sites, the worst first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from msgspec.structs import asdict

from cutline.engine.model.design import Component, Design
from cutline.engine.model.fields import PLACING_FIELDS
from cutline.engine.model.kinds import kind_of
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.solver.design_solver import DesignSolver, Progress
from cutline.engine.solver.results import Analysis, PointResult
from cutline.engine.solver.wording import leading_points
from cutline.engine.studies.review.capacity import overload_findings
from cutline.engine.studies.review.costs import Costs, costs_of, is_priced
from cutline.engine.studies.review.tiers import tiers_of
from cutline.engine.text.formatting import natural_sort_key

_FREE_TO_CHANGE = (*PLACING_FIELDS, "description", "source", "room")


@dataclass(frozen=True)
class Option:
    """`result` is None if `point` has no figures in it.

    Against the first option: `payback_years` is None if it cannot be checked, 0 if the option
    saves and costs no more, and infinite if it saves nothing.
    """

    name: str
    point: str
    result: PointResult | None
    tier: str
    costs: Costs
    currency: str
    overloaded: bool
    errors: int
    gained: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    payback_years: float | None = None


def single_points_changed(old: PointResult, new: PointResult) -> tuple[tuple[str, ...], ...]:
    """(those gained, those lost)."""
    before, after = set(old.single_points_of_failure), set(new.single_points_of_failure)
    return tuple(
        tuple(sorted(tags, key=natural_sort_key)) for tags in (after - before, before - after)
    )


def payback_years(first: Design, old: Costs, other: Design, new: Costs) -> float | None:
    """It takes a cost for each component that differs, and the same outage costs in both."""

    def equipment(design: Design) -> dict[object, Component]:
        parts = (c for c in design.components if not kind_of(c).is_load)
        return {
            tuple(v for n, v in asdict(c).items() if n not in _FREE_TO_CHANGE): c for c in parts
        }

    def priced(design: Design) -> set[object]:
        loads = filter(is_priced, design.components)
        return {(c.id, c.interruption_cost, c.hourly_cost, c.restart_h) for c in loads}

    ours, theirs = equipment(first), equipment(other)
    differing = [(ours | theirs)[key] for key in ours.keys() ^ theirs.keys()]
    if old.yearly is None or new.yearly is None or any(c.cost is None for c in differing):
        return None
    if first.settings.currency != other.settings.currency or priced(first) != priced(other):
        return None
    extra, saved = (new.capital or 0) - (old.capital or 0), old.yearly - new.yearly
    return max(extra, 0) / saved if saved > 1e-9 * old.yearly else math.inf


def compare(
    designs: Sequence[tuple[str, Design]], point: str | None, progress: Progress | None = None
) -> list[Option]:
    """At `point`, by default the first design's leading one. One that lacks it shows its own."""
    wanted = point or next(iter(leading_points(designs[0][1])), "")
    options: list[Option] = []
    for done, (name, design) in enumerate(designs):
        if progress:
            progress(done, len(designs))
        tag = wanted if wanted in design.points else next(iter(leading_points(design)), "")
        study = DesignSolver(design)
        analysis = study.analysis(
            filter(None, (tag, *(c.id for c in design.components if is_priced(c))))
        )
        result, costs = analysis.points.get(tag), costs_of(design, analysis)
        first = options[0] if options else None
        changed = (
            single_points_changed(first.result, result)
            if first and first.result and result
            else ((), ())
        )
        options.append(
            Option(
                name,
                tag,
                result,
                with_deep_stack(partial(tiers_of, design)).name,
                costs,
                design.settings.currency,
                any(tag in finding.components for finding in overload_findings(study.plant)),
                len(analysis.errors),
                changed[0],
                changed[1],
                payback_years(designs[0][1], first.costs, design, costs) if first else None,
            )
        )
    return options


def worst_point(design: Design, analysis: Analysis) -> str | None:
    """Of the critical loads; else of all loads; else of all points. One without supply is worst."""
    loads = [c for c in design.components if kind_of(c).is_load]
    tags = [c.id for c in loads if c.critical] or [c.id for c in loads] or list(analysis.points)
    return max(
        sorted(tags, key=natural_sort_key), key=lambda tag: downtime_of(analysis, tag), default=None
    )


def downtime_of(analysis: Analysis, tag: str | None) -> float:
    result = analysis.points.get(tag or "")
    return result.downtime_h_per_year if result else math.inf
