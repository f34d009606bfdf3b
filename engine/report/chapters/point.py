"""The chapter of one point: weak points, logic diagram, development and table of cut sets."""

from cutline.engine.drawing.render.logic_diagram import (
    SMALL_SIZE,
    gate_rule,
    key_plan,
    logic_sheets,
    part_caption,
)
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    SMALLEST_TEXT,
    Column,
    Picture,
    Story,
    chapter,
    note,
    section,
    table,
    text,
)
from cutline.engine.solver import wording
from cutline.engine.solver.development import develop
from cutline.engine.solver.results import PhaseTree, PointDetail, PointResult
from cutline.engine.text import formatting
from cutline.engine.text.formatting import headed
from cutline.engine.text.translation import N_, tr
from cutline.symbols.shapes import Ink

_WEAK_POINTS, _CUT_SETS, _DEVELOPMENT_ROWS, _LOGIC_PARTS = 15, 20, 500, 12
_LOGIC_SCALE = SMALLEST_TEXT / SMALL_SIZE + 0.005
_LOGIC_DEPTH, _LOGIC_ROWS = 3, 19  # What fits on Letter.
_ONE_SET_TO_A_LINE = 24

_GATES = N_(
    'An OR gate is true if any input is, an AND gate if all are, and a gate marked "2 of 3" if '
    "two are. Circles are events. A triangle stands for the gate with that letter, in the part "
    "named."
)
_LENGTHENS = N_(
    "A row with no interruptions only lengthens a stoppage that a smaller cut set began."
)


class PointChapter:
    """`events` are those that the chapter cites, for the table of events."""

    def __init__(self, brief: ReportData, tag: str, title: str) -> None:
        self._brief, self._tag = brief, tag
        self._result: PointResult = brief.analysis.points[tag]
        self._detail: PointDetail = brief.analysis.details[tag]
        self.events: set[int] = set()
        self.story = [*chapter(title), text(headed(tag, wording.headline(self._result)) + ".")]
        if alike := brief.alike(tag):
            self.story.append(
                text(
                    tr(
                        "The figures of {alike} are the same.",
                        alike=formatting.format_list(formatting.runs_of(alike), 8),
                    )
                )
            )
        self.story += (text(c, ink=Ink.CAUTION) for c in wording.cautions(brief.analysis, tag))
        if not self._detail.cut_sets.rows:
            return
        self.story += [
            *self._weak_points(),
            *(self._logic() if brief.holds("logic") else ()),
            *(self._development() if brief.holds("development") else ()),
            *self._cut_sets(),
        ]

    def _weak_points(self) -> Story:
        points = self._detail.weak_points
        shown = [
            (rank, p)
            for rank, p in enumerate(points, 1)
            if rank <= _WEAK_POINTS or (p.single and rank <= 4 * _WEAK_POINTS)
        ]
        columns = [
            Column(tr("Rank"), 31, True),
            Column(tr("Component")),
            Column(tr("Single point"), 38),
            Column(tr("Share of downtime"), 54, True),
            *(
                Column(head, width, True)
                for head, width in zip(wording.importance_heads(), (52, 54, 68, 56), strict=True)
            ),
        ]
        rows = [
            (
                str(rank),
                p.tag,
                tr("yes") if p.single else "",
                formatting.percent(p.share),
                *wording.importance_cells(p.importance),
            )
            for rank, p in shown
        ]
        if rest := len(points) - len(shown):
            share = sum(p.share for p in points) - sum(p.share for _, p in shown)
            rows.append(
                (
                    "",
                    tr("{rest:,} more, added up", rest=rest),
                    "",
                    formatting.percent(max(share, 0)),
                    *[""] * 4,
                )
            )
        remark = note(wording.importance_note(self._detail))
        return [*section(tr("Weak points")), *table(columns, rows), remark]

    def _logic(self) -> Story:
        """Phases in order of time. If parts must be left out, the leading phase is served first."""
        detail, room, phases = self._detail, _LOGIC_PARTS, {}
        for place in sorted(range(len(detail.trees)), key=lambda i: i != detail.leading):
            tree = detail.trees[place]
            sheets = logic_sheets(tree, self._brief.analysis.events, _LOGIC_DEPTH, _LOGIC_ROWS)
            if sheets:
                # Of a tree that is far too large, the top says as much as a tenth would.
                shown = sheets[: room if len(sheets) <= 3 * _LOGIC_PARTS else min(room, 1)]
                phases[place] = shown, len(sheets) - len(shown)
                room -= len(shown)
        story: Story = []
        for place, (sheets, left_out) in sorted(phases.items()):
            self.events.update(number for sheet in sheets for _, number in sheet.events)
            drawn = (
                [*sheet.shapes, *part_caption(sheet, number, len(sheets) + left_out)]
                for number, sheet in enumerate(sheets, 1)
            )
            pictures = [Picture(shapes, _LOGIC_SCALE) for shapes in drawn]
            plan = (
                [
                    note(tr("Key plan of the parts, by their top gates:")),
                    Picture(key_plan(sheets), _LOGIC_SCALE, 8),
                ]
                if sheets[2:]
                else []
            )
            phase = f", {wording.phase_name(detail.trees[place])}" if detail.trees[1:] else ""
            key = [] if story else [note(tr(_GATES))]
            story += section(
                tr("Logic diagram{phase}", phase=phase),
                0 if plan or not pictures else pictures[0].height,
            )
            story += [*key, *plan, *pictures]
            if left_out:
                parts = formatting.format_count(
                    left_out, "part of the diagram", "parts of the diagram"
                )
                story.append(
                    note(tr("Left out for length: {parts}. The editor shows more.", parts=parts))
                )
        return story

    def _development(self) -> Story:
        tree: PhaseTree = self._detail.trees[self._detail.leading]
        steps = develop(tree, _DEVELOPMENT_ROWS) if tree.gates else None
        if steps is None:
            return [
                note(
                    tr(
                        "The development of the cut sets, gate by gate, would take too many "
                        "pages. The cut sets below can be checked one by one against the logic "
                        "diagram."
                    )
                )
            ]
        # One set to a line, as done by hand, while that stays short; else side by side.
        per_row = 1 if sum(len(step.rows) for step in steps) <= _ONE_SET_TO_A_LINE else 60
        rows: list[tuple[str, ...]] = []
        starts = []
        for number, step in enumerate(steps, 1):
            action = tr("Start") if number == 1 else tr("Drop repeats and supersets")
            if step.gate:
                action = tr(
                    "Replace {letter} ({gate_rule})",
                    letter=step.gate.letter,
                    gate_rule=gate_rule(step.gate),
                )
            starts.append(len(rows))
            sets = ["{" + ",".join(map(str, row)) + "}" for row in step.rows]
            for first in range(0, len(sets), per_row):
                lead = ("", "") if first else (str(number), action)
                rows.append((*lead, " ".join(sets[first : first + per_row])))
        columns = [Column(tr("Step"), 32, True), Column(tr("Action"), 132), Column(tr("Sets"))]
        return [
            *section(tr("Development of the cut sets"), min(300, 15 * len(rows))),
            note(
                tr(
                    "From the top of {leading_tree_name}: an OR gate gives a set for each of its "
                    "inputs, and an AND gate puts all its inputs into one.",
                    leading_tree_name=wording.leading_tree_name(self._detail),
                )
            ),
            *table(columns, rows, ruled_rows=starts, bold_rows=range(starts[-1], len(rows))),
        ]

    def _cut_sets(self) -> Story:
        result = self._result
        rows = wording.cut_set_lines(self._brief.analysis, self._tag, _CUT_SETS)
        self.events.update(n for row in self._detail.cut_sets.rows[:_CUT_SETS] for n in row.events)
        columns = [
            Column(tr("Events"), 58),
            Column(tr("Cut set")),
            Column(tr("Timeline"), 108),
            Column(wording.figure_heads()[0], 68, True),
            Column(wording.figure_heads()[2], 56, True),
            Column(tr("Share"), 42, True),
        ]
        return [
            *section(tr("Cut sets")),
            *table(columns, rows, bold_rows=[-1]),
            *([note(tr(_LENGTHENS))] if any(row[3] == "0" != row[4] for row in rows) else []),
            note(
                tr(
                    "Exact check on {leading_tree_name}: {exact_check}. This tests the summation "
                    "only. It ignores timing, so it is not the unavailability.",
                    leading_tree_name=wording.leading_tree_name(self._detail),
                    exact_check=wording.exact_check(result),
                )
            ),
        ]
