"""A sheet of a workbook, filled row by row. Only a Formula is ever calculated."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from cutline.engine.text.formatting import one_line
from cutline.symbols.shapes import Ink

_MAX_TEXT = 32_000
_HEAD = (
    Font(name="Calibri", size=11, bold=True),
    PatternFill("solid", fgColor=Ink.TINT.value[1:]),
    Alignment(wrap_text=True, vertical="top"),
)
_ENTERED = Font(name="Calibri", size=11, color="0000FF")
FIRST_ROW = 3


class Formula(NamedTuple):
    text: str


Value = Formula | str | float | None


class Table:
    """Row 1 explains it, and row 2 has the heads. `inputs` are shown in blue, as is the custom."""

    def __init__(
        self, book: Workbook, name: str, about: str, heads: Sequence[str], inputs: bool = False
    ) -> None:
        self.name, self._sheet, self._inputs = name, book.create_sheet(name), inputs
        self._letters = {head: get_column_letter(n) for n, head in enumerate(heads, 1)}
        self.next_row = 1
        self.add([about])
        self.add(heads)
        for letter in self._letters.values():
            cell = self._sheet[f"{letter}2"]
            cell.font, cell.fill, cell.alignment = _HEAD
            self._sheet.column_dimensions[letter].width = 15
        self._sheet.row_dimensions[2].height = 32
        self._sheet.freeze_panes = f"B{FIRST_ROW}"
        self._sheet.print_title_rows = "2:2"
        self._sheet.page_setup.orientation, self._sheet.page_setup.fitToHeight = "landscape", 0
        self._sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)

    def widen(self, *heads: str, to: float = 44) -> None:
        for head in heads:
            self._sheet.column_dimensions[self._letters[head]].width = to

    def here(self, head: str, row: int = 0) -> str:
        """A cell of this sheet; by default in the row that is added next."""
        return f"{self._letters[head]}{row or self.next_row}"

    def cell(self, head: str, row: int) -> str:
        return f"'{self.name}'!${self._letters[head]}${row}"

    def span(self, head: str, first: int, last: int) -> str:
        return f"{self.cell(head, first)}:${self._letters[head]}${last}"

    def add(self, values: Sequence[Value]) -> int:
        """Returns its row."""
        for column, value in enumerate(values, 1):
            if value is None or value == "":
                continue
            cell = self._sheet.cell(self.next_row, column)
            if isinstance(value, str):
                cell.value, cell.data_type = one_line(value)[:_MAX_TEXT], "s"
                if value[0] in "=+-@":
                    cell.quotePrefix = True
            elif isinstance(value, Formula):
                cell.value = f"={value.text}"
            else:
                cell.value = value
                if self._inputs:
                    cell.font = _ENTERED
        self.next_row += 1
        return self.next_row - 1
