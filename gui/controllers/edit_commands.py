"""What the Edit, Arrange and Design menus do to the selection."""

from collections.abc import Callable, Collection

from msgspec.structs import replace

from cutline.engine.drawing.edit import transforms as placing
from cutline.engine.drawing.edit.auto_connect import finished
from cutline.engine.drawing.edit.auto_place import duplicated
from cutline.engine.drawing.edit.detours import with_rerouted
from cutline.engine.drawing.edit.fragments import merged, piece_of, side_b
from cutline.engine.drawing.edit.placing import Placed, nudged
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


def reshape(
    document: Document, label: str, change: Callable[[Design, Collection[str]], Design]
) -> None:
    design, tags = document.design, set(document.components)
    document.edit(label, finished(document.board, design, change(design, tags), tags))


def nudge(document: Document, by: Cell, held: bool) -> None:
    """A key that is `held` down makes one step."""
    tags, notes = set(document.components), document.notes
    design = nudged(document.board, document.design, tags, notes, by)
    document.edit(tr("Nudge"), design, [*tags, *(placing.note_moved(n, by) for n in notes)], held)


def arrange(document: Document) -> None:
    """Two or more selected components, or else the whole drawing."""
    tags = document.components if len(document.components) > 1 else document.design.by_id
    document.edit(tr("Arrange"), rearranged(document.board, document.design, tags))


def reset_labels(document: Document) -> None:
    parts = (replace(document.design.by_id[tag], label_offset=None) for tag in document.components)
    document.edit(tr("Put labels back"), edits.with_components(document.design, parts))


def _select_wires(document: Document, label: str, design: Design) -> None:
    ends = [wire.ends for wire in document.wires]
    document.edit(label, design, [w for a, b in ends for w in design.wires_at(a) if b in w.ends])


def reroute(document: Document) -> None:
    plain = {wire: Wire(wire.a, wire.b) for wire in document.wires}
    design = edits.with_wires(document.design, plain)
    _select_wires(document, tr("Reroute"), with_rerouted(document.board, design, plain.values()))


def make_references(document: Document) -> None:
    routes = {w: route_of(document.design, w) for w in document.wires if not w.stubs}
    if any(steps_between(route[0], route[-1]) <= 2 * STUB + 1 for route in routes.values()):
        raise CutlineError(tr("This wire is too short to hold the two flags of a reference."))
    stubs = {wire: as_reference(document.design, wire) for wire in routes}
    _select_wires(document, tr("Show as reference"), edits.with_wires(document.design, stubs))


def delete(document: Document) -> None:
    take_away(document, tr("Delete"), deleted)


def take_away(
    document: Document,
    label: str,
    how: Callable[[Design, Collection[str], Collection[Wire]], Design],
) -> None:
    before, tags = document.design, document.tags
    design = edits.with_notes(before, dict.fromkeys(document.notes))
    document.edit(label, how(design, tags, document.wires))
    sets: tuple[Group | CommonCause, ...] = (*before.groups, *before.common_causes)
    if shrunk := [item.id for item in sets if not tags.isdisjoint(item.members)]:
        document.remarked.emit(
            tr("This also took members out of {shrunk}.", shrunk=format_list(shrunk))
        )


def select_all(document: Document) -> None:
    document.select([*document.design.by_id, *document.design.notes])


def select_alike(document: Document) -> None:
    design = document.design
    kinds = {design.by_id[tag].kind for tag in document.components}
    document.select(c.id for c in design.components if c.kind in kinds)


def selected_piece(document: Document) -> Design:
    return piece_of(document.design, document.components, document.notes)


def add(document: Document, label: str, placed: Placed) -> None:
    document.edit(label, placed.design, [*placed.piece.by_id, *placed.piece.notes])


def duplicate(document: Document) -> None:
    add(
        document,
        tr("Duplicate"),
        duplicated(document.board, document.design, selected_piece(document)),
    )


def duplicate_as_side_b(document: Document) -> None:
    """The selection, or else the whole drawing."""
    design = document.design
    piece = side_b(document.board, piece_of(design, document.components or design.by_id))
    add(document, tr("Duplicate as side B"), Placed(merged(design, piece), piece))


def rewrite_note(document: Document, note: Note, text: str) -> None:
    new = Note(text, note.at) if text.strip() else None
    document.edit(
        tr("Edit note"), edits.with_notes(document.design, {note: new}), [new] if new else []
    )


def use_symbols(document: Document, standard: str) -> None:
    document.edit(
        tr("{standard} symbols", standard=standard.upper()),
        replace(document.design, symbols=standard),
    )


def selected_points(document: Document) -> list[str]:
    by_id = document.design.by_id
    return sorted(
        (t for t in document.components if kind_of(by_id[t]).is_point), key=natural_sort_key
    )


def make_group(document: Document) -> None:
    group = Group(fresh_tag(document.design, tr("Group")), tuple(selected_points(document)))
    document.edit(tr("Make group"), edits.with_item(document.design, group), [group.id])


def make_common_cause(document: Document) -> None:
    """It starts with a beta of 0: no figure is made up, and a finding asks for one."""
    members = tuple(filter(document.tags.__contains__, document.design.by_id))
    cause = CommonCause(fresh_tag(document.design, tr("Cause")), members, beta=0)
    document.edit(tr("Make common cause"), edits.with_item(document.design, cause), [cause.id])
