"""Writes shapes as SVG."""

from collections.abc import Iterable
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from cutline.engine.text.formatting import to_single_line
from cutline.symbols.shapes import BASELINE, Align, Box, Circle, Ink, Line, Pen, Rect, Shape, Text

_ANCHORS = {Align.LEFT: "start", Align.CENTRE: "middle", Align.RIGHT: "end"}


def make_svg(shapes: Iterable[Shape], area: Rect, title: str) -> bytes:
    """Make an SVG file that shows the shapes in `area`, on the colour of paper."""
    left, top, width, height = (round(n, 2) for n in (area.left, area.top, area.width, area.height))
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", width=str(width), height=str(height))
    root.set("viewBox", f"{left} {top} {width} {height}")
    _add_element(root, "title").text = to_single_line(title)
    _add_element(root, "rect", x=left, y=top, width=width, height=height, fill=Ink.PAPER.value)
    group = _add_element(
        root,
        "g",
        stroke_linecap="round",
        stroke_linejoin="round",
        font_family="DejaVu Sans, Verdana, sans-serif",
    )
    for shape in shapes:
        if isinstance(shape, Text):
            _add_text(group, shape)
        else:
            _add_outline(group, shape)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _add_element(parent: Element, name: str, **values: object) -> Element:
    """Add an element on a line of its own. Attributes that are None are left out."""
    attributes = {}
    for key, value in values.items():
        if isinstance(value, float):
            value = round(value, 2)
        if value is not None:
            attributes[key.replace("_", "-")] = str(value)
    element = ElementTree.SubElement(parent, name, attributes)
    element.tail = "\n"
    return element


def _add_text(group: Element, shape: Text) -> None:
    element = _add_element(
        group,
        "text",
        x=shape.x,
        y=shape.y + shape.size * BASELINE,
        font_size=shape.size,
        font_weight="bold" if shape.bold else None,
        text_anchor=_ANCHORS[shape.align],
        fill=shape.ink.value,
    )
    element.text = shape.text


def _add_outline(group: Element, shape: Line | Circle | Box) -> None:
    style = _style_of(shape.pen)
    if isinstance(shape, Circle):
        _add_element(group, "circle", cx=shape.x, cy=shape.y, r=shape.radius, **style)
    elif isinstance(shape, Box):
        box = shape.rect
        corner_radius = min(shape.radius, box.width / 2, box.height / 2)
        _add_element(
            group,
            "rect",
            x=box.left,
            y=box.top,
            width=box.width,
            height=box.height,
            rx=corner_radius or None,
            **style,
        )
    else:
        points = " ".join(f"{round(x, 2)},{round(y, 2)}" for x, y in shape.points)
        _add_element(group, "polygon" if shape.closed else "polyline", points=points, **style)


def _style_of(pen: Pen) -> dict[str, object]:
    style: dict[str, object] = {"fill": "none"}
    if pen.fill:
        style["fill"] = pen.fill.value
    if pen.ink:
        style["stroke"] = pen.ink.value
        style["stroke_width"] = pen.width
        if pen.dashed:
            style["stroke_dasharray"] = "3 3"
    return style
