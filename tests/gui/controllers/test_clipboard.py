"""The image of the drawing on the clipboard."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from support.user import CTRL, SHIFT


def test_copy_as_picture_is_on_white_in_any_theme(radial):
    radial.window.menus.by_id["theme_dark"].trigger()
    radial.press(Qt.Key.Key_C, CTRL | SHIFT)
    clipboard = QGuiApplication.clipboard()
    assert clipboard.image().pixelColor(1, 1).name() == "#ffffff"
    assert b">GenBus<" in bytes(clipboard.mimeData().data("image/svg+xml"))
    clipboard.clear()
