"""Choosing a CSV or XLSX file, and asking the user whatever it leaves open."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QWidget

from cutline.engine.importers.questions import AmbiguousError, Answers
from cutline.engine.importers.spreadsheet import LeftOut
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.design_file import read_file
from cutline.engine.text.formatting import headed, one_line
from cutline.engine.text.translation import tr
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import Table, label

Value = TypeVar("Value")


class SheetFile:
    """It keeps the answers given, for when it is read again."""

    def __init__(self, path: Path) -> None:
        self.path, self._content = path, read_file(path)
        self._answers: dict[str, str] = {}

    def read(self, parent: QWidget, reader: Callable[[bytes, Answers], Value]) -> Value | None:
        """None if the user gave up. Raises CutlineError."""
        while True:
            try:
                with prompts.waiting():
                    return reader(self._content, self._answers)
            except AmbiguousError as error:
                choice = QComboBox()
                choice.addItems([one_line(words) for words in error.choices.values()])
                rows: list[tuple[str, QWidget]] = [
                    ("", label(str(error), wrap=True)),
                    (tr("Take"), choice),
                ]
                rows[0][1].setFocusProxy(choice)
                if not prompts.ask_form(parent, self.path.name, rows):
                    return None
                self._answers.update([[*error.choices][choice.currentIndex()]])
            except CutlineError as error:
                raise CutlineError(headed(self.path.name, error)) from error


def choose_sheet(parent: QWidget, title: str) -> SheetFile | None:
    path = prompts.ask_existing(parent, title, tr("Spreadsheets (*.csv *.xlsx *.xlsm *.tsv *.txt)"))
    return SheetFile(path) if path else None


def left_out_table(rows: Sequence[LeftOut]) -> Table:
    table = Table((tr("Left out"), tr("Why")), (), (1,))
    table.show_rows(rows)
    table.setMinimumHeight(66)
    table.setMaximumHeight(110)
    return table
