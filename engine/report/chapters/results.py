"""The chapter with the figures of every point."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import Column, Story, chapter, note, table, text
from cutline.engine.solver import wording
from cutline.engine.text.formatting import natural_sort_key, runs_of
from cutline.engine.text.translation import tr

_ROW_EACH_UP_TO = 60
_TAGS_IN_A_ROW = _NAMED_UP_TO = 40

Cells = TypeVar("Cells", bound=Hashable)


def like_rows(entries: Iterable[tuple[str, Cells]]) -> Iterator[tuple[list[str], Cells]]:
    """Tags whose other cells are the same, listed in one row."""
    groups: dict[Cells, list[str]] = {}
    for tag, cells in entries:
        groups.setdefault(cells, []).append(tag)
    for cells, tags in groups.items():
        tags.sort(key=natural_sort_key)
        size = max(1, min(_TAGS_IN_A_ROW, 500 // (2 + max(map(len, tags)))))
        size = len(tags) if len(runs_of(tags)) <= size // 2 else size
        for first in range(0, len(tags), size):
            yield tags[first : first + size], cells


def written(tags: Sequence[str]) -> str:
    """A short list names every tag, so that a search finds it."""
    return ", ".join(runs_of(tags) if len(tags) > _NAMED_UP_TO else tags)


def figures_chapter(brief: ReportData, title: str) -> Story:
    points, tags = brief.analysis.points, sorted(brief.design.points, key=natural_sort_key)
    flagged = wording.overloaded(brief.analysis.findings)
    entries = [(tag, wording.point_cells(points.get(tag), tag in flagged)) for tag in tags]
    if len(entries) > _ROW_EACH_UP_TO:
        entries = [(written(tags), cells) for tags, cells in like_rows(entries)]
    widths = (70, 58, 62, 108 if any(len(cells[3]) > 14 for _, cells in entries) else 78)
    columns = [
        Column(tr("Bus, load or group")),
        *(
            Column(head, width, True)
            for head, width in zip(wording.figure_heads(), widths, strict=True)
        ),
        Column(tr("Single points of failure"), 66, True),
    ]
    story = [*chapter(title), *table(columns, [(tags, *cells) for tags, cells in entries])]
    if stars := wording.star_note(points.values(), bool(flagged)):
        story.append(note(stars))
    if wording.has_loads(brief.design, brief.analysis):
        story.append(
            text(
                tr(
                    "Over all loads: {system_line}.",
                    system_line=wording.system_line(brief.analysis.system),
                )
            )
        )
        story.append(
            note(
                tr(
                    "SAIFI and SAIDI are the interruptions and the downtime of the average "
                    "customer, and CAIDI is their ratio. The energy counts only loads whose "
                    "demand is given."
                )
            )
        )
    return story
