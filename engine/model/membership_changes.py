"""Sentences that tell the user how an edit changed lists that are not on the drawing."""

from collections.abc import Iterator

from cutline.engine.model.design import Component, Design, Group
from cutline.engine.model.edits import Item
from cutline.engine.model.memberships import list_owners, listed_by
from cutline.engine.text.formatting import format_list
from cutline.engine.text.translation import tr


def describe_list_changes(before: Design, after: Design) -> str:
    """Say which lists gained or lost members in an edit that renamed nothing; "" if none did."""
    new_owners = {owner.id: owner for owner in list_owners(after)}
    old_owners = {owner.id: owner for owner in list_owners(before)}
    shrunk = [
        tag
        for tag, owner in old_owners.items()
        if not after.tags.issuperset(listed_by(owner))
        and (tag in after.tags or not isinstance(owner, Component))
    ]
    sentences = []
    if shrunk:
        sentences.append(tr("This also removed members from {tags}.", tags=format_list(shrunk)))
    for tag, owner in new_owners.items():
        if tag in before.tags:
            sentences += _describe_change(old_owners.get(tag), owner)
    return " ".join(sentences)


def _describe_change(old: Item | None, new: Item) -> Iterator[str]:
    earlier = set(listed_by(old)) if old else set()
    if added := format_list([tag for tag in listed_by(new) if tag not in earlier]):
        if isinstance(new, Component):
            yield tr("The counted feeds of {tag} now include {tags}.", tag=new.id, tags=added)
        else:
            yield tr("The members of {tag} now include {tags}.", tag=new.id, tags=added)
    if isinstance(old, Group) and isinstance(new, Group) and new.needs != old.needs:
        yield tr(
            "{tag} now needs {needs} of {count}.",
            tag=new.id,
            needs=new.needs,
            count=len(new.members),
        )
