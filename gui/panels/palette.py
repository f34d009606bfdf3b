"""The palette. A symbol is dragged onto the canvas, or clicked here and then there.

A double click, or Enter in the search box, wires it on to the selected component instead.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt
from PySide6.QtGui import QIcon, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from cutline.engine.drawing.edit.assemblies import ASSEMBLIES, Assembly
from cutline.engine.drawing.edit.auto_place import appended
from cutline.engine.drawing.geometry import symbol_name
from cutline.engine.failure_data.grid_surveys import on_grid
from cutline.engine.failure_data.palette_items import PALETTE, PaletteItem
from cutline.engine.failure_data.part_library import parts
from cutline.engine.model.design import Design, Note
from cutline.engine.text.formatting import unaccented
from cutline.engine.text.translation import tr, translate_data
from cutline.gui.canvas.painter import pixmap
from cutline.gui.canvas.tools.place import PlaceTool
from cutline.gui.canvas.view import Canvas
from cutline.gui.controllers import edit_commands
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import tooltip
from cutline.symbols.shapes import Align, Shape, Text
from cutline.symbols.standards import STANDARDS

_ICON = 24
NOTE, _ASSEMBLIES = tr("Text note"), tr("Assemblies")


@dataclass(frozen=True)
class _Entry:
    """`piece` is shown while it is in hand; `confirm`, if any, gives the one to add."""

    name: str
    symbol: str
    about: str
    piece: Callable[[], Design]
    confirm: Callable[[], Design | None] | None = None
    prefix: str = ""


def _stock_entry(item: PaletteItem) -> _Entry:
    part = parts().get(item.part or "")
    about = (
        f"{translate_data(part.name)}\n{translate_data(part.source)}"
        if part
        else tr("No failure figures of its own.")
    )
    return _Entry(
        tr(item.name),
        symbol_name(item.template),
        about,
        lambda: item.piece,
        prefix=item.template.id,
    )


def _assembly_entry(assembly: Assembly, window: QWidget) -> _Entry:
    size = [assembly.units, max(assembly.units - 1, 1)]  # As last asked for.

    def ask() -> Design | None:
        answer = prompts.ask_units(window, assembly, *size)
        size[:] = answer or size
        return assembly.build(*size) if answer else None

    return _Entry(
        tr(assembly.name),
        assembly.symbol,
        tr(assembly.about),
        lambda: assembly.build(*size),
        ask if assembly.asks else None,
    )


def _note(text: str | None) -> Design | None:
    return Design(notes=(Note(text, (0, 0)),)) if text and text.strip() else None


class _Symbols(QListWidget):
    """Feeds the canvas's own tool, so that the symbol in hand snaps and is drawn to scale."""

    def __init__(self, canvas: Canvas, entries: dict[str, _Entry]) -> None:
        super().__init__()
        self._canvas, self._entries = canvas, entries
        self._tool: PlaceTool | None = None
        self.setIconSize(QSize(_ICON, _ICON))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        canvas.hinted.connect(self._follow_canvas)

    def pick_up(self, name: str) -> None:
        entry = self._local(name)
        self._tool = PlaceTool(self._canvas, entry.name, entry.piece(), entry.confirm)
        self._canvas.setFocus()
        self._canvas.use(self._tool)
        self.findItems(name, Qt.MatchFlag.MatchExactly)[0].setSelected(True)

    def append(self, name: str) -> bool:
        """Wire it on to the selection, if it can be."""
        entry, document = self._local(name), self._canvas.document
        self._canvas.cancel()
        if not document.components:
            return False
        attach = partial(appended, document.board, document.design, tags=document.components)
        placed = attach(entry.piece())
        if placed and entry.confirm:
            if (piece := entry.confirm()) is None:
                return True
            placed = attach(piece)
        if placed:
            edit_commands.add(document, tr("Add {name}", name=name), placed)
            self._canvas.keep_in_sight(placed.piece.by_id)
        return placed is not None

    def _local(self, name: str) -> _Entry:
        """With any utility on the site's grid."""
        entry, grid = self._entries[name], self._canvas.document.design.grid

        def confirm() -> Design | None:
            piece = entry.confirm() if entry.confirm else None
            return piece and on_grid(piece, grid)

        piece = on_grid(entry.piece(), grid)
        return replace(entry, piece=lambda: piece, confirm=confirm if entry.confirm else None)

    def _follow_canvas(self) -> None:
        if self._canvas.tool is not self._tool:
            self.clearSelection()

    def _on_canvas(self, event: QMouseEvent) -> QPoint | None:
        viewport = self._canvas.viewport()
        position = viewport.mapFromGlobal(event.globalPosition().toPoint())
        in_hand = self._canvas.tool is self._tool
        return position if viewport.rect().contains(position) and in_hand else None

    def _name_at(self, event: QMouseEvent) -> str | None:
        row = self.itemAt(event.position().toPoint())
        pressed = event.button() == Qt.MouseButton.LeftButton and row
        return row.text() if pressed and row and row.text() in self._entries else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if name := self._name_at(event):
            self.pick_up(name)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (name := self._name_at(event)) and not self.append(name):
            self.pick_up(name)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (position := self._on_canvas(event)) is not None:
            self._canvas.hover(QPointF(position))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (position := self._on_canvas(event)) is not None:
            self._canvas.drop(QPointF(position), event.modifiers())
        elif not self.viewport().rect().contains(event.position().toPoint()):
            self._canvas.cancel()


class Palette(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._standard = canvas, ""
        groups = {tr(title): [*map(_stock_entry, items)] for title, items in PALETTE.items()}
        sample = Design(notes=(Note(tr("Note"), (0, 0)),))
        groups[tr("Notes")] = [
            _Entry(
                NOTE,
                "",
                tr("Free text."),
                lambda: sample,
                lambda: _note(prompts.ask_note(self, "")),
            )
        ]
        groups[_ASSEMBLIES] = [_assembly_entry(assembly, self) for assembly in ASSEMBLIES]
        self._entries = {entry.name: entry for entries in groups.values() for entry in entries}
        self.search = QLineEdit(placeholderText=tr("Find a symbol (A)"), clearButtonEnabled=True)
        # The assemblies have a list of their own, which stays in sight on a small screen.
        self.symbols, self.assemblies = (_Symbols(canvas, self._entries) for _ in range(2))
        self.assemblies.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._groups: list[tuple[QListWidgetItem, list[QListWidgetItem]]] = []
        bold = self.font()
        bold.setBold(True)
        for title, entries in groups.items():
            holder = self.assemblies if title == _ASSEMBLIES else self.symbols
            heading = QListWidgetItem(title, holder)
            heading.setFont(bold)
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
            heading.setSizeHint(QSize(0, 20))
            rows = [QListWidgetItem(entry.name, holder) for entry in entries]
            for row, entry in zip(rows, entries, strict=True):
                row.setToolTip(
                    tooltip(
                        tr(
                            "{about}\n\nA double click wires it to the selection.",
                            about=entry.about,
                        )
                    )
                )
            self._groups.append((heading, rows))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.search)
        layout.addWidget(self.symbols)
        layout.addWidget(self.assemblies)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._take_first)
        canvas.document.changed.connect(self._follow_standard)
        self._follow_standard()
        heights = map(self.assemblies.sizeHintForRow, range(self.assemblies.count()))
        self.assemblies.setFixedHeight(sum(heights) + 2)

    def wanted_width(self) -> int:
        """At which no name is cut short."""
        bar = self.symbols.verticalScrollBar().sizeHint().width()
        return self.symbols.sizeHintForColumn(0) + bar + 10

    def list_with(self, name: str) -> _Symbols:
        return self.assemblies if any(tr(a.name) == name for a in ASSEMBLIES) else self.symbols

    def start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _follow_standard(self) -> None:
        if self._standard != self._canvas.document.design.symbols:
            self._standard = self._canvas.document.design.symbols
            self._draw_icons()

    def _draw_icons(self) -> None:
        letter: list[Shape] = [Text(0, 0, tr("Aa"), 20, align=Align.CENTRE)]
        for row in (row for _, rows in self._groups for row in rows):
            symbol = STANDARDS[self._standard].get(self._entries[row.text()].symbol)
            picture = pixmap(symbol.shapes if symbol else letter, _ICON, _ICON, 0.7)
            icon = QIcon(picture)
            icon.addPixmap(picture, QIcon.Mode.Selected)
            row.setIcon(icon)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._standard:
            self._draw_icons()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.search.clear()
            self._canvas.setFocus()
        else:
            super().keyPressEvent(event)

    def _filter(self, text: str) -> None:
        for heading, rows in self._groups:
            for row in rows:
                words = unaccented(f"{row.text()} {self._entries[row.text()].prefix}")
                row.setHidden(not all(word in words for word in unaccented(text).split()))
            heading.setHidden(all(row.isHidden() for row in rows))

    def _take_first(self) -> None:
        """Or the one whose name starts so: "load" is Load, not IT load."""
        typed = unaccented(self.search.text().strip())
        shown = [row.text() for _, rows in self._groups for row in rows if not row.isHidden()]
        if typed and shown:
            name = min(shown, key=lambda name: not unaccented(name).startswith(typed))
            self.search.clear()
            if self.symbols.append(name):
                self.start_search()
            else:
                self.list_with(name).pick_up(name)
