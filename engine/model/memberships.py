"""Keeping copied and moved components in the lists that their originals belong to.

The lists are a busbar's counted feeds (`of`), and the members of common causes and of groups. A
component that dropped out of one would make the figures look better than they are.
"""

from collections.abc import Collection, Iterable, Mapping
from itertools import filterfalse
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from cutline.engine.model.design import CommonCause, Component, Design, Group
from cutline.engine.model.edits import Item, replace_items
from cutline.engine.model.kinds import kind_of

OwnerT = TypeVar("OwnerT", Component, CommonCause, Group)

_MIN_SIGNS_OF_IDENTITY = 2
"""A tag alone does not identify a list: it can be changed, and another design can have it too."""


class Memberships(Struct, frozen=True, omit_defaults=True):
    """The owners of the lists that some components were in, as they were when those were copied."""

    busbars: tuple[Component, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    groups: tuple[Group, ...] = ()


def listed_by(owner: Item) -> tuple[str, ...]:
    """Return a busbar's counted feeds, or the members of a common cause or group."""
    if isinstance(owner, Component):
        return owner.of or ()
    return owner.members


def list_owners(design: Design) -> list[Item]:
    """Return the busbars that list counted feeds, the common causes and the groups."""
    busbars = (design.by_id[tag] for tag in sorted(design.counting))
    return [*busbars, *design.common_causes, *design.groups]


def memberships_of(design: Design, tags: Collection[str]) -> Memberships:
    """Return the lists that hold any of these tags, and those of the busbars among them."""
    chosen = set(tags)
    owners = [
        owner
        for owner in list_owners(design)
        if owner.id in chosen or not chosen.isdisjoint(listed_by(owner))
    ]
    return Memberships(
        tuple(owner for owner in owners if isinstance(owner, Component)),
        tuple(owner for owner in owners if isinstance(owner, CommonCause)),
        tuple(owner for owner in owners if isinstance(owner, Group)),
    )


def with_copies_listed(design: Design, copies: Mapping[str, str]) -> Design:
    """Add copies to the counted feeds and the common causes of their originals.

    `copies` maps the tag of each original to that of its copy, and both are in the design. A copy
    joins no group: which loads a service needs is for the engineer to say.
    """
    return join_lists(design, memberships_of(design, copies), copies)


def join_lists(design: Design, memberships: Memberships, new_tags: Mapping[str, str]) -> Design:
    """Add items that were just added to the design to the lists that their originals were in.

    `new_tags` maps the tag of each original to that of the added item. The originals may be gone,
    and then the added items also take their places in groups. A list that the design does not have
    is passed over.
    """
    added = set(new_tags.values())
    for busbar in memberships.busbars:
        design = _join_counted_feeds(design, busbar, new_tags)
    for cause in memberships.common_causes:
        causes = (c for c in design.common_causes if c.id not in added)
        if cause.id not in new_tags and (present := _find_again(cause, causes)):
            members = _joined(present, cause, new_tags)
            design = replace_items(design, {present.id: replace(present, members=members)})
    for group in memberships.groups:
        groups = (g for g in design.groups if g.id not in added)
        if group.id not in new_tags and (shrunk := _find_again(group, groups)):
            design = replace_items(design, {shrunk.id: _refilled(shrunk, group, new_tags)})
    return design


def without_foreign_busbars(
    memberships: Memberships, design: Design, counting_units: Collection[str]
) -> Memberships:
    """Drop the lists that would go to a busbar which is probably that of another design.

    `counting_units` are the busbars that count generators or converters without a list. A list
    would stop that, so such a busbar gets one back only if nothing but its tag has changed.
    """

    def is_foreign(earlier: Component) -> bool:
        present = _find_again(earlier, (c for c in design.components if kind_of(c).is_bus))
        if present is None or present.id not in counting_units:
            return False
        return replace(present, id=earlier.id, of=earlier.of) != earlier

    return replace(memberships, busbars=tuple(filterfalse(is_foreign, memberships.busbars)))


def without_shared_causes(fragment: Design, design: Design, memberships: Memberships) -> Design:
    """Return a fragment without the common causes that its components will share with the design.

    More generators share the fuel of the first ones. Only a whole system, with all the members of
    a cause and a load of its own, keeps a cause of its own.
    """
    has_load = any(kind_of(c).is_load for c in fragment.components)
    shared = {
        cause.id
        for cause in memberships.common_causes
        if _find_again(cause, design.common_causes)
        and not (has_load and fragment.by_id.keys() >= set(cause.members))
    }
    own = tuple(cause for cause in fragment.common_causes if cause.id not in shared)
    return replace(fragment, common_causes=own)


def _join_counted_feeds(design: Design, busbar: Component, new_tags: Mapping[str, str]) -> Design:
    """Add copies to a busbar's list. If the busbar was copied too, complete its copy's list."""
    added = set(new_tags.values())
    left_behind = [tag for tag in listed_by(busbar) if tag in design.by_id and tag not in added]
    if busbar.id in new_tags:
        copy = design.by_id[new_tags[busbar.id]]
        feeds = _merged(listed_by(copy), (tag for tag in left_behind if tag not in new_tags))
        return replace_items(design, {copy.id: replace(copy, of=feeds or None)})
    candidates = (c for c in design.components if kind_of(c).is_bus and c.id not in added)
    present = _find_again(busbar, candidates)
    # A list that is empty although some of its feeds are there was cleared on purpose.
    if present is None or (present.of is None and set(left_behind) - new_tags.keys()):
        return design
    feeds = _joined(present, busbar, new_tags)
    return replace_items(design, {present.id: replace(present, of=feeds or None)})


def _merged(first: Iterable[str], second: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*first, *second)))


def _joined(present: Item, earlier: Item, new_tags: Mapping[str, str]) -> tuple[str, ...]:
    """Return a list with the copies of its earlier members. Those that return keep their place."""
    listed = listed_by(earlier)
    tags = set(listed_by(present)).union(new_tags[tag] for tag in listed if tag in new_tags)
    copies = (new_tags[tag] for tag in listed if tag in new_tags)
    return _merged((tag for tag in listed if tag in tags), (*listed_by(present), *copies))


def _refilled(group: Group, earlier: Group, new_tags: Mapping[str, str]) -> Group:
    """Return a group with the members that it has lost, and needing as many as it did before."""
    if len(group.members) >= len(earlier.members):
        return group
    returning = {old: new for old, new in new_tags.items() if old not in group.members}
    members = _joined(group, earlier, returning)
    needs = group.needs
    if needs == len(group.members):  # It may have been lowered to the number that was left.
        needs = max(needs, min(earlier.needs or 0, len(members)))
    return replace(group, members=members, needs=needs)


def _find_again(earlier: OwnerT, candidates: Iterable[OwnerT]) -> OwnerT | None:
    """Return the candidate that is the same list as `earlier`, which may since have been edited."""
    best = max(candidates, key=lambda other: _signs_of_identity(earlier, other), default=None)
    if best and _signs_of_identity(earlier, best)[0] >= _MIN_SIGNS_OF_IDENTITY:
        return best
    return None


def _signs_of_identity(earlier: Item, other: Item) -> tuple[int, bool]:
    """Count what two owners of lists have in common. On a tie, the same tag ranks higher."""
    has_same_tag = earlier.id == other.id
    signs = [has_same_tag, not set(listed_by(earlier)).isdisjoint(listed_by(other))]
    if isinstance(earlier, Component) and isinstance(other, Component):
        states_same_rule = (earlier.needs, earlier.demand_kva) == (other.needs, other.demand_kva)
        signs += [
            earlier.at == other.at,
            states_same_rule and bool(other.needs or other.demand_kva),
        ]
    else:
        signs.append(replace(other, id=earlier.id, members=listed_by(earlier)) == earlier)
    return sum(signs), has_same_tag
