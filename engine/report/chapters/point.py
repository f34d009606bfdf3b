"""The chapter on one study point: its weak points, logic diagrams, development and cut sets."""

from collections.abc import Sequence

from cutline.engine.report.chapters.logic import development_section, logic_sections
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    Column,
    Story,
    chapter,
    note,
    numeric_column,
    section,
    table,
    text,
)
from cutline.engine.solver import wording
from cutline.engine.solver.results import WeakPoint
from cutline.engine.text.formatting import format_list, format_percent, tag_ranges
from cutline.engine.text.translation import N_, tr
from cutline.symbols.shapes import Ink

_MAX_RANK = 15
_MAX_RANK_OF_SINGLE_POINT = 60
"""A single point of failure is listed further down the ranking than other weak points are."""
_MAX_CUT_SETS = 20
_MAX_TAGS_NAMED = 8

_NO_INTERRUPTIONS_NOTE = N_(
    "A cut set with 0 interruptions only lengthens an interruption that a smaller cut set started."
)


class PointChapter:
    """The chapter on one study point.

    `story` is its content, and `events` has the numbers of the events that it refers to.
    """

    def __init__(self, data: ReportData, tag: str, title: str) -> None:
        self._data = data
        self._tag = tag
        self._result = data.analysis.points[tag]
        self._detail = data.analysis.details[tag]
        self.events: set[int] = set()
        self.story = [*chapter(title), *self._introduction()]
        if self._detail.cut_sets.rows:
            self._add_sections()

    def _introduction(self) -> Story:
        """Return the main results, the points that share them, and any cautions."""
        results = wording.headline(self._result)
        story: Story = [text(tr("{tag}: {results}.", tag=self._tag, results=results))]
        if identical := self._data.identical_points(self._tag):
            tags = format_list(tag_ranges(identical), _MAX_TAGS_NAMED)
            story.append(text(tr("The results of {tags} are identical to these.", tags=tags)))
        for caution in wording.cautions(self._data.analysis, self._tag):
            story.append(text(caution, ink=Ink.CAUTION))
        return story

    def _add_sections(self) -> None:
        self.story += self._weak_points_section()
        if self._data.has_chapter("logic"):
            diagrams, shown_events = logic_sections(self._detail, self._data.analysis.events)
            self.story += diagrams
            self.events.update(shown_events)
        if self._data.has_chapter("development"):
            self.story += development_section(self._detail)
        self.story += self._cut_sets_section()
        for cut_set in self._detail.cut_sets.rows[:_MAX_CUT_SETS]:
            self.events.update(cut_set.events)

    def _weak_points_section(self) -> Story:
        importance_columns = map(numeric_column, wording.importance_headings(), (52, 54, 68, 56))
        columns = [
            numeric_column(tr("Rank"), 31),
            Column(tr("Component")),
            Column(tr("Single point"), 38),
            numeric_column(tr("Share of downtime"), 54),
            *importance_columns,
        ]
        return [
            *section(tr("Weak points")),
            *table(columns, _weak_point_rows(self._detail.weak_points)),
            note(wording.importance_note(self._data.analysis, self._tag)),
        ]

    def _cut_sets_section(self) -> Story:
        interruptions_heading, _, downtime_heading, _ = wording.result_headings()
        columns = [
            Column(tr("Events"), 58),
            Column(tr("Cut set")),
            Column(tr("Timeline"), 128),
            numeric_column(interruptions_heading, 68),
            numeric_column(downtime_heading, 56),
            numeric_column(tr("Share"), 42),
        ]
        rows = wording.cut_set_rows(self._data.analysis, self._tag, _MAX_CUT_SETS)
        story = [*section(tr("Cut sets")), *table(columns, rows, bold_rows=[-1])]
        if any(interruptions == "0" and downtime != "0" for *_, interruptions, downtime, _ in rows):
            story.append(note(tr(_NO_INTERRUPTIONS_NOTE)))
        exact_check = tr(
            "Exact check on {tree_name}: {values}. This checks only the summing of the cut sets. "
            "It ignores timing, so the probability is not the unavailability.",
            tree_name=wording.leading_tree_name(self._detail),
            values=wording.exact_check_values(self._result),
        )
        return [*story, note(exact_check)]


def _weak_point_rows(weak_points: Sequence[WeakPoint]) -> list[tuple[str, ...]]:
    """Return a row for each of the leading weak points, and one for the sum of the others."""
    rows: list[tuple[str, ...]] = []
    listed_share = 0.0
    for rank, point in enumerate(weak_points[:_MAX_RANK_OF_SINGLE_POINT], 1):
        if rank <= _MAX_RANK or point.is_single_point:
            single = tr("yes") if point.is_single_point else ""
            importance = wording.importance_cells(point.importance)
            rows.append((str(rank), point.tag, single, format_percent(point.share), *importance))
            listed_share += point.share
    if other_count := len(weak_points) - len(rows):
        other_share = max(sum(point.share for point in weak_points) - listed_share, 0)
        label = tr("Sum of {count:,} more", count=other_count)
        no_importance = [""] * len(wording.importance_headings())
        rows.append(("", label, "", format_percent(other_share), *no_importance))
    return rows
