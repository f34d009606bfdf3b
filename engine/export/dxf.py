"""The drawing as DXF: each symbol a block, on layers, in millimetres."""

import io
import re
from collections.abc import Iterable

from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout

from cutline.engine.drawing.geometry import is_bar, symbol_name, to_point
from cutline.engine.drawing.render.highlights import Marks
from cutline.engine.drawing.render.single_line import SingleLine, drawn_symbol
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.model.behaviour import is_open
from cutline.engine.model.design import Component
from cutline.engine.text.formatting import one_line
from cutline.symbols.shapes import BASELINE, Align, Box, Circle, Line, Point, Shape, Text

_MM = 0.25  # For a drawing unit, so that the grid is 2.5 mm.
_CAPITALS = 0.73  # Their height, which is what CAD means by a text's; as a part of the font's size.
_LAYERS = {"SYMBOLS": 7, "BUSBARS": 7, "WIRES": 7, "LABELS": 7, "NOTES": 7, "WEAK-POINTS": 1}
_ALIGN = {
    Align.LEFT: TextEntityAlignment.LEFT,
    Align.CENTRE: TextEntityAlignment.CENTER,
    Align.RIGHT: TextEntityAlignment.RIGHT,
}


def _at(point: Point) -> Point:
    return point[0] * _MM, -point[1] * _MM


def literal(text: str) -> str:
    r"""CAD reads %%d, ^J and \U+00B0 as codes."""
    text = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), text).replace("^", "^ ")
    return re.sub(r"\\(?=[UMum]\+)", r"\\U+005C", text)


def _draw(layout: BaseLayout, shapes: Iterable[Shape], layer: str) -> None:
    """Outlines, filled only where the ink itself is. Colours are the layer's."""
    for shape in shapes:
        style: dict[str, object] = {"layer": layer}
        if isinstance(shape, Text):
            style["style"] = "BOLD" if shape.bold else "TEXT"
            text = layout.add_text(
                literal(shape.text), height=shape.size * _CAPITALS * _MM, dxfattribs=style
            )
            text.set_placement(
                _at((shape.x, shape.y + shape.size * BASELINE)), align=_ALIGN[shape.align]
            )
            continue
        solid = shape.pen.ink is None or shape.pen.ink is shape.pen.fill
        style |= {"linetype": "DASHED"} if shape.pen.dashed else {}
        if isinstance(shape, Circle):
            layout.add_circle(_at((shape.x, shape.y)), shape.radius * _MM, style)
            if solid:
                path = layout.add_hatch(256, {"layer": layer}).paths.add_edge_path()
                path.add_arc(_at((shape.x, shape.y)), shape.radius * _MM)
            continue
        points = [_at(point) for point in _corners(shape)]
        layout.add_lwpolyline(
            points, close=isinstance(shape, Box) or shape.closed, dxfattribs=style
        )
        if solid:
            layout.add_hatch(256, {"layer": layer}).paths.add_polyline_path(points)


def _corners(shape: Line | Box) -> tuple[Point, ...]:
    if isinstance(shape, Line):
        return shape.points
    left, top, right, bottom = shape.rect
    return (left, top), (right, top), (right, bottom), (left, bottom)


def dxf_of(drawing: SingleLine, marks: Marks) -> bytes:
    design, document = drawing.design, new("R2010", units=4)
    document.linetypes.add("DASHED", [1.5, 0.9, -0.6])
    for name, font in (("TEXT", "DejaVuSans.ttf"), ("BOLD", "DejaVuSans-Bold.ttf")):
        document.styles.add(name, font=font)
    for name, colour in _LAYERS.items():
        document.layers.add(name, color=colour)
    space = document.modelspace()

    def insert(c: Component) -> int:
        """Returns how many of the component's shapes the block stands for."""
        symbol = drawn_symbol(design, c)
        shapes = (is_open(c) and symbol.opened) or symbol.shapes
        name = f"{design.symbols}_{symbol_name(c)}{'_open' * (shapes is symbol.opened)}".upper()
        if name not in document.blocks:
            block = document.blocks.new(name)
            _draw(block, (shape for shape in shapes if not isinstance(shape, Text)), "0")
            block.add_attdef("TAG", (0, 0), dxfattribs={"flags": 1})
        turn = {
            "layer": "SYMBOLS",
            "rotation": -c.rotation % 360,
            "xscale": -1 if c.mirrored else 1,
        }
        at = _at(to_point(c.at or (0, 0)))
        reference = space.add_blockref(name, at, turn)
        reference.add_attrib(
            "TAG", literal(one_line(c.id))[:255], at, {"flags": 1, "layer": "LABELS"}
        )
        return len(shapes)

    for c in design.components:
        shapes, layer = drawing.component(c), "BUSBARS" if is_bar(c) else "SYMBOLS"
        own = 0 if is_bar(c) else insert(c)
        # A symbol's letters stay upright, so they are not in its block.
        _draw(space, (s for s in shapes[:own] if isinstance(s, Text)), layer)
        _draw(space, (s for s in shapes[own:] if not isinstance(s, Text)), layer)
        _draw(space, (s for s in shapes[own:] if isinstance(s, Text)), "LABELS")
    for wire in design.wires:
        _draw(space, drawing.wire(wire), "WIRES")
    for note in design.notes:
        _draw(space, drawing.subject(note), "NOTES")
    _draw(space, (*marks.behind, *marks.in_front), "WEAK-POINTS")
    area = bounds(drawing.shapes()).grown(30)
    document.set_modelspace_vport(_MM * max(area.height, area.width / 1.5), _at(area.centre))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()
