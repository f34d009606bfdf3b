"""Handles an internal error: it is logged, the open designs are copied, and the user is told."""

import faulthandler
import logging
import sys
import threading
import traceback
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from cutline.engine.text.translation import tr
from cutline.gui.settings.log_file import log_internal_error, log_path, open_log
from cutline.gui.widgets import prompts

_log = logging.getLogger(__name__)


class CrashHandler(QObject):
    """Catches the exceptions that nothing else does, so that the user can go on working.

    `rescue` copies each open design and returns the paths, with None for a copy that failed.
    """

    _caught = Signal(str)

    def __init__(self, rescue: Callable[[], list[Path | None]], parent: QObject) -> None:
        super().__init__(parent)
        self._rescue = rescue
        self._reported_stacks: set[str] = set()
        # Report later, on the window's thread: the error may be in a paint or in another thread.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        """Catch the exceptions of every thread, and have a crash in native code logged too."""
        sys.excepthook = self.catch
        threading.excepthook = self._catch_in_thread
        try:
            faulthandler.enable(open_log(log_path()))
        except OSError as error:
            _log.info("A crash in native code will not be logged: %s", error)

    def catch(
        self,
        error_type: type[BaseException],
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        """Have an exception reported, unless one from the same place already was.

        An error in a paint would otherwise come back with every message about it.
        """
        stack = "".join(traceback.format_tb(trace))
        if stack not in self._reported_stacks:
            self._reported_stacks.add(stack)
            self._caught.emit("".join(traceback.format_exception(error_type, error, trace)))

    def _catch_in_thread(self, raised: threading.ExceptHookArgs) -> None:
        self.catch(raised.exc_type, raised.exc_value, raised.exc_traceback)

    def _report(self, traceback_text: str) -> None:
        about_log = log_internal_error(traceback_text)
        paragraphs = [tr("Cutline had an internal error.")]
        for path in self._rescue():
            if path:
                paragraphs.append(tr("A copy of your drawing is in {path}.", path=path))
            else:
                paragraphs.append(tr("No copy could be made: save now."))
        paragraphs.append(about_log)
        paragraphs.append(
            tr("You can continue to work. If anything looks wrong, save and restart Cutline.")
        )
        prompts.warn(QApplication.activeWindow(), "\n\n".join(paragraphs))
