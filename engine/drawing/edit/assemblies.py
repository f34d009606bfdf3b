"""Ready-made pieces of plant. Each is held by its origin, where it meets the rest of a drawing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from cutline.engine.drawing.edit.fragments import shifted_piece
from cutline.engine.drawing.geometry import is_bar, port_of
from cutline.engine.failure_data.palette_items import PALETTE_BY_NAME, fresh_tag
from cutline.engine.failure_data.part_library import parts
from cutline.engine.model.design import Component, Design, End, Wire
from cutline.engine.model.edits import with_components, with_wire
from cutline.engine.model.kinds import KINDS, terminals_of

PITCH = 10
_DRAWOUT = "LV draw-out breaker"
_OPEN_BREAKER = "LV draw-out breaker, open, over 600 A"
_ON_START = {"normally_open": True, "operate_s": KINDS["generator"].operate_s}


class Sketch:
    def __init__(self) -> None:
        self.design = Design()

    def part(self, name: str, tag: str = "", **fields: Any) -> Component:
        """A palette item with a numbered tag. An open breaker takes an open breaker's figures."""
        item = PALETTE_BY_NAME[name].piece.components[0]
        item = replace(item, id=fresh_tag(self.design, tag or item.id[:-1]), **fields)
        if item.normally_open:
            item = parts()[_OPEN_BREAKER].fitted_to(item)
        self.design = with_components(self.design, [item])
        return item

    def column(self, x: int, y: int, *items: Component) -> int:
        """In series from `y` downwards; bars stay where they are. Returns the y below the last."""
        above = None
        for item in items:
            ends = terminals_of(item)
            if not is_bar(item):
                half = abs(port_of(replace(item, at=(0, 0)), ends[0].terminal).cell[1])
                self.design = with_components(self.design, [replace(item, at=(x, y + half))])
                y += 2 * half + 1
            if above:
                self.design = with_wire(self.design, Wire(above, ends[0]))
            above = ends[-1]
        return y + 2

    def bar(self, bar: Component, y: int, columns: int, **fields: Any) -> None:
        span = (columns - 1) * PITCH + 8
        self.design = with_components(self.design, [replace(bar, at=(-4, y), span=span, **fields)])

    def held_by(self, end: End) -> Design:
        x, y = port_of(self.design.by_id[end.component], end.terminal).cell
        return shifted_piece(self.design, (-x, -y))


def _between_columns(columns: int) -> int:
    """Near the middle of a bar, and in line with no column."""
    return (max(columns, 2) - 1) // 2 * PITCH + PITCH // 2 if columns > 1 else 0


def _incomer(_: int, __: int) -> Design:
    sketch = Sketch()
    names = ("Utility", "MV draw-out isolator", "MV draw-out breaker", "Transformer", _DRAWOUT)
    items = [sketch.part(*pair) for pair in zip(names, ("", "", "QMV", "", "QIn"), strict=True)]
    sketch.column(0, 0, *items)
    return sketch.held_by(End(items[-1].id, "out"))


def _generator_plant(units: int, needs: int) -> Design:
    sketch = Sketch()
    bus = sketch.part("Busbar", "GenBus")
    for unit in range(units):
        sets = sketch.part("Generator"), sketch.part(_DRAWOUT, "QG", **_ON_START)
        y = sketch.column(unit * PITCH, 0, *sets, bus)
    sketch.bar(bus, y, units, needs=needs)
    outgoing = sketch.part(_DRAWOUT, "QGen", flow="forward", **_ON_START)
    sketch.column(_between_columns(units), y + 2, bus, outgoing)
    return sketch.held_by(End(outgoing.id, "out"))


def _fed_bar(sketch: Sketch, tag: str, columns: int) -> tuple[Component, Component, int]:
    """A bar under its incoming breaker: (bar, breaker, the y at which columns start)."""
    breaker, bar = sketch.part(_DRAWOUT, f"Q{tag}"), sketch.part("Busbar", tag)
    y = sketch.column(_between_columns(columns), 0, breaker, bar)
    sketch.bar(bar, y, columns)
    return bar, breaker, y + 2


def _ups_with_bypass(units: int, needs: int) -> Design:
    sketch = Sketch()
    upper, breaker, top = _fed_bar(sketch, "UPSIn", units + 1)
    lower = sketch.part("Busbar", "UPSOut")
    for unit in range(units):
        names = ((_DRAWOUT, "QU"), ("UPS", ""), (_DRAWOUT, "QO"))
        y = sketch.column(unit * PITCH, top, upper, *(sketch.part(*n) for n in names), lower)
    sketch.column(units * PITCH, top + 8, upper, sketch.part("Static bypass"), lower)
    sketch.bar(lower, y, units + 1, needs=needs)
    return sketch.held_by(End(breaker.id, "in"))


def _dc_plant(units: int, needs: int) -> Design:
    sketch = Sketch()
    upper, breaker, top = _fed_bar(sketch, "AC", units)
    lower = sketch.part("Busbar", "DC")
    for unit in range(units):
        way = sketch.part("LV breaker", "QR"), sketch.part("Rectifier")
        y = sketch.column(unit * PITCH, top, upper, *way, lower)
    sketch.column(units * PITCH, top, sketch.part("Battery"), sketch.part("Fuse"), lower)
    sketch.bar(lower, y, units + 1, needs=needs)
    return sketch.held_by(End(breaker.id, "in"))


def _bus_tie(units: int, _: int) -> Design:
    sketch, above = Sketch(), None
    for unit in range(units):
        at = (2 * unit + 1 - units) * 7 // 2, 0
        tie = sketch.part(_DRAWOUT, "Tie", normally_open=True, at=at, rotation=270)
        if above:
            sketch.design = with_wire(sketch.design, Wire(above, End(tie.id, "in")))
        above = End(tie.id, "out")
    return sketch.design


@dataclass(frozen=True)
class Assembly:
    """`build` takes the units and how many are needed. `asks` names the units, if they vary."""

    name: str
    about: str
    symbol: str
    build: Callable[[int, int], Design]
    asks: str = ""
    units: int = 1
    most: int = 24
    spares: bool = True


ASSEMBLIES = (
    Assembly(
        "Incomer",
        "Utility, MV isolator and breaker, transformer and LV breaker.",
        "utility",
        _incomer,
    ),
    Assembly(
        "N+1 generator plant",
        "Standby sets on their own busbar, with an outgoing breaker that closes when they are up.",
        "generator",
        _generator_plant,
        "Generators",
        3,
    ),
    Assembly(
        "UPS with bypass",
        "Modules between an input and an output busbar, with a static bypass.",
        "ups",
        _ups_with_bypass,
        "UPS modules",
        2,
    ),
    Assembly(
        "Bus tie",
        "A normally open breaker, or two in series. Drop it between the ends of two busbars.",
        "lv_drawout_breaker",
        _bus_tie,
        "Breakers in series",
        most=2,
        spares=False,
    ),
    Assembly(
        "DC plant",
        "Rectifiers and a fused battery on a DC busbar.",
        "rectifier",
        _dc_plant,
        "Rectifiers",
        4,
    ),
)
