"""Paints shapes as SVG."""

from collections.abc import Iterable
from xml.etree import ElementTree

from cutline.engine.text.formatting import one_line
from cutline.symbols.shapes import BASELINE, Align, Box, Circle, Ink, Line, Rect, Shape, Text

_ANCHORS = {Align.LEFT: "start", Align.CENTRE: "middle", Align.RIGHT: "end"}


def _add(parent: ElementTree.Element, tag: str, **values: object) -> ElementTree.Element:
    written = {
        name.replace("_", "-"): str(round(value, 2) if isinstance(value, float) else value)
        for name, value in values.items()
        if value is not None
    }
    element = ElementTree.SubElement(parent, tag, written)
    element.tail = "\n"
    return element


def svg_of(shapes: Iterable[Shape], area: Rect, title: str) -> bytes:
    left, top, width, height = (round(n, 2) for n in (area.left, area.top, area.width, area.height))
    root = ElementTree.Element(
        "svg", xmlns="http://www.w3.org/2000/svg", width=str(width), height=str(height)
    )
    root.set("viewBox", f"{left} {top} {width} {height}")
    _add(root, "title").text = one_line(title)
    _add(root, "rect", x=left, y=top, width=width, height=height, fill=Ink.PAPER.value)
    group = _add(
        root,
        "g",
        stroke_linecap="round",
        stroke_linejoin="round",
        font_family="DejaVu Sans, Verdana, sans-serif",
    )
    for shape in shapes:
        if isinstance(shape, Text):
            _add(
                group,
                "text",
                x=shape.x,
                y=shape.y + shape.size * BASELINE,
                font_size=shape.size,
                font_weight="bold" if shape.bold else None,
                text_anchor=_ANCHORS[shape.align],
                fill=shape.ink.value,
            ).text = shape.text
        else:
            _outline(group, shape)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _outline(group: ElementTree.Element, shape: Line | Circle | Box) -> None:
    pen = shape.pen
    style: dict[str, object] = {"fill": pen.fill.value if pen.fill else "none"}
    if pen.ink:
        style |= {"stroke": pen.ink.value, "stroke_width": pen.width}
        style |= {"stroke_dasharray": "3 3" if pen.dashed else None}
    if isinstance(shape, Circle):
        _add(group, "circle", cx=shape.x, cy=shape.y, r=shape.radius, **style)
    elif isinstance(shape, Box):
        box = shape.rect
        radius = min(shape.radius, box.width / 2, box.height / 2) or None
        _add(
            group,
            "rect",
            x=box.left,
            y=box.top,
            width=box.width,
            height=box.height,
            rx=radius,
            **style,
        )
    else:
        points = " ".join(f"{round(x, 2)},{round(y, 2)}" for x, y in shape.points)
        _add(group, "polygon" if shape.closed else "polyline", points=points, **style)
