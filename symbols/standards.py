"""The two sets of symbols. ANSI/IEEE 315 differs from IEC only in the shapes given here.

Bodies and terminals are the same in both, so a change of standard moves nothing.
"""

from dataclasses import replace

from cutline.symbols.equipment import FINE, HOLLOW, SYMBOLS, Symbol, leads
from cutline.symbols.shapes import (
    Align,
    Box,
    Circle,
    Line,
    Placement,
    Rect,
    Shape,
    Text,
    arc,
    line,
)

_CONTACTS = tuple(Circle(0, y, 1.8, HOLLOW._replace(width=1.1)) for y in (-9, 9))
_CHEVRONS = (
    line((0, -30), (0, -27)),
    *(line((-4.5, y + 4.5), (0, y), (4.5, y + 4.5)) for y in (-27, -22.5)),
)
_DRAWN_OUT = (*_CHEVRONS, *Placement(rotation=180).shapes(_CHEVRONS))


def _switch(
    name: str, closed: tuple[Shape, ...], opened: tuple[Shape, ...], gap: float = 9
) -> Symbol:
    symbol = SYMBOLS[name]
    fixed = (*leads(gap, 22.5), *_DRAWN_OUT) if "drawout" in name else leads(gap, 20)
    return replace(symbol, shapes=(*fixed, *closed), opened=(*fixed, *opened), arrow_x=-9)


def _air_breaker(name: str) -> Symbol:
    """The arc of an open one stands off its contacts."""
    closed, opened = (Line(arc(x, 0, 9.5, -71, 71)) for x in (-3, 1.4))
    return _switch(name, (closed, *_CONTACTS), (opened, *_CONTACTS))


def _blade(name: str) -> Symbol:
    closed, opened = (line((0, 9), tip) for tip in ((-2, -9), (-11, -4)))
    return _switch(name, (closed, *_CONTACTS), (opened, *_CONTACTS))


def _square_52() -> Symbol:
    mark = Text(0, 0, "52", 10, align=Align.CENTRE)
    closed, opened = (
        (Box(Rect(-9, -9, 9, 9), HOLLOW._replace(dashed=dashed)), mark) for dashed in (False, True)
    )
    return _switch("mv_drawout_breaker", closed, opened)


def _winding(way: int) -> tuple[Shape, ...]:
    """Four loops that bulge towards the other winding; the upper if `way` is −1."""
    loops = (Line(arc(x, 6 * way, 2.75, 0, -180 * way)) for x in (-8.25, -2.75, 2.75, 8.25))
    return line((0, 20 * way), (0, 6 * way)), *loops


def _marked(name: str) -> Symbol:
    """The normal and the emergency side."""
    symbol = SYMBOLS[name]
    marks = tuple(Text(x, 10, side, 10, align=Align.CENTRE) for x, side in ((-20, "N"), (20, "E")))
    return replace(symbol, shapes=(*symbol.shapes, *marks), opened=(*symbol.opened, *marks))


_BANDED = (
    *leads(12, 20),
    Box(Rect(-4, -12, 4, 12), HOLLOW),
    *(line((-4, y), (4, y), pen=FINE) for y in (-8, 8)),
)

STANDARDS = {
    "iec": SYMBOLS,
    "ansi": SYMBOLS
    | {
        "lv_breaker": _air_breaker("lv_breaker"),
        "lv_drawout_breaker": _air_breaker("lv_drawout_breaker"),
        "mv_drawout_breaker": _square_52(),
        "isolator": _blade("isolator"),
        "mv_drawout_isolator": _blade("mv_drawout_isolator"),
        "transformer": replace(SYMBOLS["transformer"], shapes=(*_winding(-1), *_winding(1))),
        "fuse": replace(SYMBOLS["fuse"], shapes=_BANDED),
        "ats": _marked("ats"),
        "sts": _marked("sts"),
    },
}
