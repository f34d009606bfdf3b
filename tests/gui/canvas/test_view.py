"""The canvas as a whole: undo, Esc, the keyboard and the theme."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from support.user import CTRL, LEFT, SHIFT

Key = Qt.Key


GESTURES = {
    "place": lambda user: user.place("Fuse", (-15, 20)),
    "move": lambda user: user.drag("G1", (40, 10)),
    "wire": lambda user: user.drag("G1.", "Utility."),
    "stretch": lambda user: (user.click("GenBus"), user.drag((32, 29), (40, 29))),
    "rotate": lambda user: (user.click("Transformer"), user.press(Key.Key_R)),
    "mirror": lambda user: (user.click("IT"), user.press(Key.Key_M)),
    "delete": lambda user: (user.click("Main"), user.press(Key.Key_Delete)),
    "delete a wire": lambda user: (user.click((25, 26.5)), user.press(Key.Key_Delete)),
    "delete all": lambda user: (user.press(Key.Key_A, CTRL), user.press(Key.Key_Delete)),
    "flip": lambda user: (user.click("Transformer"), user.press(Key.Key_V)),
    "nudge": lambda user: (user.click("G1"), user.press(Key.Key_Right, SHIFT)),
    "reshape a wire": lambda user: user.drag((25, 26.5), (29, 26.5)),
    "move a label": lambda user: user.drag((28, 21.5), (30, 16.5)),
    "note": lambda user: (user.will_answer("<b>Rev. A</b>"), user.place("Text note", (35, 5))),
    "insert": lambda user: user.place("Fuse", (25, 27)),
    "duplicate": lambda user: (user.click("G1"), user.press(Key.Key_D, CTRL)),
    "side B": lambda user: user.press(Key.Key_B, CTRL),
    "cut": lambda user: (user.click("G1"), user.press(Key.Key_X, CTRL)),
    "arrange": lambda user: user.press(Key.Key_L, CTRL),
    "ANSI": lambda user: user.window.menus.by_id["ansi"].trigger(),
    "rename": lambda user: (user.click("Main"), user.enter(id="MLV")),
    "set a repair time": lambda user: (user.click("G1"), user.enter(repair_h="2,5")),
}


@pytest.mark.parametrize("gesture", GESTURES)
def test_one_gesture_is_one_undo_step(radial, gesture):
    before = radial.design
    GESTURES[gesture](radial)
    after = radial.design
    assert after != before
    radial.check_picture()
    radial.press(Key.Key_Z, CTRL)
    assert radial.design == before
    assert not radial.window.isWindowModified()
    radial.check_picture()
    radial.press(Key.Key_Y, CTRL)
    assert radial.design == after


def test_escape_cancels_a_drag(radial):
    before = radial.design
    radial.click("GenBus")
    for start, end in (((32, 29), (40, 29)), ("G1", (40, 10)), ("G1.", "Utility.")):
        radial.drag(start, end, release=False)
        radial.press(Key.Key_Escape)
        radial.release(end)
        assert radial.design is before
        radial.check_picture()
    QTest.mouseClick(radial.palette_pixel("Fuse")[0], LEFT, pos=radial.palette_pixel("Fuse")[1])
    radial.press(Key.Key_Escape)
    radial.click((40, 10))
    assert radial.design is before


def test_letters_are_not_shortcuts_in_a_list_or_while_placing_a_symbol(radial):
    before = radial.design
    radial.click("G1")
    radial.editor("part").setFocus()
    for key in (Key.Key_V, Key.Key_Backspace):
        radial.press(key)
    radial.window.palette_panel.symbols.pick_up("Fuse")
    radial.press(Key.Key_V)
    assert radial.design is before


def test_the_dark_theme_reaches_the_paper(radial):
    for name, dark in (("theme_dark", True), ("theme_light", False)):
        radial.window.menus.by_id[name].trigger()
        assert (radial.paper.grab().toImage().pixelColor(3, 3).lightness() < 80) == dark
