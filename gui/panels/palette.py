"""The palette. A symbol is dragged onto the canvas, or clicked here and then there."""

from PySide6.QtCore import QPoint, QPointF, QSize, Qt
from PySide6.QtGui import QIcon, QMouseEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from cutline.engine.drawing.geometry import symbol_name
from cutline.engine.files.library import parts
from cutline.engine.files.stock import STOCK, StockItem
from cutline.gui.canvas.painter import pixmap
from cutline.gui.canvas.tools.place import PlaceTool
from cutline.gui.canvas.view import Canvas
from cutline.gui.panels.widgets import tooltip
from cutline.symbols.equipment import SYMBOLS

_ICON = 28
_ITEMS = {item.name: item for items in STOCK.values() for item in items}


class _Symbols(QListWidget):
    """Feeds the canvas's own tool, so that the symbol in hand snaps and is drawn to scale."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._tool: PlaceTool | None = None
        self.setIconSize(QSize(_ICON, _ICON))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        canvas.hinted.connect(self._follow_canvas)

    def pick_up(self, row: QListWidgetItem) -> None:
        self._tool = PlaceTool(self._canvas, _ITEMS[row.text()])
        self._canvas.setFocus()
        self._canvas.use(self._tool)
        row.setSelected(True)

    def _follow_canvas(self) -> None:
        self.clearSelection()

    def _on_canvas(self, event: QMouseEvent) -> QPoint | None:
        viewport = self._canvas.viewport()
        position = viewport.mapFromGlobal(event.globalPosition().toPoint())
        return (
            position
            if viewport.rect().contains(position) and self._canvas.tool is self._tool
            else None
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self.itemAt(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and row and not row.icon().isNull():
            self.pick_up(row)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (position := self._on_canvas(event)) is not None:
            self._canvas.hover(QPointF(position))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (position := self._on_canvas(event)) is not None:
            self._canvas.drop(QPointF(position))
        elif not self.viewport().rect().contains(event.position().toPoint()):
            self._canvas.cancel()


def _row(item: StockItem) -> QListWidgetItem:
    picture = pixmap(SYMBOLS[symbol_name(item.template)].shapes, _ICON, _ICON, 0.75)
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    row = QListWidgetItem(icon, item.name)
    part = parts().get(item.part or "")
    row.setToolTip(
        tooltip(f"{part.name}\n{part.source}" if part else "No failure figures of its own.")
    )
    return row


class Palette(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.search = QLineEdit(placeholderText="Find a symbol", clearButtonEnabled=True)
        self.symbols = _Symbols(canvas)
        self._groups: list[tuple[QListWidgetItem, list[QListWidgetItem]]] = []
        bold = self.font()
        bold.setBold(True)
        for title, items in STOCK.items():
            heading, rows = QListWidgetItem(title), [_row(item) for item in items]
            heading.setFont(bold)
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
            heading.setSizeHint(QSize(0, 22))
            for row in (heading, *rows):
                self.symbols.addItem(row)
            self._groups.append((heading, rows))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.search)
        layout.addWidget(self.symbols)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._pick_first)

    def _filter(self, text: str) -> None:
        for heading, rows in self._groups:
            for row in rows:
                words = f"{row.text()} {_ITEMS[row.text()].template.id}".casefold()
                row.setHidden(not all(word in words for word in text.casefold().split()))
            heading.setHidden(all(row.isHidden() for row in rows))

    def _pick_first(self) -> None:
        shown = [row for _, rows in self._groups for row in rows if not row.isHidden()]
        if shown:
            self.symbols.pick_up(shown[0])
