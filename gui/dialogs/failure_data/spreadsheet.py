"""Chooses a CSV or XLSX file, and asks the user about whatever is ambiguous in it."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QWidget

from cutline.engine.importers.questions import AmbiguousError, Answers
from cutline.engine.importers.spreadsheet import LeftOutRow
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.design_file import read_file
from cutline.engine.text.formatting import to_single_line, with_heading
from cutline.engine.text.translation import tr
from cutline.gui.widgets import prompts
from cutline.gui.widgets.labels import make_label
from cutline.gui.widgets.table import Table

Value = TypeVar("Value")

_NO_NUMBER_COLUMNS = ()
_REASON_COLUMN = 1


class SpreadsheetFile:
    """A spreadsheet to import, with the user's answers about it, kept for when it is read again.

    The constructor raises CutlineError if the file cannot be read.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._content = read_file(path)
        self._answers: dict[str, str] = {}

    def read(self, parent: QWidget, reader: Callable[[bytes, Answers], Value]) -> Value | None:
        """Return what `reader` makes of the file, asking the user each question that it raises.

        Return None if the user cancels. Raises CutlineError, with the file's name in its message.
        """
        while True:
            try:
                with prompts.wait_cursor():
                    return reader(self._content, self._answers)
            except AmbiguousError as question:
                if not self._ask(parent, question):
                    return None
            except CutlineError as error:
                raise CutlineError(with_heading(self.path.name, error)) from error

    def _ask(self, parent: QWidget, question: AmbiguousError) -> bool:
        """Ask one question and keep the answer. Return False if the user cancels."""
        choice = QComboBox()
        choice.addItems([to_single_line(meaning) for meaning in question.choices.values()])
        question_label = make_label(str(question), wrap=True)
        question_label.setFocusProxy(choice)
        rows: list[tuple[str, QWidget]] = [("", question_label), (tr("Your answer"), choice)]
        if not prompts.ask_form(parent, self.path.name, rows):
            return False
        key, answer = list(question.choices)[choice.currentIndex()]
        self._answers[key] = answer
        return True


def choose_spreadsheet(parent: QWidget, title: str) -> SpreadsheetFile | None:
    """Ask for a spreadsheet. Return None if the user cancels. Raises CutlineError."""
    file_filter = tr("Spreadsheets (*.csv *.xlsx *.xlsm *.tsv *.txt)")
    if path := prompts.ask_open_path(parent, title, file_filter):
        return SpreadsheetFile(path)
    return None


def describe_reading(reading: str, remarks: Iterable[str]) -> str:
    """Say on one line how a spreadsheet was read, followed by the importer's own sentences."""
    sentences = [tr("Read as {reading}.", reading=reading), *remarks]
    return to_single_line(" ".join(sentences))


def left_out_table(rows: Sequence[LeftOutRow]) -> Table:
    """Return a small table of the rows that were not imported, with the reason for each."""
    table = Table((tr("Left out"), tr("Why")), _NO_NUMBER_COLUMNS, (_REASON_COLUMN,))
    table.show_rows(rows)
    table.setMinimumHeight(66)
    table.setMaximumHeight(110)
    return table
