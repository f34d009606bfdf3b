"""The questions and messages that interrupt the user. Their text is never read as markup."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QMessageBox,
    QPlainTextEdit,
    QSpinBox,
    QWidget,
)

from cutline.engine.drawing.edit.assemblies import Assembly
from cutline.engine.text.translation import tr
from cutline.gui.settings import preferences

Button = QMessageBox.StandardButton
_ALL_FILES = tr("All files (*)")


@contextmanager
def waiting() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


def on_screen(widget: QWidget, width: int, height: int) -> QSize:
    """That size, or what the screen has room for inside a window's frame."""
    return QSize(width, height).boundedTo(widget.screen().availableSize() - QSize(40, 50))


def _box(parent: QWidget | None, icon: QMessageBox.Icon, words: str, buttons: Button) -> Button:
    box = QMessageBox(icon, "Cutline", words, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def tell(parent: QWidget, words: str) -> None:
    _box(parent, QMessageBox.Icon.Information, words, Button.Ok)


def warn(parent: QWidget | None, words: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, words, Button.Ok)


def ask_to_save(parent: QWidget, name: str) -> Button:
    choices = Button.Save | Button.Discard | Button.Cancel
    return _box(
        parent, QMessageBox.Icon.Question, tr("Save the changes to {name}?", name=name), choices
    )


def confirm(parent: QWidget, question: str) -> bool:
    return _box(parent, QMessageBox.Icon.Question, question, Button.Yes | Button.No) == Button.Yes


def choose(parent: QWidget, words: str, *answers: str, otherwise: str = tr("Cancel")) -> str | None:
    """Enter gives the first answer, and Esc none."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Cutline", words, Button.NoButton, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setEscapeButton(box.addButton(otherwise, QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next(
        (a for a, b in zip(answers, buttons, strict=True) if b is box.clickedButton()), None
    )


def ask_form(
    parent: QWidget, title: str, rows: Sequence[tuple[str, QWidget]], keep: QWidget | None = None
) -> bool:
    """The widgets can be read until the window next has its turn; the one to `keep`, for good."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title.replace("[*]", "[*][*]"))
    form = QFormLayout(dialog)
    for caption, widget in rows:
        form.addRow(caption, widget) if caption else form.addRow(widget)
    buttons = QDialogButtonBox(
        QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
    )
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    buttons.setMinimumWidth(320)
    form.addRow(buttons)
    QShortcut(QKeySequence("Ctrl+Return"), dialog, dialog.accept)
    rows[0][1].setFocus()
    accepted = bool(dialog.exec())
    if keep:
        keep.setParent(None)
    dialog.deleteLater()
    return accepted


def show_widget(parent: QWidget, title: str, widget: QWidget) -> None:
    """In a window of its own, beside which work goes on."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    QFormLayout(dialog).addRow(widget)
    dialog.show()


def ask_note(parent: QWidget, text: str) -> str | None:
    entry = QPlainTextEdit(placeholderText=tr("Ctrl+Enter puts it on the drawing."))
    entry.setPlainText(text)
    entry.setTabChangesFocus(True)
    entry.selectAll()
    return entry.toPlainText().rstrip() if ask_form(parent, tr("Note"), [("", entry)]) else None


def ask_units(
    parent: QWidget, assembly: Assembly, units: int, needs: int
) -> tuple[int, int] | None:
    """How many units, and how many of them carry the load: all but one, unless told."""
    installed = QSpinBox(minimum=1, maximum=assembly.most, value=units)
    needed = QSpinBox(minimum=1, maximum=units, value=needs)

    def follow(count: int) -> None:
        needed.setMaximum(count)
        needed.setValue(count - 1)

    installed.valueChanged.connect(follow)
    installed.selectAll()
    rows = [(tr(assembly.asks), installed), (tr("Needed for the load"), needed)][
        : 1 + assembly.spares
    ]
    return (
        (installed.value(), needed.value()) if ask_form(parent, tr(assembly.name), rows) else None
    )


def ask_path(parent: QWidget, title: str, kind: str, start: Path, saving: bool) -> Path | None:
    """`start` is the file to offer. Its ending is the one shown, and is added if not typed."""
    dialog = QFileDialog(
        parent, title, str(start.parent), f"{kind} (*{start.suffix});;{_ALL_FILES}"
    )
    if saving:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(start.suffix)
        dialog.selectFile(start.name)
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if saving and path and path.suffix.lower() != start.suffix:  # Qt leaves "site rev1.2" alone.
        path = path.with_name(path.name + start.suffix)
        if path.exists() and not confirm(
            parent, tr("{name} already exists. Replace it?", name=path.name)
        ):
            return None
    return path


def ask_existing(parent: QWidget, title: str, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, str(preferences.last_folder()), f"{kinds};;{_ALL_FILES}")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return next(iter(_chosen(dialog)), None)


def ask_paths(parent: QWidget, title: str, kind: str, start: Path) -> list[Path]:
    dialog = QFileDialog(parent, title, str(start.parent), f"{kind} (*{start.suffix})")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return _chosen(dialog)


def _chosen(dialog: QFileDialog) -> list[Path]:
    names = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return [Path(name) for name in names]
