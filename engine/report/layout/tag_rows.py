"""Shortens a table by listing in one row all the tags whose other cells are identical."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from cutline.engine.text.formatting import natural_sort_key, tag_ranges

_MAX_TAGS_IN_ROW = 40
_MAX_CHARACTERS_IN_ROW = 500

Cells = TypeVar("Cells", bound=Hashable)


def group_identical(rows: Iterable[tuple[str, Cells]]) -> Iterator[tuple[list[str], Cells]]:
    """Yield each distinct set of cells with its tags, in several rows if they are too many."""
    groups: dict[Cells, list[str]] = {}
    for tag, cells in rows:
        groups.setdefault(cells, []).append(tag)
    for cells, tags in groups.items():
        tags.sort(key=natural_sort_key)
        row_size = _tags_per_row(tags)
        for first in range(0, len(tags), row_size):
            yield tags[first : first + row_size], cells


def _tags_per_row(tags: Sequence[str]) -> int:
    """Return how many of these tags one row takes: all, if they shorten to a few ranges."""
    characters_per_tag = len(", ") + max(map(len, tags))
    limit = max(1, min(_MAX_TAGS_IN_ROW, _MAX_CHARACTERS_IN_ROW // characters_per_tag))
    if len(tag_ranges(tags)) <= limit // 2:
        return len(tags)
    return limit


def tags_cell(tags: Sequence[str]) -> str:
    """Return tags as the text of one cell. Only a long list has ranges such as "E1 to E800".

    A short list names every tag, so that a search of the PDF finds it.
    """
    if len(tags) > _MAX_TAGS_IN_ROW:
        return ", ".join(tag_ranges(tags))
    return ", ".join(tags)
