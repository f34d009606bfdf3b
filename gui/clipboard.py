"""Cut, copy and paste. A piece travels as the text of a design file, so any window can take it."""

from PySide6.QtGui import QGuiApplication

from cutline.engine.drawing.arrange.whole import arranged
from cutline.engine.drawing.geometry import to_cell
from cutline.engine.drawing.pieces import clear_to_the_right, extent_of, held, shifted_piece
from cutline.engine.drawing.placing import added, dropped
from cutline.engine.drawing.wiring import removed
from cutline.engine.files.design_file import design_text, parse_design
from cutline.engine.model.design import Cell
from cutline.engine.model.errors import CutlineError
from cutline.gui import commands
from cutline.gui.document import Document
from cutline.symbols.shapes import Point


def copy(document: Document) -> None:
    QGuiApplication.clipboard().setText(design_text(commands.selected_piece(document)))


def cut(document: Document) -> None:
    copy(document)
    commands.take_away(document, "Cut", removed)


def paste(document: Document, pointed: Cell | None, middle: Point) -> None:
    """At the pointer, where it snaps as from the palette; or near the middle of the view.

    It never lands on other symbols: it goes to the first free place to their right.
    """
    text = QGuiApplication.clipboard().text()
    if '"cutline"' not in text:
        raise CutlineError("The clipboard holds no part of a drawing. Copy some symbols first.")
    piece = held(arranged(parse_design(text.encode(errors="replace"))))
    design = document.design
    if pointed:
        placed = dropped(document.board, design, piece, pointed)
        if not document.board_for(placed.design).collides(placed.piece.components):
            commands.add(document, "Paste", placed)
            return
    else:
        centre = extent_of(piece).centre
        pointed = to_cell((middle[0] - centre[0], middle[1] - centre[1]))
    piece = shifted_piece(piece, pointed)
    steps = clear_to_the_right(document.board, extent_of(piece).grown(30))
    commands.add(
        document, "Paste", added(document.board, design, design, shifted_piece(piece, (steps, 0)))
    )
