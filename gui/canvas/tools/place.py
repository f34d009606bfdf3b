"""Putting down a symbol from the palette."""

from PySide6.QtCore import Qt

from cutline.engine.drawing.edits import joined_where_touching
from cutline.engine.drawing.one_line import OneLine
from cutline.engine.files.stock import StockItem
from cutline.engine.model.design import Component, Design
from cutline.engine.model.edits import with_item
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool
from cutline.symbols.shapes import Ink, inked


class PlaceTool(Tool):
    hint = "Put the symbol on the drawing. Terminals that touch are wired. Esc cancels."
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, host: Host, item: StockItem) -> None:
        super().__init__(host)
        self._item = item

    def move(self, pointer: Pointer) -> None:
        shapes = OneLine(Design(components=(self._component(pointer),))).shapes()
        self.scene.show_tool([inked(shape, Ink.CHOSEN) for shape in shapes])

    def release(self, pointer: Pointer) -> None:
        component = self._component(pointer)
        design = joined_where_touching(with_item(self.document.design, component), [component.id])
        self.host.use(None)
        self.document.edit(f"Add {self._item.name}", design, [component.id])

    def _component(self, pointer: Pointer) -> Component:
        """A bar is held by its middle."""
        x, y = pointer.cell
        return self._item.new(self.document.design, (x - (self._item.template.span or 0) // 2, y))
