"""Changes that the review proposes, as data, and what each does to a design's meaning.

A component that a remedy adds has no position yet.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from cutline.engine.failure_data.field_entry import with_entries
from cutline.engine.failure_data.palette_items import fresh_tag
from cutline.engine.model.design import CommonCause, Design, End, Wire
from cutline.engine.model.edits import item_of, replaced, with_item, with_wire, with_wires
from cutline.engine.text.translation import stored

ASSUMED_BETA = 0.1


@dataclass(frozen=True)
class SetFields:
    """The same entries for each of some components or common causes."""

    tags: tuple[str, ...]
    entries: Mapping[str, Any]

    def applied(self, design: Design) -> Design:
        items = filter(None, (item_of(design, tag) for tag in self.tags))
        return replaced(design, {item.id: with_entries(item, self.entries) for item in items})


@dataclass(frozen=True)
class AddCommonCause:
    """A common cause among some components."""

    tags: tuple[str, ...]
    name: str

    def applied(self, design: Design) -> Design:
        source = stored("Assumed in the review. Replace it with a figure for this site.")
        cause = CommonCause(
            fresh_tag(design, self.name), self.tags, beta=ASSUMED_BETA, source=source
        )
        return with_item(design, cause)


def _with_twin(design: Design, tag: str) -> tuple[Design, str]:
    """The twin shares the common causes of its original, and counts where that does."""
    stem = tag.rstrip("0123456789")
    name = fresh_tag(design, stem) if stem != tag else fresh_tag(design, tag, first=2)
    design = with_item(design, replace(design.by_id[tag], id=name, at=None))
    buses = (design.by_id[bus] for bus in design.counting)
    return replaced(
        design,
        {
            c.id: replace(c, members=(*c.members, name))
            for c in design.common_causes
            if tag in c.members
        }
        | {bus.id: replace(bus, of=(*bus.of, name)) for bus in buses if bus.of and tag in bus.of},
    ), name


@dataclass(frozen=True)
class AddParallelUnit:
    """One more branch like that of `tags`, between the same nets."""

    tags: tuple[str, ...]

    def applied(self, design: Design) -> Design:
        wires = dict.fromkeys(
            w for w in design.wires if {w.a.component, w.b.component} & {*self.tags}
        )
        names = {}
        for tag in self.tags:
            design, names[tag] = _with_twin(design, tag)
        for wire in wires:
            a, b = (End(names.get(tag, tag), terminal) for tag, terminal in wire.ends)
            design = with_wire(design, Wire(a, b))
        return design


@dataclass(frozen=True)
class AddSeriesBreaker:
    """A second device in series with the one in `tags`, at its `out` terminal."""

    tags: tuple[str, ...]

    def applied(self, design: Design) -> Design:
        old = End(self.tags[0], "out")
        design, name = _with_twin(design, old.component)
        moved = {w: Wire(End(name, "out"), w.other(old)) for w in design.wires_at(old)}
        return with_wires(design, moved, [Wire(old, End(name, "in"))])


Remedy = SetFields | AddCommonCause | AddParallelUnit | AddSeriesBreaker
