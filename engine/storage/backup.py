"""A design's file as the editor keeps it: with its last version, and a watch for other writers."""

import contextlib
import hashlib
from itertools import count
from pathlib import Path

from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError, DamagedError
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.storage.design_file import design_bytes, parse_design, read_file


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def backup_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.bak")


def _content(path: Path) -> bytes | None:
    """None if there is no file, or none that can be read."""
    try:
        return read_file(path) if path.is_file() else None
    except (CutlineError, OSError):
        return None


def _opens(content: bytes) -> bool:
    with contextlib.suppress(CutlineError):
        parse_design(content)
        return True
    return False


def is_damaged(path: Path) -> bool:
    try:
        parse_design(read_file(path))
    except CutlineError as error:
        return isinstance(error, DamagedError)
    return False


def changed_elsewhere(path: Path, known: str) -> bool:
    """Whether the file now holds something other than what had the digest `known`."""
    content = _content(path)
    return content is not None and digest(content) != known


def set_aside(path: Path, why: str) -> Path:
    """Copy a file to a free name beside it, where no later save touches it."""
    names = (f"{path.stem} ({why}{f' {n}' if n > 1 else ''}){path.suffix}" for n in count(1))
    copy = next(other for other in map(path.with_name, names) if not other.exists())
    write_atomically(copy, read_file(path))
    return copy


def save_keeping_backup(design: Design, path: Path, known: str = "") -> tuple[str, str]:
    """Returns the new file's digest, and why no backup was kept if none could be.

    `known` is the digest of a file that is known to open. One that does not never takes the place
    of a backup.
    """
    content, old, trouble = design_bytes(design), _content(path), ""
    if old and old != content and (digest(old) == known or _opens(old)):
        try:
            write_atomically(backup_of(path), old)
        except CutlineError as error:
            trouble = str(error)
    write_atomically(path, content)
    return digest(content), trouble
