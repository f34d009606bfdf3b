"""The usual tool: it selects, and starts the others from what is pressed."""

import math

from PySide6.QtCore import Qt

from cutline.engine.drawing.edit.wiring import Landing
from cutline.engine.drawing.geometry import area_of, is_bar, to_point
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.model.design import Wire
from cutline.engine.text.translation import tr
from cutline.gui.canvas.hits import Hit, hit_at, landing_at
from cutline.gui.canvas.scene import grips_of
from cutline.gui.canvas.tools.band import BandTool
from cutline.gui.canvas.tools.move import LabelTool, MoveTool
from cutline.gui.canvas.tools.stretch import ReshapeTool, StretchTool
from cutline.gui.canvas.tools.tool import Pointer, Tool
from cutline.gui.canvas.tools.wire import ReattachTool, WireTool, target_ring

_TERMINAL_REACH = 9  # Drawing units; any more and a small symbol could not be picked up.


class SelectTool(Tool):
    hint = tr(
        "Drag from a terminal to wire it. Double-click a bus or load to study it. Right-drag pans."
    )

    def move(self, pointer: Pointer) -> None:
        gripping = self._grip(pointer)
        terminal = None if gripping else self._terminal(pointer)
        self.scene.show_tool([target_ring(terminal)] if terminal else [])
        cursor = Qt.CursorShape.CrossCursor if terminal else self.cursor
        self.host.show_cursor(Qt.CursorShape.SizeAllCursor if gripping else cursor)

    def press(self, pointer: Pointer) -> None:
        host = self.host
        if grip := self._grip(pointer):
            subject, second = grip
            if isinstance(subject, Wire):
                host.use(ReattachTool(host, subject, second))
            elif isinstance(subject, str):
                host.use(StretchTool(host, pointer, subject, second))
        elif not pointer.adding and (terminal := self._terminal(pointer)):
            host.use(WireTool(host, terminal))
        elif (hit := hit_at(self.scene, pointer.point, pointer.reach / 2)) is None:
            host.use(BandTool(host, pointer))
        elif pointer.adding:
            drawn = (s for s in self.document.selection if s in self.scene.board.areas)
            self.document.select({*drawn} ^ {hit.subject})
        else:
            self._pick_up(hit, pointer)

    def _pick_up(self, hit: Hit, pointer: Pointer) -> None:
        host, subject, selection = self.host, hit.subject, self.document.selection
        among_others = subject in selection and len(selection) > 1
        if isinstance(subject, Wire):
            # Between a terminal and a junction dot, several wires run as one.
            spot = area_of(pointer.cell, pointer.cell)
            shared = [w for w in self.scene.board.wires_near(spot) if {*w.ends} & {*subject.ends}]
            self.document.select(shared if subject in shared else [subject])
            if not subject.stubs and len(self.document.selection) == 1:
                host.use(ReshapeTool(host, pointer, subject, hit.stretch))
            return
        if not among_others:
            self.document.select([subject])
        if hit.on_label and isinstance(subject, str) and not among_others:
            host.use(LabelTool(host, pointer, subject))
        else:
            host.use(MoveTool(host, pointer, subject))

    def _terminal(self, pointer: Pointer) -> Landing | None:
        """A busbar under the pointer wins, so that it can be picked up between close symbols."""
        reach = min(pointer.reach, _TERMINAL_REACH)
        landing = landing_at(self.scene.board, pointer.point, reach)
        on_bar = landing and is_bar(self.scene.design.by_id[landing.end.component])
        return None if on_bar else landing

    def _grip(self, pointer: Pointer) -> tuple[Subject, bool] | None:
        """The one selected bar or wire, and whether its second end is under the pointer."""
        if len(self.document.selection) != 1 or pointer.adding:
            return None
        (subject,) = self.document.selection
        grips = grips_of(self.document.design, subject)
        gaps = [math.dist(to_point(cell), pointer.point) for cell in grips]
        return (subject, gaps[1] <= gaps[0]) if gaps and min(gaps) <= pointer.reach else None
