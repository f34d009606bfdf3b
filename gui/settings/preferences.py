"""What Cutline remembers between runs, and where it keeps its own files."""

import os
from pathlib import Path

from PySide6.QtCore import QFileInfo, QLocale, QSettings, QStandardPaths

from cutline.engine.text.translation import LANGUAGES, current_language

_RECENT = 8


def home() -> Path:
    """For settings, recovery copies and the log. It may not exist yet."""
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("CUTLINE_HOME") or Path(shared, "Cutline"))


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recalled(name: str, default: str = "") -> str:
    value = settings().value(name)
    return value if isinstance(value, str) else default


def remember(name: str, value: object) -> None:
    settings().setValue(name, value)


def recent_files() -> list[Path]:
    return [Path(line) for line in recalled("recent").split("\n") if line]


def last_folder(path: Path | None = None) -> Path:
    """That of `path`, or else of the last file used."""
    paths = filter(None, (path, *recent_files()))
    return next((each.parent for each in paths if QFileInfo(each.parent).isDir()), Path.cwd())


def note_recent(path: Path) -> None:
    paths = list(dict.fromkeys((path, *recent_files())))[:_RECENT]
    remember("recent", "\n".join(map(str, paths)))


def decimal_comma() -> bool:
    return QLocale().decimalPoint() == "," or current_language() == "fr"


def language() -> str:
    """The one chosen, or else the desktop's, if Cutline has it."""
    wanted = recalled("language") or QLocale.system().name()[:2]
    return wanted if wanted in LANGUAGES else "en"
