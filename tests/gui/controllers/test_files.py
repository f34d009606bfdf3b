"""Opening, saving and exporting lose nothing."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from cutline.engine import load_design
from cutline.engine.storage.examples import example_path
from support.large_designs import CASES
from support.user import CTRL

Button, Key = QMessageBox.StandardButton, Qt.Key
DOUALA = example_path("douala").read_bytes()


def test_a_file_without_positions_is_arranged_and_analysed(user):
    user.will_answer(CASES / "douala.cutline")
    user.press(Key.Key_O, CTRL)
    assert user.figures() == ["56 years", "4.6 h", "5 min", "99.99905%"]
    assert all(c.at for c in user.design.components)
    assert user.window.windowTitle().startswith("douala")
    assert not user.window.isWindowModified()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (DOUALA[:5000], "cut short"),
        (b"PK\x03\x04", "not a Cutline design"),
        (DOUALA.replace(b"repair_h", b"repair"), "Did you mean"),
    ],
    ids=["cut short", "not ours", "misspelt"],
)
def test_a_bad_file_gets_one_message_and_leaves_the_drawing(radial, tmp_path, content, words):
    radial.drag("G1", (40, 10))
    edited = radial.design
    (tmp_path / "bad.cutline").write_bytes(content)
    radial.will_answer(tmp_path / "bad.cutline")
    radial.press(Key.Key_O, CTRL)
    (message,) = radial.messages
    assert words in message
    assert radial.design is edited
    assert radial.window.document.history.canUndo()


def test_changes_are_not_dropped_unasked(radial, tmp_path):
    radial.drag("G1", (40, 10))
    edited = radial.design
    radial.will_answer(Button.Cancel, Button.Cancel, Button.Save, tmp_path / "kept", None)
    radial.press(Key.Key_N, CTRL)
    radial.press(Key.Key_Q, CTRL)
    assert (radial.design, radial.window.isVisible()) == (edited, True)
    radial.press(Key.Key_N, CTRL)
    assert (radial.design.components, load_design(tmp_path / "kept.cutline")) == ((), edited)


def test_a_failed_save_says_why_and_keeps_the_changes(radial, tmp_path):
    radial.drag("G1", (40, 10))
    radial.window.document.path = tmp_path / "removed drive" / "site.cutline"
    radial.will_answer(Button.Save)
    radial.press(Key.Key_N, CTRL)
    assert "Cannot write" in radial.messages[-1]
    assert radial.design.components
    assert radial.window.isWindowModified()


def test_the_fault_tree_is_exported(radial, tmp_path):
    radial.will_answer(tmp_path / "tree")
    radial.window.commands.by_id["export.xml"].trigger()
    radial.wait_until(lambda: not radial.window.exports.busy)
    assert b"IT without supply" in (tmp_path / "tree.xml").read_bytes()


def test_a_name_with_a_dot_still_gets_its_ending(radial, tmp_path):
    radial.will_answer(tmp_path / "site rev1.2")
    radial.press(Key.Key_S, CTRL)
    assert load_design(tmp_path / "site rev1.2.cutline") == radial.design


def test_quitting_during_an_export_asks_first(radial, tmp_path):
    radial.will_answer(tmp_path / "site", Button.No)
    radial.press(Key.Key_E, CTRL)
    radial.window.close()
    assert "still being written" in radial.messages[0]
    radial.wait_until(lambda: not radial.window.exports.busy)
    assert (tmp_path / "site.pdf").exists()
