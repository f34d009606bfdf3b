"""The tool of the what-if mode, with which a click fails a component."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from cutline.engine.text.translation import tr
from cutline.gui.canvas.hit_testing import hit_at
from cutline.gui.canvas.tools.tool import Pointer, Tool, ToolHost


class FailTool(Tool):
    """Calls `fail` with the tag of each component that the user clicks. It edits nothing."""

    hint = tr(
        "Click a component to fail it. Click again to change or repair the failure. Esc exits."
    )

    def __init__(self, host: ToolHost, fail: Callable[[str], None]) -> None:
        super().__init__(host)
        self._fail = fail

    def move(self, pointer: Pointer) -> None:
        """Show a hand while the pointer is over a component."""
        if self._tag_at(pointer) is None:
            self.host.show_cursor(self.cursor)
        else:
            self.host.show_cursor(Qt.CursorShape.PointingHandCursor)

    def press(self, pointer: Pointer) -> None:
        """Fail the component under the pointer."""
        if (tag := self._tag_at(pointer)) is not None:
            self._fail(tag)

    def _tag_at(self, pointer: Pointer) -> str | None:
        hit = hit_at(self.scene, pointer.point, pointer.reach)
        if hit and isinstance(hit.subject, str):
            return hit.subject
        return None
