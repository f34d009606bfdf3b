"""The one reader of users' sheets: it finds the heading, and gives each row's cells by meaning."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, zip_longest
from typing import NamedTuple, TypeVar

from cutline.engine.importers.cells import Cell, Row, Sheet, sheets_of
from cutline.engine.importers.questions import (
    NO_COLUMN,
    AmbiguousError,
    Answers,
    RowError,
    question,
)
from cutline.engine.model.errors import CutlineError, quoted, suggestion
from cutline.engine.text.formatting import format_list, headed, one_line, unaccented
from cutline.engine.text.translation import tr

ALL_SHEETS = "all"
_BRACKETS = re.compile(r"[(\[].*?(?:[)\]]|$)", re.DOTALL)

Value = TypeVar("Value")


def folded(text: str) -> str:
    """Lower case, without accents, with a space inside "StartTime" and for each underscore."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", re.sub(r"10([⁰¹²³⁴-⁹⁻]+)", r"10^\1", text))
    return " ".join(unaccented(spaced).replace("_", " ").replace("−", "-").split())


def words_of(heading: str) -> list[str]:
    """Those outside brackets, which hold units and remarks."""
    return re.findall(r"[^\W\d]+", _BRACKETS.sub(" ", folded(heading[:200])))


class Form(NamedTuple):
    """What a kind of sheet holds.

    `roles` names each column's meaning. `recognise` gives a heading's role and how far from
    certain that is, from 0. `lacking` gives roles of which one is still needed. A row that starts
    with `totals` is passed over. A second column with the same heading has the role that `repeated`
    gives, if any, and `revise` may change the columns' claims in the light of each other.
    """

    roles: Mapping[str, str]
    recognise: Callable[[str], tuple[str, int] | None]
    lacking: Callable[[Sequence[str]], tuple[str, ...]]
    numeric: Sequence[str]
    totals: str
    repeated: Mapping[str, str] = {}
    revise: Callable[[dict[str, list[int]], Sequence[str]], None] | None = None

    def label(self, role: str) -> str:
        return tr(self.roles[role])


class Record(NamedTuple):
    """`others` are the cells of the whole row. A record with a `flaw` is not to be trusted."""

    number: int
    sheet: str
    cells: dict[str, Cell]
    others: Sequence[Cell]
    flaw: str = ""

    @property
    def place(self) -> str:
        return (
            tr("Row {number:,} of {sheet}", number=self.number, sheet=self.sheet)
            if self.sheet
            else tr("Row {number:,}", number=self.number)
        )


class LeftOut(NamedTuple):
    place: str
    reason: str

    def __str__(self) -> str:
        return one_line(headed(self.place, self.reason))


@dataclass
class Table:
    """`columns` by role. `title` is all that stands above the heading.

    `notes` are what the user should know of how it was read."""

    form: Form
    answers: Answers
    columns: dict[str, int]
    all_headings: Sequence[str]
    title: str
    records: list[Record]
    separator: str
    doubtful_letters: bool
    notes: list[str] = field(default_factory=list)

    @property
    def headings(self) -> dict[str, str]:
        return {role: self.all_headings[index] for role, index in self.columns.items()}

    def unused(self) -> list[tuple[int, str]]:
        return [
            (i, text) for i, text in enumerate(self.all_headings) if i not in self.columns.values()
        ]

    @property
    def reading(self) -> str:
        pairs = (
            headed(self.form.label(role), quoted(text)) for role, text in self.headings.items()
        )
        return "; ".join(pairs)

    def each(
        self, read: Callable[[Record], Value]
    ) -> tuple[list[tuple[Record, Value]], list[tuple[Record, RowError]]]:
        found, failed = [], []
        for record in self.records:
            try:
                if record.flaw:
                    raise RowError(record.flaw)
                found.append((record, read(record)))
            except RowError as error:
                failed.append((record, error.with_traceback(None)))
        return found, failed


class _Heading(NamedTuple):
    """`first` and `last` are the numbers of its rows."""

    score: tuple[int, ...]
    texts: list[str]
    first: int
    last: int
    claims: dict[str, list[int]]


def read_table(content: bytes, form: Form, answers: Answers) -> Table:
    _check_roles(form, answers)
    found = [(g, h) for g in sheets_of(content, answers) if (h := _heading(g, form, answers))]
    if not found:
        raise CutlineError(tr("The file has no rows."))
    chosen = _chosen(found, form, answers)
    sheet, heading = chosen[0]
    columns = _columns(heading, form, answers)
    headings = {role: heading.texts[index] for role, index in columns.items()}
    records: list[Record] = []
    for each, its in chosen:
        own = _columns(its, form, answers)
        if {r: folded(its.texts[i]) for r, i in own.items()} != {
            role: folded(text) for role, text in headings.items()
        }:
            raise CutlineError(
                tr(
                    "The sheets {name} and {name2} have different headings. Make them alike, or "
                    "read one sheet.",
                    name=sheet.name,
                    name2=each.name,
                )
            )
        records += _records(each, its, own, form, each.name if chosen[1:] else "")
    if not records:
        raise CutlineError(tr("The file has a heading, and no rows under it."))
    title = " ".join(t for row in sheet.head if row.number < heading.first for t in _texts(row))
    table = Table(
        form,
        answers,
        columns,
        heading.texts,
        title,
        records,
        sheet.separator,
        sheet.doubtful_letters,
    )
    if answers.get("sheet") == ALL_SHEETS and (
        passed := [s.name for s, h in found if (s, h) not in chosen]
    ):
        table.notes.append(
            tr(
                "Passed over, for want of headings or rows: {passed}.",
                passed=format_list(passed, 20),
            )
        )
    return table


def _check_roles(form: Form, answers: Answers) -> None:
    for key in answers:
        what, _, role = key.partition(" ")
        valid = form.numeric if what == "unit" else form.roles
        if role and role not in valid:
            raise CutlineError(
                tr(
                    "There is no role {role} here, only {names}.",
                    role=quoted(role),
                    names=", ".join(valid),
                )
            )


def _texts(row: Row) -> list[str]:
    return [cell if isinstance(cell, str) else "" for cell in row.cells]


def _candidates(head: Sequence[Row]) -> Iterator[tuple[list[str], int, int]]:
    """Each row alone; and joined to the one above, whose merged cells may span several.

    With the number of its last row, and how much it is preferred to others that are as good.
    """
    for above, row in zip((None, *head), head, strict=False):
        texts = _texts(row)
        yield texts, row.number, 1
        bare, units = _BRACKETS.sub("", "".join(texts)), all(map(_is_unit, filter(None, texts)))
        if above and above.number == row.number - 1 and (units or not re.search(r"\d", bare)):
            if len(list(filter(None, tops := _texts(above)))) < 2 or texts != list(row.cells):
                continue
            joined, span = [], ""
            for top, own in zip_longest(tops, texts, fillvalue=""):
                span = top or (span if own else "")
                joined.append(f"{span} {own}".strip())
            yield joined, row.number, 2 if units else 0


def _heading(sheet: Sheet, form: Form, answers: Answers) -> _Heading | None:
    named = {
        folded(text): key.removeprefix("column ")
        for key, text in answers.items()
        if key.startswith("column ")
    }
    best = None
    for texts, last, preference in _candidates(sheet.head):
        ranks: dict[str, dict[int, list[int]]] = {}
        for index, text in enumerate(texts):
            role = named.get(folded(text[:200])) if text else None
            if claim := (role, -1) if role else form.recognise(text) if text else None:
                ranks.setdefault(claim[0], {}).setdefault(claim[1], []).append(index)
        claims = {role: by_rank[min(by_rank)] for role, by_rank in ranks.items()}
        for role in (role for role in form.roles if answers.get(f"column {role}") == NO_COLUMN):
            claims.pop(role, None)
        if form.revise and not named:
            form.revise(claims, texts)
        score = (
            not form.lacking(list(claims)),
            sum(min(by_rank) <= 1 for by_rank in ranks.values()),
            len(claims),
            -sum(len(indices) - 1 for indices in claims.values()),
            preference,
            0 if claims else min(len(list(filter(None, texts))), 2),
        )
        if best is None or score > best.score:
            best = _Heading(score, texts, last - (preference != 1), last, claims)
    return best


def _is_unit(text: str) -> bool:
    words = r"h|hrs?|hours?|heures?|min|minutes|s|m|%|years?|ans?|days?|jours?|fit|fpmh|hh:mm|-"
    return bool(re.fullmatch(rf"[(\[].*[)\]]|(1?/|per |par ).+|unit[se]?|{words}", folded(text)))


def _chosen(
    found: list[tuple[Sheet, _Heading]], form: Form, answers: Answers
) -> list[tuple[Sheet, _Heading]]:
    best = max(found, key=lambda pair: pair[1].score)
    if best[0].separator:
        return [best]
    wanted, names = answers.get("sheet"), [sheet.name for sheet, _ in found]
    if exact := [pair for pair in found if wanted and folded(pair[0].name) == folded(wanted)]:
        return exact[:1]
    if wanted not in (None, ALL_SHEETS):
        raise CutlineError(
            tr(
                "There is no sheet {wanted}. There are {names}.",
                wanted=quoted(wanted),
                names=format_list(names, 20),
            )
        )
    full = [(g, h) for g, h in found if h.score[0] and g.head[-1].number > h.last]
    if full[1:] and not wanted:
        names = [sheet.name for sheet, _ in full]
        raise question(
            tr("Several sheets could be meant: {names}.", names=format_list(names, 6)),
            "sheet",
            {ALL_SHEETS: tr("All of them, as one")} | {name: name for name in names},
        )
    return full or [best]


def _columns(heading: _Heading, form: Form, answers: Answers) -> dict[str, int]:
    texts, columns = heading.texts, {}
    offered = {text: text for text in texts if text}
    for key, text in answers.items():
        if key.startswith("column ") and folded(text) not in (NO_COLUMN, *map(folded, offered)):
            raise CutlineError(
                tr(
                    "There is no column {text}.{suggestion}",
                    text=quoted(text),
                    suggestion=suggestion(text, offered),
                )
            )
    for role, (first, *others) in heading.claims.items():
        columns[role] = first
        twin = form.repeated.get(role)
        alike = all(folded(texts[i]) == folded(texts[first]) for i in others)
        if len(others) == 1 and alike and twin and twin not in heading.claims:
            columns[twin] = others[0]
        elif others and alike:
            raise CutlineError(
                tr("Two columns are headed {texts}. Rename one.", texts=quoted(texts[first]))
            )
        elif others:
            names = [texts[index] for index in (first, *others)]
            raise question(
                tr(
                    "{label}: this could be {names}.",
                    label=form.label(role),
                    names=format_list([*map(quoted, names)], 6, "or"),
                ),
                f"column {role}",
                {name: name for name in names},
            )
    if roles := form.lacking(list(columns)):
        if not offered or sum(bool(re.match(r"\d", text)) for text in offered) * 2 >= len(offered):
            raise CutlineError(
                tr("No heading was found. Put a row of column names above the data.")
            )
        free = [text for i, text in enumerate(texts) if text and i not in columns.values()]
        message = tr(
            "{names}: no such column was found in row {last:,}, among {names2}.",
            names=format_list([form.label(role) for role in roles], joint="or"),
            last=heading.last,
            names2=format_list([*map(quoted, offered)], 8),
        )
        choices = {
            (f"column {r}", text): headed(form.label(r), text) for text in free for r in roles
        }
        raise AmbiguousError(message, choices) if free else CutlineError(message)
    return dict(sorted(columns.items(), key=lambda pair: [*form.roles].index(pair[0])))


def _records(
    sheet: Sheet, heading: _Heading, columns: dict[str, int], form: Form, name: str
) -> Iterator[Record]:
    """Without totals, and without the heading where it is repeated."""
    rows = [row for row in chain(sheet.head, sheet.rest) if row.number > heading.last]
    width, pairs = len(heading.texts), list(columns.items())
    usual = max(width, min((len(row.cells) for row in rows), default=0))
    numeric = [index for role, index in pairs if role in form.numeric]
    again = next((row.cells for row in sheet.head if row.number == heading.last), None)
    totals = re.compile(form.totals)
    for number, cells in rows:
        first = next(cell for cell in cells if cell != "")
        if cells == again or (isinstance(first, str) and totals.fullmatch(first[:80].lower())):
            continue
        flaw = ""
        if sheet.separator == "," and any(
            str(cells[i - 1]).isdigit() and re.match(r"0\d", str(cells[i]))
            for i in numeric
            if 0 < i < len(cells) and i - 1 in numeric
        ):
            flaw = tr("a number seems to be cut at its comma. Put quotation marks round it.")
        elif sheet.separator and len(cells) > width:
            spills = any(cells[width:])
            split = sheet.separator == "," and any(
                str(cells[i]).isdigit()
                and str(cells[i + 1])[:1].isdigit()
                and (spills or len(cells) > usual or i + 1 not in numeric)
                for i in numeric
            )
            if split or (spills and width - 1 in columns.values()):
                flaw = tr(
                    "it has more cells than the heading. Put quotation marks round any cell that "
                    "holds a {separator}.",
                    separator=quoted(sheet.separator),
                )
        record = {role: cells[i] if i < len(cells) else "" for role, i in pairs}
        yield Record(number, name, record, cells, flaw)
