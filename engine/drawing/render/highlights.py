"""Weak points on the drawing: halos behind the symbols and numbered badges beside them."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from cutline.engine.drawing.geometry import body_of, is_bar
from cutline.engine.model.design import Component, Design, End
from cutline.engine.model.kinds import terminals_of
from cutline.engine.solver.results import WeakPoint
from cutline.symbols.shapes import Align, Box, Circle, Ink, Pen, Point, Rect, Shape, Text, line

BADGES = 5
LEAST_SHARE = 0.001
"""Members of larger cut sets with less of the downtime than this get no halo."""

_BADGE_RADIUS = 8.5


class Marks(NamedTuple):
    behind: list[Shape]
    in_front: list[Shape]


Marker = Callable[[Design], Marks]


def is_marked(point: WeakPoint) -> bool:
    return point.single or point.share >= LEAST_SHARE


def has_badge(rank: int, point: WeakPoint) -> bool:
    return rank <= BADGES and is_marked(point)


def halo(body: Rect, single: bool, share: float) -> Box:
    """Solid and heavy for a single point of failure; else dashed, and wider with the share."""
    if single:
        return Box(body.grown(3.5), Pen(Ink.ALERT, Ink.ALERT_TINT, 2), 6)
    return Box(
        body.grown(2 + 2.5 * math.sqrt(share)),
        Pen(Ink.CAUTION, Ink.CAUTION_TINT, 0.7 + share, True),
        6,
    )


def common_halo(body: Rect) -> Box:
    """On each member of a common cause that is a single point of failure, though it is none."""
    return Box(body.grown(3.5), Pen(Ink.ALERT, None, 2, dashed=True), 6)


def badge(x: float, y: float, rank: int) -> list[Shape]:
    return [
        Circle(x, y, _BADGE_RADIUS, Pen(Ink.PAPER, Ink.LINE, 1)),
        Text(x, y, str(rank), 11, Ink.PAPER, Align.CENTRE, bold=True),
    ]


def _badge_place(component: Component) -> Point:
    body = body_of(component)
    if is_bar(component):
        return body.left - _BADGE_RADIUS - 2, body.top - _BADGE_RADIUS - 1
    if component.rotation % 180:
        return body.centre[0], body.bottom + _BADGE_RADIUS + 5
    return body.left - _BADGE_RADIUS - 5, body.centre[1]


def weak_point_marks(design: Design, weak_points: Sequence[WeakPoint]) -> Marks:
    """A common cause marks its members. Tags that the design no longer has are passed over."""
    halos: dict[str, tuple[tuple[bool, bool, float], Box]] = {}
    ranks: dict[str, list[int]] = {}
    for rank, point in enumerate(weak_points, 1):
        for tag in design.members_of(point.tag) if is_marked(point) else ():
            body, own = body_of(design.by_id[tag]), tag == point.tag
            strength = point.single and own, point.single, point.share
            if tag not in halos or strength > halos[tag][0]:
                shared = point.single and not own
                halos[tag] = (
                    strength,
                    common_halo(body) if shared else halo(body, point.single, point.share),
                )
            if has_badge(rank, point):
                ranks.setdefault(tag, []).append(rank)
    behind: list[Shape] = [box for _, box in sorted(halos.values(), key=lambda entry: entry[0])]
    in_front = []
    for tag, numbers in ranks.items():
        x, y = _badge_place(design.by_id[tag])
        for place, rank in enumerate(numbers):
            in_front += badge(x, y + (2 * place + 1 - len(numbers)) * _BADGE_RADIUS, rank)
    return Marks(behind, in_front)


def outage_marks(design: Design, failed: Collection[str], dark: frozenset[End]) -> Marks:
    """The members of a cut set or event, and a shade on what is `dark` at every terminal."""
    shaded = [
        Box(body_of(c).grown(5), Pen(None, Ink.SHADE), 6)
        for c in design.components
        if (ends := design.wired.intersection(terminals_of(c))) and ends <= dark
    ]
    members = (design.by_id[tag] for tag in sorted(failed) if tag in design.by_id)
    pen = Pen(Ink.CHOSEN, Ink.CHOSEN_TINT, 2)
    return Marks([*shaded, *(Box(body_of(c).grown(3.5), pen, 6) for c in members)], [])


def failure_cross(x: float, y: float) -> list[Shape]:
    strokes = (
        line((x - 3.5, y - dy), (x + 3.5, y + dy), pen=Pen(Ink.PAPER, width=2))
        for dy in (3.5, -3.5)
    )
    return [Circle(x, y, _BADGE_RADIUS, Pen(Ink.PAPER, Ink.ALERT, 1)), *strokes]


def what_if_marks(design: Design, failed: Collection[str], dark: Collection[str]) -> Marks:
    """A cross on what is supposed to have failed, and a shade on the `dark` loads."""
    shaded = (design.by_id[tag] for tag in dark if tag in design.by_id)
    marks = Marks([Box(body_of(c).grown(5), Pen(None, Ink.SHADE), 6) for c in shaded], [])
    for tag in sorted({member for owner in failed for member in design.members_of(owner)}):
        marks.behind.append(halo(body_of(design.by_id[tag]), True, 1))
        marks.in_front.extend(failure_cross(*_badge_place(design.by_id[tag])))
    return marks
