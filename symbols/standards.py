"""The two standards of symbols. ANSI/IEEE 315 differs from IEC only in the shapes given here.

Bodies and terminals are the same in both, so a change of standard moves nothing.
"""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import replace

from cutline.symbols.equipment import DOWNWARDS, FINE, HOLLOW, SYMBOLS, UPWARDS, Symbol, leads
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
_FIXED_LEADS = leads(9, 20)
_DRAWOUT_LEADS = (*leads(9, 22.5), *_CHEVRONS, *Placement(rotation=180).map_shapes(_CHEVRONS))


def _switch(key: str, closed: tuple[Shape, ...], opened: tuple[Shape, ...]) -> Symbol:
    """Return the IEC switch `key`, redrawn with these shapes between its leads."""
    own_leads = _DRAWOUT_LEADS if "drawout" in key else _FIXED_LEADS
    return replace(
        SYMBOLS[key], shapes=(*own_leads, *closed), open_shapes=(*own_leads, *opened), arrow_x=-9
    )


def _air_breaker(key: str) -> Symbol:
    """Return an LV breaker: an arc, which stands off its contacts when it is open."""
    closed, opened = (Line(arc(x, 0, 9.5, -71, 71)) for x in (-3, 1.4))
    return _switch(key, (closed, *_CONTACTS), (opened, *_CONTACTS))


def _isolator(key: str) -> Symbol:
    closed, opened = (line((0, 9), tip) for tip in ((-2, -9), (-11, -4)))
    return _switch(key, (closed, *_CONTACTS), (opened, *_CONTACTS))


def _mv_breaker(key: str) -> Symbol:
    """Return an MV breaker: a square with its device number, which is dashed when it is open."""
    square = Rect(-9, -9, 9, 9)
    device_number = Text(0, 0, "52", 10, align=Align.CENTRE)
    closed = Box(square, HOLLOW)
    opened = Box(square, HOLLOW._replace(dashed=True))
    return _switch(key, (closed, device_number), (opened, device_number))


def _winding(side: int) -> tuple[Shape, ...]:
    """Return the winding that lies `UPWARDS` or `DOWNWARDS`: four loops that face the other."""
    loops = (Line(arc(x, 6 * side, 2.75, 0, -180 * side)) for x in (-8.25, -2.75, 2.75, 8.25))
    return line((0, 20 * side), (0, 6 * side)), *loops


def _transfer_switch(key: str) -> Symbol:
    """Return the IEC transfer switch `key`, with letters on its normal and emergency sides."""
    symbol = SYMBOLS[key]
    letters = (
        Text(-20, 10, "N", 10, align=Align.CENTRE),
        Text(20, 10, "E", 10, align=Align.CENTRE),
    )
    return replace(
        symbol, shapes=(*symbol.shapes, *letters), open_shapes=(*symbol.open_shapes, *letters)
    )


_BANDED_FUSE = (
    *leads(12, 20),
    Box(Rect(-4, -12, 4, 12), HOLLOW),
    *(line((-4, y), (4, y), pen=FINE) for y in (-8, 8)),
)
_WINDINGS = (*_winding(UPWARDS), *_winding(DOWNWARDS))

_ANSI_SYMBOLS = {
    "lv_breaker": _air_breaker("lv_breaker"),
    "lv_drawout_breaker": _air_breaker("lv_drawout_breaker"),
    "mv_drawout_breaker": _mv_breaker("mv_drawout_breaker"),
    "isolator": _isolator("isolator"),
    "mv_drawout_isolator": _isolator("mv_drawout_isolator"),
    "transformer": replace(SYMBOLS["transformer"], shapes=_WINDINGS),
    "fuse": replace(SYMBOLS["fuse"], shapes=_BANDED_FUSE),
    "ats": _transfer_switch("ats"),
    "sts": _transfer_switch("sts"),
}

STANDARDS: dict[str, Mapping[str, Symbol]] = {
    "iec": SYMBOLS,
    "ansi": ChainMap(_ANSI_SYMBOLS, SYMBOLS),
}
"""The symbols of each standard. Where ANSI has no shape of its own, it looks in the IEC table."""
