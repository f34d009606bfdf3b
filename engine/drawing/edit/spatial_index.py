"""What lies where on the drawing, so that an edit or a repaint looks only at what is near."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from cutline.engine.drawing.geometry import area_of, body_of, to_point
from cutline.engine.drawing.render.labels import note_label
from cutline.engine.drawing.render.single_line import Subject
from cutline.engine.drawing.routing import strokes_of
from cutline.engine.drawing.text_metrics import bounds
from cutline.engine.model.design import Component, Design, Note, Wire, wire_order
from cutline.engine.model.differences import difference
from cutline.symbols.shapes import Placement, Rect, united

_FINEST = 160.0  # Drawing units: the side of the smallest bucket.

_Grid = dict[tuple[int, int], set[Subject]]


class SpatialIndex:
    """An index of one design at a time. `follow` costs only what the new design changes.

    Each area is filed in a grid whose buckets are at least its size, so that a long bar costs no
    more than a fuse.
    """

    def __init__(self, design: Design | None = None) -> None:
        self.design = Design()
        self.areas: dict[Subject, list[Rect]] = {}
        self._grids: dict[tuple[float, float], _Grid] = defaultdict(dict)
        if design:
            self.follow(design)

    def follow(self, design: Design) -> "SpatialIndex":
        if design is self.design:
            return self
        change, self.design = difference(self.design, design), design
        tags = [c.id for c in change.components.both]
        wires = {wire for tag in tags for wire in design.wires_of.get(tag, ())}
        wires.update(change.wires.new)
        stale: tuple[Subject, ...] = (*tags, *wires, *change.wires.old, *change.notes.old)
        for subject in stale:
            self._remove(subject)
        for component in change.components.new:
            self._add(component.id, _areas_of(component))
        for wire in wires:
            strokes = strokes_of(design, wire)
            pairs = (pair for s in strokes for pair in zip(s, s[1:] or s, strict=False))
            self._add(wire, [area_of(*pair) for pair in pairs])
        for note in change.notes.new:
            self._add(note, [bounds(note_label(note))])
        return self

    def near(self, area: Rect) -> set[Subject]:
        """What meets an area, edges included. A label counts only if it has been moved."""
        left, top, right, bottom = area
        found: set[Subject] = set()
        for size, grid in self._grids.items():
            xs, ys = _buckets(area, size)
            if len(xs) * len(ys) > len(grid):
                found.update(*(held for (x, y), held in grid.items() if x in xs and y in ys))
            else:
                found.update(*(grid.get((x, y), ()) for x in xs for y in ys))
        return {
            subject
            for subject in found
            for a in self.areas[subject]
            if a[0] <= right and left <= a[2] and a[1] <= bottom and top <= a[3]
        }

    def components_near(self, area: Rect) -> list[Component]:
        tags = sorted(subject for subject in self.near(area) if isinstance(subject, str))
        return [self.design.by_id[tag] for tag in tags]

    def wires_near(self, area: Rect) -> list[Wire]:
        return sorted((s for s in self.near(area) if isinstance(s, Wire)), key=wire_order)

    def notes_near(self, area: Rect) -> list[Note]:
        notes = (subject for subject in self.near(area) if isinstance(subject, Note))
        return sorted(notes, key=lambda note: (note.at, note.text))

    def collides(self, components: Iterable[Component]) -> bool:
        """Whether any of them, being on the board, lies over another symbol."""
        bodies = ((c.id, body_of(c).grown(-3)) for c in components)
        return any(
            other.id != tag and body_of(other).overlaps(body)
            for tag, body in bodies
            for other in self.components_near(body)
        )

    def extent(self) -> Rect:
        return united([a for areas in self.areas.values() for a in areas] or [Rect(0, 0, 0, 0)])

    def _add(self, subject: Subject, areas: list[Rect]) -> None:
        self.areas[subject] = areas
        for grid, key in self._places(areas):
            grid.setdefault(key, set()).add(subject)

    def _remove(self, subject: Subject) -> None:
        for grid, key in self._places(self.areas.pop(subject, [])):
            if held := grid.get(key):
                held.discard(subject)

    def _places(self, areas: list[Rect]) -> Iterator[tuple[_Grid, tuple[int, int]]]:
        for area in areas:
            size = _bucket_side(area[2] - area[0]), _bucket_side(area[3] - area[1])
            xs, ys = _buckets(area, size)
            grid = self._grids[size]
            yield from ((grid, (x, y)) for x in xs for y in ys)


def _areas_of(component: Component) -> list[Rect]:
    body = body_of(component)
    offset = component.label_offset
    return [body, Placement(*to_point(offset)).rect(body)] if offset else [body]


def _bucket_side(length: float) -> float:
    return (
        _FINEST if length <= _FINEST else _FINEST * 8.0 ** math.ceil(math.log(length / _FINEST, 8))
    )


def _buckets(area: Rect, size: tuple[float, float]) -> tuple[range, range]:
    width, height = size
    return (
        range(int(area[0] // width), int(area[2] // width) + 1),
        range(int(area[1] // height), int(area[3] // height) + 1),
    )
