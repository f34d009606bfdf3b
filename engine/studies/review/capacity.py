"""The capacity review: what must carry more than its rating, and when."""

from dataclasses import dataclass

from cutline.engine.fault_tree.contingencies import (
    Assumption,
    Contingencies,
    single_failures,
    utilities_off,
    with_assumption,
)
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import live_terminals
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.studies.review.losses import has_losses
from cutline.engine.studies.review.ratings import Overload, Ratings
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import tr


@dataclass(frozen=True)
class Capacity:
    """`lost_kw` and `carried_kva` are by component, in normal operation."""

    overloads: tuple[Overload, ...]
    not_checked: tuple[str, ...]
    checked: bool
    lost_kw: dict[str, float]
    carried_kva: dict[str, float]

    @property
    def lost_kwh_a_year(self) -> float:
        return HOURS_A_YEAR * sum(self.lost_kw.values())

    @property
    def findings(self) -> list[Finding]:
        return [
            Finding(
                Severity.WARNING,
                "overload",
                (*o.components, *(tag for tag in o.points if tag not in o.components)),
                tr(
                    "The figures count on a path that is too small: {when}, {words}.",
                    when=o.when,
                    words=o.words,
                ),
            )
            for o in self.overloads
        ]


def _idle_losses(plant: PowerSystem) -> dict[str, float]:
    """Of all that is energised, though it may deliver nothing."""
    idle = [c for c in plant.design.components if c.idle_loss_kw]
    live = live_terminals(plant, (), 0.0) if idle else frozenset()
    energised = (c for c in idle if terminals_of(c)[0] in live)
    return {c.id: (c.idle_loss_kw or 0) * (c.units or 1) for c in energised}


def capacity_of(plant: PowerSystem) -> Capacity:
    """The normal state, the utilities off, and each single outage with them on and off.

    Each set of components is reported once, in the simplest state that overloads it; but again if
    a later state affects other points.
    """
    design, ratings = plant.design, Ratings(plant.network)
    normal = (
        ratings.normal(plant)
        if ratings.demands or any(map(has_losses, design.components))
        else None
    )
    found = [ratings.overload(each, False, (), 0) for each in normal.shortfalls()] if normal else []
    lost_kw = {**_idle_losses(plant), **normal.lost_kw} if normal else {}
    if ratings.any_tight:
        fuelled = with_assumption(Assumption.FUELLED, design)
        plant = plant if fuelled == design else PowerSystem(fuelled)
        ratings = Ratings(plant.network)
        cases = [(f,) for f in single_failures(design) if not kind_of(design.by_id[f.tag]).is_load]
        later = []
        for given in dict.fromkeys(((), utilities_off(design))):
            trial = Contingencies(plant, given, cases)
            for case, time, each in ratings.shortfalls(trial):
                if case or given:
                    later.append(ratings.overload(each, bool(given), trial.cases[case], time))
        found += sorted(
            later, key=lambda o: (len(o.failures), o.utilities_off, -o.kva / o.rating_kva)
        )
    flagged: dict[tuple[str, ...], set[str]] = {}
    overloads = []
    for overload in found:
        told = flagged.get(overload.components)
        if told is None or not told.issuperset(overload.points):
            flagged.setdefault(overload.components, set()).update(overload.points)
            overloads.append(overload)
    rated = any(c.rating_kva for c in design.components if not kind_of(c).is_load)
    return Capacity(
        tuple(overloads),
        tuple(ratings.not_checked()),
        rated and bool(ratings.demands),
        lost_kw,
        normal.carried if normal else {},
    )


def overload_findings(plant: PowerSystem) -> list[Finding]:
    """Quick where nothing is rated."""
    rated = any(c.rating_kva for c in plant.design.components)
    return with_deep_stack(lambda: capacity_of(plant).findings) if rated else []
