"""The editor's log, cutline.log: a handler for everything that the "cutline" logger receives."""

import logging
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TextIO

from cutline.engine.text.translation import tr
from cutline.engine.version import name_and_version
from cutline.gui.settings import preferences

MAX_LOG_BYTES = 1_000_000

_log = logging.getLogger(__name__)


def log_path() -> Path:
    """Return the path of the log, which may not exist yet."""
    return preferences.data_folder() / "cutline.log"


@contextmanager
def logging_to_file() -> Iterator[None]:
    """Write Cutline's log records, from INFO up, to the log file. Enter this once, at start-up."""
    logger = logging.getLogger("cutline")
    earlier_level = logger.level
    handler = _LogFileHandler(log_path())
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(earlier_level)


def log_internal_error(traceback_text: str) -> str:
    """Log the traceback of a bug in Cutline, and return a sentence about that for the user.

    The sentence says where the details are, or why the log could not be written. It is empty
    outside `logging_to_file`.
    """
    receipt = _Receipt()
    _log.error("%s", traceback_text, extra={"receipt": receipt})
    if receipt.error:
        return tr("The log could not be written ({reason}).", reason=receipt.error.strerror)
    if receipt.path:
        return tr("The details are in {log_path}.", log_path=receipt.path)
    return ""


def open_log(path: Path) -> TextIO:
    """Open the log for appending. Raises OSError.

    A log of more than `MAX_LOG_BYTES` first loses its oldest lines, down to half that size.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists() and path.stat().st_size > MAX_LOG_BYTES:
        newest = path.read_bytes()[-(MAX_LOG_BYTES // 2) :]
        _, _, whole_lines = newest.partition(b"\n")
        path.write_bytes(whole_lines)
    return path.open("a", encoding="utf-8", errors="backslashreplace")


@dataclass
class _Receipt:
    """What became of one record: the file that it went to, or the error that prevented that."""

    path: Path | None = None
    error: OSError | None = None


class _LogFileHandler(logging.Handler):
    """Appends each record to the log, and fills in the record's `receipt` if it has one.

    The standard RotatingFileHandler renames its file, which Windows refuses while `faulthandler`
    or a second Cutline has it open. This handler shortens the file in place.
    """

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path

    def format(self, record: logging.LogRecord) -> str:
        """Put a line with the time, version, platform, level and module above the message."""
        time = f"{datetime.fromtimestamp(record.created):%Y-%m-%d %H:%M:%S}"
        heading = ", ".join(
            (time, name_and_version(), platform.platform(), record.levelname, record.name)
        )
        return f"{heading}\n{super().format(record).rstrip()}\n\n"

    def emit(self, record: logging.LogRecord) -> None:
        """Write the record. This never raises, since the caller may be saving the user's work."""
        receipt = getattr(record, "receipt", _Receipt())
        try:
            with open_log(self._path) as stream:
                stream.write(self.format(record))
        except OSError as error:
            receipt.error = error
        except Exception:
            self.handleError(record)
        else:
            receipt.path = self._path
