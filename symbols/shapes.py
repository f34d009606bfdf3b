"""The few shapes that every drawing is made of. x runs right and y down; a grid step is 10."""

import math
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

GRID = 10
WEIGHT = 1.5
"""The one line weight of symbols and wires."""

BASELINE = 0.36
"""How far a text's baseline lies below its `y`, as a part of its size."""

Point = tuple[float, float]


class Ink(Enum):
    """Colours by meaning. States and halos also differ in lightness, for greyscale."""

    LINE = "#1c2530"
    PAPER = "#ffffff"
    MUTED = "#59636e"
    RULE = "#c9d1d9"
    TINT = "#f1f4f7"
    ACCENT = "#1a4d80"
    LIVE = "#0f4d32"
    STANDBY = "#2f7de1"
    BATTERY = "#c75b00"
    DEAD = "#9aa3ad"
    ALERT = "#c2271d"
    ALERT_TINT = "#fbd2cd"
    CAUTION = "#a86a00"
    CAUTION_TINT = "#fff1c7"
    CHOSEN = "#6a3fd1"
    CHOSEN_TINT = "#e4dbfb"
    SHADE = "#d9dde2"


class Align(Enum):
    """The part of a text's width that lies left of its `x`."""

    LEFT = 0.0
    CENTRE = 0.5
    RIGHT = 1.0


class Pen(NamedTuple):
    """How an outline is stroked and filled. None leaves that out."""

    ink: Ink | None = Ink.LINE
    fill: Ink | None = None
    width: float = WEIGHT
    dashed: bool = False


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, margin: float) -> "Rect":
        return Rect(
            self.left - margin, self.top - margin, self.right + margin, self.bottom + margin
        )

    def distance_to(self, point: Point) -> float:
        x, y = point
        return math.hypot(
            max(self.left - x, 0, x - self.right), max(self.top - y, 0, y - self.bottom)
        )

    def overlaps(self, other: "Rect") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


class Line(NamedTuple):
    points: tuple[Point, ...]
    pen: Pen = Pen()
    closed: bool = False


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    pen: Pen = Pen()


class Box(NamedTuple):
    rect: Rect
    pen: Pen = Pen()
    radius: float = 0


class Text(NamedTuple):
    """One upright line; `y` is the middle of its capitals."""

    x: float
    y: float
    text: str
    size: float
    ink: Ink = Ink.LINE
    align: Align = Align.LEFT
    bold: bool = False


Shape = Line | Circle | Box | Text


class Placement(NamedTuple):
    """Mirror left to right, turn clockwise by a multiple of 90°, then move to (x, y)."""

    x: float = 0
    y: float = 0
    rotation: int = 0
    mirrored: bool = False

    def point(self, point: Point) -> Point:
        x, y = -point[0] if self.mirrored else point[0], point[1]
        for _ in range(self.rotation // 90):
            x, y = -y, x
        return self.x + x, self.y + y

    def rect(self, rect: Rect) -> Rect:
        return around([self.point(rect[:2]), self.point(rect[2:])])

    def shape(self, shape: Shape) -> Shape:
        if isinstance(shape, Line):
            return shape._replace(points=tuple(map(self.point, shape.points)))
        if isinstance(shape, Box):
            return shape._replace(rect=self.rect(shape.rect))
        x, y = self.point((shape.x, shape.y))
        return shape._replace(x=x, y=y)

    def shapes(self, shapes: Iterable[Shape]) -> list[Shape]:
        return [self.shape(shape) for shape in shapes]


def around(points: Iterable[Point]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs), max(ys))


def united(rects: Iterable[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))


def line(*points: Point, pen: Pen | None = None) -> Line:
    return Line(points, pen or Pen())


def arc(x: float, y: float, radius: float, start: float, end: float) -> tuple[Point, ...]:
    """Points along a circle between two angles, in degrees clockwise from the right."""
    angles = (math.radians(start + (end - start) * i / 16) for i in range(17))
    return tuple((x + radius * math.cos(a), y + radius * math.sin(a)) for a in angles)


def inked(shape: Shape, ink: Ink) -> Shape:
    """The shape with `ink` wherever it has the plain line colour."""
    if isinstance(shape, Text):
        return shape._replace(ink=ink) if shape.ink is Ink.LINE else shape
    pen = shape.pen
    stroke, fill = (ink if own is Ink.LINE else own for own in (pen.ink, pen.fill))
    return shape._replace(pen=Pen(stroke, fill, pen.width, pen.dashed))
