"""The questions and messages that interrupt the user. Their text is never read as markup."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def _box(parent: QWidget, icon: QMessageBox.Icon, words: str, buttons: Button) -> Button:
    box = QMessageBox(icon, "Cutline", words, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def tell(parent: QWidget, words: str) -> None:
    _box(parent, QMessageBox.Icon.Information, words, Button.Ok)


def warn(parent: QWidget, words: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, words, Button.Ok)


def ask_to_save(parent: QWidget, name: str) -> Button:
    choices = Button.Save | Button.Discard | Button.Cancel
    return _box(parent, QMessageBox.Icon.Question, f"Save the changes to {name}?", choices)


def confirm(parent: QWidget, question: str) -> bool:
    return _box(parent, QMessageBox.Icon.Question, question, Button.Yes | Button.No) == Button.Yes


def ask_path(parent: QWidget, title: str, kind: str, start: Path, saving: bool) -> Path | None:
    """`start` is the file to offer. Its ending is the one shown, and is added if not typed."""
    dialog = QFileDialog(
        parent, title, str(start.parent), f"{kind} (*{start.suffix});;All files (*)"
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
        if path.exists() and not confirm(parent, f"{path.name} already exists. Replace it?"):
            return None
    return path
