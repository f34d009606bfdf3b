"""Writing a file so that a power cut leaves the old one or the new one, never a part."""

import contextlib
import errno
import os
import secrets
import shutil
import sys
import time
from pathlib import Path

from cutline.engine.model.errors import CutlineError
from cutline.engine.text.translation import N_, tr

_ABANDONED_S = 3600
_RETRIES_S = (0.02, 0.1, 0.3, 0.6)
_CAUSES = {
    errno.ENOSPC: N_("the disk is full"),
    errno.EDQUOT: N_("the disk is full"),
    errno.EROFS: N_("the drive is read-only"),
    errno.EACCES: N_("the folder is read-only, or the file is open in another program"),
    errno.ENOENT: N_("the folder is not there. Was the drive removed?"),
    errno.ENODEV: N_("the drive is not there. Was it removed?"),
    errno.EIO: N_("the drive does not answer. Was it removed?"),
}


def write_atomically(path: Path, content: bytes) -> None:
    """Raise CutlineError if it cannot be done; any earlier file is then untouched."""
    target = path.resolve()  # Write through a link rather than replace it.
    scratch = target.parent / f".cutline-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, tr("it is not an ordinary file"))
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(0, tr("the file is read-only"))
        with scratch.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, scratch)
        _replace(scratch, target)
    except OSError as error:
        cause = tr(_CAUSES.get(error.errno or 0, "")) or str(error.strerror)
        raise CutlineError(
            tr(
                "Cannot write {path}: {cause}{value}",
                path=path,
                cause=cause,
                value="." * (cause[-1] != "?"),
            )
        ) from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink(missing_ok=True)
    _flush_folder(target.parent)
    _sweep(target.parent)


def _replace(scratch: Path, target: Path) -> None:
    """Windows refuses while a file is open, and a virus scanner opens each new one for a moment."""
    for pause in _RETRIES_S if sys.platform == "win32" else ():
        with contextlib.suppress(PermissionError):
            scratch.replace(target)
            return
        time.sleep(pause)
    scratch.replace(target)


def _sweep(folder: Path) -> None:
    """Remove the scratch files of saves that a power cut ended."""
    with contextlib.suppress(OSError):
        for scratch in folder.glob(f".cutline-{'[0-9a-f]' * 12}.tmp"):
            if time.time() - scratch.stat().st_mtime > _ABANDONED_S:
                scratch.unlink()


def _flush_folder(folder: Path) -> None:
    """Make the new name durable. Windows cannot open a folder, and needs no such step."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
