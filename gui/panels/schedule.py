"""Every component in one table, which sorts, is edited in place and takes a spreadsheet's cells."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QFrame, QTableView, QVBoxLayout, QWidget

from cutline.engine.importers import schedule
from cutline.engine.importers.schedule import COLUMNS, Cells
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import in_labels
from cutline.engine.text.formatting import natural_sort_key
from cutline.engine.text.translation import tr
from cutline.gui.document.document import Document
from cutline.gui.settings.preferences import decimal_comma
from cutline.gui.settings.theme import colour
from cutline.gui.widgets.basic import Index, is_offered, is_typing, label, notice, show_notice
from cutline.symbols.shapes import Ink

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_HINT = tr(
    "Type in a cell, or paste from a spreadsheet. With a first row of these headings, pasted "
    "columns and rows may be in any order."
)


class _Rows(QAbstractTableModel):
    """Rows keep their places through edits, until a heading is clicked."""

    typed = Signal(object)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.design = document.design
        self.tags: list[str] = []

    def refresh(self) -> None:
        design = self._document.design
        gone = [tag for tag in self.tags if tag not in design.by_id]
        come = sorted(design.by_id.keys() - set(self.tags), key=natural_sort_key)
        if len(gone) == len(come) <= 1:  # The same rows, one perhaps renamed.
            self.design, self.tags = design, [come[0] if t in gone else t for t in self.tags]
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.tags) - 1, len(COLUMNS) - 1)
            )
        else:
            self.beginResetModel()
            self.design, self.tags = design, [t for t in self.tags if t in design.by_id] + come
            self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.tags)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = schedule.is_editable(
            self.design, self.tags[index.row()], COLUMNS[index.column()]
        )
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag(0))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        tag, name = self.tags[index.row()], COLUMNS[index.column()]
        match role:
            case _Role.DisplayRole | _Role.EditRole:
                return schedule.cell_text(self.design, tag, name, decimal_comma())
            case _Role.BackgroundRole if not schedule.is_editable(self.design, tag, name):
                return colour(Ink.TINT)
            case _Role.TextAlignmentRole if type(getattr(self.design.by_id[tag], name)) in (
                int,
                float,
            ):
                return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.typed.emit({self.tags[index.row()]: {COLUMNS[index.column()]: str(value)}})
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole:
            return None
        across = orientation is Qt.Orientation.Horizontal
        return schedule.heading_of(COLUMNS[section]) if across else self.tags[section]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Empty cells come last either way."""
        values = {tag: getattr(self.design.by_id[tag], COLUMNS[column]) for tag in self.tags}
        given = [tag for tag in self.tags if values[tag] is not None]
        given.sort(
            key=lambda tag: (
                natural_sort_key(values[tag]) if isinstance(values[tag], str) else values[tag]
            ),
            reverse=order is Qt.SortOrder.DescendingOrder,
        )
        self.beginResetModel()
        self.tags = given + [tag for tag in self.tags if values[tag] is None]
        self.endResetModel()


class _Grid(QTableView):
    """The editing keys are the table's own here, not the drawing's."""

    def __init__(self, keys: dict[str, Callable[[], None]]) -> None:
        super().__init__()
        keys = keys | {"Ctrl+A": self.selectAll, "F2": lambda: self.edit(self.currentIndex())}
        self._keys = keys

    def event(self, event: QEvent) -> bool:
        if is_typing(event) or (is_offered(event) and self._work_for(event)):
            event.accept()
            return True
        return super().event(event)

    def _work_for(self, event: QKeyEvent) -> Callable[[], None] | None:
        return self._keys.get(QKeySequence(event.keyCombination()).toString())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if work := self._work_for(event):
            work()
            return
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        super().keyPressEvent(event)
        if entered:  # Down a row, as in a spreadsheet.
            here = self.currentIndex()
            below = here.siblingAtRow(here.row() + 1)
            self.setCurrentIndex(below if below.isValid() else here)


class Schedule(QWidget):
    picked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.rows, self.notice = _Rows(document, self), notice()
        self.table = table = _Grid(
            {
                "Ctrl+C": self._copy,
                "Ctrl+X": self._cut,
                "Ctrl+V": self._paste,
                "Ctrl+D": self._fill_down,
                "Del": self._clear,
            }
        )
        table.setModel(self.rows)
        table.setFrameShape(QFrame.Shape.NoFrame)
        table.setWordWrap(False)
        table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        table.verticalHeader().hide()
        table.verticalHeader().setMinimumSectionSize(10)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        table.resizeColumnsToContents()
        for name, width in (("id", 120), ("kind", 105), ("description", 200), ("source", 300)):
            table.setColumnWidth(COLUMNS.index(name), width)
        footer = label(_HINT, points=8, wrap=True)
        footer.setContentsMargins(6, 2, 6, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (self.notice, table, footer):
            layout.addWidget(widget, int(widget is table))
        # The tags stay in sight when their column has scrolled away.
        table.verticalHeader().setFixedWidth(120)
        table.horizontalScrollBar().valueChanged.connect(
            lambda x: table.verticalHeader().setVisible(x > 60)
        )
        self.rows.typed.connect(self._take)
        table.selectionModel().selectionChanged.connect(self._select)
        document.changed.connect(lambda: self.refresh() if self.isVisible() else None)

    def refresh(self) -> None:
        if self.rows.design is not self._document.design or not self.rows.tags:
            self.rows.refresh()
            show_notice(self.notice, "")

    def commit(self) -> None:
        """Take in a cell that is being typed in."""
        if editor := self.table.indexWidget(self.table.currentIndex()):
            self.table.commitData(editor)
            self.table.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _chosen(self) -> tuple[list[int], list[int]]:
        """The rows and the columns of the selection."""
        selection = self.table.selectionModel().selection()
        ranges = [selection.at(number) for number in range(selection.count())]
        rows = {row for r in ranges for row in range(r.top(), r.bottom() + 1)}
        columns = {column for r in ranges for column in range(r.left(), r.right() + 1)}
        return sorted(rows), sorted(columns)

    def _select(self) -> None:
        if rows := self._chosen()[0]:
            self._document.select(self.rows.tags[row] for row in rows)
            self.picked.emit()

    def _filled(self, text: str) -> Cells:
        cells: dict[str, dict[str, str]] = {}
        for index in self.table.selectionModel().selectedIndexes():
            if index.flags() & Qt.ItemFlag.ItemIsEditable:
                cells.setdefault(self.rows.tags[index.row()], {})[COLUMNS[index.column()]] = text
        return cells

    def _copy(self) -> None:
        """Whole columns take their headings along."""
        rows, columns = self._chosen()
        lines = [[self.rows.index(row, column).data() for column in columns] for row in rows]
        if len(rows) == len(self.rows.tags) > 1 and 0 in columns:
            lines.insert(0, [schedule.heading_of(COLUMNS[column]) for column in columns])
        QGuiApplication.clipboard().setText(schedule.clipboard_text(lines))

    def _cut(self) -> None:
        self._copy()
        self._clear()

    def _clear(self) -> None:
        self._take(self._filled(""), tr("Clear cells"))

    def _fill_down(self) -> None:
        if rows := self._chosen()[0]:
            design, top = self._document.design, self.rows.tags[rows[0]]
            cells = {
                tag: {name: schedule.cell_text(design, top, name, decimal_comma()) for name in row}
                for tag, row in self._filled("").items()
            }
            self._take(cells, tr("Fill down"))

    def _paste(self) -> None:
        """From the first cell on; or, if the selection has gaps, into it alone."""
        rows, columns = self._chosen()
        tags, names = _onward(self.rows.tags, rows), _onward(COLUMNS, columns)
        try:
            text = QGuiApplication.clipboard().text()
            cells = schedule.pasted_cells(self._document.design, text, tags, names)
        except CutlineError as error:
            self._refuse(error)
            return
        values = [text for row in cells.values() for text in row.values()]
        self._take(self._filled(values[0]) if len(values) == 1 else cells, tr("Paste cells"))

    def _take(self, cells: Cells, step: str = tr("Change cell")) -> None:
        try:
            design = schedule.with_cells(self._document.design, cells, decimal_comma())
            self._document.edit(step, design)
            show_notice(self.notice, "")
        except CutlineError as error:
            self._refuse(error)

    def _refuse(self, error: CutlineError) -> None:
        show_notice(
            self.notice, tr("Nothing was changed. {in_labels}", in_labels=in_labels(str(error)))
        )


def _onward(labels: Sequence[str], chosen: list[int]) -> Sequence[str]:
    gaps = chosen and chosen[-1] - chosen[0] >= len(chosen)
    return [labels[place] for place in chosen] if gaps else labels[min(chosen, default=0) :]
