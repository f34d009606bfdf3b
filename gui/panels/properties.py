"""The properties of what is selected, or of the design when nothing is."""

import re
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from cutline.engine.drawing.geometry import symbol_name, symbol_of
from cutline.engine.files.entries import with_entries
from cutline.engine.files.library import parts
from cutline.engine.model import edits
from cutline.engine.model.behaviour import default_of
from cutline.engine.model.design import CommonCause, Component, Design, End, Group, Settings
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, Holds
from cutline.engine.model.kinds import kind_of
from cutline.engine.model.words import counted, one_line
from cutline.gui.document import Document
from cutline.gui.panels.editors import ChoiceEditor, Editor, FlagEditor, LineEditor
from cutline.gui.panels.widgets import label, notice, show_notice, tool_button, tooltip
from cutline.symbols.equipment import SYMBOLS

_ON_CANVAS = ("at", "rotation", "mirrored", "span")
_FLOWS: list[tuple[str | None, str]] = [
    (None, "Automatic"),
    ("forward", "Forward only (in to out)"),
    ("both", "Both ways"),
]
# A field's name in a rule's message: in brackets after its meaning, or on its own.
_FIELD_NAME = re.compile(r" \([a-z]+_[a-z_]+\)|\b[a-z]+_[a-z_]+\b")

Subject = edits.Item | Design


def _field_names(subject: Subject) -> tuple[list[str], list[str]]:
    """Those always shown, and those behind "More"."""
    match subject:
        case Design():
            return ["title", "description", *Settings.__struct_fields__], []
        case Group():
            return ["id", "members", "needs", "description"], []
        case CommonCause():
            return ["id", "members", "beta", "failure_rate", "repair_h", "source"], [
                "mtbf_h",
                "description",
            ]
    kind = kind_of(subject)
    figures = ["part", *kind.main, "source"]
    first = ["id", *([*kind.main, "part"] if kind.name == "load" else figures)]
    hidden = (
        *first,
        *_ON_CANVAS,
        *(["symbol"] if len(kind.symbols) == 1 else []),
        *([] if kind.on_demand else ["demand_failure"]),
    )
    rest = [name for name in kind.fields if name not in hidden]
    given = [name for name in rest if name != "symbol" and getattr(subject, name) is not None]
    return first + given, [name for name in rest if name not in given]


def _in_panel_words(message: str) -> str:
    def wording(match: re.Match[str]) -> str:
        if match[0].strip(" ()") not in FIELDS:
            return match[0]
        return "" if match[0].startswith(" ") else f'"{FIELDS[match[0]].label}"'

    return _FIELD_NAME.sub(wording, message)


class Properties(QWidget):
    """What is typed stays in its field until the item as a whole is valid."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._subject: Subject | None = None
        self._key: object = ()
        self._more_open = self._committing = False
        self.editors: dict[str, Editor] = {}
        self._title, self.notice = label(bold=True), notice()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 4, 0, 0)
        layout.setSpacing(4)
        for widget in (self._title, self.notice, self._scroll):
            layout.addWidget(widget)
        document.selected.connect(self._show)
        self._show()

    def commit(self) -> None:
        """Take in what was typed, as one undo step; or say why not."""
        edited = {name: editor for name, editor in self.editors.items() if editor.is_edited()}
        if self._committing or self._subject is None:
            return
        self._committing = True
        try:
            if edited:
                self._apply(
                    self._subject, {name: editor.value() for name, editor in edited.items()}
                )
            self._fill()
            show_notice(self.notice, "")
        except CutlineError as error:
            whose = "" if isinstance(self._subject, Design) else f" to {self._subject.id}"
            show_notice(self.notice, f"Not applied{whose}. {_in_panel_words(str(error))}")
        finally:
            self._committing = False

    def _apply(self, subject: Subject, entries: dict[str, Any]) -> None:
        design, step = self._document.design, f"Change {FIELDS[next(iter(entries))].label}"
        if isinstance(subject, Design):
            times = {
                n: getattr(Settings(), n) if v is None else v
                for n, v in entries.items()
                if hasattr(Settings, n)
            }
            texts = {n: v or "" for n, v in entries.items() if n not in times}
            self._document.edit(
                step, replace(design, settings=replace(design.settings, **times), **texts)
            )
            return
        item = with_entries(subject, entries)
        if item.id is None:
            raise CutlineError("A tag cannot be empty.")
        self._document.edit(step, edits.replaced(design, subject.id, item), [item.id])

    def _show(self) -> None:
        document, design = self._document, self._document.design
        subject: Subject | None = None
        if len(document.tags) == 1 and not document.wires:
            subject = edits.item_of(design, min(document.tags))
        elif not document.tags and not document.wires:
            subject = design
        sets = [s.id for s in self._sets_of(subject)]
        # While its own edit is applied the form stays, and so does the keyboard's place in it.
        key = type(subject), getattr(subject, "kind", None), getattr(subject, "id", None), sets
        # Entries that are left unapplied go with the form, but the word of it stays.
        unapplied = any(e.is_edited() for e in self.editors.values()) and not self._committing
        problem = self.notice.text() if unapplied else ""
        self._subject = subject
        if subject is None or (key != self._key and not self._committing):
            self._build(subject)
        self._key = key
        self._fill()
        show_notice(self.notice, problem)

    def _sets_of(self, subject: Subject | None) -> list[Group | CommonCause]:
        design = self._document.design
        sets: list[Group | CommonCause] = [*design.common_causes, *design.groups]
        if isinstance(subject, Component):
            return [item for item in sets if subject.id in item.members]
        return sets if isinstance(subject, Design) else []

    def _build(self, subject: Subject | None) -> None:
        self.editors = {}
        page = QWidget()
        form = QFormLayout(page, horizontalSpacing=8, verticalSpacing=3)
        form.setContentsMargins(0, 0, 6, 4)
        first, more = _field_names(subject) if subject else ([], [])
        for name in first:
            self._add_row(form, subject, name)
        for item in self._sets_of(subject):
            button = QPushButton(one_line(item.id)[:24].replace("&", "&&"))
            button.clicked.connect(lambda _=False, tag=item.id: self._document.select([tag]))
            form.addRow(label("Group" if isinstance(item, Group) else "Common cause"), button)
        if more:
            self.more = tool_button("More", checkable=True)
            self.more.setChecked(self._more_open)
            self.more.setAutoRaise(True)
            self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            self.more.toggled.connect(lambda shown: self._show_more(form, more, shown))
            form.addRow(self.more)
            for name in more:
                self._add_row(form, subject, name)
            self._show_more(form, more, self._more_open)
        if old := self._scroll.takeWidget():
            old.deleteLater()  # Not at once: one of its buttons may be what brought us here.
        self._scroll.setWidget(page)

    def _show_more(self, form: QFormLayout, names: list[str], shown: bool) -> None:
        self._more_open = shown
        self.more.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        for name in names:
            form.setRowVisible(self.editors[name], shown)

    def _add_row(self, form: QFormLayout, subject: Subject | None, name: str) -> None:
        field = FIELDS[name]
        editor: Editor
        if isinstance(subject, Component) and name in ("part", "symbol", "flow"):
            editor = ChoiceEditor(field, self._choices(subject, name))
        else:
            editor = FlagEditor(field) if field.holds is Holds.FLAG else LineEditor(field)
        editor.finished.connect(self.commit)
        self.editors[name] = editor
        utility = isinstance(subject, Component) and subject.kind == "utility"
        caption = label("Outage time" if utility and name == "repair_h" else field.label)
        caption.setToolTip(tooltip(field.help))
        form.addRow(caption, editor)

    def _choices(self, component: Component, name: str) -> list[tuple[str | None, str]]:
        if name == "flow":
            return _FLOWS
        if name == "part":
            return [
                (None, "Own figures"),
                *((p.name, p.name) for p in parts().values() if p.kind == component.kind),
            ]
        cords = End(component.id, "b") in self._document.design.wired and component.kind == "load"
        symbols = ((symbol, SYMBOLS[symbol]) for symbol in kind_of(component).symbols)
        return [
            (key, s.name) for key, s in symbols if not cords or s.terminals["a"] != s.terminals["b"]
        ]

    def _fill(self) -> None:
        subject, document = self._subject, self._document
        match subject:
            case None:
                counts = ((len(document.tags), "component"), (len(document.wires), "wire"))
                title = f"{' and '.join(counted(n, noun) for n, noun in counts if n)} selected"
            case Component():
                title = symbol_of(subject).name
            case _:
                title = {Design: "Design", Group: "Group", CommonCause: "Common cause"}[
                    type(subject)
                ]
        self._title.setText(title)
        for name, editor in self.editors.items():
            holder = (
                document.design.settings
                if subject is document.design and hasattr(Settings, name)
                else subject
            )
            default: object = None
            if isinstance(subject, Component):
                default = (
                    symbol_name(subject)
                    if name == "symbol"
                    else default_of(subject, name, document.design.settings)
                )
            elif isinstance(subject, Group) and name == "needs":
                default = len(subject.members)
            editor.show_value(getattr(holder, name), default)
