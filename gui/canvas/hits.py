"""What lies under the pointer. `reach` is how near counts, in drawing units."""

import math
from typing import NamedTuple

from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.wiring import Landing, landing_on
from cutline.engine.drawing.geometry import (
    along_bar,
    area_of,
    bar_port,
    body_of,
    is_bar,
    nearest_on,
    port_of,
    shown_terminals,
    to_cell,
    to_point,
)
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.drawing.routing import stretches_of
from cutline.engine.model.design import End, Wire
from cutline.gui.canvas.scene import Scene
from cutline.symbols.shapes import Point, Rect

_WIRE_REACH = 6


class Hit(NamedTuple):
    """`stretch` counts along a wire from end `a`."""

    subject: Subject
    on_label: bool = False
    stretch: int = 0


def landing_at(board: SpatialIndex, point: Point, reach: float) -> Landing | None:
    """The nearest terminal, or place along a bar."""
    found = []
    for c in board.components_near(Rect(*point, *point).grown(reach)):
        if is_bar(c):
            found.append(Landing(End(c.id), bar_port(c, along_bar(c, to_cell(point)))))
        else:
            found += [Landing(End(c.id, name), port_of(c, name)) for name in shown_terminals(c)]

    def distance(landing: Landing) -> float:
        return math.dist(to_point(landing.port.cell), point)

    return min((each for each in found if distance(each) <= reach), key=distance, default=None)


def branching_at(board: SpatialIndex, point: Point) -> Landing | None:
    """A place along a wire."""
    for wire in board.wires_near(Rect(*point, *point).grown(_WIRE_REACH)):
        for start, end in () if wire.stubs else stretches_of(board.design, wire):
            if area_of(start, end).distance_to(point) <= _WIRE_REACH:
                return landing_on(board.design, wire, nearest_on(to_cell(point), start, end))
    return None


def hit_at(scene: Scene, point: Point, reach: float) -> Hit | None:
    """The nearest. On a tie a symbol wins over a wire, and either over a label."""
    board, spot = scene.board, Rect(*point, *point).grown(reach)
    found: list[tuple[float, int, Hit]] = []
    for c in board.components_near(spot):
        found.append((body_of(c).distance_to(point), 0, Hit(c.id)))
    for wire in board.wires_near(spot):
        for number, stretch in enumerate(stretches_of(board.design, wire)):
            found.append((area_of(*stretch).distance_to(point), 1, Hit(wire, stretch=number)))
    found += ((0, 2, Hit(note)) for note in board.notes_near(spot))
    if not any(gap <= reach for gap, _, _ in found):
        for subject in sorted(scene.in_sight(spot), key=str):
            if isinstance(subject, str) or (isinstance(subject, Wire) and subject.stubs):
                gaps = (label.distance_to(point) for label in scene.labels_of(subject))
                if min(gaps, default=math.inf) <= 1:
                    return Hit(subject, on_label=True)
        return None
    return min(found, key=lambda entry: entry[:2])[2]
