"""Recognises the keys that a widget should keep from the window's shortcuts."""

from typing import TypeGuard

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_COMMAND_MODIFIERS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


def is_shortcut_override(event: QEvent) -> TypeGuard[QKeyEvent]:
    """Return whether Qt is offering a key to the widget before it treats the key as a shortcut.

    The widget claims the key by accepting the event.
    """
    return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride


def is_typing(event: QEvent) -> bool:
    """Return whether the event is a shortcut override for a key that types or deletes text."""
    if not is_shortcut_override(event):
        return False
    return bool(event.text()) and not event.modifiers() & _COMMAND_MODIFIERS
