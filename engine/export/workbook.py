"""The sums of a point as a workbook of live formulas: inputs, modes, events, cut sets, totals.

The time that a cut set lasts depends on its members' repair times. So an event is split into
parts of one repair time each, and a cut set into a term for each choice of parts.
"""

import math
from collections.abc import Sequence
from io import BytesIO
from itertools import product

from openpyxl import Workbook

from cutline.engine.drawing.layout.arrange import arranged
from cutline.engine.export.inputs import Inputs
from cutline.engine.export.results import HEADS, result_rows
from cutline.engine.export.table import Formula, Table
from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.failure_modes import Effect, FailureMode
from cutline.engine.model.design import Design
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.results import Analysis, CutSet, CutSetTable
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.design_file import fingerprint
from cutline.engine.version import program

MAX_CUT_SETS, MAX_TERMS = 300, 4_000
"""For each point. The rest is one row of the program's own sums."""

_MAX_ORDER = 16  # Beyond this a formula would pass Excel's limit of 8,192 characters.
_F, _H = "Interruptions a year", "Downtime, h a year"
_Q, _W, _R = "q", "w, a year", "r, h"
_LAST, _COUNTED, _FROM, _UNTIL, _ALIVE = (
    "f, a year",
    "f of new stoppages",
    "a, h",
    "b, h",
    "exp(−a / r)",
)


def _by_repair(event: Event) -> list[list[FailureMode]]:
    parts: dict[float, list[FailureMode]] = {}
    for mode in event.modes:
        parts.setdefault(mode.repair_h, []).append(mode)
    return [*parts.values()]


class _Book:
    def __init__(self, design: Design, analysis: Analysis) -> None:
        self.book = book = Workbook()
        book.remove(book.worksheets[0])
        self._analysis = analysis
        stamp = f"{design.title}  ·  {program()}  ·  Design {fingerprint(arranged(design))}"
        heads: tuple[str, ...] = (
            _F,
            "Mean duration, h",
            _H,
            "Availability",
            "The program’s interruptions",
            "The program’s downtime",
        )
        self._totals = Table(
            book, "Totals", stamp.lstrip(" ·"), ("Point", *heads, "Check", "Downtime in formulas")
        )
        self._sets = Table(
            book, "Cut sets", "Each adds up its terms.", ("Point", "Events", "Cut set", _F, _H)
        )
        about = (
            "A spell from a to b (none: until repaired) adds f·exp(−a/r) interruptions of "
            "min(b − a, r) hours. A stoppage that a smaller cut set began counts once."
        )
        heads = ("Point", "Parts of events", _FROM, _UNTIL, _LAST, _COUNTED, _R, _ALIVE, _F, _H)
        self._terms = Table(book, "Terms", about, heads)
        about = "An event's modes, added up in parts that have one repair time each."
        self._events = Table(book, "Events", about, ("Part", "Event", _Q, _W, _R))
        about = "q = λr / (8760 + λr) and w = λ(1 − q). On demand, q is the probability and w is 0."
        self._modes = Table(
            book, "Modes", about, ("Part", "Component", "Mode", "λ, a year", _R, _Q, _W)
        )
        self._inputs = Inputs(book, design)
        self._parts: dict[int, list[tuple[str, int]]] = {}
        self._sets.widen("Cut set", to=70)
        self._events.widen("Event")
        self._modes.widen("Component", to=24)

    def _parts_of(self, number: int) -> list[tuple[str, int]]:
        """(name, row) of each. An event is written when it is first needed."""
        if number not in self._parts:
            event, modes, self._parts[number] = self._analysis.events[number], self._modes, []
            parts = _by_repair(event)
            for place, part in enumerate(parts, 1):
                name = f"{number}.{place}" if parts[1:] else str(number)
                rows = [self._add_mode(name, mode) for mode in part]
                q, w, r = (modes.span(head, rows[0], rows[-1]) for head in (_Q, _W, _R))
                own_q, own_w = self._events.here(_Q), self._events.here(_W)
                lasts = f"IF({own_w}>0,8760*{own_q}/{own_w},MAX({r}))"
                sums = map(Formula, (f"SUM({q})", f"SUM({w})", lasts))
                self._parts[number].append((name, self._events.add((name, event.name, *sums))))
        return self._parts[number]

    def _add_mode(self, part: str, mode: FailureMode) -> int:
        table, size = self._modes, Formula(self._inputs.size(mode))
        rate, r = table.here("λ, a year"), table.here(_R)
        name = f"{mode.owner} unit {mode.unit}" if mode.unit else mode.owner
        repair = Formula(f"0+{self._inputs.repair(mode)}")
        if mode.effect is Effect.DEMAND:
            return table.add((part, name, mode.effect.value, None, repair, size, 0))
        q, w = f"{rate}*{r}/(8760+{rate}*{r})", f"{rate}*8760/(8760+{rate}*{r})"
        return table.add((part, name, mode.effect.value, size, repair, Formula(q), Formula(w)))

    def _add_terms(self, tag: str, row: CutSet) -> None:
        table, cell = self._terms, self._events.cell
        for (start, end), begun_by in zip(row.spells, row.begun_by, strict=True):
            for choice in product(*map(self._parts_of, row.events)):
                rows = [part for _, part in choice]
                last = {
                    number: "*".join(cell(_W if part == own else _Q, part) for part in rows)
                    for number, own in zip(row.events, rows, strict=True)
                }
                a, b, f, counted, r, alive = map(
                    table.here, (_FROM, _UNTIL, _LAST, _COUNTED, _R, _ALIVE)
                )
                new = "+".join(term for n, term in last.items() if n not in begun_by) or "0"
                times = [cell(_R, part) for part in rows]
                lasts = f"IF(MIN({','.join(times)})>0,1/({'+'.join(f'1/{t}' for t in times)}),0)"
                formulas = (
                    "+".join(last.values()),
                    new if begun_by else f,
                    lasts,
                    f"IF({a}=0,1,IF({r}>0,EXP(-{a}/{r}),0))",
                    f"{counted}*{alive}",
                    f"{f}*{alive}*{r if end == math.inf else f'MIN({b}-{a},{r})'}",
                )
                spell = start / 3600, None if end == math.inf else end / 3600
                table.add(
                    (tag, " + ".join(name for name, _ in choice), *spell, *map(Formula, formulas))
                )

    def add_point(self, tag: str, listed: CutSetTable) -> None:
        sets, events, room = self._sets, self._analysis.events, MAX_TERMS
        first, left_out = sets.next_row, []
        for row in listed.rows:
            size = len(row.spells) * math.prod(len(_by_repair(events[n])) for n in row.events)
            if size > room or len(row.events) > _MAX_ORDER:
                left_out.append(row)
                continue
            room, start = room - size, self._terms.next_row
            self._add_terms(tag, row)
            sums = (f"SUM({self._terms.span(head, start, start + size - 1)})" for head in (_F, _H))
            names = " + ".join(events[n].name for n in row.events)
            sets.add((tag, ", ".join(map(str, row.events)), names, *map(Formula, sums)))
        count = listed.others + len(left_out)
        last = sets.add(
            (
                tag,
                "",
                f"{count:,} other cut sets, as the program sums them",
                listed.other_interruptions_per_year
                + sum(r.interruptions_per_year for r in left_out),
                listed.other_downtime_h_per_year + sum(r.downtime_h_per_year for r in left_out),
            )
        )
        totals, result = self._totals, self._analysis.points[tag]
        f, h = totals.here(_F), totals.here(_H)
        theirs = totals.here("The program’s interruptions"), totals.here("The program’s downtime")
        agree = ",".join(f"ABS({a}-{b})<=1E-6*{b}" for a, b in zip((f, h), theirs, strict=True))
        formulas = (
            f"SUM({sets.span(_F, first, last)})",
            f"IF({f}>0,{h}/{f},0)",
            f"SUM({sets.span(_H, first, last)})",
            f"MAX(0,1-{h}/8760)",
        )
        checks = f'IF(AND({agree}),"agrees","differs")', f"IF({h}>0,1-{sets.cell(_H, last)}/{h},1)"
        totals.add((tag, *map(Formula, formulas), *result.figures, *map(Formula, checks)))


def workbook(
    design: Design, study: DesignSolver, analysis: Analysis, points: Sequence[str]
) -> bytes:
    """For `points` and the leading ones. `analysis` is of every point."""
    book = _Book(design, analysis)
    tags = [
        tag for tag in dict.fromkeys((*points, *leading_points(design))) if tag in analysis.points
    ]
    for tag, listed in study.cut_set_tables(tags, MAX_CUT_SETS).items():
        book.add_point(tag, listed)
    results = Table(book.book, "All points", "The program's own figures.", HEADS)
    results.widen(*HEADS[-2:])
    for row in result_rows(design, analysis):
        results.add(row)
    stream = BytesIO()
    book.book.save(stream)
    return stream.getvalue()
