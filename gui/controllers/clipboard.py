"""Cut, copy and paste.

A piece of a drawing travels as the text of a design file, so that any window can paste it.
"""

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from cutline.engine.drawing.edit.fragments import clear_to_the_right, extent_of, held, shifted_piece
from cutline.engine.drawing.edit.placing import added, dropped
from cutline.engine.drawing.edit.wiring import removed
from cutline.engine.drawing.geometry import to_cell
from cutline.engine.drawing.layout.arrange import arranged
from cutline.engine.drawing.render.highlights import weak_point_marks
from cutline.engine.drawing.render.single_line import SingleLine
from cutline.engine.drawing.text_metrics import bounds, extent
from cutline.engine.model.design import Cell, Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.design_file import design_text, parse_design
from cutline.engine.text.translation import tr
from cutline.gui.canvas.painter import image
from cutline.gui.controllers import edit_commands
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.document.document import Document
from cutline.symbols.shapes import Point, Shape

_SVG_MIME_TYPE = "image/svg+xml"
_DESIGN_FILE_KEY = '"cutline"'

# In points of the drawing.
_SELECTION_MARGIN = 28
_DRAWING_MARGIN = 10
_PASTE_CLEARANCE = 30


def copy(document: Document) -> None:
    """Put the selected components and notes, with their wires, on the clipboard."""
    QGuiApplication.clipboard().setText(design_text(edit_commands.selected_piece(document)))


def cut(document: Document) -> None:
    """Copy the selection, and remove it from the design."""
    copy(document)
    edit_commands.remove_selection(document, tr("Cut"), removed)


def paste(document: Document, pointer: Cell | None, view_centre: Point) -> None:
    """Add the clipboard's piece at the pointer, or else near the centre of the view.

    At the pointer it snaps as a symbol from the palette does. It never lands on other symbols: it
    goes to the first free place to their right. Raises CutlineError if there is nothing to paste.
    """
    piece = _piece_on_clipboard()
    design = document.design
    if pointer:
        placed = dropped(document.board, design, piece, pointer)
        if not document.board_for(placed.design).collides(placed.piece.components):
            edit_commands.add(document, tr("Paste"), placed)
            return
        offset = pointer
    else:
        centre = extent_of(piece).centre
        offset = to_cell((view_centre[0] - centre[0], view_centre[1] - centre[1]))
    piece = shifted_piece(piece, offset)
    steps_right = clear_to_the_right(document.board, extent_of(piece).grown(_PASTE_CLEARANCE))
    placed = added(document.board, design, design, shifted_piece(piece, (steps_right, 0)))
    edit_commands.add(document, tr("Paste"), placed)


def _piece_on_clipboard() -> Design:
    """Read the clipboard's text as a piece that is ready to place. Raises CutlineError."""
    text = QGuiApplication.clipboard().text()
    if _DESIGN_FILE_KEY not in text:
        raise CutlineError(
            tr("The clipboard holds nothing from a drawing. Copy some components first.")
        )
    return held(arranged(parse_design(text.encode(errors="replace"))))


def copy_picture(document: Document, analyser: Analyser) -> None:
    """Put the area of the selection, or else the whole drawing, on the clipboard as an image.

    The image is both a bitmap and SVG. It has a white background, and shows the weak points.
    """
    from cutline.engine.export.svg import svg_of

    drawing, shapes = _draw_with_results(document.design, analyser)
    selected_shapes = [shape for tag in document.components for shape in drawing.subject(tag)]
    if selected_shapes:
        area = bounds(selected_shapes).grown(_SELECTION_MARGIN)
    else:
        area = bounds(shapes).grown(_DRAWING_MARGIN)
    shapes = [shape for shape in shapes if extent(shape).overlaps(area)]
    data = QMimeData()
    data.setImageData(image(shapes, area))
    data.setData(_SVG_MIME_TYPE, svg_of(shapes, area, document.design.title))
    QGuiApplication.clipboard().setMimeData(data)


def _draw_with_results(design: Design, analyser: Analyser) -> tuple[SingleLine, list[Shape]]:
    """Return the drawing, and its shapes with the weak points marked. Stale results are omitted."""
    outcome = None if analyser.stale else analyser.outcome
    drawing = SingleLine(design, outcome.state if outcome else None)
    if outcome and analyser.detail:
        marks = weak_point_marks(design, analyser.detail.weak_points)
    else:
        marks = weak_point_marks(design, ())
    return drawing, [*marks.behind, *drawing.shapes(), *marks.in_front]


def hand_over() -> None:
    """Replace an image that `copy_picture` put on the clipboard by a bitmap that Qt owns.

    Call it before the program ends, or Qt deletes our QMimeData after Python has shut down.
    """
    clipboard = QGuiApplication.clipboard()
    data = clipboard.mimeData()
    if data and data.hasImage() and data.hasFormat(_SVG_MIME_TYPE):
        clipboard.setImage(clipboard.image())
