"""Equipment symbols after IEC 60617, upright with the supply at the top, centred on the origin."""

import math
from dataclasses import dataclass

from cutline.symbols.shapes import (
    GRID,
    Align,
    Box,
    Circle,
    Ink,
    Line,
    Pen,
    Placement,
    Point,
    Rect,
    Shape,
    Text,
    arc,
    line,
)

SOLID = Pen(fill=Ink.LINE)
HOLLOW = Pen(fill=Ink.PAPER)
FINE = Pen(width=1.0)


@dataclass(frozen=True)
class Symbol:
    """`terminals` lie on the grid and face away from the centre, up or down.

    `opened` replaces `shapes` for a switch that is open, or that has transferred. `mark` goes
    into the label, and the arrow of a one-way branch stands at `arrow_x`.
    A `bar` can be stretched, and is wired anywhere along its length.
    """

    name: str
    body: Rect
    terminals: dict[str, Point]
    shapes: tuple[Shape, ...]
    opened: tuple[Shape, ...] = ()
    mark: str = ""
    bar: bool = False
    arrow_x: float = -7.5


def leads(inner: float, outer: float) -> tuple[Shape, ...]:
    return line((0, -outer), (0, -inner)), line((0, inner), (0, outer))


def _series(name: str, half_width: float, reach: float, *shapes: Shape) -> Symbol:
    body = Rect(-half_width, -reach, half_width, reach)
    return Symbol(name, body, {"in": (0, -reach), "out": (0, reach)}, shapes)


def _source(name: str, edge: float, *shapes: Shape) -> Symbol:
    return Symbol(name, Rect(-15, -15, 15, 20), {"": (0, 20)}, (line((0, edge), (0, 20)), *shapes))


def _square(half: float) -> Box:
    return Box(Rect(-half, -half, half, half), HOLLOW)


def _machine(letter: str, x: float = 0, y: float = 0, radius: float = 14) -> tuple[Shape, ...]:
    return Circle(x, y, radius, HOLLOW), Text(
        x, y, letter, radius * 1.1, align=Align.CENTRE, bold=True
    )


def _ac(x: float, y: float) -> Line:
    return Line(
        tuple((x - 4.5 + i * 0.75, y - 2 * math.sin(i * math.pi / 6)) for i in range(13)), FINE
    )


def _dc(x: float, y: float) -> tuple[Shape, ...]:
    return tuple(line((x - 4, y + dy), (x + 4, y + dy), pen=FINE) for dy in (-1.3, 1.3))


def _thyristor(x: float, y: float, way: int) -> tuple[Shape, ...]:
    """Pointing down if `way` is 1, up if it is −1."""
    tip = y + 4 * way
    triangle = Line(
        ((x - 4, y - 4 * way), (x + 4, y - 4 * way), (x, tip)), HOLLOW._replace(width=1), True
    )
    return triangle, line((x - 4, tip), (x + 4, tip), pen=FINE)


_CROSS = (line((-3.5, -12.5), (3.5, -5.5)), line((3.5, -12.5), (-3.5, -5.5)))
_BAR = (line((-4.5, -9), (4.5, -9)),)
_PLUG = (
    line((0, -30), (0, -26)),
    Line(arc(0, -21, 5, 180, 360)),
    Box(Rect(-1.4, -22.5, 1.4, -17.5), Pen(fill=Ink.LINE, width=1)),
)


def _switch(name: str, contact: tuple[Shape, ...], drawout: bool = False, mark: str = "") -> Symbol:
    fixed = (*contact, *leads(9, 18 if drawout else 20), Circle(0, 9, 1.3, SOLID))
    if drawout:
        fixed += (*_PLUG, *Placement(rotation=180).shapes(_PLUG))
    plain = _series(name, 11, 30 if drawout else 20)
    rest = (-3.5, -5.5) if contact is _CROSS else (-4.5, -9)  # A closed blade touches its contact.
    closed, opened = (*fixed, line((0, 9), rest)), (*fixed, line((0, 9), (-11, -2)))
    return Symbol(name, plain.body, plain.terminals, closed, opened, mark)


def _converter(name: str, *marks: Shape) -> Symbol:
    return _series(
        name, 15, 20, *leads(15, 20), _square(15), line((-15, 15), (15, -15), pen=FINE), *marks
    )


def _ups(name: str, *store: Shape) -> Symbol:
    frame = (*leads(23, 30), Box(Rect(-17, -23, 17, 23), HOLLOW))
    converter = (line((-17, 5), (17, 5), pen=FINE), line((-17, 5), (17, -23), pen=FINE))
    return _series(name, 17, 30, *frame, *converter, _ac(-8, -15), _ac(8, -3), *store)


def _transfer(name: str, *marks: Shape) -> Symbol:
    shapes = (
        Box(Rect(-28, -22, 28, 20), Pen(fill=Ink.PAPER, width=1.0)),
        line((-20, -30), (-20, -3), (-11, -3)),
        line((20, -30), (20, -3), (11, -3)),
        Circle(0, 12, 1.3, SOLID),
        Circle(-10, -3, 2, HOLLOW),
        Circle(10, -3, 2, HOLLOW),
        *marks,
    )
    on_a, on_b = ((*shapes, line((0, 30), (0, 12), (x, -1))) for x in (-9, 9))
    terminals: dict[str, Point] = {"a": (-20, -30), "b": (20, -30), "out": (0, 30)}
    return Symbol(name, Rect(-28, -30, 28, 30), terminals, on_a, on_b)


def _one_cord(name: str, half_width: float, *shapes: Shape) -> Symbol:
    return Symbol(
        name, Rect(-half_width, -20, half_width, 15), {"a": (0, -20), "b": (0, -20)}, shapes
    )


def _two_cords(name: str, *shapes: Shape) -> Symbol:
    cords = (line((-10, -30), (-10, -20)), line((10, -30), (10, -20)))
    frame = Box(Rect(-18, -20, 18, 20), HOLLOW)
    return Symbol(
        name, Rect(-18, -30, 18, 20), {"a": (-10, -30), "b": (10, -30)}, (*cords, frame, *shapes)
    )


def _between_cords(name: str, *shapes: Shape) -> Symbol:
    """For a hall that is drawn with side A above its loads and side B below."""
    frame = (*leads(20, 30), Box(Rect(-18, -20, 18, 20), HOLLOW))
    return Symbol(name, Rect(-18, -30, 18, 30), {"a": (0, -30), "b": (0, 30)}, (*frame, *shapes))


def _arrow(top: float) -> tuple[Shape, ...]:
    return line((0, top), (0, 0)), Line(((-6, 0), (6, 0), (0, 13)), SOLID, True)


def _sealing_end(way: int) -> Line:
    return Line(((-4, -14 * way), (4, -14 * way), (0, -7 * way)), HOLLOW._replace(width=1.2), True)


def _bar(name: str, span: int, enclosed: bool) -> Symbol:
    length = span * GRID
    bar = Box(Rect(-2, -2.2, length + 2, 2.2), Pen(None, Ink.LINE))
    if enclosed:
        frame = Rect(-7, -8, length + 7, 8)
        return Symbol(name, frame, {"": (0, 0)}, (Box(frame, FINE), bar), bar=True)
    return Symbol(name, Rect(-2, -4, length + 2, 4), {"": (0, 0)}, (bar,), bar=True)


def stretched(name: str, span: int) -> Symbol:
    """A busbar or PDU that runs `span` grid steps to the right of the origin."""
    return _bar("PDU", span, True) if name == "pdu" else _bar("Busbar", span, False)


_HATCH = tuple(
    line(*points, pen=FINE)
    for points in (
        ((-14, -14), (14, 14)),
        ((-14, 14), (14, -14)),
        ((0, -14), (14, 0), (0, 14), (-14, 0), (0, -14)),
    )
)
_CELLS = tuple(line((-w, y), (w, y)) for w, y in ((13, 9), (6, 3), (13, -3), (6, -9)))
_SERVERS = tuple(
    shape
    for y in (-11, 0, 11)
    for shape in (
        Box(Rect(-13, y - 3.5, 13, y + 3.5), FINE),
        Circle(9, y, 1.1, Pen(None, Ink.LINE)),
    )
)
_BATTERY_MARK = (
    line((-10, 14), (-2, 14), pen=FINE),
    line((-2, 8.5), (-2, 19.5), pen=FINE),
    line((2, 11), (2, 17)),
    line((2, 14), (10, 14), pen=FINE),
)

SYMBOLS = {
    "utility": _source("Utility", 14, _square(14), *_HATCH),
    "generator": _source("Generator", 14, *_machine("G")),
    "battery": _source("Battery", 9, *_CELLS),
    "busbar": stretched("busbar", 4),
    "pdu": stretched("pdu", 4),
    "cable": _series("Cable", 6, 20, line((0, -20), (0, 20)), _sealing_end(1), _sealing_end(-1)),
    "transformer": _series(
        "Transformer", 11, 20, *leads(17, 20), Circle(0, -6, 11), Circle(0, 6, 11)
    ),
    "lv_breaker": _switch("LV breaker", _CROSS),
    "lv_drawout_breaker": _switch("LV draw-out breaker", _CROSS, drawout=True),
    "mv_drawout_breaker": _switch("MV draw-out breaker", _CROSS, drawout=True, mark="MV"),
    "isolator": _switch("Isolator", _BAR),
    "mv_drawout_isolator": _switch("MV draw-out isolator", _BAR, drawout=True, mark="MV"),
    "fuse": _series("Fuse", 6, 20, Box(Rect(-4, -12, 4, 12), HOLLOW), line((0, -20), (0, 20))),
    "static_switch": _series(
        "Static switch",
        15,
        20,
        _square(15),
        *leads(9, 20),
        Box(Rect(-6.5, -9, 6.5, 9), FINE),
        *_thyristor(-6.5, 0, 1),
        *_thyristor(6.5, 0, -1),
    ),
    "ats": _transfer("Automatic transfer switch"),
    "sts": _transfer("Static transfer switch", *_thyristor(-20, -13, 1), *_thyristor(20, -13, 1)),
    "rectifier": _converter("Rectifier", _ac(-6.5, -8), *_dc(7, 8)),
    "inverter": _converter("Inverter", *_dc(-7, -8), _ac(6.5, 8)),
    "ups": _ups("UPS", *_BATTERY_MARK),
    "rotary_ups": _ups(
        "Rotary UPS",
        line((-7, 14), (7, 14), pen=FINE),
        *(Circle(x, 14, 5, HOLLOW._replace(width=1)) for x in (-8, 8)),
    ),
    "load": _one_cord("Load", 8, *_arrow(-20)),
    "dual_load": _two_cords("Two-cord load", *_arrow(-13)),
    "it_load": _two_cords("IT load", *_SERVERS),
    "dual_load_between": _between_cords("Two-cord load, cord B below", *_arrow(-13)),
    "it_load_between": _between_cords("IT load, cord B below", *_SERVERS),
    "motor": _one_cord("Motor", 14, line((0, -20), (0, -14)), *_machine("M")),
}
