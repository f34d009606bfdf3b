"""Autosave. Unsaved work is copied to Cutline's own folder, never over the user's file.

Each window has a design file there, a note of where it belongs, and a lock. A copy whose lock
no process holds was left by a crash or a power cut, and is offered at the next start.
"""

import contextlib
import json
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.storage.design_file import SUFFIX, design_text, load_design
from cutline.engine.text.formatting import format_count
from cutline.engine.text.translation import tr
from cutline.gui.controllers.files import Files, when_written
from cutline.gui.document.document import Document
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts

DELAY_MS = 1000
_RECOVER, _DISCARD = tr("Recover"), tr("Discard")


def _folder() -> Path:
    return preferences.home() / "recovery"


class _Copy:
    def __init__(self, path: Path) -> None:
        self.path, self._note = path, path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        """A power cut can leave a lock that is unreadable. One that is held cannot be removed."""
        lock = self._lock
        return (
            lock.isLocked() or lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))
        )

    def release(self) -> None:
        self._lock.unlock()

    def write(self, design: Design, home: Path | None, digest: str) -> None:
        with contextlib.suppress(OSError):  # The write says what is wrong.
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        note = json.dumps({"path": home and str(home), "digest": digest})
        write_atomically(self._note, note.encode())
        write_atomically(self.path, design_text(design).encode())

    def origin(self) -> tuple[Path | None, str]:
        """The file that it is a later state of, and that file's digest at the time."""
        try:
            note = json.loads(self._note.read_bytes())
            return Path(note["path"]), str(note["digest"])
        except (OSError, ValueError, TypeError, KeyError):
            return None, ""

    def remove(self) -> None:
        with contextlib.suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._note.unlink(missing_ok=True)
        self.release()


class Recovery(QObject):
    """Writes on a thread of its own, in order. `troubled` is empty once it works again."""

    troubled = Signal(str)

    def __init__(self, document: Document, files: Files, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._files, self._window = document, files, window
        self._copy = _Copy(_folder() / f"{uuid.uuid4().hex}{SUFFIX}")
        self._writer = ThreadPoolExecutor(1)
        self._due = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._due.timeout.connect(self._keep)
        document.changed.connect(self._follow)
        document.history.cleanChanged.connect(self._follow)

    def _follow(self) -> None:
        if not self._due.isActive():  # Not put off by later edits.
            self._due.start()
        if self._document.history.isClean():
            self._writer.submit(self._copy.remove)

    def _keep(self) -> None:
        document = self._document
        if not document.history.isClean():
            self._writer.submit(self._write, document.design, document.path, document.digest)

    def _write(self, design: Design, home: Path | None, digest: str) -> bool:
        try:
            self._copy.write(design, home, digest)
        except CutlineError as error:
            self.troubled.emit(tr("Autosave is not working, so save often. {error}", error=error))
            return False
        self.troubled.emit("")
        return True

    def keep_now(self) -> Path | None:
        """After a fault: a copy that stays, whatever becomes of this window."""
        document = self._document
        self._writer.submit(self._write, document.design, document.path, document.digest).result()
        path = (
            preferences.home()
            / "rescued"
            / f"{datetime.now():%Y-%m-%d %H%M%S} {self._files.beside(SUFFIX).name}"
        )
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, design_text(document.design).encode())
        except (CutlineError, OSError):
            return None
        return path

    def close(self) -> None:
        """The user has saved, or chosen not to."""
        self._due.stop()
        self._document.changed.disconnect(self._follow)
        self._writer.submit(self._copy.remove)
        self._writer.shutdown()

    def offer(self) -> bool:
        """Ask about the copies that were left behind, newest first, until one is taken up here."""
        for copy in _left_behind():
            try:
                design, when = load_design(copy.path), when_written(copy.path)
            except (CutlineError, OSError) as error:
                aside = copy.path.with_suffix(".damaged")
                with contextlib.suppress(OSError):
                    copy.path.rename(aside)
                copy.remove() if aside.exists() else copy.release()
                prompts.warn(
                    self._window,
                    tr(
                        "A recovery copy is damaged, and is now {aside}. {error}",
                        aside=aside,
                        error=error,
                    ),
                )
                continue
            home, digest = copy.origin()
            question = tr(
                "Cutline stopped on {when} with unsaved changes to {home} ({components}).",
                when=when,
                home=home or design.title or tr("an untitled drawing"),
                components=format_count(len(design.components), "component", "components"),
            )
            answer = prompts.choose(
                self._window, question, _RECOVER, _DISCARD, otherwise=tr("Ask later")
            )
            if answer == _RECOVER and self._files.may_discard():
                self._files.resume(design, home, digest)
                # The old copy goes only when this window's own is on the disk.
                safe = self._writer.submit(self._write, self._document.design, home, digest)
                copy.remove() if safe.result() else copy.release()
                return True
            copy.remove() if answer == _DISCARD else copy.release()
        return False


def any_left_behind() -> bool:
    for copy in _left_behind():
        copy.release()
        return True
    return False


def _left_behind() -> Iterator[_Copy]:
    """Each is claimed, so that no other window offers it meanwhile."""
    try:
        paths = sorted(_folder().glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime)
    except OSError:
        return
    yield from (copy for copy in map(_Copy, paths) if copy.claim())
