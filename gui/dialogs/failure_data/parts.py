"""The part library's dialog; importing a list of parts; and updating a design from the library."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from cutline.engine.failure_data.part_library import Library, Part, part_heads
from cutline.engine.importers.parts_list import UNSOURCED, read_parts
from cutline.engine.importers.user_parts import part_of, parts_bytes
from cutline.engine.model.design import Component
from cutline.engine.model.edits import with_components
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.text.formatting import format_count, format_list, headed, one_line
from cutline.engine.text.translation import tr, translate_data
from cutline.gui.dialogs.failure_data.spreadsheet import choose_sheet, left_out_table
from cutline.gui.document.document import Document
from cutline.gui.settings import part_library, preferences
from cutline.gui.widgets import prompts
from cutline.gui.widgets.basic import Table, Ticks, label, menu_text, notice, show_notice

_FIGURES, _WIDE = range(3, 7), (2, 7)


class LibraryDialog(QDialog):
    """With components of one kind selected, it offers their parts, and can fit one to them."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        chosen = [document.design.by_id[tag] for tag in document.components]
        self._chosen = chosen if len({c.kind for c in chosen}) == 1 else []
        self._parts: list[Part] = []
        self._library = Library()
        self.search = QLineEdit(
            placeholderText=tr("Find by name or source"), clearButtonEnabled=True
        )
        self.table = Table(("", *part_heads()), _FIGURES, _WIDE)
        self.source, self.notice = label(wrap=True), notice()
        self.source.setMinimumHeight(2 * self.source.fontMetrics().height())
        buttons, row = QDialogButtonBox(QDialogButtonBox.StandardButton.Close), QHBoxLayout()
        tags = menu_text(format_list([c.id for c in self._chosen], 3))
        self.use = buttons.addButton(
            tr("Use for {tags}", tags=tags), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.use.setVisible(bool(tags))
        self.keep, self.remove, self.bring, self.share = (
            self._button(row, words, action)
            for words, action in (
                (tr("Keep as my part…"), self._keep),
                (tr("Remove"), self._remove),
                (tr("Import a list…"), partial(import_parts, self)),
                (tr("Share mine…"), self._share),
            )
        )
        row.addWidget(buttons)
        layout = QVBoxLayout(self)
        for widget in (self.notice, self.search, self.table, self.source):
            layout.addWidget(widget)
        layout.addLayout(row)
        self.setWindowTitle(tr("Part library"))
        self.resize(prompts.on_screen(self, 980, 480))
        self.use.setDefault(True)
        self.search.textChanged.connect(self._list)
        self.table.picked.connect(self._follow_pick)
        self.table.doubleClicked.connect(self.use.click)
        buttons.accepted.connect(partial(self._guarded, self._use))
        buttons.rejected.connect(self.reject)
        self._guarded(lambda: None)
        self.table.wrap_rows()

    @property
    def picked(self) -> Part | None:
        rows = self.table.selectionModel().selectedRows()
        return self._parts[rows[0].row()] if rows else None

    def _button(self, row: QHBoxLayout, words: str, action: Callable[[], object]) -> QPushButton:
        button = QPushButton(words, autoDefault=False)
        button.clicked.connect(lambda: self._guarded(action))
        row.addWidget(button)
        return button

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
            self._library = part_library.library()
            show_notice(self.notice, "")
        except CutlineError as error:
            show_notice(self.notice, str(error))
        self._list()

    def _list(self) -> None:
        first = next(iter(self._chosen), None)
        self._parts = self._library.search(first.kind if first else None, self.search.text())
        own, names = self._library.own, [part.name for part in self._parts]
        self.table.show_rows([(tr("mine") * (p.key in own), *p.cells) for p in self._parts])
        self.table.selectRow(names.index(first.part) if first and first.part in names else 0)
        self._follow_pick()

    def _follow_pick(self) -> None:
        part = self.picked
        self.source.setText(
            one_line(
                tr(
                    "{name}. Source: {source}",
                    name=translate_data(part.name),
                    source=translate_data(part.source),
                )
            )
            if part
            else ""
        )
        self.use.setEnabled(bool(part and self._chosen))
        self.remove.setEnabled(bool(part and part.key in self._library.own))
        self.keep.setEnabled(len(self._chosen) == 1)
        self.share.setEnabled(bool(self._library.own))

    def _use(self) -> None:
        if part := self.picked:
            fitted = map(part.fitted_to, self._chosen)
            self._document.edit(tr("Change Part"), with_components(self._document.design, fitted))
            self.accept()

    def _keep(self) -> None:
        component: Component = self._document.design.by_id[self._chosen[0].id]
        name, source = QLineEdit(component.part or ""), QLineEdit(component.source or "")
        name.selectAll()
        source.setMinimumWidth(360)
        if prompts.ask_form(
            self,
            tr("Keep the figures of {tag}", tag=component.id),
            [(tr("Name"), name), (tr("Source"), source)],
        ):
            part = part_of(component, name.text(), source.text())
            known = self._library.by_key.get(part.key)
            if not known or prompts.confirm(self, tr("Replace the part {name}?", name=part.name)):
                part_library.change(added=[part])
                self._chosen = [part.fitted_to(component)]
                self._document.edit(
                    tr("Change Part"), with_components(self._document.design, self._chosen)
                )

    def _remove(self) -> None:
        part = self.picked
        if part and prompts.confirm(
            self, tr("Remove {name}? Designs keep its figures.", name=part.name)
        ):
            part_library.change(removed=[part])

    def _share(self) -> None:
        start = preferences.last_folder() / "parts.csv"
        if path := prompts.ask_path(self, tr("Share my parts"), tr("CSV files"), start, True):
            write_atomically(path, parts_bytes(self._library.own.values()))


def show_library(document: Document, parent: QWidget) -> None:
    dialog = LibraryDialog(document, parent)
    dialog.exec()
    dialog.deleteLater()
    document.selected.emit()  # The property panel lists the parts.


def import_parts(parent: QWidget) -> None:
    library, sheet = part_library.library(), choose_sheet(parent, tr("Import a parts list"))
    if sheet is None:
        return
    found = sheet.read(parent, partial(read_parts, unsourced=f"{UNSOURCED}; {sheet.path.name}"))
    if found is None:
        return
    known = {part: library.by_key.get(part.key) for part in found.parts}
    states = {
        p: tr("known") if p.same_as(old) else tr("replaces") if old else tr("new")
        for p, old in known.items()
    }
    new = [part for part, old in known.items() if not part.same_as(old)]
    table = Table(("", *part_heads()), _FIGURES, _WIDE)
    table.show_rows([(state, *part.cells) for part, state in states.items()])
    table.wrap_rows()
    table.setMinimumSize(prompts.on_screen(table, 940, 260))
    said = tr("Read as {reading}. {names}", reading=found.reading, names=" ".join(found.notes))
    rows: list[QWidget] = [table, label(one_line(said), wrap=True)]
    rows += [left_out_table(found.left_out)] if found.left_out else []
    rows.append(
        label(
            tr("OK keeps {parts} among your own.", parts=format_count(len(new), "part", "parts")),
            bold=True,
        )
    )
    if prompts.ask_form(parent, sheet.path.name, [("", row) for row in rows]) and new:
        part_library.change(added=new)


def update_design(document: Document, parent: QWidget) -> None:
    updates = {
        update.before.id: update for update in part_library.library().updates(document.design)
    }
    if not updates:
        prompts.tell(
            parent, tr("Every component that names a library part has its present figures.")
        )
        return
    ticks = Ticks({tag: headed(tag, update.changes) for tag, update in updates.items()}, updates)
    ticks.setMinimumSize(760, 280)
    ticks.setWordWrap(True)
    hint = label(
        tr("The ticked components take the library's figures. Typed figures stay as they are.")
    )
    if prompts.ask_form(parent, tr("Update from the library"), [("", ticks), ("", hint)]):
        fitted = (updates[tag].after for tag in ticks.ticked())
        document.edit(tr("Update from the library"), with_components(document.design, fitted))
