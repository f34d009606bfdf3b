"""The workbook's inputs, and the formulas that take them to each failure mode's q and w."""

from collections import defaultdict

from openpyxl import Workbook

from cutline.engine.export.table import FIRST_ROW, Formula, Table
from cutline.engine.fault_tree.failure_modes import Effect, FailureMode
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of

_RATE, _MTBF, _OUTAGES, _REPAIR = "Failure rate, /year", "MTBF, h", "Outages a year", "r, h"
_LENGTH, _PER, _SHARE, _DEMAND, _BETA = (
    "Length, m",
    "Rate is for, m",
    "Fault share",
    "Fails on demand",
    "Beta",
)
_LAMBDA, _CHANCE, _W = "λ in force", "On demand, in force", "w, if a utility"
_MAX_TERMS = 200  # A function takes at most 255 arguments.


def _of_all(function: str, cells: list[str]) -> str:
    parts = [",".join(cells[n : n + _MAX_TERMS]) for n in range(0, len(cells), _MAX_TERMS)]
    inner = ",".join(f"{function}({part})" for part in parts)
    return f"{function}({inner})" if parts[1:] else inner


class Inputs:
    """Components and common causes share one sheet."""

    def __init__(self, book: Workbook, design: Design) -> None:
        heads = (
            "Tag",
            "Kind",
            _RATE,
            _MTBF,
            _OUTAGES,
            _REPAIR,
            _LENGTH,
            _PER,
            _SHARE,
            _DEMAND,
            _BETA,
        )
        about = (
            "Blue figures can be changed, and the totals follow. The cut sets themselves do not."
        )
        self._table = table = Table(
            book, "Inputs", about, (*heads, _LAMBDA, _CHANCE, _W, "Source"), True
        )
        table.widen("Tag", "Kind", to=20)
        table.widen("Source", to=70)
        self._design = design
        tags = [*design.by_id, *(cause.id for cause in design.common_causes)]
        self._row = {tag: row for row, tag in enumerate(tags, FIRST_ROW)}
        self._betas: dict[str, list[str]] = defaultdict(list)
        for c in design.components:
            self._add_component(c)
        for cause in design.common_causes:
            given = cause.id, "Common cause", cause.failure_rate, cause.mtbf_h, None
            if cause.beta is None:
                table.add(
                    (
                        *given,
                        cause.repair_h or 0,
                        *[None] * 5,
                        self._rate(),
                        None,
                        None,
                        cause.source,
                    )
                )
                continue

            def over(function: str, head: str, members: tuple[str, ...] = cause.members) -> str:
                return _of_all(function, [table.here(head, self._row[tag]) for tag in members])

            shared = (
                Formula(f"{table.here(_BETA)}*{over('MIN', head)}") for head in (_LAMBDA, _CHANCE)
            )
            table.add(
                (
                    *given,
                    Formula(over("MAX", _REPAIR)),
                    *[None] * 4,
                    cause.beta,
                    *shared,
                    None,
                    cause.source,
                )
            )
            for tag in cause.members:
                self._betas[tag].append(cause.id)

    def _rate(self) -> Formula:
        rate, mtbf, n, r, length, per = map(
            self._table.here, (_RATE, _MTBF, _OUTAGES, _REPAIR, _LENGTH, _PER)
        )
        stated = f"IF({mtbf}>0,8760/{mtbf},IF({n}>0,{n}/(1-{n}*{r}/8760),{rate}))"
        return Formula(f"{stated}*IF({per}>0,{length}/{per},1)")

    def _add_component(self, c: Component) -> None:
        table = self._table
        rate, r, chance = table.here(_LAMBDA), table.here(_REPAIR), table.here(_DEMAND)
        if kind_of(c).needs_starting:  # It may still be under repair from the last outage.
            last = FIRST_ROW + len(self._design.components) - 1
            chance = f"MIN(1,{chance}*(1+MAX({table.span(_W, FIRST_ROW, last)})*{r}/8760))"
        table.add(
            (
                *(c.id, kind_of(c).label, c.failure_rate, c.mtbf_h, c.outages_per_year, c.repair_h),
                *(c.length_m, c.per_length_m, behaviour.fault_share(c), c.demand_failure, None),
                self._rate(),
                Formula(f"0+{chance}" if not kind_of(c).needs_starting else chance),
                Formula(f"{rate}*8760/(8760+{rate}*{r})") if kind_of(c).is_grid else None,
                c.source,
            )
        )

    def repair(self, mode: FailureMode) -> str:
        return self._cell(_REPAIR, mode.owner)

    def size(self, mode: FailureMode) -> str:
        """Its λ, or its probability on demand; less what common causes have taken."""
        head = _CHANCE if mode.effect is Effect.DEMAND else _LAMBDA
        own = "-".join(self._cell(head, tag) for tag in (mode.owner, *self._betas[mode.owner]))
        if mode.effect is Effect.DEMAND or mode.owner not in self._design.by_id:
            return own
        share = self._cell(_SHARE, mode.owner)
        return f"({own})*{share if mode.effect is Effect.FAULT else f'(1-{share})'}"

    def _cell(self, head: str, tag: str) -> str:
        return self._table.cell(head, self._row[tag])
