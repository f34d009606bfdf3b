"""Copying from the canvas, and pasting onto it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from support.designs import joins
from support.user import CTRL, User

Key = Qt.Key


def test_copy_and_paste_between_windows(radial, qtbot):
    radial.drag((15, 15), (36, 32))
    radial.press(Key.Key_C, CTRL)
    other = User(radial.window.open_new_window(), qtbot)
    for _ in range(2):
        other.press(Key.Key_V, CTRL)
    design = other.design
    other.leave()
    assert design.by_id.keys() == {"G1", "GenBus", "G2", "GenBus2"}
    assert joins(design) == {"G1-GenBus", "G2-GenBus2"}
    assert design.by_id["G2"].source == radial.design.by_id["G1"].source


def test_pasting_other_text_says_so(radial):
    QGuiApplication.clipboard().setText("Dear client")
    radial.press(Key.Key_V, CTRL)
    assert "holds nothing from a drawing" in radial.messages[0]
