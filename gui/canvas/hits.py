"""What lies under the pointer. `reach` is how near counts, in drawing units."""

import math
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QRectF

from cutline.engine.drawing.geometry import (
    Port,
    along_bar,
    bar_port,
    body_of,
    is_bar,
    port_of,
    shown_terminals,
    to_cell,
    to_point,
)
from cutline.engine.drawing.routing import route_of
from cutline.engine.model.design import Component, End, Wire
from cutline.gui.canvas.scene import Scene
from cutline.symbols.shapes import Point, Rect, around


class Landing(NamedTuple):
    """A place where a wire can end."""

    end: End
    port: Port


def _near(scene: Scene, point: Point, reach: float) -> list[str | Wire]:
    return scene.subjects_in(QRectF(point[0] - reach, point[1] - reach, 2 * reach, 2 * reach))


def _components(scene: Scene, point: Point, reach: float) -> list[Component]:
    return [scene.design.by_id[tag] for tag in _near(scene, point, reach) if isinstance(tag, str)]


def _distance(rect: Rect, point: Point) -> float:
    x, y = point
    return math.hypot(max(rect.left - x, 0, x - rect.right), max(rect.top - y, 0, y - rect.bottom))


def landing_at(scene: Scene, point: Point, reach: float, bars: bool = True) -> Landing | None:
    found = []
    for c in _components(scene, point, reach):
        if not is_bar(c):
            found += [Landing(End(c.id, name), port_of(c, name)) for name in shown_terminals(c)]
        elif bars:
            found.append(Landing(End(c.id), bar_port(c, along_bar(c, to_cell(point)))))

    def distance(landing: Landing) -> float:
        return math.dist(to_point(landing.port.cell), point)

    return min(
        (landing for landing in found if distance(landing) <= reach), key=distance, default=None
    )


def subject_at(scene: Scene, point: Point, reach: float) -> str | Wire | None:
    """A symbol wins over a wire, and a wire over a label."""
    scores: dict[str | Wire, tuple[float, int]] = {}
    for subject in _near(scene, point, reach):
        if isinstance(subject, Wire):
            stretches = (
                around(pair) for pair in pairwise(map(to_point, route_of(scene.design, subject)))
            )
            if (gap := min((_distance(s, point) for s in stretches), default=math.inf)) <= reach:
                scores[subject] = gap, 1
        elif (gap := _distance(body_of(scene.design.by_id[subject]), point)) <= reach:
            scores[subject] = gap, 0
        elif any(_distance(label, point) == 0 for label in scene.labels_of(subject)):
            scores[subject] = reach, 2
    return min(scores, key=scores.__getitem__, default=None)
