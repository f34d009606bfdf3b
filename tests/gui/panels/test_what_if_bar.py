"""The what-if mode and its bar."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cutline.engine.model.design import End
from support.user import LEFT

Key = Qt.Key


def test_what_if_steps_through_time_and_edits_nothing(radial):
    window = radial.window
    before = radial.design
    radial.press(Key.Key_I)
    QApplication.processEvents()
    radial.click("Utility")
    radial.click("G1")
    radial.wait_until(lambda: not window.what_if.busy)
    assert window.timeline.question.text() == "What if Utility fails and G1 fails?"
    assert window.timeline.verdict.text().endswith("On battery: IT.")
    assert window.timeline.events.text() == "At once, until 20 min"
    QTest.mouseClick(window.timeline.later, LEFT)
    assert window.timeline.events.text().startswith("After 20 min, until repaired: ")
    assert "the battery of UPS is empty" in window.timeline.events.text()
    assert window.timeline.verdict.text().startswith("Without supply: IT")
    radial.click("G1")
    radial.wait_until(lambda: not window.what_if.busy)
    assert End("GenBus") in window.what_if.moment.state.live
    radial.press(Key.Key_Escape)
    assert (window.timeline.isVisible(), radial.design) == (False, before)
    radial.check_picture()
