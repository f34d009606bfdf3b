"""Writes the sums of study points as a workbook of live formulas.

Its worksheets lead from the inputs through failure modes, events, terms and cut sets to the totals.
How long a cut set lasts depends on its members' repair times. So an event is split into parts of
one repair time each, and a cut set into a term for each choice of parts.
"""

import math
from collections.abc import Sequence
from io import BytesIO
from itertools import product
from typing import NamedTuple, assert_never

from openpyxl import Workbook

from cutline.engine.drawing.layout.arrange import arrange_design
from cutline.engine.export.inputs import InputsSheet
from cutline.engine.export.results import RESULT_HEADINGS, result_rows
from cutline.engine.export.worksheet import CellValue, Formula, Worksheet
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.failure_modes import FailureMode
from cutline.engine.model.design import Design
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.results import Analysis, CutSet, CutSetTable
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.design_file import fingerprint
from cutline.engine.version import name_and_version

# Limits for each study point. What lies beyond them is one row with the program's own sums.
_MAX_CUT_SETS = 300
_MAX_TERMS = 4_000
_MAX_ORDER = 16  # Beyond this a formula would pass Excel's limit of 8,192 characters.

_POINT = "Point"
_INTERRUPTIONS = "Interruptions a year"
_DOWNTIME = "Downtime, h a year"
_PROGRAM_INTERRUPTIONS = "The program’s interruptions"
_PROGRAM_DOWNTIME = "The program’s downtime"
_RATE = "λ, a year"
_Q = "q"
_W = "w, a year"
_R = "r, h"
_START = "a, h"
_END = "b, h"
_FREQUENCY = "f, a year"
_NEW_FREQUENCY = "f of new stoppages"
_UNREPAIRED = "exp(−a / r)"

_TOTALS_HEADINGS = (
    *(_POINT, _INTERRUPTIONS, "Mean duration, h", _DOWNTIME, "Availability"),
    *(_PROGRAM_INTERRUPTIONS, _PROGRAM_DOWNTIME, "Check", "Downtime in formulas"),
)
_CUT_SETS_HEADINGS = (_POINT, "Events", "Cut set", _INTERRUPTIONS, _DOWNTIME)
_TERMS_HEADINGS = (
    *(_POINT, "Parts of events", _START, _END, _FREQUENCY, _NEW_FREQUENCY),
    *(_R, _UNREPAIRED, _INTERRUPTIONS, _DOWNTIME),
)
_EVENTS_HEADINGS = ("Part", "Event", _Q, _W, _R)
_MODES_HEADINGS = ("Part", "Component", "Mode", _RATE, _R, _Q, _W)

_CUT_SETS_DESCRIPTION = "Each cut set is the sum of its terms."
_TERMS_DESCRIPTION = (
    "A loss of supply from time a to time b (or until the repair, if b is empty) adds "
    "f·exp(−a/r) interruptions of min(b − a, r) hours. An interruption that a smaller cut set "
    "began is counted only once."
)
_EVENTS_DESCRIPTION = "The failure modes of each event, added up in parts of one repair time each."
_MODES_DESCRIPTION = (
    "q = λr / (8760 + λr) and w = λ(1 − q). For a failure on demand, q is its probability and w "
    "is 0."
)


def make_workbook(
    design: Design, solver: DesignSolver, analysis: Analysis, points: Sequence[str]
) -> bytes:
    """Make an XLSX file with the formulas of `points` and of the design's leading points.

    `analysis` must cover every study point: the last worksheet lists all their results.
    """
    book = Workbook()
    book.remove(book.worksheets[0])
    formulas = _FormulaSheets(book, design, analysis)
    wanted = dict.fromkeys((*points, *leading_points(design)))
    tags = [tag for tag in wanted if tag in analysis.points]
    for tag, table in solver.cut_set_tables(tags, _MAX_CUT_SETS).items():
        formulas.add_point(tag, table)
    results = Worksheet(
        book, "All points", "The results as Cutline calculates them.", RESULT_HEADINGS
    )
    results.set_width("Single points of failure", "Caution")
    for row in result_rows(design, analysis):
        results.add_row(row)
    stream = BytesIO()
    book.save(stream)
    return stream.getvalue()


class _EventPart(NamedTuple):
    """The modes of one event that share a repair time, and their row in the worksheet of events."""

    event_number: int
    name: str
    row: int


def _split_by_repair_time(event: Event) -> list[list[FailureMode]]:
    by_repair_time: dict[float, list[FailureMode]] = {}
    for mode in event.modes:
        by_repair_time.setdefault(mode.repair_h, []).append(mode)
    return list(by_repair_time.values())


class _FormulaSheets:
    """The worksheets from the totals down to the inputs, filled one study point at a time."""

    def __init__(self, book: Workbook, design: Design, analysis: Analysis) -> None:
        self._analysis = analysis
        design_id = fingerprint(arrange_design(design))
        identity = f"{design.title}  ·  {name_and_version()}  ·  Design {design_id}"
        self._totals = Worksheet(book, "Totals", identity.lstrip(" ·"), _TOTALS_HEADINGS)
        self._cut_sets = Worksheet(book, "Cut sets", _CUT_SETS_DESCRIPTION, _CUT_SETS_HEADINGS)
        self._terms = Worksheet(book, "Terms", _TERMS_DESCRIPTION, _TERMS_HEADINGS)
        self._events = Worksheet(book, "Events", _EVENTS_DESCRIPTION, _EVENTS_HEADINGS)
        self._modes = Worksheet(book, "Modes", _MODES_DESCRIPTION, _MODES_HEADINGS)
        self._inputs = InputsSheet(book, design)
        self._parts: dict[int, list[_EventPart]] = {}
        self._cut_sets.set_width("Cut set", width=70)
        self._events.set_width("Event")
        self._modes.set_width("Component", width=24)

    def add_point(self, tag: str, table: CutSetTable) -> None:
        """Add a study point's cut sets, as formulas as far as the limits allow, and its totals."""
        first_row = self._cut_sets.next_row
        terms_left = _MAX_TERMS
        omitted = []
        for cut_set in table.rows:
            term_count = self._count_terms(cut_set)
            if term_count > terms_left or len(cut_set.events) > _MAX_ORDER:
                omitted.append(cut_set)
            else:
                terms_left -= term_count
                self._add_cut_set(tag, cut_set)
        remainder_row = self._add_remainder(tag, table, omitted)
        self._add_totals(tag, first_row, remainder_row)

    def _count_terms(self, cut_set: CutSet) -> int:
        events = self._analysis.events
        choices = math.prod(len(_split_by_repair_time(events[n])) for n in cut_set.events)
        return len(cut_set.outage_intervals) * choices

    def _add_totals(self, tag: str, first_row: int, remainder_row: int) -> None:
        """Sum a point's rows of cut sets, and compare the sums with the program's own."""
        interruptions, downtime, program_interruptions, program_downtime = map(
            self._totals.local_cell,
            (_INTERRUPTIONS, _DOWNTIME, _PROGRAM_INTERRUPTIONS, _PROGRAM_DOWNTIME),
        )
        results = (
            f"SUM({self._cut_sets.cell_range(_INTERRUPTIONS, first_row, remainder_row)})",
            f"IF({interruptions}>0,{downtime}/{interruptions},0)",
            f"SUM({self._cut_sets.cell_range(_DOWNTIME, first_row, remainder_row)})",
            f"MAX(0,1-{downtime}/8760)",
        )
        pairs = (interruptions, program_interruptions), (downtime, program_downtime)
        agreements = ",".join(
            f"ABS({total}-{expected})<=1E-6*{expected}" for total, expected in pairs
        )
        checks = (
            f'IF(AND({agreements}),"agrees","differs")',
            f"IF({downtime}>0,1-{self._cut_sets.cell(_DOWNTIME, remainder_row)}/{downtime},1)",
        )
        program_totals = self._analysis.points[tag].figures
        self._totals.add_row((tag, *map(Formula, results), *program_totals, *map(Formula, checks)))

    def _add_remainder(self, tag: str, table: CutSetTable, omitted: list[CutSet]) -> int:
        """Add one row of plain numbers for all the cut sets that have no formulas."""
        label = f"{table.other_count + len(omitted):,} other cut sets, as the program sums them"
        interruptions = sum(cut_set.interruptions_per_year for cut_set in omitted)
        downtime = sum(cut_set.downtime_h_per_year for cut_set in omitted)
        interruptions += table.other_interruptions_per_year
        downtime += table.other_downtime_h_per_year
        return self._cut_sets.add_row((tag, "", label, interruptions, downtime))

    def _add_cut_set(self, tag: str, cut_set: CutSet) -> None:
        first_row = self._terms.next_row
        for interval, begun_by in zip(cut_set.outage_intervals, cut_set.begun_by, strict=True):
            for parts in product(*map(self._parts_of, cut_set.events)):
                self._add_term(tag, parts, interval, begun_by)
        last_row = self._terms.next_row - 1
        sums = (
            Formula(f"SUM({self._terms.cell_range(heading, first_row, last_row)})")
            for heading in (_INTERRUPTIONS, _DOWNTIME)
        )
        numbers = ", ".join(map(str, cut_set.events))
        names = " + ".join(self._analysis.events[number].name for number in cut_set.events)
        self._cut_sets.add_row((tag, numbers, names, *sums))

    def _add_term(
        self,
        tag: str,
        parts: Sequence[_EventPart],
        interval: tuple[float, float],
        begun_by: tuple[int, ...],
    ) -> None:
        """Add what one choice of parts contributes in one outage interval."""
        a, b, f, new_f, r, unrepaired = map(
            self._terms.local_cell, (_START, _END, _FREQUENCY, _NEW_FREQUENCY, _R, _UNREPAIRED)
        )
        start_s, end_s = interval
        end_h = None
        duration = r
        if end_s != math.inf:
            end_h = end_s / 3600
            duration = f"MIN({b}-{a},{r})"
        formulas = (
            self._frequency(parts, left_out=()),
            self._frequency(parts, left_out=begun_by) if begun_by else f,
            self._joint_repair_time(parts),
            f"IF({a}=0,1,IF({r}>0,EXP(-{a}/{r}),0))",
            f"{new_f}*{unrepaired}",
            f"{f}*{unrepaired}*{duration}",
        )
        names = " + ".join(part.name for part in parts)
        self._terms.add_row((tag, names, start_s / 3600, end_h, *map(Formula, formulas)))

    def _frequency(self, parts: Sequence[_EventPart], left_out: tuple[int, ...]) -> str:
        """Write f: the sum, for each part as the last to fail, of its w times the others' q.

        The events in `left_out` are not counted as the last to fail.
        """
        products = [
            "*".join(self._events.cell(_W if part is last else _Q, part.row) for part in parts)
            for last in parts
            if last.event_number not in left_out
        ]
        return "+".join(products) or "0"

    def _joint_repair_time(self, parts: Sequence[_EventPart]) -> str:
        """Write r = 1 / Σ 1/r of the parts, which is 0 if any of them is repaired at once."""
        repair_times = [self._events.cell(_R, part.row) for part in parts]
        repair_rate = "+".join(f"1/{repair_time}" for repair_time in repair_times)
        return f"IF(MIN({','.join(repair_times)})>0,1/({repair_rate}),0)"

    def _parts_of(self, number: int) -> list[_EventPart]:
        """Return the parts of an event. They are written when they are first needed."""
        if number not in self._parts:
            event = self._analysis.events[number]
            groups = _split_by_repair_time(event)
            self._parts[number] = []
            for position, modes in enumerate(groups, 1):
                name = f"{number}.{position}" if len(groups) > 1 else str(number)
                row = self._add_event_part(name, event, modes)
                self._parts[number].append(_EventPart(number, name, row))
        return self._parts[number]

    def _add_event_part(self, name: str, event: Event, modes: list[FailureMode]) -> int:
        rows = [self._add_mode(name, mode) for mode in modes]
        all_q, all_w, all_r = (
            self._modes.cell_range(heading, rows[0], rows[-1]) for heading in (_Q, _W, _R)
        )
        q, w = map(self._events.local_cell, (_Q, _W))
        formulas = f"SUM({all_q})", f"SUM({all_w})", f"IF({w}>0,8760*{q}/{w},MAX({all_r}))"
        return self._events.add_row((name, event.name, *map(Formula, formulas)))

    def _add_mode(self, part_name: str, mode: FailureMode) -> int:
        record: dict[str, CellValue] = {
            "Part": part_name,
            "Component": f"{mode.owner} unit {mode.unit}" if mode.unit else mode.owner,
            "Mode": mode.effect.value,
            _R: Formula(f"0+{self._inputs.repair_time(mode)}"),
        }
        size = Formula(self._inputs.size(mode))
        match mode.effect:
            case Effect.DEMAND:
                record[_Q] = size
                record[_W] = 0
            case Effect.FAULT | Effect.OPEN:
                rate, r = map(self._modes.local_cell, (_RATE, _R))
                record[_RATE] = size
                record[_Q] = Formula(f"{rate}*{r}/(8760+{rate}*{r})")
                record[_W] = Formula(f"{rate}*8760/(8760+{rate}*{r})")
            case _:
                assert_never(mode.effect)
        return self._modes.add_record(record)
