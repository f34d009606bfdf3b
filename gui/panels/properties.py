"""The properties of what is selected, or of the design when nothing is."""

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from cutline.engine.failure_data.field_entry import gathered
from cutline.engine.model.design import Group
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.fields import FIELDS, Holds, in_labels
from cutline.engine.text.formatting import format_count, format_list
from cutline.engine.text.translation import plural, tr
from cutline.gui.document.document import Document
from cutline.gui.panels.property_subjects import Subject, subject_of
from cutline.gui.widgets.basic import (
    is_typing,
    label,
    menu_text,
    notice,
    show_notice,
    side_by_side,
    tool_button,
    tooltip,
)
from cutline.gui.widgets.field_editors import ChoiceEditor, Editor, FlagEditor, LineEditor


class Properties(QWidget):
    """What is typed stays in its field until the item as a whole is valid.

    `left` says that the user has finished here, and the keyboard may go back to the drawing.
    `asked` gives the id of an action that one of its buttons stands for.
    """

    left = Signal()
    asked = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._subject: Subject | None = None
        self._key: object = ()
        self._more_open = self._committing = False
        self._more_names: list[str] = []
        self.editors: dict[str, Editor] = {}
        self.buttons: dict[str, QWidget] = {}
        self._title, self.notice = label(bold=True, wrap=True), notice()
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

    def start_typing(self, name: str) -> None:
        if isinstance(entry := self.editors[name].focusProxy(), QLineEdit):
            entry.setFocus()
            entry.selectAll()

    def commit(self) -> None:
        """Take in what was typed, as one undo step; or say why not."""
        edited = [editor for editor in self.editors.values() if editor.is_edited()]
        if self._committing or (subject := self._subject) is None:
            return
        self._committing = True
        try:
            if edited:
                subject.apply(self._document, gathered(editor.entries() for editor in edited))
            self._fill()
            show_notice(self.notice, "")
        except CutlineError as error:
            whose = (
                tr(" to {names}", names=format_list([item.id for item in subject.items]))
                if subject.items
                else ""
            )
            show_notice(
                self.notice,
                tr("Not applied{whose}. {in_labels}", whose=whose, in_labels=in_labels(str(error))),
            )
        finally:
            self._committing = False

    def event(self, event: QEvent) -> bool:
        """No letter typed here, even on a list or a tick box, is a command to the drawing."""
        if is_typing(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        done = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.notice.text()
        if done or event.key() == Qt.Key.Key_Escape:
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _show(self) -> None:
        subject = subject_of(self._document)
        key = subject and (
            subject.field_names(),
            subject.kinds,
            [s.id for s in subject.sets()],
            [subject.choices(name) for name in ("symbol", "part")]
            if len(subject.kinds) == 1
            else None,
        )
        # Entries that are left unapplied go with the form, but the word of it stays.
        unapplied = any(e.is_edited() for e in self.editors.values()) and not self._committing
        problem = self.notice.text() if unapplied else ""
        self._subject = subject
        # While its own edit is applied the form stays, and so does the keyboard's place in it.
        if key != self._key and (subject is None or not self._committing):
            self._build(subject)
            self._key = key
        self._fill()
        show_notice(self.notice, problem)

    def _build(self, subject: Subject | None) -> None:
        self.editors, self.buttons = {}, {}
        page = QWidget()
        self._form = form = QFormLayout(page, horizontalSpacing=8, verticalSpacing=3)
        form.setContentsMargins(0, 0, 6, 4)
        first, self._more_names = subject.field_names() if subject else ([], [])
        if subject:
            for name in first:
                self._add_row(subject, name)
            for item in subject.sets():
                button = QPushButton(menu_text(item.id, 24))
                button.clicked.connect(lambda _=False, tag=item.id: self._document.select([tag]))
                form.addRow(
                    label(tr("Group") if isinstance(item, Group) else tr("Common cause")), button
                )
            if self._more_names:
                self.more = tool_button(tr("More"), checkable=True)
                self.more.setChecked(self._more_open)
                self.more.setAutoRaise(True)
                self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                self.more.toggled.connect(self._show_more)
                form.addRow(self.more)
            for name in self._more_names:
                self._add_row(subject, name)
        self._about = label(wrap=True)
        form.addRow(self._about)
        if old := self._scroll.takeWidget():
            old.deleteLater()  # Not at once: one of its buttons may be what brought us here.
        self._scroll.setWidget(page)

    def _show_more(self, shown: bool) -> None:
        """A field that has a value is always in sight."""
        self._more_open = shown
        if self._subject and self._more_names:
            self.more.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
            for name in self._more_names:
                given = name != "symbol" and self._subject.shown(name)[0] is not None
                self._form.setRowVisible(self.editors[name], shown or given)

    def _add_row(self, subject: Subject, name: str) -> None:
        field, choices = FIELDS[name], subject.choices(name)
        editor: Editor
        if choices:
            editor = ChoiceEditor(field, choices)
        else:
            editor = FlagEditor(field) if field.holds is Holds.FLAG else LineEditor(field)
        editor.finished.connect(self.commit)
        self.editors[name] = editor
        outage = subject.kinds == ["utility"] and name == "repair_h"
        caption = label(tr("Outage time") if outage else field.label)
        caption.setToolTip(tooltip(field.help))
        self._form.addRow(caption, editor)
        if name == "part":
            editor.add_button(self._button(tr("Find…"), "library"))
        if name == "part" and subject.kinds == ["utility"]:
            country = self._button(tr("Country…"), "country")
            log = self._button(tr("Outage log…"), "outage_log")
            self._form.addRow(label(tr("Figures from")), side_by_side(country, log, fill=True))

    def _button(self, words: str, action: str) -> QWidget:
        button = self.buttons[action] = tool_button(words)
        button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # Once the click is over: the action may rebuild this form.
        button.clicked.connect(lambda: QTimer.singleShot(0, self, lambda: self.asked.emit(action)))
        return button

    def _fill(self) -> None:
        subject, document = self._subject, self._document
        if subject is None:
            counts = (
                (len(document.wires), plural("wire", "wires")),
                (len(document.notes), plural("note", "notes")),
            )
            self._title.setText(
                tr(
                    "{names} selected",
                    names=format_list([format_count(n, *noun) for n, noun in counts if n]),
                )
            )
            return
        self._title.setText(subject.title)
        about = "" if subject.items else document.design.description
        self._about.setText(about[:2000] if len(about) > 30 else "")  # Its field shows the start.
        for name, editor in self.editors.items():
            editor.show_value(*subject.shown(name))
        self._show_more(self._more_open)
