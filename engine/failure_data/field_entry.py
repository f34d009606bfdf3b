"""Taking values that a user entered into a component, group or common cause."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from msgspec.structs import replace

from cutline.engine.failure_data.part_library import Part, counterpart, parts
from cutline.engine.model.behaviour import acts_on_demand
from cutline.engine.model.design import Component
from cutline.engine.model.edits import Item
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.fields import FIGURE_FIELDS, RATE_FIELDS, Field, Holds
from cutline.engine.model.quantities import read_entry, write_digits
from cutline.engine.text.formatting import one_line
from cutline.engine.text.translation import stored, tr

OWN_FIGURES = stored("Entered by the engineer")
_EDITED = stored("Changed by the engineer from") + ": "


_YES = ("yes", "y", "true", "1", "x", "oui", "vrai", "sim", "verdadeiro")
_NO = ("no", "n", "false", "0", "non", "faux", "não", "nao", "falso")


def entered(text: str, field: Field, shown_unit: str = "", comma: bool = False) -> dict[str, Any]:
    """What some text means for a field, as entries. No text leaves the field out."""
    if not (text := text.strip()):
        return {field.name: None}
    match field.holds:
        case Holds.NUMBER | Holds.COUNT:
            return dict([read_entry(text, field, shown_unit, comma)])
        case Holds.TAGS:
            tags = next(csv.reader([one_line(text)], skipinitialspace=True))
            return {field.name: tuple(filter(None, tags))}
        case Holds.FLAG:
            if text.casefold() not in (*_YES, *_NO):
                raise CutlineError(
                    tr("{label} is yes or no, not {text}.", label=field.label, text=quoted(text))
                )
            return {field.name: text.casefold() in _YES}
        case _:
            return {field.name: text}


def as_text(value: object, comma: bool = False) -> str:
    """What `entered` reads back, in the field's own unit."""
    if isinstance(value, tuple):
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(value)
        return line.getvalue()
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, int | float):
        return write_digits(value, comma)
    return "" if value is None else str(value)


def gathered(entries: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Several entries as one. An empty MTBF field does not wipe an MTBF typed as the rate."""
    found: dict[str, Any] = {}
    for name, value in (pair for entry in entries for pair in entry.items()):
        if value is not None or name not in found:
            found[name] = value
    return found


def with_entries(item: Item, entries: Mapping[str, Any]) -> Item:
    """A new rate replaces one stated another way, and no source vouches for a changed figure.

    A `part` is a Part, or the name of one that ships. The result has yet to be validated.
    """
    if entries.get("id", item.id) is None:
        raise CutlineError(tr("A tag cannot be empty."))
    changes = {name: value for name, value in entries.items() if value != getattr(item, name)}
    rivals = [name for name in (*RATE_FIELDS, "beta") if hasattr(item, name)]
    if any(changes.get(name) is not None for name in rivals):
        changes = dict.fromkeys(rivals) | changes
        if changes.get("beta") is not None:
            changes.setdefault("repair_h", None)
    edited = replace(item, **changes)
    if not isinstance(edited, Component):
        return edited
    part = changes.get("part")
    if "normally_open" in changes and not any(n in changes for n in ("part", *FIGURE_FIELDS)):
        part = counterpart(edited)
    if part := part if isinstance(part, Part) else parts().get(part or ""):
        return part.fitted_to(edited)
    extra: dict[str, Any] = {}
    if not acts_on_demand(edited) and "demand_failure" not in changes:
        extra["demand_failure"] = None
    if any(name in changes for name in FIGURE_FIELDS):
        extra["part"] = None
        if "source" not in changes and not (edited.source or "").startswith((OWN_FIGURES, _EDITED)):
            extra["source"] = _EDITED + edited.source if edited.source else OWN_FIGURES
    return replace(edited, **extra)
