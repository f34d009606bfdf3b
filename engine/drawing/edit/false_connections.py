"""Places where the drawing looks connected and is not."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.geometry import (
    area_of,
    bar_ends,
    body_of,
    is_bar,
    lies_on,
    port_of,
    shown_terminals,
)
from cutline.engine.drawing.routing import strokes_of
from cutline.engine.model.design import Cell, Component, Design, End, Wire
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.network.nets import partition
from cutline.engine.text.translation import tr

_MAX_FINDINGS = 50


class Flaw(NamedTuple):
    """A wire runs over the `end` of another net; or, without one, through the symbol `tag`."""

    tag: str
    end: End | None = None
    wire: Wire | None = None


def flaws_of(board: SpatialIndex, wire: Wire) -> Iterator[Flaw]:
    """Wires that share a terminal with it may run along it. Any may cross it at a right angle."""
    design = board.design
    for stroke in strokes_of(design, wire):
        for start, end in pairwise(stroke):
            area = area_of(start, end)
            for c in board.components_near(area):
                if is_bar(c):
                    if End(c.id) not in wire.ends and _touch(start, end, bar_ends(c)):
                        yield Flaw(c.id, End(c.id))
                elif area.overlaps(body_of(c).grown(-1)):
                    yield Flaw(c.id)
                else:
                    yield from _over_terminals(design, wire, c, start, end)
            for other in board.wires_near(area):
                if wire.a not in other.ends and wire.b not in other.ends:
                    strokes = strokes_of(design, other)
                    if any(_touch(start, end, theirs) for theirs in strokes):
                        yield Flaw(other.a.component, other.a, other)


def is_clear(board: SpatialIndex, wire: Wire) -> bool:
    return next(flaws_of(board, wire), None) is None


def _touch(start: Cell, end: Cell, other: Sequence[Cell]) -> bool:
    """Two runs that overlap, or that meet as a T or an L, have a corner of one on the other."""
    if any(lies_on(corner, start, end) for corner in other):
        return True
    return any(lies_on(corner, *pair) for pair in pairwise(other) for corner in (start, end))


def _over_terminals(
    design: Design, wire: Wire, c: Component, start: Cell, end: Cell
) -> Iterator[Flaw]:
    own = [port_of(c, e.terminal) for e in wire.ends if e.component == c.id]
    for name in shown_terminals(c):
        terminal, port = End(c.id, name), port_of(c, name)
        if not lies_on(port.cell, start, end) or port in own:
            continue
        if not any(other.other(terminal) in wire.ends for other in design.wires_at(terminal)):
            yield Flaw(c.id, terminal)


def picture_findings(design: Design) -> list[Finding]:
    """None for a design that has yet to be arranged."""
    if any(c.at is None for c in design.components):
        return []
    board = SpatialIndex(design)
    found = [(wire, flaw) for wire in design.wires for flaw in flaws_of(board, wire)]
    ends = [end for wire, flaw in found for end in (wire.a, flaw.end) if end]
    net = partition(ends, (wire.ends for wire in design.wires)) if ends else {}
    findings: dict[object, Finding] = {}
    for wire, flaw in found:
        if flaw.end and net[flaw.end] == net[wire.a]:
            continue
        what = (
            tr("runs over a terminal of {tag}", tag=flaw.tag)
            if flaw.end
            else tr("runs through {tag}", tag=flaw.tag)
        )
        what = tr("touches {tag}", tag=flaw.tag) if is_bar(design.by_id[flaw.tag]) else what
        what = tr("touches the {wire}", wire=_named(flaw.wire)) if flaw.wire else what
        message = tr(
            "The {wire} {what}, and is not joined to it. Move one of them, or select the wire and "
            "choose Reroute.",
            wire=_named(wire),
            what=what,
        )
        tags = tuple(dict.fromkeys((wire.a.component, wire.b.component, flaw.tag)))
        key = frozenset((wire, flaw.wire or flaw.tag))
        findings.setdefault(key, Finding(Severity.WARNING, "looks-connected", tags, message))
    return list(findings.values())[:_MAX_FINDINGS]


def _named(wire: Wire) -> str:
    return tr(
        "wire from {component} to {component2}",
        component=wire.a.component,
        component2=wire.b.component,
    )
