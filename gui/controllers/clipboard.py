"""Cut, copy and paste. A piece travels as the text of a design file, so any window can take it."""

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
from cutline.engine.model.design import Cell
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.design_file import design_text, parse_design
from cutline.engine.text.translation import tr
from cutline.gui.canvas.painter import image
from cutline.gui.controllers import edit_commands
from cutline.gui.controllers.analyser import Analyser
from cutline.gui.document.document import Document
from cutline.symbols.shapes import Point

_SVG = "image/svg+xml"


def copy(document: Document) -> None:
    QGuiApplication.clipboard().setText(design_text(edit_commands.selected_piece(document)))


def copy_picture(document: Document, analyser: Analyser) -> None:
    """Of the area of the selection, or of everything; with the weak points, on white."""
    from cutline.engine.export.svg import svg_of

    design, current = document.design, not analyser.stale
    drawing = SingleLine(design, analyser.outcome.state if analyser.outcome and current else None)
    marks = weak_point_marks(
        design, analyser.detail.weak_points if analyser.detail and current else ()
    )
    shapes = [*marks.behind, *drawing.shapes(), *marks.in_front]
    chosen = [shape for tag in document.components for shape in drawing.subject(tag)]
    area = bounds(chosen or shapes).grown(28 if chosen else 10)
    shapes = [shape for shape in shapes if extent(shape).overlaps(area)]
    data = QMimeData()
    data.setImageData(image(shapes, area))
    data.setData(_SVG, svg_of(shapes, area, design.title))
    QGuiApplication.clipboard().setMimeData(data)


def hand_over() -> None:
    """Before the program ends: Qt would delete our own QMimeData after Python has gone."""
    clipboard = QGuiApplication.clipboard()
    if (data := clipboard.mimeData()) and data.hasImage() and data.hasFormat(_SVG):
        clipboard.setImage(clipboard.image())


def cut(document: Document) -> None:
    copy(document)
    edit_commands.take_away(document, tr("Cut"), removed)


def paste(document: Document, pointed: Cell | None, middle: Point) -> None:
    """At the pointer, where it snaps as from the palette; or near the middle of the view.

    It never lands on other symbols: it goes to the first free place to their right.
    """
    text = QGuiApplication.clipboard().text()
    if '"cutline"' not in text:
        raise CutlineError(tr("The clipboard holds no part of a drawing. Copy some symbols first."))
    piece = held(arranged(parse_design(text.encode(errors="replace"))))
    design = document.design
    if pointed:
        placed = dropped(document.board, design, piece, pointed)
        if not document.board_for(placed.design).collides(placed.piece.components):
            edit_commands.add(document, tr("Paste"), placed)
            return
    else:
        centre = extent_of(piece).centre
        pointed = to_cell((middle[0] - centre[0], middle[1] - centre[1]))
    piece = shifted_piece(piece, pointed)
    steps = clear_to_the_right(document.board, extent_of(piece).grown(30))
    edit_commands.add(
        document,
        tr("Paste"),
        added(document.board, design, design, shifted_piece(piece, (steps, 0))),
    )
