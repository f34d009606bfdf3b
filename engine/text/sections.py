"""A study's result as text and a table, for the editor, the terminal and the report."""

from collections.abc import Sequence
from typing import NamedTuple

from cutline.engine.text import formatting
from cutline.engine.text.translation import trn


class Section(NamedTuple):
    """Sentences, a table whose `figures` columns are aligned right, and small print.

    The `summed` columns hold plain numbers that can be added up, if rows are left out.
    """

    title: str
    lead: str
    heads: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    figures: Sequence[int] = ()
    note: str = ""
    summed: Sequence[int] = ()
    id: str = ""
    """A stable, untranslated name by which code finds the section."""

    def cut_to(self, limit: int) -> Sequence[Sequence[str]]:
        """Its first rows, and one for the rest."""
        if not (rest := self.rows[limit:]):
            return self.rows
        last = [trn(len(rest), "{count:,} more", "{count:,} more"), *[""] * (len(self.heads) - 1)]
        for column in self.summed:
            numbers = [formatting.number_in(row[column]) for row in rest if row[column]]
            last[column] = formatting.short(sum(numbers)) if numbers else ""
        return [*self.rows[:limit], last]
