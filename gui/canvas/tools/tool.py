"""What every tool has in common."""

import math
from collections.abc import Collection
from typing import NamedTuple, Protocol

from PySide6.QtCore import Qt

from cutline.engine.drawing.geometry import to_cell
from cutline.engine.model.design import Cell
from cutline.gui.canvas.scene import Scene
from cutline.gui.document.document import Document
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

    def keep_in_sight(self, tags: Collection[str]) -> None: ...

    def report(self, words: str) -> None:
        """Say why a gesture came to nothing."""


class Tool:
    """A tool previews on the scene, and edits the document at most once, as it ends.

    So putting it down at any moment cancels it. One that `turns` does so on R.
    """

    hint = ""
    cursor = Qt.CursorShape.ArrowCursor
    turns = False

    def __init__(self, host: Host) -> None:
        self.host, self.document, self.scene = host, host.document, host.drawing

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def turn(self) -> None: ...


class DragTool(Tool):
    """Held from a press until the release. A click that trembles is still a click."""

    def __init__(self, host: Host, start: Pointer) -> None:
        super().__init__(host)
        self.start, self.by, self.dragging = start, (0, 0), False

    def move(self, pointer: Pointer) -> None:
        (x, y), (x0, y0) = pointer.point, self.start.point
        self.dragging |= math.dist(pointer.point, self.start.point) > pointer.reach / 2
        if self.dragging and (by := to_cell((x - x0, y - y0))) != self.by:
            self.by = by
            self.preview()

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self.by != (0, 0):
            self.finish()
        elif not self.dragging:
            self.click()
        self.host.use(None)

    def preview(self) -> None: ...

    def finish(self) -> None: ...

    def click(self) -> None: ...
