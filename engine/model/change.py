"""What differs between two designs.

Designs share the items that an edit left alone, so the difference is found by comparing slices,
at the speed of C. The editor then works on the difference alone.
"""

from dataclasses import dataclass
from typing import Generic, TypeVar

from msgspec.structs import replace

from cutline.engine.model.design import CommonCause, Component, Design, End, Group, Note, Wire

Value = TypeVar("Value")
_SLICE = 128


@dataclass(frozen=True)
class Swap(Generic[Value]):
    """`old` items went and `new` ones came. An item that was changed is in both."""

    old: tuple[Value, ...]
    new: tuple[Value, ...]

    @property
    def both(self) -> tuple[Value, ...]:
        return self.old + self.new


@dataclass(frozen=True)
class Change:
    components: Swap[Component]
    wires: Swap[Wire]
    groups: Swap[Group]
    common_causes: Swap[CommonCause]
    notes: Swap[Note]


_last: tuple[Design, Design, Change] | None = None


def difference(before: Design, after: Design) -> Change:
    """The last one is remembered: several parts of the editor ask about each edit."""
    global _last
    last = _last
    if last and last[0] is before and last[1] is after:
        return last[2]
    _last = last = before, after, _difference(before, after)
    return last[2]


def _difference(before: Design, after: Design) -> Change:
    return Change(
        _swap(before.components, after.components),
        _swap(before.wires, after.wires),
        _swap(before.groups, after.groups),
        _swap(before.common_causes, after.common_causes),
        _swap(before.notes, after.notes),
    )


def _swap(old: tuple[Value, ...], new: tuple[Value, ...]) -> Swap[Value]:
    if old is new:
        return Swap((), ())
    if not old or not new:  # Nothing is hashed: a design from a file has yet to be checked.
        return Swap(old, new)
    gone: list[Value] = []
    come: list[Value] = []
    shift = 0  # How far the items of `new` now lie behind their places in `old`.
    for start in range(0, len(old), _SLICE):
        ours, first = old[start : start + _SLICE], start - shift
        theirs = new[first : first + _SLICE]
        if ours != theirs:
            following = old[start + _SLICE : start + _SLICE + 1]
            if following and following[0] in theirs:  # Some were removed: get back in step.
                theirs = theirs[: theirs.index(following[0])]
                shift += _SLICE - len(theirs)
            gone += ours
            come += theirs
    come += new[start + _SLICE - shift :]
    same = set(gone).intersection(come)
    return Swap(*(tuple(item for item in items if item not in same) for items in (gone, come)))


def same_meaning(before: Design, after: Design) -> bool:
    """Whether the two differ only in how they are drawn, and so have the same results."""

    def undrawn(component: Component) -> Component:
        return replace(component, at=None, rotation=0, mirrored=False, span=None, label_offset=None)

    def joins(wires: tuple[Wire, ...]) -> set[tuple[End, End]]:
        return {wire.ends for wire in wires}

    change = difference(before, after)
    return (
        before.settings == after.settings
        and not (change.groups.both or change.common_causes.both)
        and set(map(undrawn, change.components.old)) == set(map(undrawn, change.components.new))
        and joins(change.wires.old) == joins(change.wires.new)
    )
