"""Edits to what a design means. Each returns a new design whose references all hold."""

from collections.abc import Collection, Iterable, Mapping

from msgspec.structs import replace

from cutline.engine.model.design import (
    CommonCause,
    Component,
    Design,
    End,
    Group,
    Note,
    Wire,
)
from cutline.engine.model.kinds import kind_of

Item = Component | Group | CommonCause


def item_of(design: Design, tag: str) -> Item | None:
    sets: tuple[Item, ...] = (*design.groups, *design.common_causes)
    return design.by_id.get(tag) or next((item for item in sets if item.id == tag), None)


def _revised(design: Design, stale: Collection[str], **changes: object) -> Design:
    """Hands on the look-ups that are not `stale`, which a large design is slow to rebuild."""
    revised = replace(design, **changes)
    vars(revised).update((name, known) for name, known in vars(design).items() if name not in stale)
    return revised


def with_item(design: Design, item: Item) -> Design:
    if isinstance(item, Group):
        return _revised(design, ("tags", "points"), groups=(*design.groups, item))
    if isinstance(item, CommonCause):
        return _revised(design, ("tags",), common_causes=(*design.common_causes, item))
    return _revised(
        design, ("by_id", "tags", "points", "counting"), components=(*design.components, item)
    )


def with_components(design: Design, changed: Iterable[Component]) -> Design:
    """Each takes the place of the one with its tag, which is of its kind; or else is added."""
    new = {component.id: component for component in changed}
    by_id, added = design.by_id | new, [c for c in new.values() if c.id not in design.by_id]
    stale = ["tags"] if added else []
    stale += ["points"] if any(kind_of(c).is_point for c in added) else []
    stale += ["counting"] if any(kind_of(c).is_bus for c in new.values()) else []
    revised = _revised(design, stale, components=tuple(by_id.values()))
    vars(revised)["by_id"] = by_id
    return revised


def with_wires(
    design: Design, swaps: Mapping[Wire, Wire | None], added: Collection[Wire] = ()
) -> Design:
    """Each wire in `swaps` gives its place to another, or goes."""
    swaps = {old: new for old, new in swaps.items() if old != new}
    if not swaps and not added:
        return design
    kept = filter(None, map(swaps.get, design.wires, design.wires)) if swaps else design.wires
    revised = _revised(design, ("wired", "wires_of"), wires=(*kept, *added))
    new = (*filter(None, swaps.values()), *added)
    lists = {
        tag: dict.fromkeys(w for w in design.wires_of.get(tag, ()) if w not in swaps)
        for tag in {end.component for wire in (*swaps, *new) for end in wire.ends}
    }
    for wire in new:
        for tag, _ in wire.ends:
            lists[tag][wire] = None
    vars(revised)["wires_of"] = design.wires_of | {tag: tuple(w) for tag, w in lists.items()}
    return revised


def with_wire(design: Design, wire: Wire) -> Design:
    """Unchanged if the two ends are one, or are already wired to each other."""
    if wire.a == wire.b or any(wire.b in other.ends for other in design.wires_at(wire.a)):
        return design
    return with_wires(design, {}, [wire])


def with_notes(
    design: Design, swaps: Mapping[Note, Note | None], added: Collection[Note] = ()
) -> Design:
    if not swaps and not added:
        return design
    notes = (*filter(None, map(swaps.get, design.notes, design.notes)), *added)
    return _revised(design, (), notes=tuple(dict.fromkeys(notes)))


def retagged(design: Design, names: Mapping[str, str]) -> Design:
    """Wires and members follow. The new tags have yet to be checked."""
    if not (names := {old: new for old, new in names.items() if old != new}):
        return design

    def renamed(tags: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(map(names.get, tags, tags))

    def component(c: Component) -> Component:
        return replace(c, id=names.get(c.id, c.id), of=c.of and renamed(c.of))

    def end(old: End) -> End:
        return End(names.get(old.component, old.component), old.terminal)

    wires = {
        wire: replace(wire, a=end(wire.a), b=end(wire.b))
        for tag in names
        for wire in design.wires_of.get(tag, ())
    }
    return replace(
        design,
        components=tuple(component(c) if c.of or c.id in names else c for c in design.components),
        report=replace(design.report, points=renamed(design.report.points)),
        wires=tuple(map(wires.get, design.wires, design.wires)),
        groups=tuple(
            replace(g, id=names.get(g.id, g.id), members=renamed(g.members)) for g in design.groups
        ),
        common_causes=tuple(
            replace(c, id=names.get(c.id, c.id), members=renamed(c.members))
            for c in design.common_causes
        ),
    )


def replaced(design: Design, items: Mapping[str, Item]) -> Design:
    """Each item in place of the one with the tag that it is filed under."""
    kept = {tag: replace(item, id=tag) for tag, item in items.items()}
    parts = [item for item in kept.values() if isinstance(item, Component)]
    design = with_components(design, parts)
    if len(parts) < len(kept):
        design = replace(
            design,
            groups=tuple(kept.get(g.id, g) for g in design.groups),
            common_causes=tuple(kept.get(c.id, c) for c in design.common_causes),
        )
    return retagged(design, {tag: item.id for tag, item in items.items()})


def without(design: Design, tags: Collection[str], wires: Collection[Wire] = ()) -> Design:
    """Components take their wires with them; a group or common cause goes with its last member."""
    gone = set(tags)
    loose = (wire for tag in gone for wire in design.wires_of.get(tag, ()))
    design = with_wires(design, dict.fromkeys((*wires, *loose)))
    if not gone:
        return design

    def kept(members: tuple[str, ...]) -> tuple[str, ...]:
        return members if gone.isdisjoint(members) else tuple(t for t in members if t not in gone)

    by_id = design.by_id.copy()
    parts = [by_id.pop(tag, None) for tag in gone]
    for bus in map(by_id.__getitem__, design.counting - gone):
        by_id[bus.id] = replace(bus, of=kept(bus.of or ()) or None)
    no_point = all(part and not kind_of(part).is_point for part in parts)
    revised = _revised(
        design,
        ("tags", *(["counting"] if design.counting else []), *([] if no_point else ["points"])),
        components=tuple(by_id.values()),
        groups=tuple(
            replace(group, members=left, needs=group.needs and min(group.needs, len(left)))
            for group in design.groups
            if group.id not in gone and (left := kept(group.members))
        ),
        common_causes=tuple(
            replace(cause, members=left)
            for cause in design.common_causes
            if cause.id not in gone and (left := kept(cause.members))
        ),
    )
    vars(revised)["by_id"] = by_id
    return revised
