"""Putting down a symbol, an assembly or a note from the palette."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from cutline.engine.drawing.edit.placing import Placed, dropped
from cutline.engine.drawing.edit.transforms import rotated
from cutline.engine.model.design import Cell, Design
from cutline.engine.text.translation import tr
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool


class PlaceTool(Tool):
    """`confirm` may ask the user something at the drop, and gives the piece to add, if any."""

    hint = tr(
        "Drop it on a terminal, busbar or wire to connect it. R turns it; Shift places several."
    )
    cursor = Qt.CursorShape.CrossCursor

    def __init__(
        self,
        host: Host,
        name: str,
        piece: Design,
        confirm: Callable[[], Design | None] | None = None,
    ) -> None:
        super().__init__(host)
        self._name, self._piece, self._confirm = name, piece, confirm
        self._cell: Cell | None = None
        self.turns = len(piece.components) == 1 and confirm is None

    def _placed(self, piece: Design, cell: Cell) -> Placed:
        return dropped(self.document.board, self.document.design, piece, cell)

    def move(self, pointer: Pointer) -> None:
        if pointer.cell != self._cell:
            self._cell = pointer.cell
            self._preview()

    def turn(self) -> None:
        self._piece = rotated(self._piece, self._piece.by_id)
        self._preview()

    def _preview(self) -> None:
        if self._cell is not None:
            design, piece = self._placed(self._piece, self._cell)
            wires = (wire for tag in piece.by_id for wire in design.wires_of.get(tag, ()))
            self.scene.show_design(design, {*piece.by_id, *wires, *piece.notes})

    def release(self, pointer: Pointer) -> None:
        piece = self._confirm() if self._confirm else self._piece
        self.host.use(None)
        if piece:
            design, piece = self._placed(piece, pointer.cell)
            self.document.edit(
                tr("Add {name}", name=self._name), design, [*piece.by_id, *piece.notes]
            )
            if piece.components[1:]:
                self.host.keep_in_sight(piece.by_id)
            if pointer.adding:
                self._cell = pointer.cell
                self.host.use(self)
