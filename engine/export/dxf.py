"""Writes the drawing as DXF: on layers, in millimetres, with a block for each symbol."""

import io
import re
from collections.abc import Iterable, Sequence

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import ATTRIB_INVISIBLE, BYLAYER

from cutline.engine.drawing.geometry import is_busbar, symbol_name, to_point
from cutline.engine.drawing.render.highlights import Marks
from cutline.engine.drawing.render.single_line import SingleLine, drawn_symbol
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.model.behaviour import is_normally_open
from cutline.engine.model.design import Component, Design
from cutline.engine.text.formatting import to_single_line
from cutline.symbols.shapes import BASELINE, Align, Box, Circle, Line, Point, Shape, Text

_MM_PER_UNIT = 0.25  # This makes the grid 2.5 mm.
_CAPITAL_HEIGHT = 0.73  # As a fraction of the font size. CAD measures text by its capitals.
_BLACK_OR_WHITE = 7  # Whichever shows against the background.
_RED = 1
_LAYER_COLOURS = {
    "SYMBOLS": _BLACK_OR_WHITE,
    "BUSBARS": _BLACK_OR_WHITE,
    "WIRES": _BLACK_OR_WHITE,
    "LABELS": _BLACK_OR_WHITE,
    "NOTES": _BLACK_OR_WHITE,
    "WEAK-POINTS": _RED,
}
_BLOCK_LAYER = "0"  # What a block has on this layer takes the layer that it is inserted on.
_DASH_PATTERN = [1.5, 0.9, -0.6]  # The whole length, the dash and the gap.
_ALIGNMENTS = {
    Align.LEFT: TextEntityAlignment.LEFT,
    Align.CENTRE: TextEntityAlignment.CENTER,
    Align.RIGHT: TextEntityAlignment.RIGHT,
}
_MAX_ATTRIBUTE_LENGTH = 255
_VIEW_MARGIN = 30
_VIEW_ASPECT_RATIO = 1.5


def make_dxf(drawing: SingleLine, marks: Marks) -> bytes:
    """Make a DXF file of a single-line diagram and the marks of its weak points."""
    design = drawing.design
    document = _new_document()
    space = document.modelspace()
    for component in design.components:
        _draw_component(document, drawing, component)
    for wire in design.wires:
        _draw_shapes(space, drawing.draw_wire(wire), "WIRES")
    for note in design.notes:
        _draw_shapes(space, drawing.draw_subject(note), "NOTES")
    _draw_shapes(space, (*marks.behind, *marks.in_front), "WEAK-POINTS")
    area = bounds(drawing.draw_all()).with_margin(_VIEW_MARGIN)
    view_height = _MM_PER_UNIT * max(area.height, area.width / _VIEW_ASPECT_RATIO)
    document.set_modelspace_vport(view_height, _to_mm(area.centre))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()


def _new_document() -> Drawing:
    document = new("R2010", units=units.MM)
    document.linetypes.add("DASHED", _DASH_PATTERN)
    document.styles.add("TEXT", font="DejaVuSans.ttf")
    document.styles.add("BOLD", font="DejaVuSans-Bold.ttf")
    for name, colour in _LAYER_COLOURS.items():
        document.layers.add(name, color=colour)
    return document


def _draw_component(document: Drawing, drawing: SingleLine, component: Component) -> None:
    """Draw a component and its labels. A busbar has its own length, so it is not a block."""
    space = document.modelspace()
    shapes = drawing.draw_component(component)
    if is_busbar(component):
        layer = "BUSBARS"
        symbol_size = 0
    else:
        layer = "SYMBOLS"
        block_name, symbol_size = _define_block(document, drawing.design, component)
        _insert_block(space, block_name, component)
    # A symbol's letters stay upright, so they are not in its block.
    _draw_shapes(space, _texts(shapes[:symbol_size]), layer)
    _draw_shapes(space, _outlines(shapes[symbol_size:]), layer)
    _draw_shapes(space, _texts(shapes[symbol_size:]), "LABELS")


def _define_block(document: Drawing, design: Design, component: Component) -> tuple[str, int]:
    """Define the block of a component's symbol, if it is new.

    Returns its name, and how many of the component's first shapes it stands for.
    """
    symbol = drawn_symbol(design, component)
    name = f"{design.symbols}_{symbol_name(component)}".upper()
    shapes = symbol.shapes
    if is_normally_open(component) and symbol.open_shapes:
        name += "_OPEN"
        shapes = symbol.open_shapes
    if name not in document.blocks:
        block = document.blocks.new(name)
        _draw_shapes(block, _outlines(shapes), _BLOCK_LAYER)
        block.add_attdef("TAG", (0, 0), dxfattribs={"flags": ATTRIB_INVISIBLE})
    return name, len(shapes)


def _insert_block(space: BaseLayout, name: str, component: Component) -> None:
    """Place a block where the component is, with the tag as a hidden attribute."""
    attributes = {
        "layer": "SYMBOLS",
        "rotation": -component.rotation % 360,
        "xscale": -1 if component.mirrored else 1,
    }
    position = _to_mm(to_point(component.at or (0, 0)))
    reference = space.add_blockref(name, position, attributes)
    tag = _escape(to_single_line(component.id))[:_MAX_ATTRIBUTE_LENGTH]
    reference.add_attrib("TAG", tag, position, {"flags": ATTRIB_INVISIBLE, "layer": "LABELS"})


def _texts(shapes: Sequence[Shape]) -> list[Shape]:
    return [shape for shape in shapes if isinstance(shape, Text)]


def _outlines(shapes: Sequence[Shape]) -> list[Shape]:
    return [shape for shape in shapes if not isinstance(shape, Text)]


def _draw_shapes(layout: BaseLayout, shapes: Iterable[Shape], layer: str) -> None:
    """Draw shapes in the colour of their layer."""
    for shape in shapes:
        if isinstance(shape, Text):
            _draw_text(layout, shape, layer)
        else:
            _draw_outline(layout, shape, layer)


def _draw_text(layout: BaseLayout, shape: Text, layer: str) -> None:
    text = layout.add_text(
        _escape(shape.text),
        height=shape.size * _CAPITAL_HEIGHT * _MM_PER_UNIT,
        dxfattribs={"layer": layer, "style": "BOLD" if shape.bold else "TEXT"},
    )
    baseline = _to_mm((shape.x, shape.y + shape.size * BASELINE))
    text.set_placement(baseline, align=_ALIGNMENTS[shape.align])


def _draw_outline(layout: BaseLayout, shape: Line | Box | Circle, layer: str) -> None:
    """Draw a shape's outline. Fill it only if it has no outline colour other than its fill."""
    is_solid = shape.pen.ink is None or shape.pen.ink is shape.pen.fill
    attributes = {"layer": layer}
    if shape.pen.dashed:
        attributes["linetype"] = "DASHED"
    if isinstance(shape, Circle):
        centre = _to_mm((shape.x, shape.y))
        radius = shape.radius * _MM_PER_UNIT
        layout.add_circle(centre, radius, attributes)
        if is_solid:
            layout.add_hatch(BYLAYER, {"layer": layer}).paths.add_edge_path().add_arc(
                centre, radius
            )
        return
    points = [_to_mm(point) for point in _corners(shape)]
    is_closed = isinstance(shape, Box) or shape.closed
    layout.add_lwpolyline(points, close=is_closed, dxfattribs=attributes)
    if is_solid:
        layout.add_hatch(BYLAYER, {"layer": layer}).paths.add_polyline_path(points)


def _corners(shape: Line | Box) -> tuple[Point, ...]:
    if isinstance(shape, Line):
        return shape.points
    left, top, right, bottom = shape.rect
    return (left, top), (right, top), (right, bottom), (left, bottom)


def _to_mm(point: Point) -> Point:
    """Convert a point of the drawing to CAD's axes, on which y runs upwards."""
    return point[0] * _MM_PER_UNIT, -point[1] * _MM_PER_UNIT


def _escape(text: str) -> str:
    r"""Escape what CAD would read as a code, such as %%d, ^J and \U+00B0."""
    text = re.sub("%{2,}", lambda match: "%%%" * len(match[0]), text).replace("^", "^ ")
    return re.sub(r"\\(?=[UMum]\+)", r"\\U+005C", text)
