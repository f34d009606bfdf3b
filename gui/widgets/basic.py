"""Small widgets that the panels share. They show users' text as text, never as markup."""

import html
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeGuard

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QTableView,
    QToolButton,
    QWidget,
)

from cutline.engine.text.formatting import one_line
from cutline.gui.settings.theme import colour
from cutline.symbols.shapes import Ink

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_WRAPPED_ROWS = 300
_ROOT = QModelIndex()


def tooltip(text: str) -> str:
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def is_offered(event: QEvent) -> TypeGuard[QKeyEvent]:
    """Whether this is a key that a widget may claim before it is taken for a shortcut."""
    return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride


def is_typing(event: QEvent) -> bool:
    """Whether it is such a key, and one that types or rubs out."""
    held = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    return is_offered(event) and bool(event.text()) and not event.modifiers() & held


def menu_text(text: str, most: int = 40) -> str:
    """Users' text for a menu or button, where & would mark a key."""
    return one_line(text if len(text) <= most else f"{text[:most]}…").replace("&", "&&")


def tint(widget: QWidget, ink: Ink | None) -> None:
    style = f"color: {colour(ink).name()}" if ink else ""
    if style != widget.styleSheet():
        widget.setStyleSheet(style)


def label(text: str = "", *, bold: bool = False, points: float = 0, wrap: bool = False) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    font = widget.font()
    font.setBold(bold)
    if points:
        font.setPointSizeF(points)
    widget.setFont(font)
    return widget


class FittedLabel(QLabel):
    """One centred line, whose type shrinks so that a long figure is never cut off."""

    def __init__(self, points: float, bold: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, alignment=Qt.AlignmentFlag.AlignCenter)
        self._full = self.font()
        self._full.setPointSizeF(points)
        self._full.setBold(bold)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(QFontMetrics(self._full).height())

    def setText(self, text: str) -> None:
        super().setText(text)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        font, text = QFont(self._full), self.text()
        while font.pointSizeF() > 6 and QFontMetrics(font).horizontalAdvance(text) > self.width():
            font.setPointSizeF(font.pointSizeF() - 0.5)
        self.setFont(font)


def tool_button(text: str, checkable: bool = False) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setCheckable(checkable)
    return button


def side_by_side(*widgets: QWidget, fill: bool = False) -> QWidget:
    """For a form's row. Given a bare layout, PySide and Qt would each delete what is in it."""
    holder = QWidget()
    row = QHBoxLayout(holder)
    row.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        row.addWidget(widget, int(fill))
    if not fill:
        row.addStretch()
    return holder


def notice() -> QLabel:
    """For a problem; hidden until `show_notice` gives it words."""
    widget = label(wrap=True)
    widget.setStyleSheet(
        f"color: {Ink.LINE.value}; background: {Ink.CAUTION_TINT.value}; "
        "padding: 4px; border-radius: 3px"
    )
    widget.hide()
    return widget


def show_notice(widget: QLabel, text: str) -> None:
    widget.setText(text)
    widget.setVisible(bool(text))


class Ticks(QListWidget):
    def __init__(self, names: Mapping[str, str], ticked: Iterable[str]) -> None:
        super().__init__()
        self._keys, chosen = list(names), set(ticked)
        for key, words in names.items():
            state = Qt.CheckState.Checked if key in chosen else Qt.CheckState.Unchecked
            QListWidgetItem(one_line(words), self).setCheckState(state)

    def ticked(self) -> list[str]:
        states = (self.item(row).checkState() for row in range(self.count()))
        return [
            k for k, state in zip(self._keys, states, strict=True) if state is Qt.CheckState.Checked
        ]


class _Cells(QAbstractTableModel):
    def __init__(self, heads: Sequence[str], figures: Collection[int], parent: QTableView) -> None:
        super().__init__(parent)
        self.heads, self.figures = heads, figures
        self.rows: Sequence[Sequence[str]] = ()
        self.bold: Collection[int] = ()
        self.alerts: Collection[tuple[int, int]] = ()
        self._bold_font = QFont(parent.font())
        self._bold_font.setBold(True)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.heads)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if column in self.figures else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        match role:
            case _Role.DisplayRole:
                return one_line(self.rows[row][column])
            case _Role.ToolTipRole if len(self.rows[row][column]) > 16:
                return tooltip(self.rows[row][column])
            case _Role.TextAlignmentRole:
                return self._alignment(column)
            case _Role.FontRole if row in self.bold:
                return self._bold_font
            case _Role.ForegroundRole if (row, column) in self.alerts:
                return colour(Ink.ALERT)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation is Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            return self.heads[section]
        return self._alignment(section) if role == _Role.TextAlignmentRole else None


class Table(QTableView):
    """Read-only rows of text. `picked` gives the row that the user moved to or clicked."""

    picked = Signal(int)

    def __init__(
        self, heads: Sequence[str], figures: Collection[int], wide: Collection[int]
    ) -> None:
        super().__init__()
        self._cells = _Cells(heads, figures, self)
        self.setModel(self._cells)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(False)
        header.setMinimumSectionSize(22)
        header.setResizeContentsPrecision(30)
        self._narrow = [column for column in range(len(heads)) if column not in wide]
        for column in wide:
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.resizeColumnsToContents()
        self.selectionModel().selectionChanged.connect(self._announce)
        self.clicked.connect(self._announce)

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        return self._cells.rows

    def show_rows(
        self,
        rows: Sequence[Sequence[str]],
        bold: Collection[int] = (),
        alerts: Collection[tuple[int, int]] = (),
    ) -> None:
        """`alerts` are the (row, column) of cells to show in red."""
        cells = self._cells
        if (rows, bold, alerts) != (cells.rows, cells.bold, cells.alerts):
            cells.beginResetModel()
            cells.rows, cells.bold, cells.alerts = rows, bold, alerts
            cells.endResetModel()
            for column in self._narrow:
                self.resizeColumnToContents(column)
                self.setColumnWidth(column, self.columnWidth(column) + 6)

    def wrap_rows(self) -> None:
        """Rows grow to show all their words, unless there are too many to measure."""
        if len(self.rows) > _WRAPPED_ROWS:
            return
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def _announce(self) -> None:
        for index in self.selectionModel().selectedRows():
            self.picked.emit(index.row())
