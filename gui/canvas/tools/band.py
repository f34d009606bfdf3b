"""Selecting with a rubber band."""

from cutline.engine.drawing.geometry import body_of, is_bar
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.model.design import Component
from cutline.engine.text.translation import tr
from cutline.gui.canvas.tools.tool import Host, Pointer, Tool
from cutline.symbols.shapes import Ink, Line, Pen, Rect, around


class BandTool(Tool):
    hint = tr("Drag over symbols to select them; a busbar must lie wholly inside. Shift adds.")

    def __init__(self, host: Host, start: Pointer) -> None:
        super().__init__(host)
        self._start = start

    def move(self, pointer: Pointer) -> None:
        (x0, y0), (x, y) = self._start.point, pointer.point
        pen = Pen(Ink.CHOSEN, width=pointer.reach / 9, dashed=True)
        # Four lines, so that only the edges are painted again.
        sides = (((x0, y0), (x, y0)), ((x0, y0), (x0, y)), ((x, y0), (x, y)), ((x0, y), (x, y)))
        self.scene.show_tool([Line(side, pen) for side in sides])

    def release(self, pointer: Pointer) -> None:
        band, board = around([self._start.point, pointer.point]), self.document.board
        near = [c for c in board.components_near(band) if band.overlaps(body_of(c))]
        caught: list[Subject] = [c.id for c in [c for c in near if _holds(band, c)] or near]
        caught += board.notes_near(band)
        caught = caught or [*board.wires_near(band)]
        self.host.use(None)
        self.document.select([*caught, *(self.document.selection if self._start.adding else ())])


def _holds(band: Rect, component: Component) -> bool:
    """A band round one feeder crosses its bar without meaning it."""
    body = body_of(component).grown(-4)
    return not is_bar(component) or band.distance_to(body[:2]) == band.distance_to(body[2:]) == 0
