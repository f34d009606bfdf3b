"""New, open and save. The open drawing is replaced only by one that was read whole."""

import re
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cutline.engine.drawing.arrange.layout import arranged
from cutline.engine.files.design_file import SUFFIX, load_design, save_design
from cutline.engine.files.examples import example_path
from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError
from cutline.gui import dialogs
from cutline.gui.document import Document

_KIND = "Cutline designs"


class Files(QObject):
    saved = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window

    @property
    def name(self) -> str:
        document = self._document
        return document.path.stem if document.path else document.design.title or "Untitled"

    def beside(self, ending: str) -> Path:
        """A file to offer, named after the design and in its folder."""
        path = self._document.path
        stem = " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", self.name)[:80].split())
        return (path.parent if path else Path.cwd()) / f"{stem or 'Untitled'}{ending}"

    def new(self) -> None:
        if self.may_discard():
            self._document.start(Design(), None)

    def choose_and_open(self) -> None:
        if path := dialogs.ask_path(self._window, "Open", _KIND, self.beside(SUFFIX), False):
            self.open(path)

    def open(self, path: Path) -> None:
        self._open(path, path.absolute())

    def open_example(self, name: str) -> None:
        """An example has no file of its own, so saving it asks for a name."""
        self._open(example_path(name), None)

    def _open(self, source: Path, path: Path | None) -> None:
        try:
            design = load_design(source)
            edited = not self._document.history.isClean()
            if self.may_discard():
                # Saving just now may have rewritten the very file that is being opened.
                self._document.start(arranged(load_design(source) if edited else design), path)
        except CutlineError as error:
            dialogs.warn(self._window, str(error))

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.ask_path(self._window, "Save as", _KIND, self.beside(SUFFIX), True)
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            save_design(self._document.design, path)
        except CutlineError as error:
            dialogs.warn(self._window, f"{error}\n\nThe drawing is still open. Save it elsewhere.")
            return False
        self._document.path = path
        self._document.history.setClean()
        self.saved.emit()
        return True

    def may_discard(self) -> bool:
        if self._document.history.isClean():
            return True
        answer = dialogs.ask_to_save(self._window, self.name)
        return self.save() if answer == dialogs.Button.Save else answer == dialogs.Button.Discard
