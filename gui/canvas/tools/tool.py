"""What every tool has in common."""

from typing import NamedTuple, Protocol

from PySide6.QtCore import Qt

from cutline.engine.drawing.geometry import to_cell
from cutline.engine.model.design import Cell
from cutline.gui.canvas.scene import Scene
from cutline.gui.document import Document
from cutline.symbols.shapes import Point


class Pointer(NamedTuple):
    """`reach` is a fingertip's worth of pixels in drawing units; `adding` is Shift or Ctrl."""

    point: Point
    reach: float
    adding: bool

    @property
    def cell(self) -> Cell:
        return to_cell(self.point)


class Host(Protocol):
    """The canvas, as a tool sees it."""

    document: Document
    drawing: Scene

    def use(self, tool: "Tool | None") -> None:
        """Hand over to another tool; None is the usual one. Any preview is dropped."""

    def show_cursor(self, cursor: Qt.CursorShape) -> None: ...


class Tool:
    """A tool previews on the scene, and edits the document at most once, as it ends.

    So putting it down at any moment cancels it.
    """

    hint = ""
    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, host: Host) -> None:
        self.host, self.document, self.scene = host, host.document, host.drawing

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...
