"""What the Edit, Arrange and Design menus do to the selection."""

from collections.abc import Callable, Collection

from msgspec.structs import replace

from cutline.engine.drawing.edit.auto_connect import finished
from cutline.engine.drawing.edit.auto_place import duplicated
from cutline.engine.drawing.edit.detours import with_rerouted
from cutline.engine.drawing.edit.fragments import merged, piece_of, side_b
from cutline.engine.drawing.edit.placing import Placed, nudged
from cutline.engine.drawing.edit.transforms import note_moved
from cutline.engine.drawing.edit.wiring import STUB, as_reference, deleted
from cutline.engine.drawing.geometry import steps_between
from cutline.engine.drawing.layout.arrange import rearranged
from cutline.engine.drawing.routing import route_of
from cutline.engine.failure_data.palette_items import fresh_tag
from cutline.engine.model import edits
from cutline.engine.model.design import Cell, CommonCause, Design, Group, Note, Wire
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.translation import tr
from cutline.gui.document.document import Document

_MIN_REFERENCE_STEPS = 2 * STUB + 2
"""The shortest distance between a wire's ends at which two stubs fit with a gap between them."""


def reshape(
    document: Document, label: str, change: Callable[[Design, Collection[str]], Design]
) -> None:
    """Apply a `change`, such as a rotation, to the selected components, and tidy their wires."""
    design = document.design
    tags = set(document.components)
    document.edit(label, finished(document.board, design, change(design, tags), tags))


def nudge(document: Document, by: Cell, held: bool) -> None:
    """Move the selection by some cells. The moves of a key that is `held` are one undo step."""
    tags = set(document.components)
    notes = document.notes
    design = nudged(document.board, document.design, tags, notes, by)
    moved_notes = [note_moved(note, by) for note in notes]
    document.edit(tr("Nudge"), design, [*tags, *moved_notes], continued=held)


def arrange(document: Document) -> None:
    """Lay out the selected components if there are two or more, or else the whole drawing."""
    tags: Collection[str] = document.components
    if len(tags) < 2:
        tags = document.design.by_id
    document.edit(tr("Arrange"), rearranged(document.board, document.design, tags))


def reset_labels(document: Document) -> None:
    """Move the labels of the selected components back to their default places."""
    design = document.design
    components = (replace(design.by_id[tag], label_offset=None) for tag in document.components)
    document.edit(tr("Put labels back"), edits.with_components(design, components))


def reroute(document: Document) -> None:
    """Discard the routes of the selected wires, and route them automatically."""
    unrouted = {wire: Wire(wire.a, wire.b) for wire in document.wires}
    design = edits.with_wires(document.design, unrouted)
    _edit_wires(document, tr("Reroute"), with_rerouted(document.board, design, unrouted.values()))


def make_references(document: Document) -> None:
    """Draw each selected wire as a reference: a flag at each end, and no line between them.

    Raises CutlineError if a wire is too short.
    """
    design = document.design
    wires = [wire for wire in document.wires if not wire.stubs]
    for wire in wires:
        route = route_of(design, wire)
        if steps_between(route[0], route[-1]) < _MIN_REFERENCE_STEPS:
            raise CutlineError(tr("This wire is too short to hold the two flags of a reference."))
    references = {wire: as_reference(design, wire) for wire in wires}
    _edit_wires(document, tr("Show as reference"), edits.with_wires(design, references))


def _edit_wires(document: Document, label: str, design: Design) -> None:
    """Make an edit that replaces the selected wires, and select their replacements."""
    selected_ends = [wire.ends for wire in document.wires]
    replacements = [
        wire for start, end in selected_ends for wire in design.wires_at(start) if end in wire.ends
    ]
    document.edit(label, design, replacements)


def delete(document: Document) -> None:
    """Delete everything that is selected."""
    remove_selection(document, tr("Delete"), deleted)


def remove_selection(
    document: Document,
    label: str,
    remove: Callable[[Design, Collection[str], Collection[Wire]], Design],
) -> None:
    """Remove the selected notes, and use `remove` on the selected tags and wires.

    The user is told which groups and common causes lose members.
    """
    before = document.design
    tags = document.tags
    without_notes = edits.with_notes(before, dict.fromkeys(document.notes))
    document.edit(label, remove(without_notes, tags, document.wires))
    owners: tuple[Group | CommonCause, ...] = (*before.groups, *before.common_causes)
    if affected := [owner.id for owner in owners if not tags.isdisjoint(owner.members)]:
        document.remarked.emit(
            tr("This also removed members from {tags}.", tags=format_list(affected))
        )


def select_all(document: Document) -> None:
    """Select every component and note."""
    document.select([*document.design.by_id, *document.design.notes])


def select_alike(document: Document) -> None:
    """Select every component of the same kind as a selected one."""
    design = document.design
    kinds = {design.by_id[tag].kind for tag in document.components}
    document.select(c.id for c in design.components if c.kind in kinds)


def selected_piece(document: Document) -> Design:
    """Return the selected components and notes, with their wires, as a design of their own."""
    return piece_of(document.design, document.components, document.notes)


def selected_points(document: Document) -> list[str]:
    """Return the tags of the selected busbars and loads, in natural order."""
    by_id = document.design.by_id
    points = (tag for tag in document.components if kind_of(by_id[tag]).is_point)
    return sorted(points, key=natural_sort_key)


def add(document: Document, label: str, placed: Placed) -> None:
    """Make the edit that adds a placed piece, and select that piece."""
    document.edit(label, placed.design, [*placed.piece.by_id, *placed.piece.notes])


def duplicate(document: Document) -> None:
    """Add a copy of the selection beside it."""
    placed = duplicated(document.board, document.design, selected_piece(document))
    add(document, tr("Duplicate"), placed)


def duplicate_as_side_b(document: Document) -> None:
    """Add a copy of the selection, or else of the whole drawing, as side B of a 2N design."""
    design = document.design
    piece = side_b(document.board, piece_of(design, document.components or design.by_id))
    add(document, tr("Duplicate as side B"), Placed(merged(design, piece), piece))


def rewrite_note(document: Document, note: Note, text: str) -> None:
    """Change the text of a note, or delete the note if the text is blank."""
    if text.strip():
        edited = Note(text, note.at)
        document.edit(tr("Edit note"), edits.with_notes(document.design, {note: edited}), [edited])
    else:
        document.edit(tr("Edit note"), edits.with_notes(document.design, {note: None}), [])


def use_symbols(document: Document, standard: str) -> None:
    """Draw the design with the symbols of another standard."""
    label = tr("{standard} symbols", standard=standard.upper())
    document.edit(label, replace(document.design, symbols=standard))


def make_group(document: Document) -> None:
    """Add a group of the selected study points, and select it."""
    group = Group(fresh_tag(document.design, tr("Group")), tuple(selected_points(document)))
    document.edit(tr("Make group"), edits.with_item(document.design, group), [group.id])


def make_common_cause(document: Document) -> None:
    """Add a common cause of the selected components, and select it.

    Its beta starts at 0: Cutline invents no failure data, and a finding asks the user for it.
    """
    selected = document.tags
    members = tuple(tag for tag in document.design.by_id if tag in selected)
    cause = CommonCause(fresh_tag(document.design, tr("Cause")), members, beta=0)
    document.edit(tr("Make common cause"), edits.with_item(document.design, cause), [cause.id])
