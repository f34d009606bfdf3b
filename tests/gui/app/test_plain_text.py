"""Users' own text is never read as markup."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from cutline.engine.model.edits import rename_tags
from support.user import LEFT


def test_no_label_reads_a_tag_as_markup(radial):
    window = radial.window
    window.document.edit("Rename", rename_tags(radial.design, {"IT": "<b>IT", "G1": "<i>G"}))
    radial.wait_for_results()
    QTest.mouseClick(window.results.pin, LEFT)
    radial.open_tab("Review")
    radial.wait_until(lambda: "<b>IT" in radial.panel("review").view.lead.text())
    window.what_if.fail_next("<i>G")
    marked_up = [label for label in window.findChildren(QLabel) if "<" in label.text()]
    assert len(marked_up) > 1
    assert {label.textFormat() for label in marked_up} == {Qt.TextFormat.PlainText}
