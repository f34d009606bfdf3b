"""Light and dark. The drawing follows the window; what is printed is always light."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from cutline.engine.text.translation import tr
from cutline.gui.settings import preferences
from cutline.symbols.shapes import Ink

CHOICES = {"system": tr("As the desktop"), "light": tr("Light"), "dark": tr("Dark")}

_DARK = {
    Ink.LINE: "#e6eaef",
    Ink.PAPER: "#1b1f24",
    Ink.MUTED: "#a3adb8",
    Ink.RULE: "#454d57",
    Ink.TINT: "#262c33",
    Ink.ACCENT: "#8fbcf0",
    Ink.LIVE: "#8fe3b4",
    Ink.STANDBY: "#559bf5",
    Ink.BATTERY: "#ffa84d",
    Ink.DEAD: "#68727d",
    Ink.ALERT: "#ff7b70",
    Ink.ALERT_TINT: "#55241f",
    Ink.CAUTION: "#e3b341",
    Ink.CAUTION_TINT: "#40360f",
    Ink.CHOSEN: "#b79cff",
    Ink.CHOSEN_TINT: "#3c3060",
    Ink.SHADE: "#363c44",
}
_choice, _dark = "system", False


def is_dark() -> bool:
    return _dark


def colour(ink: Ink) -> QColor:
    return _colour(ink, _dark)


@cache
def _colour(ink: Ink, dark: bool) -> QColor:
    return QColor(_DARK[ink] if dark else ink.value)


@contextmanager
def light() -> Iterator[None]:
    global _dark
    was, _dark = _dark, False
    try:
        yield
    finally:
        _dark = was


def is_chosen(choice: str) -> bool:
    return choice == _choice


def choose(choice: str) -> None:
    preferences.remember("theme", choice)
    apply()


def apply() -> None:
    """Widgets that paint with `colour` hear of it as a change of palette."""
    global _choice, _dark
    _choice = preferences.recalled("theme", "system")
    desktop = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _dark = _choice == "dark" or (_choice != "light" and desktop)
    window = QColor("#2b3037" if _dark else "#efefef")
    palette, role = QPalette(window, window), QPalette.ColorRole
    for roles, ink in (
        ((role.Base, role.ToolTipBase), Ink.PAPER),
        ((role.AlternateBase,), Ink.TINT),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), Ink.LINE),
        ((role.PlaceholderText,), Ink.DEAD),
        ((role.Highlight, role.Link), Ink.STANDBY),
    ):
        for each in roles:
            palette.setColor(each, colour(ink))
    palette.setColor(role.HighlightedText, colour(Ink.PAPER))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, colour(Ink.DEAD))
    QApplication.setPalette(palette)
