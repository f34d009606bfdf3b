"""The usual tool: it selects, and starts the others from what is pressed."""

import math

from PySide6.QtCore import Qt

from cutline.engine.drawing.geometry import bar_port, is_bar, span_of, to_point
from cutline.engine.model.design import Wire
from cutline.gui.canvas.hits import Landing, landing_at, subject_at
from cutline.gui.canvas.tools.band import BandTool
from cutline.gui.canvas.tools.move import MoveTool
from cutline.gui.canvas.tools.stretch import StretchTool
from cutline.gui.canvas.tools.tool import Pointer, Tool
from cutline.gui.canvas.tools.wire import WireTool, target_ring

_TERMINAL_REACH = 9  # Drawing units; any more and a small symbol could not be picked up.


class SelectTool(Tool):
    hint = (
        "Drag from a terminal to wire it. Double-click a bus or load to study it. Right-drag pans."
    )

    def move(self, pointer: Pointer) -> None:
        gripping = self._grip(pointer)
        terminal = None if gripping else self._terminal(pointer)
        self.scene.show_tool([target_ring(terminal)] if terminal else [])
        cursor = Qt.CursorShape.CrossCursor if terminal else self.cursor
        self.host.show_cursor(Qt.CursorShape.SizeAllCursor if gripping else cursor)

    def press(self, pointer: Pointer) -> None:
        document = self.document
        if grip := self._grip(pointer):
            self.host.use(StretchTool(self.host, *grip))
        elif not pointer.adding and (terminal := self._terminal(pointer)):
            self.host.use(WireTool(self.host, terminal))
        elif (subject := subject_at(self.scene, pointer.point, pointer.reach / 2)) is None:
            self.host.use(BandTool(self.host, pointer))
        elif pointer.adding:
            tags, wires = ({subject}, set()) if isinstance(subject, str) else (set(), {subject})
            document.select(set(document.components) ^ tags, document.wires ^ wires)
        elif isinstance(subject, Wire):
            document.select((), [subject])
        else:
            if subject not in document.tags:
                document.select([subject])
            self.host.use(MoveTool(self.host, pointer, subject))

    def _terminal(self, pointer: Pointer) -> Landing | None:
        """A busbar under the pointer wins, so that it can be picked up between close symbols."""
        landing = landing_at(self.scene, pointer.point, min(pointer.reach, _TERMINAL_REACH))
        return (
            None
            if landing is None or is_bar(self.scene.design.by_id[landing.end.component])
            else landing
        )

    def _grip(self, pointer: Pointer) -> tuple[str, bool] | None:
        """The selected bar, and whether its far end is the one under the pointer."""
        bar = (
            self.document.design.by_id.get(min(self.document.tags))
            if len(self.document.tags) == 1
            else None
        )
        if bar is None or not is_bar(bar):
            return None
        for tap in (span_of(bar), 0):
            if math.dist(to_point(bar_port(bar, tap).cell), pointer.point) <= pointer.reach:
                return bar.id, tap > 0
        return None
