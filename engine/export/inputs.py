"""The workbook's inputs, and the formulas that give each failure mode's size and repair time."""

from collections import defaultdict
from typing import assert_never

from openpyxl import Workbook

from cutline.engine.export.worksheet import FIRST_ROW, CellValue, Formula, Worksheet
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.model import behaviour
from cutline.engine.model.design import CommonCause, Component, Design
from cutline.engine.model.kinds import kind_of

_TAG = "Tag"
_KIND = "Kind"
_FAILURE_RATE = "Failure rate, /year"
_MTBF = "MTBF, h"
_OUTAGES = "Outages a year"
_REPAIR_TIME = "r, h"
_LENGTH = "Length, m"
_RATE_LENGTH = "Rate is for, m"
_FAULT_SHARE = "Fault share"
_DEMAND_FAILURE = "Fails on demand"
_BETA = "Beta"
_EFFECTIVE_RATE = "λ in force"
_EFFECTIVE_DEMAND_FAILURE = "On demand, in force"
_UTILITY_FREQUENCY = "w, if a utility"
_SOURCE = "Source"
_HEADINGS = (
    _TAG,
    _KIND,
    _FAILURE_RATE,
    _MTBF,
    _OUTAGES,
    _REPAIR_TIME,
    _LENGTH,
    _RATE_LENGTH,
    _FAULT_SHARE,
    _DEMAND_FAILURE,
    _BETA,
    _EFFECTIVE_RATE,
    _EFFECTIVE_DEMAND_FAILURE,
    _UTILITY_FREQUENCY,
    _SOURCE,
)
_DESCRIPTION = (
    "You can change the blue inputs, and the totals follow. The list of cut sets does not change."
)
_MAX_ARGUMENTS = 200  # A spreadsheet function takes at most 255.


def _call_on_all(function: str, cells: list[str]) -> str:
    """Write a call of MIN or MAX on any number of cells, nested if they are too many for one."""
    starts = range(0, len(cells), _MAX_ARGUMENTS)
    calls = [f"{function}({','.join(cells[n : n + _MAX_ARGUMENTS])})" for n in starts]
    if len(calls) > 1:
        return f"{function}({','.join(calls)})"
    return "".join(calls)


class InputsSheet:
    """The worksheet of failure data, with a row for each component and each common cause."""

    def __init__(self, book: Workbook, design: Design) -> None:
        self._sheet = Worksheet(book, "Inputs", _DESCRIPTION, _HEADINGS, has_inputs=True)
        self._sheet.set_width(_TAG, _KIND, width=20)
        self._sheet.set_width(_SOURCE, width=70)
        self._design = design
        tags = [*design.by_id, *(cause.id for cause in design.common_causes)]
        self._row_of = {tag: row for row, tag in enumerate(tags, FIRST_ROW)}
        self._beta_causes_of: dict[str, list[str]] = defaultdict(list)
        for component in design.components:
            self._add_component(component)
        for cause in design.common_causes:
            self._add_common_cause(cause)

    def repair_time(self, mode: FailureMode) -> str:
        """Refer to the cell that has a failure mode's repair time."""
        return self._cell(_REPAIR_TIME, mode.owner)

    def size(self, mode: FailureMode) -> str:
        """Write the formula of a failure mode's λ, or of its probability if it is on demand."""
        match mode.effect:
            case Effect.DEMAND:
                return self._less_common_causes(_EFFECTIVE_DEMAND_FAILURE, mode.owner)
            case Effect.FAULT:
                return self._share_of_rate(mode.owner, self._cell(_FAULT_SHARE, mode.owner))
            case Effect.OPEN:
                return self._share_of_rate(
                    mode.owner, f"(1-{self._cell(_FAULT_SHARE, mode.owner)})"
                )
            case _:
                assert_never(mode.effect)

    def _share_of_rate(self, owner: str, share: str) -> str:
        """Write a share of a component's own λ. A common cause's λ is not split."""
        rate = self._less_common_causes(_EFFECTIVE_RATE, owner)
        if owner not in self._design.by_id:
            return rate
        return f"({rate})*{share}"

    def _less_common_causes(self, heading: str, owner: str) -> str:
        """Write an owner's value in a column, less what common causes with a beta take from it."""
        return "-".join(self._cell(heading, tag) for tag in (owner, *self._beta_causes_of[owner]))

    def _cell(self, heading: str, tag: str) -> str:
        return self._sheet.cell(heading, self._row_of[tag])

    def _add_component(self, component: Component) -> None:
        record: dict[str, CellValue] = {
            _TAG: component.id,
            _KIND: kind_of(component).label,
            _FAILURE_RATE: component.failure_rate,
            _MTBF: component.mtbf_h,
            _OUTAGES: component.outages_per_year,
            _REPAIR_TIME: component.repair_h,
            _LENGTH: component.length_m,
            _RATE_LENGTH: component.per_length_m,
            _FAULT_SHARE: behaviour.fault_share(component),
            _DEMAND_FAILURE: component.demand_failure,
            _EFFECTIVE_RATE: self._effective_rate(),
            _EFFECTIVE_DEMAND_FAILURE: self._effective_demand_failure(component),
            _SOURCE: component.source,
        }
        if kind_of(component).is_grid:
            rate, r = map(self._sheet.local_cell, (_EFFECTIVE_RATE, _REPAIR_TIME))
            record[_UTILITY_FREQUENCY] = Formula(f"{rate}*8760/(8760+{rate}*{r})")
        self._sheet.add_record(record)

    def _add_common_cause(self, cause: CommonCause) -> None:
        record: dict[str, CellValue] = {
            _TAG: cause.id,
            _KIND: "Common cause",
            _FAILURE_RATE: cause.failure_rate,
            _MTBF: cause.mtbf_h,
            _BETA: cause.beta,
            _SOURCE: cause.source,
        }
        if cause.beta is None:
            record[_REPAIR_TIME] = cause.repair_h or 0
            record[_EFFECTIVE_RATE] = self._effective_rate()
        else:
            beta = self._sheet.local_cell(_BETA)
            record[_REPAIR_TIME] = Formula(self._over_members("MAX", _REPAIR_TIME, cause))
            for heading in (_EFFECTIVE_RATE, _EFFECTIVE_DEMAND_FAILURE):
                record[heading] = Formula(f"{beta}*{self._over_members('MIN', heading, cause)}")
            for tag in cause.members:
                self._beta_causes_of[tag].append(cause.id)
        self._sheet.add_record(record)

    def _over_members(self, function: str, heading: str, cause: CommonCause) -> str:
        cells = [self._sheet.local_cell(heading, self._row_of[tag]) for tag in cause.members]
        return _call_on_all(function, cells)

    def _effective_rate(self) -> Formula:
        """Write λ for the next row, from whichever way it is given, and scaled by any length."""
        headings = _FAILURE_RATE, _MTBF, _OUTAGES, _REPAIR_TIME, _LENGTH, _RATE_LENGTH
        rate, mtbf, outages, r, length, rate_length = map(self._sheet.local_cell, headings)
        from_outages = f"{outages}/(1-{outages}*{r}/8760)"
        given = f"IF({mtbf}>0,8760/{mtbf},IF({outages}>0,{from_outages},{rate}))"
        return Formula(f"{given}*IF({rate_length}>0,{length}/{rate_length},1)")

    def _effective_demand_failure(self, component: Component) -> Formula:
        """Write the probability of failure on demand for the next row."""
        probability, r = map(self._sheet.local_cell, (_DEMAND_FAILURE, _REPAIR_TIME))
        if not kind_of(component).needs_starting:
            return Formula(f"0+{probability}")  # Adding 0 makes a number of an empty cell.
        # A source that failed to start may still be under repair at the next grid outage.
        last_row = FIRST_ROW + len(self._design.components) - 1
        outages = self._sheet.cell_range(_UTILITY_FREQUENCY, FIRST_ROW, last_row)
        return Formula(f"MIN(1,{probability}*(1+MAX({outages})*{r}/8760))")
