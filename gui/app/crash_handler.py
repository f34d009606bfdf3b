"""A fault in Cutline itself: the drawing is copied, the fault is logged, and the user is told."""

import contextlib
import faulthandler
import platform
import sys
import threading
import traceback
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from cutline.engine.text.translation import tr
from cutline.engine.version import program
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts

_MAX_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return preferences.home() / "cutline.log"


def log(trace: str) -> str:
    """Returns a sentence on where it went."""
    head = f"{datetime.now():%Y-%m-%d %H:%M:%S}, {program()}, {platform.platform()}"
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        with log_path().open("a", encoding="utf-8", errors="backslashreplace") as stream:
            stream.write(f"{head}\n{trace}\n")
    except OSError as error:
        return tr("The log could not be written ({strerror}).", strerror=error.strerror)
    return tr("The details are in {log_path}.", log_path=log_path())


class CrashHandler(QObject):
    """`rescue` copies each open drawing, and gives the files; None for one that it could not."""

    _caught = Signal(str)

    def __init__(self, rescue: Callable[[], list[Path | None]], parent: QObject) -> None:
        super().__init__(parent)
        self._rescue = rescue
        self._told: set[str] = set()
        # Later, and on the window's thread: the fault may be in a paint or in another thread.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.catch
        threading.excepthook = lambda e: self.catch(e.exc_type, e.exc_value, e.exc_traceback)
        with contextlib.suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            full = log_path().exists() and log_path().stat().st_size > _MAX_LOG_BYTES
            faulthandler.enable(log_path().open("w" if full else "a"))

    def catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        text = "".join(traceback.format_exception(kind, error, trace))
        place = "".join(traceback.format_tb(trace))
        if place not in self._told:  # A fault in a paint would come back with every message.
            self._told.add(place)
            self._caught.emit(text)

    def _report(self, text: str) -> None:
        said = [tr("Something went wrong inside Cutline.")]
        logged = log(text)
        for copy in self._rescue():
            said.append(
                tr("A copy of your drawing is in {copy}.", copy=copy)
                if copy
                else tr("No copy could be made: save now.")
            )
        said += [
            logged,
            tr("You can go on working. If anything looks wrong, save and start again."),
        ]
        prompts.warn(QApplication.activeWindow(), "\n\n".join(said))
