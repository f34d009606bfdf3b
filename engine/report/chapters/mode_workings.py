"""The sections of the events chapter that lead from the inputs to the failure modes."""

import math
from collections.abc import Iterator, Sequence
from typing import assert_never

from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import FailureMode, outage_class_name, rate_share
from cutline.engine.fault_tree.grid_exposure import GridExposure, grid_exposure
from cutline.engine.model import behaviour
from cutline.engine.model.design import CommonCause, Component, Design
from cutline.engine.model.format_version import version_needed
from cutline.engine.model.kinds import kind_of
from cutline.engine.report.layout.blocks import Column, Story, note, numeric_column, section, table
from cutline.engine.report.layout.tag_rows import group_identical, tags_cell
from cutline.engine.solver.wording import format_result
from cutline.engine.text.formatting import format_input, format_number
from cutline.engine.text.translation import N_, tr

_DIGITS = 5

_WORKINGS_NOTE = N_(
    "This table has the modes whose λ or q is not simply an input, or an input times its fault "
    "share. Beta takes its share of the smallest value among the members of a common cause, and "
    "that amount is subtracted from each member."
)


def mode_name(design: Design, mode: FailureMode) -> str:
    """Name a mode by its effect, and by its outage class if it has one."""
    if mode.outage_class:
        return f"{tr(mode.effect)} ({outage_class_name(design, mode)})"
    return tr(mode.effect)


def repair_time_cell(design: Design, mode: FailureMode) -> str:
    """Format a mode's r, as "18 + 4" if it holds the call-out time. A failure to trip has none."""
    if mode.repair_h == math.inf:
        return ""
    call_out_h = design.settings.call_out_h
    if call_out_h and not mode.effect.is_planned and _is_called_out(design, mode):
        return f"{_number(mode.repair_h - call_out_h)} + {_number(call_out_h)}"
    return _number(mode.repair_h)


def _is_called_out(design: Design, mode: FailureMode) -> bool:
    """Whether a mode's r is that of an item to which someone must travel."""
    items: list[Component | CommonCause] = [
        cause for cause in design.common_causes if cause.id == mode.owner and cause.beta is None
    ]
    items = items or [design.by_id[tag] for tag in design.members_of(mode.owner)]
    return any(
        item.repair_h is not None
        and item.repair_h != behaviour.repair_time_of(item, design) == mode.repair_h
        for item in items
    )


def working_sections(design: Design, modes: Sequence[FailureMode]) -> Story:
    """Return the arithmetic of these modes, and the factor f of the generators among them.

    A design that has none of the data of a real site needs neither.
    """
    running = [mode for mode in modes if mode.running_rate]
    if version_needed(design) == 1 and not running:
        return []
    grid = grid_exposure(design)
    return [*_workings_section(design, grid, modes), *_running_section(design, grid, running)]


def _workings_section(design: Design, grid: GridExposure, modes: Sequence[FailureMode]) -> Story:
    workings = dict.fromkeys(
        (mode.owner, (mode_name(design, mode), working))
        for mode in modes
        if (working := mode_working(design, grid, mode))
    )
    rows = [(tags_cell(tags), *cells) for tags, cells in group_identical(workings)]
    if not rows:
        return []
    columns = [Column(tr("Tags"), 120), Column(tr("Mode"), 110), Column(tr("Calculation"))]
    return [
        *section(tr("From the inputs to the failure modes")),
        note(tr(_WORKINGS_NOTE)),
        *table(columns, rows),
    ]


def mode_working(design: Design, grid: GridExposure, mode: FailureMode) -> str:
    """Write how a mode's λ or q follows from the inputs. Empty if it is plain from them."""
    symbol, value = ("λ", mode.rate) if mode.effect.has_failure_rate else ("q", mode.q)
    expression = ""
    if component := design.by_id.get(mode.owner):
        expression = _component_expression(component, grid, mode)
    elif beta := next(c.beta for c in design.common_causes if c.id == mode.owner):
        expression = f"{format_input(beta)} × {_number(value / beta)}"
    return f"{symbol} = {expression} = {format_result(value)}" if expression else ""


def _component_expression(component: Component, grid: GridExposure, mode: FailureMode) -> str:
    match effect := mode.effect:
        case Effect.FAULT | Effect.OPEN:
            return _rate_expression(component, grid, mode)
        case Effect.DEMAND:
            return _demand_expression(component, grid, mode)
        case Effect.MAINTENANCE:
            count = format_input(component.maintenance_per_year or 0)
            return f"{count} × {format_input(mode.repair_h)} / 8760"
        case Effect.STUCK:
            return ""
        case _:
            assert_never(effect)


def _rate_expression(component: Component, grid: GridExposure, mode: FailureMode) -> str:
    """Write λ as the input, less common causes, times the share, plus the running failures."""
    rate = behaviour.failure_rate_of(component)
    whole = _number(rate)
    if component.outage_classes:
        outages = component.outage_classes[mode.outage_class - 1]
        rate = behaviour.outage_rate(outages.outages_per_year, outages.repair_h)
        count = format_input(outages.outages_per_year)
        whole = f"{count} / (1 − {count} × {format_input(outages.repair_h)} / 8760)"
    terms = []
    own = whole
    if rate and (share := rate_share(component, mode.effect)):
        own = _less_common_causes(whole, rate, (mode.rate - mode.running_rate) / share)
        factor = own if own == whole else f"({own})"
        terms.append(own if share == 1 else f"{factor} × {format_input(share)}")
    if mode.running_rate:
        per_hour = format_input(component.running_failure_rate or 0)
        terms.append(
            f"8760 × {per_hour} × {_number(grid.running_factor(component, mode.repair_h))}"
        )
    is_plain = own == whole and not (mode.outage_class or mode.running_rate)
    return "" if is_plain else " + ".join(terms)


def _demand_expression(component: Component, grid: GridExposure, mode: FailureMode) -> str:
    """Write q as the input, times the factor for a failed start, less common causes."""
    probability = component.demand_failure or 0
    given = whole = format_input(probability)
    if kind_of(component).needs_starting and grid.starts_per_year and mode.repair_h:
        probability *= grid.carry_over_factor(mode.repair_h)
        whole += f" × (1 + {_number(grid.starts_per_year)} × {_number(mode.repair_h)} / 8760)"
    if probability > 1:
        probability = 1
        whole = f"min(1; {whole})"
    expression = _less_common_causes(whole, probability, mode.q)
    return "" if expression == given else expression


def _less_common_causes(expression: str, whole: float, left: float) -> str:
    if math.isclose(whole, left):
        return expression
    return f"{expression} − {_number(whole - left)}"


def _running_section(design: Design, grid: GridExposure, modes: Sequence[FailureMode]) -> Story:
    """Return the table of f for each repair time of the standby generators, class by class."""
    standby = {m.owner: m for m in modes if behaviour.is_standby_source(design.by_id[m.owner])}
    if not (standby and grid.outages):
        return []
    rows: list[tuple[str, ...]] = []
    starts = []
    for tags, repair_h in group_identical((tag, mode.repair_h) for tag, mode in standby.items()):
        starts.append(len(rows))
        heading = (tags_cell(tags), _number(repair_h))
        for cells in _factor_rows(grid, design.by_id[tags[0]], repair_h):
            rows.append((*heading, *cells))
            heading = ("", "")
    columns = [
        Column(tr("Tags")),
        numeric_column("r, h", 50),
        numeric_column("T, h", 60),
        numeric_column("D, h", 90),
        numeric_column(tr("Hours out a year"), 80),
        numeric_column("f", 60),
    ]
    explanation = tr(
        "A standby generator's running failures are multiplied by f = (1/r + 1/T) / "
        "(1/r + 1/T + 1/D), from the four-state model of IEEE 762. D is the mean duration of an "
        "outage of {utility}, and T is the mean time between its outages: (8760 − {hours}) / "
        "{count}.",
        utility=grid.utility,
        hours=_number(grid.hours_out),
        count=_number(sum(outages.per_year for outages in grid.outages)),
    )
    return [
        *section(tr("Running failures of generators")),
        note(explanation),
        *table(columns, rows, group_starts=starts),
    ]


def _factor_rows(
    grid: GridExposure, generator: Component, repair_h: float
) -> Iterator[tuple[str, ...]]:
    """Yield T, D, the hours out and f for each class of outage, and the mean of several."""
    for per_year, duration_h in grid.outages:
        factor = grid.factor_for(duration_h, repair_h)
        yield tuple(map(_number, (grid.hours_between, duration_h, per_year * duration_h, factor)))
    if len(grid.outages) > 1:
        mean = grid.running_factor(generator, repair_h)
        yield "", tr("Mean, by hours"), _number(grid.hours_out), _number(mean)


def _number(value: float) -> str:
    return format_number(value, _DIGITS)
