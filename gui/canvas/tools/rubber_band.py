"""The tool that selects with a rubber band."""

from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.geometry import body_of, is_busbar
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.model.design import Component
from cutline.engine.text.translation import tr
from cutline.gui.canvas.tools.tool import REACH_PIXELS, Pointer, Tool, ToolHost
from cutline.symbols.shapes import Ink, Line, Pen, Rect, bounding_rect

_BUSBAR_SLACK = 4  # How far, in drawing units, a busbar may stick out and still count as inside.


class RubberBandTool(Tool):
    """Selects what lies in the rectangle that the user drags from `start`."""

    hint = tr("Drag over symbols to select them. A busbar must be fully inside. Shift adds more.")

    def __init__(self, host: ToolHost, start: Pointer) -> None:
        super().__init__(host)
        self._start = start

    def move(self, pointer: Pointer) -> None:
        """Show the band as four lines and not as a box, so that only its edges are repainted."""
        x0, y0 = self._start.point
        x, y = pointer.point
        one_pixel = pointer.reach / REACH_PIXELS
        pen = Pen(Ink.CHOSEN, width=one_pixel, dashed=True)
        sides = (((x0, y0), (x, y0)), ((x0, y0), (x0, y)), ((x, y0), (x, y)), ((x0, y), (x, y)))
        self.scene.show_tool_shapes([Line(side, pen) for side in sides])

    def release(self, pointer: Pointer) -> None:
        """Select what is in the band. If Shift or Ctrl was held at the press, add it instead."""
        subjects = _subjects_in(
            bounding_rect([self._start.point, pointer.point]), self.document.spatial_index
        )
        self.host.cancel()
        if self._start.adding:
            subjects += self.document.selection
        self.document.select(subjects)


def _subjects_in(band: Rect, index: SpatialIndex) -> list[Subject]:
    """Return the components and notes in a band or, if there are none, the wires.

    A band around one feeder also crosses its busbar, which the user does not mean to select. So a
    busbar that is partly outside counts only if the band has no other component.
    """
    touched = [c for c in index.components_near(band) if band.overlaps(body_of(c))]
    meant = [c for c in touched if not is_busbar(c) or _encloses(band, c)]
    subjects: list[Subject] = [c.id for c in meant or touched]
    subjects += index.notes_near(band)
    return subjects or [*index.wires_near(band)]


def _encloses(band: Rect, busbar: Component) -> bool:
    body = body_of(busbar).with_margin(-_BUSBAR_SLACK)
    corners = ((body.left, body.top), (body.right, body.bottom))
    return all(band.distance_to(corner) == 0 for corner in corners)
