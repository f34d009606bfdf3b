"""Writing a file so that a power cut leaves the old one or the new one, never a part."""

import contextlib
import os
import secrets
import shutil
from pathlib import Path

from cutline.engine.model.errors import CutlineError


def write_atomically(path: Path, content: bytes) -> None:
    """Raise CutlineError if it cannot be done; any earlier file is then untouched."""
    target = path.resolve()  # Write through a link rather than replace it.
    scratch = target.parent / f".cutline-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, "it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(0, "the file is read-only")
        with scratch.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise CutlineError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink(missing_ok=True)
    _flush_folder(target.parent)


def _flush_folder(folder: Path) -> None:
    """Make the new name durable. Windows cannot open a folder, and needs no such step."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
