"""Where a component's symbol, terminals and bar lie on the drawing."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from cutline.engine.model.design import Cell, Component
from cutline.engine.model.kinds import kind_of
from cutline.symbols.equipment import SYMBOLS, Symbol, stretched
from cutline.symbols.shapes import GRID, Placement, Point, Rect, united

DEFAULT_SPAN = 12
_REMEMBERED = 50_000

_stretched = lru_cache(maxsize=1024)(stretched)


class Port(NamedTuple):
    """Where a wire meets a component, and the unit steps by which it may leave."""

    cell: Cell
    exits: tuple[Cell, ...]


def to_cell(point: Point) -> Cell:
    return round(point[0] / GRID), round(point[1] / GRID)


def to_point(cell: Cell) -> Point:
    return cell[0] * GRID, cell[1] * GRID


def symbol_name(component: Component) -> str:
    return component.symbol or kind_of(component).symbols[0]


def span_of(component: Component) -> int:
    return component.span or DEFAULT_SPAN


def symbol_of(component: Component) -> Symbol:
    name = symbol_name(component)
    return _stretched(name, span_of(component)) if SYMBOLS[name].bar else SYMBOLS[name]


def is_bar(component: Component) -> bool:
    return kind_of(component).is_bus


def placement_of(component: Component) -> Placement:
    return Placement(*to_point(component.at or (0, 0)), component.rotation, component.mirrored)


@lru_cache(maxsize=_REMEMBERED)
def body_of(component: Component) -> Rect:
    return placement_of(component).rect(symbol_of(component).body)


def _turned(component: Component, step: Cell) -> Cell:
    x, y = Placement(0, 0, component.rotation, component.mirrored).point(step)
    return round(x), round(y)


@lru_cache(maxsize=_REMEMBERED)
def port_of(component: Component, terminal: str) -> Port:
    """A terminal of anything but a bar."""
    point = symbol_of(component).terminals[terminal]
    outward = _turned(component, (0, 1 if point[1] > 0 else -1))
    return Port(to_cell(placement_of(component).point(point)), (outward,))


def bar_port(bar: Component, tap: int) -> Port:
    """The place `tap` steps along a bar. A wire leaves it sideways, or onwards at either end."""
    tap = min(max(tap, 0), span_of(bar))
    ways = [
        (0, -1),
        (0, 1),
        *([(-1, 0)] if tap == 0 else []),
        *([(1, 0)] if tap == span_of(bar) else []),
    ]
    cell = to_cell(placement_of(bar).point((tap * GRID, 0)))
    return Port(cell, tuple(_turned(bar, way) for way in ways))


def along_bar(bar: Component, cell: Cell) -> int:
    """How many steps along the bar a cell lies from its origin; it may be off either end."""
    (x, y), (dx, dy) = bar.at or (0, 0), _turned(bar, (1, 0))
    return (cell[0] - x) * dx + (cell[1] - y) * dy


def bar_ends(bar: Component) -> tuple[Cell, Cell]:
    return bar_port(bar, 0).cell, bar_port(bar, span_of(bar)).cell


def shifted(cell: Cell, way: Cell, steps: int = 1) -> Cell:
    return cell[0] + way[0] * steps, cell[1] + way[1] * steps


def from_to(start: Cell, end: Cell) -> Cell:
    return shifted(end, start, -1)


def heading(start: Cell, end: Cell) -> Cell:
    return (end[0] > start[0]) - (end[0] < start[0]), (end[1] > start[1]) - (end[1] < start[1])


def steps_between(a: Cell, b: Cell) -> int:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def nearest_on(cell: Cell, start: Cell, end: Cell) -> Cell:
    """The cell of a straight stretch that is nearest to another."""
    x, y = (sorted((start[i], cell[i], end[i]))[1] for i in (0, 1))
    return x, y


def lies_on(cell: Cell, start: Cell, end: Cell) -> bool:
    across = (cell[0] - start[0]) * (cell[0] - end[0]) <= 0
    return across and (cell[1] - start[1]) * (cell[1] - end[1]) <= 0


def area_of(start: Cell, end: Cell) -> Rect:
    (left, right), (top, bottom) = sorted((start[0], end[0])), sorted((start[1], end[1]))
    return Rect(left * GRID, top * GRID, right * GRID, bottom * GRID)


def bodies_around(components: Iterable[Component]) -> Rect:
    return united(map(body_of, components))


def shown_terminals(component: Component) -> list[str]:
    """Those that can be told apart: a one-cord load's symbol has both in one place."""
    places: dict[Point, str] = {}
    for name, point in symbol_of(component).terminals.items():
        places.setdefault(point, name)
    return list(places.values())
