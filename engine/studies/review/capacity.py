"""The capacity review: finds what must carry more than its rating, and in which state."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from cutline.engine.fault_tree.contingencies import (
    Assumption,
    Contingencies,
    single_failures,
    utilities_off,
    with_assumption,
)
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_state import live_terminals
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.studies.review.flows import Loading
from cutline.engine.studies.review.losses import has_losses
from cutline.engine.studies.review.overload_sentences import describe_excess, describe_state
from cutline.engine.studies.review.overloads import Overload
from cutline.engine.studies.review.ratings import Ratings
from cutline.engine.text.time_units import HOURS_A_YEAR


@dataclass(frozen=True)
class Capacity:
    """The results of the capacity review."""

    overloads: tuple[Overload, ...]
    not_checked: tuple[str, ...]
    checked: bool
    """Whether the design has any rating, and any demand to check it against."""
    lost_kw: dict[str, float]
    """Each component's loss in normal operation, by tag."""
    carried_kva: dict[str, float]
    """Each component's load in normal operation, by tag."""

    @property
    def lost_kwh_a_year(self) -> float:
        """The energy lost in a year of normal operation."""
        return HOURS_A_YEAR * sum(self.lost_kw.values())

    @property
    def findings(self) -> list[Finding]:
        """A warning for each overload, on its components and on the points that rely on it."""
        return [_overload_finding(overload) for overload in self.overloads]


def _overload_finding(overload: Overload) -> Finding:
    relying = () if overload.is_loss_of_supply else overload.points
    points = (tag for tag in relying if tag not in overload.components)
    message = f"{describe_state(overload)} {describe_excess(overload)}"
    tags = (*overload.components, *points)
    better_codes = ("supply-too-small", "too-few-units") if overload.is_loss_of_supply else ()
    return Finding(Severity.WARNING, "overload", tags, message, gives_way_to=better_codes)


def check_capacity(system: PowerSystem) -> Capacity:
    """Check the ratings in normal operation, in a grid outage, and after each single failure.

    Each single failure is tried both with and without a grid outage. It recurses, so call it with
    a deep stack.
    """
    design = system.design
    # To the results, a supply that is too small is dead, and a dead path carries no overload.
    energised = system.with_small_supplies_live()
    ratings = Ratings(system.network)
    overloads: list[Overload] = []
    lost_kw: dict[str, float] = {}
    carried_kva: dict[str, float] = {}
    if ratings.demands or any(map(has_losses, design.components)):
        normal = ratings.normal_loading(energised)
        overloads = _normal_overloads(ratings, normal)
        if overloads and system.has_small_supplies:
            relied_on = _normal_overloads(ratings, ratings.normal_loading(system))
            overloads = _with_losses_of_supply(relied_on, overloads)
        lost_kw = {**_idle_losses(energised), **normal.lost_kw}
        carried_kva = normal.carried_kva
    if ratings.can_be_overloaded:
        system = _with_unlimited_fuel(system)
        ratings = Ratings(system.network)
        overloads += _overloads_outside_normal_operation(system, ratings)
    has_ratings = any(c.rating_kva for c in design.components if not kind_of(c).is_load)
    return Capacity(
        overloads=_without_repeats(overloads),
        not_checked=tuple(ratings.not_checked()),
        checked=has_ratings and bool(ratings.demands),
        lost_kw=lost_kw,
        carried_kva=carried_kva,
    )


def overload_findings(system: PowerSystem) -> list[Finding]:
    """Return the capacity review's warnings. It returns at once if no rating can be exceeded."""
    if not any(c.rating_kva for c in system.design.components):
        return []
    if not Ratings(system.network).can_be_overloaded:
        return []
    return with_deep_stack(lambda: check_capacity(system).findings)


def _idle_losses(system: PowerSystem) -> dict[str, float]:
    """Return the idle loss of each component that is energised, even if it delivers nothing."""
    with_idle_loss = [c for c in system.design.components if c.idle_loss_kw]
    if not with_idle_loss:
        return {}
    live = live_terminals(system, (), 0.0)
    energised = (c for c in with_idle_loss if terminals_of(c)[0] in live)
    return {c.id: (c.idle_loss_kw or 0) * (c.units or 1) for c in energised}


def _with_unlimited_fuel(system: PowerSystem) -> PowerSystem:
    fuelled = with_assumption(Assumption.UNLIMITED_FUEL, system.design)
    return system if fuelled == system.design else build_power_system(fuelled)


def _normal_overloads(ratings: Ratings, normal: Loading) -> list[Overload]:
    return [
        ratings.overload(shortfall, utilities_off=False, failures=(), time_s=0)
        for shortfall in normal.shortfalls()
    ]


def _with_losses_of_supply(relied_on: list[Overload], every: list[Overload]) -> list[Overload]:
    """Add to the overloads that the results rely on the others, which they count as lost supply."""

    def identity(overload: Overload) -> object:
        return overload.components, overload.utilities_off, overload.failures, overload.time_s

    known = set(map(identity, relied_on))
    others = (overload for overload in every if identity(overload) not in known)
    return relied_on + [replace(overload, is_loss_of_supply=True) for overload in others]


def _overloads_outside_normal_operation(system: PowerSystem, ratings: Ratings) -> list[Overload]:
    """Find the overloads in grid outages and after failures: the simplest state first."""
    overloads = _overloads_after_failures(system.with_small_supplies_live(), ratings)
    if overloads and system.has_small_supplies:
        overloads = _with_losses_of_supply(_overloads_after_failures(system, ratings), overloads)
    overloads.sort(key=lambda o: (len(o.failures), o.utilities_off, -o.kva / o.rating_kva))
    return overloads


def _overloads_after_failures(system: PowerSystem, ratings: Ratings) -> list[Overload]:
    design = system.design
    cases = [(f,) for f in single_failures(design) if not kind_of(design.by_id[f.tag]).is_load]
    overloads = []
    for lost_utilities in dict.fromkeys(((), utilities_off(design))):
        is_grid_outage = bool(lost_utilities)
        contingencies = Contingencies(system, lost_utilities, cases)
        for number, time_s, shortfall in ratings.shortfalls(contingencies):
            failures = contingencies.cases[number]
            if failures or is_grid_outage:
                overloads.append(ratings.overload(shortfall, is_grid_outage, failures, time_s))
    return overloads


def _without_repeats(overloads: Iterable[Overload]) -> tuple[Overload, ...]:
    """Keep the first overload of the same components, and a later one that affects other points.

    One that the results count as a loss of supply never hides one that they rely on.
    """
    reported_points: dict[tuple[tuple[str, ...], bool], set[str]] = {}
    kept = []
    for overload in overloads:
        reported = reported_points.get((overload.components, overload.is_loss_of_supply))
        if reported is None or not reported.issuperset(overload.points):
            for is_loss in {True, overload.is_loss_of_supply}:
                points = reported_points.setdefault((overload.components, is_loss), set())
                points.update(overload.points)
            kept.append(overload)
    return tuple(kept)
