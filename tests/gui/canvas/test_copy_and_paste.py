"""Copying from the canvas, and pasting onto it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from cutline.engine.drawing.layout.arrange import arrange_design
from support.designs import case, design_of, joins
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


def show(user, design):
    user.window.document.replace_design(arrange_design(design), None)
    user.window.canvas.setFocus()


def test_a_counted_feed_is_cut_and_pasted_with_the_keys(user):
    show(user, case("faults/counted-feed"))
    user.window.document.select(["T1"])
    user.press(Key.Key_X, CTRL)
    assert user.design.by_id["LV"].of == ("T2", "T3")
    # Windows ends the lines of its clipboard with two characters.
    clipboard = QGuiApplication.clipboard()
    clipboard.setText(clipboard.text().replace("\n", "\r\n"))
    user.press(Key.Key_V, CTRL)
    assert user.design.by_id["LV"].of == ("T1", "T2", "T3")
    user.press(Key.Key_Z, CTRL)
    assert user.design.by_id["LV"].of == ("T2", "T3")


def test_a_counted_feed_gives_no_list_to_a_like_busbar_of_another_design(user, qtbot):
    """With a list of that one feed, each generator would carry the busbar alone."""
    show(user, case("faults/counted-feed"))
    user.window.document.select(["T1"])
    user.press(Key.Key_C, CTRL)
    other = User(user.window.open_new_window(), qtbot)
    parts = dict.fromkeys(("G1", "G2", "G3"), "generator") | {"LV": ("bus", {"needs": 2})}
    show(other, design_of(parts | {"IT": "load"}, "G1-LV G2-LV G3-LV LV-IT"))
    other.press(Key.Key_V, CTRL)
    design = other.design
    other.leave()
    assert "T1" in design.by_id
    assert design.by_id["LV"].of is None


def test_pasting_other_text_says_so(radial):
    QGuiApplication.clipboard().setText("Dear client")
    radial.press(Key.Key_V, CTRL)
    assert "holds nothing from a drawing" in radial.messages[0]
