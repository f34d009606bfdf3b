"""The search box for tags."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from support.user import CTRL

Key = Qt.Key


def test_find_by_tag_selects_and_shows(radial):
    radial.window.canvas.zoom_by(5)
    radial.press(Key.Key_F, CTRL)
    QTest.keyClicks(radial.window.finder, "g1")
    QTest.keyClick(radial.window.finder, Key.Key_Return)
    assert radial.window.document.selected_tags == {"G1"}
    assert radial.paper.rect().contains(radial.pixel("G1"))
