"""What differs between two designs.

Designs share the items that an edit left alone, so the difference is found by comparing slices,
at the speed of C. The editor then works on the difference alone.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from msgspec import Struct
from msgspec.structs import asdict

from cutline.engine.model.design import CommonCause, Component, Design, Group, Note, Wire
from cutline.engine.model.fields import PLACING_FIELDS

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
    return same_but_for(before, after, PLACING_FIELDS)


def same_but_for(before: Design, after: Design, names: Collection[str]) -> bool:
    """Whether they have the same items and connections, with these fields left out of account."""

    def rest(items: Iterable[Struct]) -> set[tuple[object, ...]]:
        return {tuple(v for name, v in asdict(item).items() if name not in names) for item in items}

    change = difference(before, after)
    swaps: tuple[Swap[Any], ...] = change.components, change.groups, change.common_causes
    return (
        before.settings == after.settings
        and all(len(s.old) == len(s.new) and rest(s.old) == rest(s.new) for s in swaps)
        and {wire.ends for wire in change.wires.old} == {wire.ends for wire in change.wires.new}
    )
