"""What a sheet leaves open. The reader stops, and is run again with an answer."""

from collections.abc import Mapping

from cutline.engine.model.errors import CutlineError

Answers = Mapping[str, str]
"""By key: "sheet", "encoding", "decimal", "dates", "column ROLE" or "unit ROLE"."""


MARKS = {"point": ".", "comma": ","}
DATE_ORDERS = DAY_FIRST, MONTH_FIRST, YEAR_FIRST, SWAPPED = (
    "day-first",
    "month-first",
    "year-first",
    "swapped",
)


class AmbiguousError(CutlineError):
    """`choices` maps each answer for `key` to its meaning in words."""

    def __init__(self, message: str, key: str, choices: Mapping[str, str]) -> None:
        super().__init__(message)
        self.key, self.choices = key, choices


class RowError(CutlineError):
    """A row that cannot be read. It is listed, and the others still are."""


class ImpossibleError(RowError):
    """A row that can be read, and cannot be true."""
