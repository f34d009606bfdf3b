"""Applying a remedy of the review to a drawing: what it adds is given a place."""

from msgspec.structs import replace

from cutline.engine.drawing.edit.detours import reroute_blocked_wires
from cutline.engine.drawing.edit.fragments import clear_to_the_right, extent_of, piece_of
from cutline.engine.drawing.edit.make_space import next_column, opened_up
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.transforms import reaching
from cutline.engine.drawing.geometry import body_of, is_bar, port_of, shifted, steps_between
from cutline.engine.model.design import Design
from cutline.engine.model.differences import difference
from cutline.engine.model.edits import with_components
from cutline.engine.studies.review.remedies import AddParallelUnit, AddSeriesBreaker, Remedy


def apply_remedy(board: SpatialIndex, design: Design, remedy: Remedy) -> Design:
    """It means just what `remedy.applied` gives."""
    roomy, by = design, (0, 0)
    if isinstance(remedy, AddSeriesBreaker):
        part = design.by_id[remedy.tags[0]]
        inlet, outlet = port_of(part, "in"), port_of(part, "out")
        (way,), steps = outlet.exits, steps_between(inlet.cell, outlet.cell) + 2
        axis = int(way[1] != 0)
        # Room is always made below or to the right, and the original may be what moves into it.
        beyond = outlet.cell[axis] - (sum(way) < 0)
        roomy, by = opened_up(design, part.id, axis, beyond, steps), shifted((0, 0), way, steps)
    elif isinstance(remedy, AddParallelUnit):
        piece = piece_of(design, remedy.tags)
        ends = {
            end.component for tag in remedy.tags for w in design.wires_of[tag] for end in w.ends
        }
        bars = sorted((c for c in map(design.by_id.__getitem__, ends) if is_bar(c)), key=body_of)
        top = min(bars, key=lambda bar: body_of(bar).top, default=None)
        if top and not top.rotation % 180:
            roomy, steps = next_column(board.follow(design), top, piece, [bar.id for bar in bars])
        else:
            steps = clear_to_the_right(board.follow(design), extent_of(piece).grown(10))
        by = steps, 0
    after = remedy.applied(roomy)
    new = [c for c in difference(roomy, after).components.new if c.at is None]
    originals = (roomy.by_id[tag] for tag in remedy.tags)
    twins = [
        replace(c, at=shifted(old.at or (0, 0), by)) for c, old in zip(new, originals, strict=False)
    ]
    after = with_components(after, twins)
    for twin in twins if isinstance(remedy, AddParallelUnit) else ():
        for wire in after.wires_of[twin.id]:
            for tag in (end.component for end in wire.ends if is_bar(after.by_id[end.component])):
                after = reaching(after, tag, twin.at or (0, 0), 4)
    return reroute_blocked_wires(board, design, after)
