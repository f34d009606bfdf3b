"""New, open and save. The open drawing is replaced only by one that was read whole."""

import re
from datetime import datetime
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cutline.engine.drawing.layout.arrange import arranged
from cutline.engine.model.design import Design, Grid
from cutline.engine.model.errors import CutlineError, DamagedError
from cutline.engine.storage import backup
from cutline.engine.storage.design_file import SUFFIX, load_design, parse_file, read_file
from cutline.engine.storage.examples import example_path, in_present_language
from cutline.engine.text.translation import tr
from cutline.gui.dialogs.failure_data.country import ask_grid
from cutline.gui.document.document import Document
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts

_KIND = tr("Cutline designs")
_SAVE_AS, _REPLACE, _OPEN_BACKUP = tr("Save mine as…"), tr("Replace it"), tr("Open the backup")


def when_written(path: Path) -> str:
    return f"{datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d %H:%M}"


class Files(QObject):
    saved = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window

    @property
    def name(self) -> str:
        document = self._document
        return document.path.stem if document.path else document.design.title or tr("Untitled")

    def beside(self, ending: str) -> Path:
        """A file to offer, named after the design and in its folder, or the one last used."""
        stem = " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", self.name)[:80].split())
        folder = preferences.last_folder(self._document.path)
        return folder / f"{stem or tr('Untitled')}{ending}"

    def new(self) -> None:
        if self.may_discard():
            self._document.start(Design(symbols=self._document.design.symbols), None)
            if grid := ask_grid(self._window, Grid()):
                self._document.start(replace(self._document.design, grid=grid), None)

    def choose_and_open(self) -> None:
        if path := prompts.ask_path(self._window, tr("Open"), _KIND, self.beside(SUFFIX), False):
            self.open(path)

    def open(self, path: Path) -> None:
        self._open(path, path.absolute())

    def open_example(self, name: str) -> None:
        """An example has no file of its own, so saving it asks for a name."""
        self._open(example_path(name), None)

    def _open(self, source: Path, path: Path | None) -> None:
        try:
            content = read_file(source)
            design = parse_file(content, source)
            if self.may_discard():
                with prompts.waiting():
                    # Saving just now may have rewritten the very file that is being opened.
                    if (now := read_file(source)) != content:
                        design = parse_file(now, source)
                    design = design if path else in_present_language(design)
                    self._document.start(arranged(design), path, backup.digest(now))
                if path:
                    preferences.note_recent(path)
        except DamagedError as error:
            self._offer_backup(source.absolute(), str(error))
        except CutlineError as error:
            prompts.warn(self._window, str(error))

    def _offer_backup(self, path: Path, problem: str) -> None:
        backup_path = backup.backup_of(path)
        try:
            design, when = load_design(backup_path), when_written(backup_path)
        except (CutlineError, OSError):
            prompts.warn(self._window, problem)
            return
        question = tr(
            "{problem}\n\nThe version before it was kept on {when}.", problem=problem, when=when
        )
        if prompts.choose(self._window, question, _OPEN_BACKUP) and self.may_discard():
            self.resume(design, path, "")

    def resume(self, design: Design, path: Path | None, digest: str) -> None:
        """Take up work that belongs at `path`, and is not saved there."""
        self._document.start(arranged(design), path, digest)
        self._document.history.resetClean()

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if not backup.changed_elsewhere(path, self._document.digest):
            return self._write(path)
        if backup.is_damaged(path):
            return self._write(path, aside=tr("damaged"))
        question = tr(
            "{name} was changed by someone else, or in another window, after you opened it.\n\nIf "
            "you replace it, that version is kept beside it.",
            name=path.name,
        )
        answer = prompts.choose(self._window, question, _SAVE_AS, _REPLACE)
        if answer == _REPLACE:
            return self._write(path, aside=tr("changed elsewhere"))
        return answer == _SAVE_AS and self.save_as()

    def save_as(self) -> bool:
        path = prompts.ask_path(self._window, tr("Save as"), _KIND, self.beside(SUFFIX), True)
        if path is None:
            return False
        theirs = path == self._document.path and backup.changed_elsewhere(
            path, self._document.digest
        )
        return self._write(path, tr("changed elsewhere") if theirs else "")

    def _write(self, path: Path, aside: str = "") -> bool:
        document = self._document
        try:
            if aside:
                backup.set_aside(path, aside)
            digest, trouble = backup.save_keeping_backup(document.design, path, document.digest)
        except CutlineError as error:
            words = tr(
                "{error}\n\nThe drawing is still open, and any earlier file is as it was.",
                error=error,
            )
            return (
                bool(prompts.choose(self._window, words, tr("Save elsewhere…"))) and self.save_as()
            )
        document.path, document.digest = path, digest
        document.history.setClean()
        preferences.note_recent(path)
        self.saved.emit()
        if trouble:
            prompts.warn(
                self._window,
                tr("It is saved, but the version before was not kept. {trouble}", trouble=trouble),
            )
        return True

    def may_discard(self) -> bool:
        if self._document.history.isClean():
            return True
        answer = prompts.ask_to_save(self._window, self.name)
        return self.save() if answer == prompts.Button.Save else answer == prompts.Button.Discard
