"""What a component does, with its defaults filled in. Times are seconds since the failure."""

import math

from cutline.engine.model.design import CommonCause, Component, Settings
from cutline.engine.model.kinds import Zone, kind_of
from cutline.engine.text.time_units import HOURS_A_YEAR

NEVER = math.inf
POWER_FACTOR = 0.9
_HANDBOOK_GRID_RATE = 1.956


def moment(seconds: float) -> float:
    """A time without the noise of binary fractions, so that 1/3 h and 1,200 s are one moment."""
    return round(seconds, 7)


def rate_of(item: Component | CommonCause) -> float:
    """λ, in failures a year; of one unit, in a bank."""
    rate = HOURS_A_YEAR / item.mtbf_h if item.mtbf_h else item.failure_rate or 0.0
    if isinstance(item, CommonCause):
        return rate
    if item.outages_per_year:
        rate = item.outages_per_year / (
            1 - item.outages_per_year * (item.repair_h or 0) / HOURS_A_YEAR
        )
    if item.length_m is not None and item.per_length_m:
        rate *= item.length_m / item.per_length_m
    return rate


def has_figures(component: Component) -> bool:
    """Whether failure figures were given. A stated rate of zero is a figure."""
    stated = (component.failure_rate, component.mtbf_h, component.outages_per_year)
    return any(figure is not None for figure in (*stated, component.demand_failure))


def is_handbook_grid(component: Component) -> bool:
    """Whether it is a utility with the North American rate of IEEE 493 and TM 5-698-1."""
    return kind_of(component).is_grid and component.failure_rate == _HANDBOOK_GRID_RATE


def fault_share(component: Component) -> float:
    share = component.fault_share
    return kind_of(component).fault_share if share is None else share


def is_open(component: Component) -> bool:
    stated = component.normally_open
    return kind_of(component).normally_open if stated is None else stated


def operates_at(component: Component, settings: Settings) -> float:
    """When it has started, closed, transferred or been opened."""
    if component.operate_s is not None:
        return moment(component.operate_s)
    if component.standby is False:
        return 0.0
    default = kind_of(component).operate_s
    return moment(settings.switching_s if default is None else default)


def is_manual(component: Component, settings: Settings) -> bool:
    """Whether someone must start, close or open it: it takes the manual time, or longer."""
    kind = kind_of(component)
    acts = is_open(component) or kind.operate_s is not None or kind.zone is Zone.UNTIL_OPENED
    if not acts or (kind.name == "static_switch" and not is_open(component)):
        return False
    if component.operate_s is None:
        return kind.operate_s is None
    return component.operate_s >= settings.switching_s > 0


def burns_fuel(component: Component) -> bool:
    """A rotary UPS that lasts under an hour is taken to have a flywheel and no engine."""
    engine = component.autonomy_h is None or component.autonomy_h >= 1
    return kind_of(component).needs_starting or (component.kind == "rotary_ups" and engine)


def supply_period(component: Component, settings: Settings) -> tuple[float, float] | None:
    """[from, until) in which it supplies power of its own; None if it never does."""
    endless = component.kind in ("utility", "generator", "rotary_ups")
    if component.autonomy_h is None and not endless:
        return None
    start = operates_at(component, settings) if kind_of(component).needs_starting else 0.0
    return start, NEVER if component.autonomy_h is None else moment(component.autonomy_h * 3600)


def passes_fault_until(component: Component, settings: Settings) -> float:
    zone = kind_of(component).zone
    if zone is Zone.STOPS or is_open(component):
        return 0.0
    if zone is Zone.PASSES:
        return NEVER
    if zone is Zone.UNTIL_OPENED:
        return operates_at(component, settings)
    return moment(component.clear_s or 0.0)


def isolated_at(component: Component) -> float:
    """From when a fault in it has no zone. A bus cannot be racked out."""
    if component.isolate_s is None or kind_of(component).is_bus:
        return NEVER
    return moment(component.isolate_s)


def acts_on_demand(component: Component) -> bool:
    """Whether it has anything to start, close, transfer or draw from a store."""
    if kind_of(component).needs_starting:
        return component.standby is not False or bool(component.operate_s)
    if component.kind == "ups":
        return component.autonomy_h is not None
    if "normally_open" in kind_of(component).fields:
        return is_open(component)
    return bool(kind_of(component).on_demand)


def rating_of(component: Component) -> float | None:
    """kVA; a bank is rated at the units that it needs."""
    if component.rating_kva is None:
        return None
    return component.rating_kva * ((component.needs or 1) if component.units else 1)


def tolerance_of(component: Component, settings: Settings) -> float:
    return settings.tolerance_s if component.tolerance_s is None else component.tolerance_s


def default_of(component: Component, name: str, settings: Settings) -> float | bool | None:
    """The value in force for a field that was left out; None where there is none."""
    kind = kind_of(component)
    defaults: dict[str, float | bool] = {
        "fault_share": kind.fault_share,
        "normally_open": kind.normally_open,
        "standby": True,
        "critical": False,
        "clear_s": 0,
        "power_factor": POWER_FACTOR,
        "customers": 1,
        "tolerance_s": settings.tolerance_s,
    }
    if is_open(component) or kind.zone is not Zone.UNTIL_CLEARED:
        defaults["operate_s"] = operates_at(component, settings)
    return defaults.get(name)
