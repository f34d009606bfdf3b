"""A worksheet that is filled row by row. Only a `Formula` is ever calculated, never users' text."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from cutline.engine.text.formatting import to_single_line
from cutline.symbols.shapes import Ink

_HEADING_ROW = 2
FIRST_ROW = 3
"""The first row under the headings."""

_MAX_TEXT_LENGTH = 32_000
_COLUMN_WIDTH = 15
_HEADING_HEIGHT = 32
_HEADING_FONT = Font(name="Calibri", size=11, bold=True)
_HEADING_FILL = PatternFill("solid", fgColor=Ink.TINT.value.removeprefix("#"))
_HEADING_ALIGNMENT = Alignment(wrap_text=True, vertical="top")
_INPUT_FONT = Font(name="Calibri", size=11, color="0000FF")


class Formula(NamedTuple):
    """A formula for a cell, without its leading equals sign."""

    text: str


CellValue = Formula | str | float | None


class Worksheet:
    """A table whose columns are known by their headings.

    Row 1 has its description, and row 2 the headings. If it `has_inputs`, its numbers are blue, as
    is the custom for values that may be changed.
    """

    def __init__(
        self,
        book: Workbook,
        name: str,
        description: str,
        headings: Sequence[str],
        *,
        has_inputs: bool = False,
    ) -> None:
        self._name = name
        self._sheet = book.create_sheet(name)
        self._has_inputs = has_inputs
        self._letters = {heading: get_column_letter(n) for n, heading in enumerate(headings, 1)}
        self.next_row = 1
        self.add_row([description])
        self.add_row(headings)
        self._style_headings()
        self._set_up_printing()

    def set_width(self, *headings: str, width: float = 44) -> None:
        """Set the width of some columns, in characters."""
        for heading in headings:
            self._sheet.column_dimensions[self._letters[heading]].width = width

    def local_cell(self, heading: str, row: int = 0) -> str:
        """Refer to a cell from within this worksheet; by default, in the row that is added next."""
        return f"{self._letters[heading]}{row or self.next_row}"

    def cell(self, heading: str, row: int) -> str:
        """Refer to a cell from any worksheet."""
        return f"'{self._name}'!${self._letters[heading]}${row}"

    def cell_range(self, heading: str, first_row: int, last_row: int) -> str:
        """Refer to a range of one column from any worksheet."""
        return f"{self.cell(heading, first_row)}:${self._letters[heading]}${last_row}"

    def add_row(self, values: Sequence[CellValue]) -> int:
        """Add a row of values in the order of the columns, and return its number."""
        row = self.next_row
        for column, value in enumerate(values, 1):
            if value is not None and value != "":
                self._write_cell(row, column, value)
        self.next_row += 1
        return row

    def add_record(self, values: Mapping[str, CellValue]) -> int:
        """Add a row of values by their headings, and return its number. Other cells stay empty."""
        return self.add_row([values.get(heading) for heading in self._letters])

    def _write_cell(self, row: int, column: int, value: Formula | str | float) -> None:
        cell = self._sheet.cell(row, column)
        if isinstance(value, str):
            cell.value = to_single_line(value)[:_MAX_TEXT_LENGTH]
            cell.data_type = "s"
            if value[0] in "=+-@":
                cell.quotePrefix = True
        elif isinstance(value, Formula):
            cell.value = f"={value.text}"
        else:
            cell.value = value
            if self._has_inputs:
                cell.font = _INPUT_FONT

    def _style_headings(self) -> None:
        for letter in self._letters.values():
            cell = self._sheet[f"{letter}{_HEADING_ROW}"]
            cell.font = _HEADING_FONT
            cell.fill = _HEADING_FILL
            cell.alignment = _HEADING_ALIGNMENT
            self._sheet.column_dimensions[letter].width = _COLUMN_WIDTH
        self._sheet.row_dimensions[_HEADING_ROW].height = _HEADING_HEIGHT
        self._sheet.freeze_panes = f"B{FIRST_ROW}"

    def _set_up_printing(self) -> None:
        """Print one landscape page wide, with the headings on every page."""
        self._sheet.print_title_rows = f"{_HEADING_ROW}:{_HEADING_ROW}"
        self._sheet.page_setup.orientation = "landscape"
        self._sheet.page_setup.fitToHeight = 0
        self._sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
