"""The panel with the logic diagram."""

from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from cutline.symbols.shapes import Ink
from support.marks import marked_tags
from support.user import LEFT


def test_an_event_of_the_logic_diagram_marks_its_components_in_any_stage(radial):
    radial.open_tab("Logic diagram")
    logic = radial.window.drawer.logic
    events = radial.window.analyser.outcome.analysis.events
    assert "Main bus fault" in {events[number].name for _, number in logic.view.events}
    radial.choose(logic.stages, "In the first 20 min")
    places = {events[number].name: rect for rect, number in logic.view.events}
    assert "Main bus fault" not in places
    pixel = logic.view.mapFromScene(QPointF(*places["PDUA or its feeder"].centre))
    QTest.mouseClick(logic.view.viewport(), LEFT, pos=pixel)
    assert marked_tags(radial, Ink.CHOSEN_TINT) == {"PDUA", "QPDUA"}
