"""Finds the heading of a table, and decides which column has which role.

A *role* is what a column means to an importer, such as "start" or "repair". Every row near the top
of a sheet is tried as the heading, and the row that names the roles best is taken.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import zip_longest
from typing import NamedTuple

from cutline.engine.importers.cells import Row, Sheet
from cutline.engine.importers.normalise import MAX_HEADING_LENGTH, normalise, strip_brackets
from cutline.engine.importers.questions import NO_COLUMN, AmbiguousError, Answers, make_question
from cutline.engine.model.errors import CutlineError, did_you_mean, quoted
from cutline.engine.text.formatting import format_list, with_heading
from cutline.engine.text.translation import tr

_UNIT_TEXT = re.compile(
    r"[(\[].*[)\]]|(1?/|per |par ).+|unit[se]?|"
    r"h|hrs?|hours?|heures?|min|minutes|s|m|%|years?|ans?|days?|jours?|fit|fpmh|hh:mm|-"
)
_CHOSEN_BY_USER = -1
"""The doubt about a role that the user gave: less than about any that was recognised."""
_SLIGHT_DOUBT = 1


class RoleMatch(NamedTuple):
    """The role that a column's heading suggests.

    `doubt` is 0 if the role is certain. Of several columns for one role, the least doubtful wins.
    """

    role: str
    doubt: int


ColumnsByRole = dict[str, list[int]]
"""For each role, the indices of the columns that match it best."""


class TableSpec(NamedTuple):
    """Describes one type of table, such as a parts list: its roles and how to recognise them."""

    roles: Mapping[str, str]
    """The English label of each role."""
    recognise: Callable[[str], RoleMatch | None]
    """Returns the role that a column's heading suggests, if any."""
    missing_roles: Callable[[Collection[str]], tuple[str, ...]]
    """Given the roles that were found, returns roles of which one is still needed, if any."""
    numeric_roles: Sequence[str]
    total_pattern: str
    """A row whose first cell matches this regular expression is a total, and is skipped."""
    role_if_repeated: Mapping[str, str] = {}
    """The role of a second column with the same heading, by the role of the first."""
    revise: Callable[[ColumnsByRole, Sequence[str]], None] | None = None
    """Changes roles that depend on the other columns. It is given the texts of the heading."""

    def label(self, role: str) -> str:
        """Return the name of a role in the current language."""
        return tr(self.roles[role])


class _Preference(IntEnum):
    """Decides between headings that name the roles equally well. The highest wins."""

    TWO_ROWS = 0
    ONE_ROW = 1
    ROW_WITH_UNITS_BELOW = 2


class Score(NamedTuple):
    """How well a row serves as the heading. Scores compare field by field; the highest wins."""

    is_complete: bool
    """Whether it has all the roles that are needed."""
    sure_roles: int
    roles: int
    minus_rival_columns: int
    preference: int
    filled_cells: int
    """Counted up to 2, and only if no role is named: a wider row is likelier than a title."""


class Heading(NamedTuple):
    """The heading of a table, on one row or two, with the text of each column."""

    texts: list[str]
    first_row: int
    last_row: int
    columns_by_role: ColumnsByRole
    score: Score


class _Candidate(NamedTuple):
    """One row, or two rows joined, that could be the heading."""

    texts: list[str]
    first_row: int
    last_row: int
    preference: _Preference


def find_heading(sheet: Sheet, spec: TableSpec, answers: Answers) -> Heading | None:
    """Return the best heading among the first rows of a sheet, or None if it has no rows."""
    headings = (_assess(candidate, spec, answers) for candidate in _candidates(sheet.head))
    return max(headings, key=lambda heading: heading.score, default=None)


def row_texts(row: Row) -> list[str]:
    """Return the cells of a row, with "" for each that is not text."""
    return [cell if isinstance(cell, str) else "" for cell in row.cells]


def _candidates(rows: Sequence[Row]) -> Iterator[_Candidate]:
    """Yield each row alone, and also joined to the row above where the two could be one heading."""
    above = None
    for row in rows:
        yield _Candidate(row_texts(row), row.number, row.number, _Preference.ONE_ROW)
        if above and (joined := _two_row_candidate(above, row)):
            yield joined
        above = row


def _two_row_candidate(upper: Row, lower: Row) -> _Candidate | None:
    """Join two rows, unless they are apart, the upper is a title or the lower holds data."""
    upper_texts = row_texts(upper)
    lower_texts = row_texts(lower)
    is_all_text = lower_texts == list(lower.cells)
    if upper.number != lower.number - 1 or _count_filled(upper_texts) < 2 or not is_all_text:
        return None
    if all(_UNIT_TEXT.fullmatch(normalise(text)) for text in lower_texts if text):
        preference = _Preference.ROW_WITH_UNITS_BELOW
    elif re.search(r"\d", strip_brackets("".join(lower_texts))):
        return None
    else:
        preference = _Preference.TWO_ROWS
    return _Candidate(_join_rows(upper_texts, lower_texts), upper.number, lower.number, preference)


def _join_rows(upper_texts: list[str], lower_texts: list[str]) -> list[str]:
    """Join the two texts of each column. A merged upper cell spans the filled cells below it."""
    joined = []
    spanning = ""
    for upper, lower in zip_longest(upper_texts, lower_texts, fillvalue=""):
        if upper or not lower:
            spanning = upper
        joined.append(f"{spanning} {lower}".strip())
    return joined


def _count_filled(texts: list[str]) -> int:
    return len(texts) - texts.count("")


def _assess(candidate: _Candidate, spec: TableSpec, answers: Answers) -> Heading:
    """Find the roles that a candidate names, and score it."""
    chosen_roles = _roles_chosen_by_user(answers)
    matches = _best_matches(candidate.texts, spec, chosen_roles)
    columns_by_role = {
        match.role: indices
        for match, indices in matches.items()
        if answers.get(f"column {match.role}") != NO_COLUMN
    }
    if spec.revise and not chosen_roles:
        spec.revise(columns_by_role, candidate.texts)
    score = Score(
        is_complete=not spec.missing_roles(columns_by_role),
        sure_roles=sum(1 for match in matches if match.doubt <= _SLIGHT_DOUBT),
        roles=len(columns_by_role),
        minus_rival_columns=-sum(len(indices) - 1 for indices in columns_by_role.values()),
        preference=candidate.preference,
        filled_cells=0 if columns_by_role else min(_count_filled(candidate.texts), 2),
    )
    return Heading(candidate.texts, candidate.first_row, candidate.last_row, columns_by_role, score)


def _roles_chosen_by_user(answers: Answers) -> dict[str, str]:
    """Return the role that the user gave to each column, by its normalised heading."""
    return {
        normalise(text): key.removeprefix("column ")
        for key, text in answers.items()
        if key.startswith("column ")
    }


def _best_matches(
    texts: list[str], spec: TableSpec, chosen_roles: Mapping[str, str]
) -> dict[RoleMatch, list[int]]:
    """Return the least doubtful match for each role, with the columns that have it."""
    columns: dict[RoleMatch, list[int]] = {}
    best: dict[str, RoleMatch] = {}
    for index, text in enumerate(texts):
        if text and (match := _match_role(text, spec, chosen_roles)):
            columns.setdefault(match, []).append(index)
            if match.role not in best or match.doubt < best[match.role].doubt:
                best[match.role] = match
    return {match: columns[match] for match in best.values()}


def _match_role(text: str, spec: TableSpec, chosen_roles: Mapping[str, str]) -> RoleMatch | None:
    if role := chosen_roles.get(normalise(text[:MAX_HEADING_LENGTH])):
        return RoleMatch(role, _CHOSEN_BY_USER)
    return spec.recognise(text)


def assign_columns(heading: Heading, spec: TableSpec, answers: Answers) -> dict[str, int]:
    """Return the index of the one column for each role that was found, in the spec's order.

    Raises AmbiguousError if the user can settle a rivalry or name a missing column.
    """
    _check_chosen_columns(heading, answers)
    columns = {}
    for role, indices in heading.columns_by_role.items():
        columns[role] = indices[0]
        if len(indices) > 1:
            columns[_role_of_second_column(role, heading, spec)] = indices[1]
    if missing_roles := spec.missing_roles(columns):
        raise _missing_column_error(missing_roles, heading, spec, columns.values())
    return {role: columns[role] for role in spec.roles if role in columns}


def _distinct_texts(heading: Heading) -> list[str]:
    return list(dict.fromkeys(text for text in heading.texts if text))


def _check_chosen_columns(heading: Heading, answers: Answers) -> None:
    """Refuse an answer that names a column which the table does not have."""
    texts = _distinct_texts(heading)
    valid = {NO_COLUMN, *map(normalise, texts)}
    for key, answer in answers.items():
        if key.startswith("column ") and normalise(answer) not in valid:
            raise CutlineError(
                tr(
                    "There is no column {heading}.{hint}",
                    heading=quoted(answer),
                    hint=did_you_mean(answer, texts),
                )
            )


def _role_of_second_column(role: str, heading: Heading, spec: TableSpec) -> str:
    """Return the role of the second of two columns that both match `role`, or else raise.

    In "Date, Time off, Date, Time on", the second date is that of the end.
    """
    texts = [heading.texts[index] for index in heading.columns_by_role[role]]
    if len(set(map(normalise, texts))) > 1:
        message = tr(
            "{label}: this could be {headings}.",
            label=spec.label(role),
            headings=format_list([*map(quoted, texts)], 6, "or"),
        )
        raise make_question(message, f"column {role}", {text: text for text in texts})
    second_role = spec.role_if_repeated.get(role)
    if len(texts) == 2 and second_role and second_role not in heading.columns_by_role:
        return second_role
    raise CutlineError(
        tr("Two columns have the heading {heading}. Rename one.", heading=quoted(texts[0]))
    )


def _missing_column_error(
    roles: Sequence[str], heading: Heading, spec: TableSpec, used_columns: Collection[int]
) -> CutlineError:
    """Return the error for a table with none of these roles. It offers the unused columns."""
    texts = _distinct_texts(heading)
    numbers = [text for text in texts if re.match(r"\d", text)]
    if 2 * len(numbers) >= len(texts):
        return CutlineError(tr("No heading was found. Put a row of column names above the data."))
    message = tr(
        "{labels}: no such column was found in row {number:,}, among {headings}.",
        labels=format_list([spec.label(role) for role in roles], joint="or"),
        number=heading.last_row,
        headings=format_list([*map(quoted, texts)], 8),
    )
    choices = {
        (f"column {role}", text): with_heading(spec.label(role), text)
        for index, text in enumerate(heading.texts)
        if text and index not in used_columns
        for role in roles
    }
    if choices:
        return AmbiguousError(message, choices)
    return CutlineError(message)
