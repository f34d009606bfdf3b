"""The cells of a file, before anything is known of their meaning."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import islice
from typing import NamedTuple

from cutline.engine.importers.questions import Answers
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.storage.design_file import MAX_BYTES, check_length
from cutline.engine.storage.encoding import decoded
from cutline.engine.text.translation import N_, tr

HEAD_ROWS = 60
"""The heading is looked for among so many rows that are not empty."""

_SEPARATORS, _MAX_COLUMNS, _MAX_ROWS = ",;\t|", 256, 1_048_576
_PERCENT = re.compile(r'(?:"[^"]*"|\\.|[^"\\%])*%')  # Not one that is only printed.
_SAVE_AGAIN = N_("Save it as CSV or XLSX, without a password.")


class Share(float):
    """A number that its spreadsheet shows as a percentage."""


Cell = str | float | datetime | time | timedelta
"""An empty one is ""."""


class Row(NamedTuple):
    """`number` counts from 1, as a spreadsheet or a text editor does."""

    number: int
    cells: Sequence[Cell]


class Sheet(NamedTuple):
    """One sheet of a workbook, or a text file as one `separator` cuts it. `rest` is read once."""

    head: list[Row]
    rest: Iterator[Row]
    name: str = ""
    separator: str = ""
    doubtful_letters: bool = False


def sheets_of(content: bytes, answers: Answers) -> list[Sheet]:
    check_length(content)
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise CutlineError(
            tr("This is an old or a locked Excel file. {save_again}", save_again=tr(_SAVE_AGAIN))
        )
    try:
        name = answers.get("encoding")
        text, doubtful = (content.decode(name), False) if name else decoded(content)
    except (LookupError, UnicodeError) as error:
        raise CutlineError(
            tr("The file cannot be read in the encoding {name}.", name=quoted(name))
        ) from error
    # A power cut leaves zeros in a file that was being added to.
    text = unicodedata.normalize("NFC", text.replace("\0", "")).lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise CutlineError(tr("The file is empty."))
    if len(re.findall("[\x01-\x08\x0e-\x1a]", text[:4000])) > 3 or text.startswith("%PDF"):
        raise CutlineError(tr("This is not a table. {save_again}", save_again=tr(_SAVE_AGAIN)))
    stated = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    found = stated[1] if stated else [s for s in _SEPARATORS if s in text[:100_000]] or ","
    return [_sheet(_lines(text, s), separator=s, doubtful=doubtful) for s in found]


def _sheet(
    rows: Iterator[Row], name: str = "", separator: str = "", doubtful: bool = False
) -> Sheet:
    head: list[Row] = []
    try:
        head += islice(rows, HEAD_ROWS)
    except CutlineError as error:  # It counts only if this sheet turns out to be the right one.
        rows = _failing(error)
    return Sheet(head, rows, name, separator, doubtful)


def _failing(error: CutlineError) -> Iterator[Row]:
    yield from ()
    raise error


def _lines(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and _swallows_rows(cells, separator):
                raise csv.Error
            if any(row := [cell.strip() for cell in cells[:_MAX_COLUMNS]]):
                yield Row(number, row)
            number = reader.line_num + 1
            _check_rows(number - 1)
    except csv.Error as error:
        raise CutlineError(
            tr('Row {number:,} opens a quotation mark (") and never closes it.', number=number)
        ) from error


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether the further lines of some cell look like rows of the table."""
    lines = (line for cell in cells for line in cell.splitlines()[1:])
    return any(
        line.count(separator) >= max(len(cells) - 1, 1) and re.search(rf"\d[{separator}]", line)
        for line in lines
    )


def _check_rows(count: int) -> None:
    if count > _MAX_ROWS:
        raise CutlineError(tr("The sheet has more than {max_rows:,} rows.", max_rows=_MAX_ROWS))


def _workbook(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # No member can be read past the size that it states.
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked <= MAX_BYTES:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        raise CutlineError(
            tr(
                "This is not an XLSX file, or it is damaged. {save_again}",
                save_again=tr(_SAVE_AGAIN),
            )
        ) from error
    if unpacked > MAX_BYTES:
        raise CutlineError(
            tr(
                "Unpacked, the file is past the limit of {max_bytes} MB.",
                max_bytes=MAX_BYTES // 10**6,
            )
        )
    sheets = []
    for page in (each for each in book.worksheets if each.sheet_state == "visible"):
        page.reset_dimensions()  # Some programs state a wrong size.
        sheets.append(_sheet(_cells(page.iter_rows()), page.title))
    return sheets


def _cells(rows: Iterable[Sequence[object]]) -> Iterator[Row]:
    try:
        for number, row in enumerate(rows, 1):
            _check_rows(number)
            cells = [_cell(cell) for cell in row[:_MAX_COLUMNS]]
            if cells.count("") < len(cells):
                yield Row(number, cells)
    except CutlineError:
        raise
    except Exception as error:
        raise CutlineError(tr("A sheet of this workbook is damaged.")) from error


def _cell(cell: object) -> Cell:
    value = getattr(cell, "value", None)
    if isinstance(value, datetime | time | timedelta):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Share(value) if _PERCENT.match(getattr(cell, "number_format", "")) else float(value)
    return "" if value is None else str(value).strip()
