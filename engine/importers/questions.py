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


NO_COLUMN = "none"


class AmbiguousError(CutlineError):
    """`choices` maps each (key, answer) that would settle it to its meaning in words."""

    def __init__(self, message: str, choices: Mapping[tuple[str, str], str]) -> None:
        super().__init__(message)
        self.choices = choices


def question(message: str, key: str, choices: Mapping[str, str]) -> AmbiguousError:
    return AmbiguousError(message, {(key, answer): words for answer, words in choices.items()})


class RowError(CutlineError):
    """A row that cannot be read. It is listed, and the others still are."""


class ImpossibleError(RowError):
    """A row that can be read, and cannot be true."""
