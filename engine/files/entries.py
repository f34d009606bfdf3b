"""Taking values that a user entered into a component, group or common cause."""

from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace

from cutline.engine.files.library import parts
from cutline.engine.model.behaviour import acts_on_demand
from cutline.engine.model.design import Component
from cutline.engine.model.edits import Item
from cutline.engine.model.fields import FIGURE_FIELDS, RATE_FIELDS

OWN_FIGURES = "Entered by the engineer"
_EDITED = "Changed by the engineer from: "


def with_entries(item: Item, entries: Mapping[str, Any]) -> Item:
    """A new rate replaces one stated another way, and no source vouches for a changed figure.

    The result has yet to be validated.
    """
    changes = {name: value for name, value in entries.items() if value != getattr(item, name)}
    rivals = [name for name in (*RATE_FIELDS, "beta") if hasattr(item, name)]
    if any(changes.get(name) is not None for name in rivals):
        changes = dict.fromkeys(rivals) | changes
        if changes.get("beta") is not None:
            changes.setdefault("repair_h", None)
    edited = replace(item, **changes)
    if not isinstance(edited, Component):
        return edited
    if part := parts().get(changes.get("part") or ""):
        return part.fitted_to(edited)
    extra: dict[str, Any] = {}
    if not acts_on_demand(edited) and "demand_failure" not in changes:
        extra["demand_failure"] = None
    if any(name in changes for name in FIGURE_FIELDS):
        extra["part"] = None
        if "source" not in changes and not (edited.source or "").startswith((OWN_FIGURES, _EDITED)):
            extra["source"] = _EDITED + edited.source if edited.source else OWN_FIGURES
    return replace(edited, **extra)
