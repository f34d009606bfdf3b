"""What the property panel edits: which fields it shows, their values, and the edit they make."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from msgspec.structs import replace

from cutline.engine.drawing.geometry import symbol_name, symbol_of
from cutline.engine.failure_data.field_entry import with_entries
from cutline.engine.model import edits
from cutline.engine.model.behaviour import default_of
from cutline.engine.model.design import CommonCause, Component, Design, End, Group, Settings
from cutline.engine.model.edits import Item
from cutline.engine.model.fields import FIELDS, LOG_FIELDS, PLACING_FIELDS, Holds
from cutline.engine.model.kinds import KINDS, kind_of
from cutline.engine.text.formatting import format_count
from cutline.engine.text.translation import tr, translate_data
from cutline.gui.document.document import Document
from cutline.gui.settings.part_library import usable_library
from cutline.gui.widgets.field_editors import VARIOUS
from cutline.symbols.equipment import SYMBOLS

Choices = list[tuple[str | None, str]]

_FLOWS: Choices = [
    (None, tr("Automatic")),
    ("forward", tr("Forward only (in to out)")),
    ("both", tr("Both ways")),
]


class Subject(NamedTuple):
    """The design itself if there are no `items`. Several items are all components."""

    design: Design
    items: tuple[Item, ...]

    @property
    def components(self) -> list[Component]:
        return [item for item in self.items if isinstance(item, Component)]

    @property
    def kinds(self) -> list[str]:
        return sorted({c.kind for c in self.components})

    @property
    def title(self) -> str:
        match self.items:
            case ():
                return tr("Design")
            case (Component() as component,):
                return tr(symbol_of(component).name)
            case (item,):
                return tr("Group") if isinstance(item, Group) else tr("Common cause")
            case _:
                return tr(
                    "{components}: an entry is for all",
                    components=format_count(len(self.items), "component", "components"),
                )

    def field_names(self) -> tuple[list[str], list[str]]:
        """Those always shown, and those behind "More"."""
        match self.items:
            case ():
                return ["title", "description", *Settings.__struct_fields__], []
            case (Group(),):
                return ["id", "members", "needs", "description"], []
            case (CommonCause(),):
                first = ["id", "members", "beta", "failure_rate", "repair_h", "source"]
                return first, ["mtbf_h", "description"]
            case _:
                return self._component_field_names()

    def _component_field_names(self) -> tuple[list[str], list[str]]:
        kinds = [KINDS[name] for name in self.kinds]
        kind, hidden = kinds[0], {*PLACING_FIELDS, *LOG_FIELDS}
        hidden.update(name for other in kinds for name in kind.fields if name not in other.fields)
        hidden.update(["id", "of"] if self.items[1:] else [])
        hidden.update(["part", "symbol"] if kinds[1:] else [])
        hidden.update([] if kind.symbols[1:] else ["symbol"])
        hidden.update([] if all(other.on_demand for other in kinds) else ["demand_failure"])
        first = [
            "id",
            *(
                [*kind.main_fields, "part"]
                if kind.name == "load"
                else ["part", *kind.main_fields, "source"]
            ),
        ]
        rest = (name for name in kind.fields if name not in first)
        return [n for n in first if n not in hidden], [n for n in rest if n not in hidden]

    def choices(self, name: str) -> Choices | None:
        """None for a field that is typed."""
        if name == "flow":
            return _FLOWS
        if name == "part":
            fitting = dict.fromkeys(part.name for part in usable_library().search(self.kinds[0]))
            return [(None, tr("Own figures")), *((part, translate_data(part)) for part in fitting)]
        if name != "symbol":
            return None
        cords = any(
            self.design.wires_at(End(c.id, "b")) for c in self.components if kind_of(c).is_load
        )
        symbols = ((key, SYMBOLS[key]) for key in kind_of(self.components[0]).symbols)
        return [
            (k, tr(s.name)) for k, s in symbols if not cords or s.terminals["a"] != s.terminals["b"]
        ]

    def shown(self, name: str) -> tuple[object, object]:
        """(value, default). Either is VARIOUS where the items differ."""
        design = self.design
        if not self.items:
            return getattr(design.settings if hasattr(Settings, name) else design, name), None
        values = {getattr(item, name) for item in self.items}
        if isinstance(group := self.items[0], Group):
            return values.pop(), len(group.members) if name == "needs" else None
        if name == "symbol":
            values = {symbol_name(c) for c in self.components}
        alike = {(c.kind, c.standby): c for c in self.components}.values()
        defaults = {default_of(c, name, design.settings) for c in alike} or {None}
        if FIELDS[name].holds is Holds.FLAG and len(values) * len(defaults) > 1:
            pairs = (
                (getattr(c, name), default_of(c, name, design.settings)) for c in self.components
            )
            values = {default if value is None else value for value, default in pairs}
        value, default = (each.pop() if len(each) == 1 else VARIOUS for each in (values, defaults))
        return value, default

    def sets(self) -> list[Group | CommonCause]:
        """The groups and common causes to offer a way to."""
        sets: list[Group | CommonCause] = [*self.design.common_causes, *self.design.groups]
        if len(self.components) == 1:
            return [item for item in sets if self.items[0].id in item.members]
        return [] if self.items else sets

    def apply(self, document: Document, entries: Mapping[str, Any]) -> None:
        design, step = (
            document.design,
            tr("Change {label}", label=FIELDS[next(iter(entries))].label),
        )
        if name := entries.get("part"):
            entries = {**entries, "part": usable_library().find(self.kinds[0], name) or name}
        if self.items:
            items = {item.id: with_entries(item, entries) for item in self.items}
            document.edit(step, edits.replaced(design, items), [i.id for i in items.values()])
            return
        times = {
            name: getattr(Settings(), name) if value is None else value
            for name, value in entries.items()
            if hasattr(Settings, name)
        }
        texts = {name: value or "" for name, value in entries.items() if name not in times}
        document.edit(step, replace(design, settings=replace(design.settings, **times), **texts))


def subject_of(document: Document) -> Subject | None:
    """None if only wires or notes are selected."""
    design = document.design
    items = (edits.item_of(design, tag) for tag in document.components or sorted(document.tags)[:1])
    found = tuple(filter(None, items))
    return Subject(design, found) if found or not document.selection else None
