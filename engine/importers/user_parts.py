"""Loads and saves the user's own parts, in a CSV file that is also the way to share them."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from msgspec.structs import replace

from cutline.engine.failure_data.field_entry import OWN_FIGURES
from cutline.engine.failure_data.part_library import FIGURES, Library, Part
from cutline.engine.importers.parts_list import read_parts
from cutline.engine.importers.schedule import as_plain_text
from cutline.engine.model.behaviour import has_figures, rate_of
from cutline.engine.model.design import Component
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.storage.design_file import read_file
from cutline.engine.text.formatting import stated
from cutline.engine.text.translation import tr

_HEADING = ("kind", "name", *FIGURES, "source")


def parts_bytes(parts: Iterable[Part]) -> bytes:
    """Return parts as a CSV file. It has a byte-order mark, by which Excel recognises UTF-8."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(_HEADING)
    for part in parts:
        numbers = ("" if value is None else stated(value) for value in part.figures)
        writer.writerow(
            (part.kind or "any", as_plain_text(part.name), *numbers, as_plain_text(part.source))
        )
    return stream.getvalue().encode("utf-8-sig")


def load_library(path: Path) -> Library:
    """Return the part library with the user's own parts from a file, if it exists.

    Raises CutlineError if any row is unreadable, so that a later save cannot drop that row.
    """
    if not path.exists():
        return Library()
    content = read_file(path)
    if content == parts_bytes(()):
        return Library()
    try:
        parts_list = read_parts(content, {"unit rate": "/year"}, OWN_FIGURES)
        if parts_list.left_out:
            raise CutlineError(str(parts_list.left_out[0]))
    except CutlineError as error:
        raise CutlineError(
            tr("Your own parts cannot be read from {path}. {error}", path=path, error=error)
        ) from error
    return Library(parts_list.parts)


def change_library(path: Path, added: Iterable[Part] = (), removed: Iterable[Part] = ()) -> Library:
    """Add and remove parts in the user's file, and return the new library.

    The file is read again first, since another window may have changed it.
    """
    removed_keys = {part.key for part in removed}
    kept = (part for part in load_library(path).own.values() if part.key not in removed_keys)
    library = Library((*kept, *added))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CutlineError(
            tr("Cannot write {path}: {reason}.", path=path, reason=error.strerror)
        ) from error
    write_atomically(path, parts_bytes(library.own.values()))
    return library


def part_of(component: Component, name: str, source: str) -> Part:
    """Return a new part with the failure data of a component."""
    name = " ".join(name.split())
    if not name or not has_figures(component):
        raise CutlineError(tr("A part needs a name and failure data."))
    # A cable's part has the rate for the reference length, not for the length of this cable.
    rate = rate_of(replace(component, length_m=component.per_length_m))
    return Part(
        component.kind,
        name,
        float(stated(rate)),
        component.repair_h or 0,
        component.per_length_m,
        component.demand_failure or None,
        " ".join(source.split()) or OWN_FIGURES,
    )
