"""Edits to what a design means. Each returns a new design whose references all hold."""

from collections.abc import Collection, Iterable

from msgspec.structs import replace

from cutline.engine.model.design import CommonCause, Component, Design, End, Group, Wire

Item = Component | Group | CommonCause


def item_of(design: Design, tag: str) -> Item | None:
    sets: tuple[Item, ...] = (*design.groups, *design.common_causes)
    return design.by_id.get(tag) or next((item for item in sets if item.id == tag), None)


def with_item(design: Design, item: Item) -> Design:
    if isinstance(item, Component):
        return replace(design, components=(*design.components, item))
    if isinstance(item, Group):
        return replace(design, groups=(*design.groups, item))
    return replace(design, common_causes=(*design.common_causes, item))


def with_components(design: Design, changed: Iterable[Component]) -> Design:
    """Each takes the place of the one with its tag."""
    by_id = {component.id: component for component in changed}
    return replace(design, components=tuple(by_id.get(c.id, c) for c in design.components))


def with_wire(design: Design, wire: Wire) -> Design:
    """Unchanged if the two ends are one, or are already wired to each other."""
    if wire.a == wire.b or any({*other.ends} == {*wire.ends} for other in design.wires):
        return design
    return replace(design, wires=(*design.wires, wire))


def replaced(design: Design, tag: str, item: Item) -> Design:
    """`item` in place of the one called `tag`. Wires and members follow a change of tag."""
    if isinstance(item, Group):
        return replace(design, groups=tuple(item if g.id == tag else g for g in design.groups))
    if isinstance(item, CommonCause):
        causes = tuple(item if c.id == tag else c for c in design.common_causes)
        return replace(design, common_causes=causes)
    design = replace(
        design, components=tuple(item if c.id == tag else c for c in design.components)
    )
    if item.id == tag:
        return design

    def renamed(tags: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(item.id if other == tag else other for other in tags)

    def moved(end: End) -> End:
        return End(item.id, end.terminal) if end.component == tag else end

    return replace(
        design,
        components=tuple(replace(c, of=renamed(c.of)) if c.of else c for c in design.components),
        wires=tuple(replace(w, a=moved(w.a), b=moved(w.b)) for w in design.wires),
        groups=tuple(replace(g, members=renamed(g.members)) for g in design.groups),
        common_causes=tuple(replace(c, members=renamed(c.members)) for c in design.common_causes),
    )


def without(design: Design, tags: Collection[str], wires: Collection[Wire] = ()) -> Design:
    """Components take their wires with them; a group or common cause goes with its last member."""

    def kept(members: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(tag for tag in members if tag not in tags)

    components = (c for c in design.components if c.id not in tags)
    return replace(
        design,
        components=tuple(replace(c, of=kept(c.of) or None) if c.of else c for c in components),
        wires=tuple(
            wire
            for wire in design.wires
            if wire not in wires and not any(end.component in tags for end in wire.ends)
        ),
        groups=tuple(
            replace(group, members=left, needs=group.needs and min(group.needs, len(left)))
            for group in design.groups
            if group.id not in tags and (left := kept(group.members))
        ),
        common_causes=tuple(
            replace(cause, members=left)
            for cause in design.common_causes
            if cause.id not in tags and (left := kept(cause.members))
        ),
    )
