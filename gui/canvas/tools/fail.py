"""What if: a click fails a component."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from cutline.engine.text.translation import tr
from cutline.gui.canvas.hits import hit_at
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool


class FailTool(Tool):
    hint = tr(
        "Click a component to fail it; again for its next failure, or to mend it. Esc leaves."
    )

    def __init__(self, host: Host, fail: Callable[[str], None]) -> None:
        super().__init__(host)
        self._fail = fail

    def _tag(self, pointer: Pointer) -> str | None:
        hit = hit_at(self.scene, pointer.point, pointer.reach)
        return hit.subject if hit and isinstance(hit.subject, str) else None

    def move(self, pointer: Pointer) -> None:
        over = self._tag(pointer) is not None
        self.host.show_cursor(Qt.CursorShape.PointingHandCursor if over else self.cursor)

    def press(self, pointer: Pointer) -> None:
        if (tag := self._tag(pointer)) is not None:
            self._fail(tag)
