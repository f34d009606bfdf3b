"""The changes that the review can propose, and how each one changes a design.

A component that a remedy adds has no position: `remedy_drawing` gives it one.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from cutline.engine.failure_data.field_entry import apply_entries
from cutline.engine.failure_data.palette_items import next_free_tag
from cutline.engine.model.design import CommonCause, Design, End, Wire
from cutline.engine.model.edits import find_item, replace_items, with_item, with_wire, with_wires
from cutline.engine.text.translation import mark_data

ASSUMED_BETA = 0.1


@dataclass(frozen=True)
class SetFields:
    """Enters the same values in each of some components or common causes."""

    tags: tuple[str, ...]
    entries: Mapping[str, Any]

    def apply(self, design: Design) -> Design:
        """Return the design with the values entered. A tag that it lacks is skipped."""
        items = filter(None, (find_item(design, tag) for tag in self.tags))
        return replace_items(design, {item.id: apply_entries(item, self.entries) for item in items})


@dataclass(frozen=True)
class AddCommonCause:
    """Declares a common cause among some components. Its tag is made from `name`."""

    tags: tuple[str, ...]
    name: str

    def apply(self, design: Design) -> Design:
        """Return the design with the common cause, whose beta is marked as an assumption."""
        source = mark_data("Assumed in the review. Replace it with a figure for this site.")
        tag = next_free_tag(design, self.name)
        return with_item(design, CommonCause(tag, self.tags, beta=ASSUMED_BETA, source=source))


@dataclass(frozen=True)
class AddParallelUnit:
    """Adds a copy of the branch that the components in `tags` form, between the same nets."""

    tags: tuple[str, ...]

    def apply(self, design: Design) -> Design:
        """Return the design with a copy of each component of the branch, and of its wires."""
        branch = set(self.tags)
        wires = dict.fromkeys(w for w in design.wires if {w.a.component, w.b.component} & branch)
        copy_tags = {}
        for tag in self.tags:
            design, copy_tags[tag] = _copy_component(design, tag)
        for wire in wires:
            ends = [End(copy_tags.get(tag, tag), terminal) for tag, terminal in wire.ends]
            design = with_wire(design, Wire(ends[0], ends[1]))
        return design


@dataclass(frozen=True)
class AddSeriesBreaker:
    """Adds a copy of the one breaker in `tags`, in series at its `out` terminal."""

    tags: tuple[str, ...]

    def apply(self, design: Design) -> Design:
        """Return the design with the copy between the breaker and all that its `out` joined."""
        outlet = End(self.tags[0], "out")
        design, copy_tag = _copy_component(design, outlet.component)
        moved = {w: Wire(End(copy_tag, "out"), w.other(outlet)) for w in design.wires_at(outlet)}
        return with_wires(design, moved, [Wire(outlet, End(copy_tag, "in"))])


Remedy = SetFields | AddCommonCause | AddParallelUnit | AddSeriesBreaker


def _copy_component(design: Design, tag: str) -> tuple[Design, str]:
    """Return the design with an unwired copy of a component, and the copy's tag.

    The copy joins the common causes of the original, and the k-out-of-n rules that count it.
    """
    stem = tag.rstrip("0123456789")
    copy_tag = next_free_tag(design, stem) if stem != tag else next_free_tag(design, tag, first=2)
    design = with_item(design, replace(design.by_id[tag], id=copy_tag, at=None))
    causes = {
        cause.id: replace(cause, members=(*cause.members, copy_tag))
        for cause in design.common_causes
        if tag in cause.members
    }
    busbars = {
        busbar.id: replace(busbar, of=(*busbar.of, copy_tag))
        for busbar in map(design.by_id.__getitem__, design.counting)
        if busbar.of and tag in busbar.of
    }
    return replace_items(design, causes | busbars), copy_tag
