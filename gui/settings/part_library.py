"""The part library as it stands on this computer."""

from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QFileInfo

from cutline.engine.failure_data.part_library import Library, Part
from cutline.engine.model.errors import CutlineError
from cutline.gui.settings import preferences


def own_file() -> Path:
    return preferences.home() / "my-parts.csv"


def library() -> Library:
    """Raises CutlineError if the user's own parts cannot be read."""
    info = QFileInfo(own_file())
    return (
        _loaded(own_file(), info.size(), info.lastModified().toMSecsSinceEpoch())
        if info.exists()
        else Library()
    )


def usable_library() -> Library:
    """Without the user's parts if they cannot be read; the library's dialog says why."""
    try:
        return library()
    except CutlineError:
        return Library()


def change(added: Iterable[Part] = (), removed: Iterable[Part] = ()) -> None:
    from cutline.engine.importers.user_parts import change_library

    change_library(own_file(), added, removed)
    _loaded.cache_clear()


@lru_cache(maxsize=1)
def _loaded(path: Path, *stamp: int) -> Library:
    from cutline.engine.importers.user_parts import load_library  # Late: start-up time counts.

    return load_library(path)
