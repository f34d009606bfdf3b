"""What the Edit and Design menus do to the selection."""

from collections.abc import Callable, Collection

from cutline.engine.drawing import edits as placing
from cutline.engine.files.stock import fresh_tag
from cutline.engine.model import edits
from cutline.engine.model.design import POINT_KINDS, CommonCause, Design, Group
from cutline.gui.document import Document


def _reshape(
    document: Document, label: str, change: Callable[[Design, Collection[str]], Design]
) -> None:
    tags = set(document.components)
    document.edit(label, placing.joined_where_touching(change(document.design, tags), tags))


def rotate(document: Document) -> None:
    _reshape(document, "Rotate", placing.rotated)


def mirror(document: Document) -> None:
    _reshape(document, "Mirror", placing.mirrored)


def delete(document: Document) -> None:
    document.edit("Delete", edits.without(document.design, document.tags, document.wires))


def select_all(document: Document) -> None:
    document.select(document.design.by_id)


def selected_points(document: Document) -> list[str]:
    return [tag for tag in document.components if document.design.by_id[tag].kind in POINT_KINDS]


def make_group(document: Document) -> None:
    group = Group(fresh_tag(document.design, "Group"), tuple(selected_points(document)))
    document.edit("Make group", edits.with_item(document.design, group), [group.id])


def make_common_cause(document: Document) -> None:
    """It starts with a beta of 0: no figure is made up, and a finding asks for one."""
    cause = CommonCause(fresh_tag(document.design, "Cause"), tuple(document.components), beta=0)
    document.edit("Make common cause", edits.with_item(document.design, cause), [cause.id])
