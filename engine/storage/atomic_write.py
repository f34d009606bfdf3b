"""Writing a file so that a power cut leaves the old file or the new one, never part of one."""

import contextlib
import errno
import logging
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from cutline.engine.model.errors import CutlineError
from cutline.engine.text.translation import N_, tr

_log = logging.getLogger(__name__)

_RANDOM_BYTES = 6
_TEMPORARY_NAME = ".cutline-{}.tmp"
_ABANDONED_AFTER_S = 3600
_RETRY_PAUSES_S = (0.02, 0.1, 0.3, 0.6)
_MESSAGE_BY_ERRNO = {
    errno.ENOSPC: N_("Cannot write {path}: the disk is full."),
    errno.EDQUOT: N_("Cannot write {path}: the disk is full."),
    errno.EROFS: N_("Cannot write {path}: the drive is read-only."),
    errno.EACCES: N_(
        "Cannot write {path}: the folder is read-only, or the file is open in another program."
    ),
    errno.ENOENT: N_("Cannot write {path}: the folder is not there. Was the drive removed?"),
    errno.ENODEV: N_("Cannot write {path}: the drive is not there. Was it removed?"),
    errno.EIO: N_("Cannot write {path}: the drive does not respond. Was it removed?"),
}


def write_atomically(path: Path, content: bytes) -> None:
    """Write a file by way of a temporary one, which then takes its place.

    Raises CutlineError if that cannot be done; any earlier file is then untouched.
    """
    target = path.resolve()  # Write through a link rather than replace it.
    temporary = target.parent / _TEMPORARY_NAME.format(secrets.token_hex(_RANDOM_BYTES))
    try:
        _check_replaceable(target, path)
        with temporary.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with _optional_step(target):
            shutil.copymode(target, temporary)
        _replace_with_retries(temporary, target)
    except OSError as error:
        raise CutlineError(_describe_error(error, path)) from error
    finally:
        with _optional_step(temporary):
            temporary.unlink(missing_ok=True)
    _flush_folder(target.parent)
    _remove_abandoned_files(target.parent)


@contextlib.contextmanager
def _optional_step(path: Path) -> Iterator[None]:
    """Log and ignore an OSError in a step on `path` that the write can succeed without."""
    try:
        yield
    except OSError as error:
        _log.debug("Skipped an optional step on %s: %s", path, error)


def _check_replaceable(target: Path, shown_path: Path) -> None:
    """Refuse a folder, a device or a read-only file, which renaming would replace regardless."""
    if not target.exists():
        return
    if not target.is_file():
        raise CutlineError(tr("Cannot write {path}: it is not an ordinary file.", path=shown_path))
    if not os.access(target, os.W_OK):
        raise CutlineError(tr("Cannot write {path}: the file is read-only.", path=shown_path))


def _describe_error(error: OSError, path: Path) -> str:
    """Return the message for a failed write. A rare cause is given in the system's own words."""
    if error.errno in _MESSAGE_BY_ERRNO:
        return tr(_MESSAGE_BY_ERRNO[error.errno], path=path)
    return tr("Cannot write {path}: {reason}.", path=path, reason=error.strerror)


def _replace_with_retries(temporary: Path, target: Path) -> None:
    """Rename the temporary file to the target, trying several times on Windows.

    Windows refuses while a file is open, and a virus scanner opens each new one for a moment.
    """
    if sys.platform == "win32":
        for pause_s in _RETRY_PAUSES_S:
            try:
                temporary.replace(target)
            except PermissionError:
                _log.debug("%s is in use; trying again in %s s", target, pause_s)
                time.sleep(pause_s)
            else:
                return
    temporary.replace(target)


def _remove_abandoned_files(folder: Path) -> None:
    """Remove the temporary files of earlier writes that a power cut ended."""
    pattern = _TEMPORARY_NAME.format("[0-9a-f]" * 2 * _RANDOM_BYTES)
    with _optional_step(folder):
        for temporary in folder.glob(pattern):
            if time.time() - temporary.stat().st_mtime > _ABANDONED_AFTER_S:
                temporary.unlink()


def _flush_folder(folder: Path) -> None:
    """Make the new name durable. Windows cannot open a folder, and needs no such step."""
    with _optional_step(folder):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
