"""Results follow the drawing, and lead back to it."""

from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from cutline.engine.drawing.geometry import body_of
from cutline.engine.studies.context import Reply
from cutline.gui.controllers.worker import DIED
from cutline.symbols.shapes import Ink
from support.designs import parsed
from support.large_designs import file_of, lattice
from support.user import LEFT


def marked(user, fill):
    """The tags that have a halo or shade of this colour."""
    centres = {s.rect.centre for s in user.window.canvas.drawing.marks.behind if s.pen.fill is fill}
    return {c.id for c in user.design.components if body_of(c).centre in centres}


def test_the_example_opens_analysed_with_its_weak_points_marked(radial):
    assert radial.window.results.chooser.currentText() == "IT"
    assert radial.figures() == ["4 years", "5.9 h", "1.5 h", "99.983%"]
    assert marked(radial, Ink.ALERT_TINT) == set(
        radial.window.analyser.result.single_points_of_failure
    )
    radial.choose(radial.window.results.chooser, "Main")
    radial.wait_for_results()
    assert marked(radial, Ink.CAUTION_TINT) == {"G1", "Utility"}
    radial.click_row(radial.window.results.weak_points, 1)
    assert radial.window.document.tags == {"GenBreaker"}


def test_results_are_greyed_until_they_are_those_of_the_drawing(radial):
    radial.drag("G1", (40, 10))
    assert radial.window.results.weak_points.isEnabled()  # A move changes no figure.
    radial.enter(repair_h="3")
    assert not radial.window.results.weak_points.isEnabled()
    radial.wait_for_results()
    assert radial.window.results.weak_points.isEnabled()
    assert radial.window.analyser.analysed == radial.design


def test_a_cut_set_marks_its_members_and_shades_what_goes_dark(radial):
    radial.open_tab("Cut sets")
    table = radial.window.drawer.cut_sets.table
    radial.click_row(table, [row[1] for row in table.rows].index("QUPS fails open"))
    radial.wait_until(lambda: marked(radial, Ink.SHADE))
    assert marked(radial, Ink.CHOSEN_TINT) == {"QUPS"}
    assert marked(radial, Ink.SHADE) == {"UPS", "UPSBoard", "QPDUA", "QPDUB", "PDUA", "PDUB", "IT"}
    radial.click((45, 10))
    assert not marked(radial, Ink.SHADE)
    assert "UPS" in marked(radial, Ink.ALERT_TINT)


def test_an_event_of_the_logic_diagram_marks_its_components_in_any_phase(radial):
    radial.open_tab("Logic diagram")
    logic, events = radial.window.drawer.logic, radial.window.analyser.outcome.analysis.events
    assert "Main bus fault" in {events[number].name for _, number in logic.view.events}
    radial.choose(logic.stages, "In the first 20 min")
    places = {events[number].name: rect for rect, number in logic.view.events}
    assert "Main bus fault" not in places
    pixel = logic.view.mapFromScene(QPointF(*places["PDUA or its feeder"].centre))
    QTest.mouseClick(logic.view.viewport(), LEFT, pos=pixel)
    assert marked(radial, Ink.CHOSEN_TINT) == {"PDUA", "QPDUA"}


def test_the_tables_of_importance_and_of_all_points(radial):
    drawer = radial.window.drawer
    radial.open_tab("Importance")
    assert drawer.importances.table.rows[0][:2] == ("UPS", "92.8%")
    radial.open_tab("All points")
    assert ("Main", "0.01579", "4.942", "0.07805", "99.99911%", "7") in drawer.points.table.rows
    assert "SAIFI" in drawer.points.footer.text()


def test_a_finding_selects_its_component(radial):
    radial.place("Load", (45, 10))
    radial.click((45, 20))
    radial.wait_for_results()
    assert radial.window.drawer.tabs["Findings"].text() == "Findings: 1 error, 2 warnings"
    radial.open_tab("Findings")
    radial.click_row(radial.window.drawer.findings.table, 0)
    assert radial.window.document.tags == {"Load1"}
    assert radial.figures()[0] == "4 years"


def start_long_work(user):
    data = lattice(8)
    for number, component in enumerate(data["components"]):
        component["at"] = [20 * (number % 12), 10 * (number // 12)]
    with user.qtbot.waitSignal(user.window.analyser.progressed, timeout=60_000):
        user.window.document.start(parsed(data), None)


def test_the_editor_carries_on_when_its_worker_dies(user):
    start_long_work(user)
    design = user.design
    user.window.analyser.worker.process.kill()
    user.wait_for_results()
    assert (user.window.results.notice.text(), user.design) == (DIED, design)
    user.window.files.open_example("radial")
    assert user.figures()[0] == "4 years"


def test_long_work_shows_progress_and_can_be_cancelled(user):
    start_long_work(user)
    process, status = user.window.analyser.worker.process, user.window.status
    user.wait_until(status.progress.isVisible)
    QTest.mouseClick(status.cancel, LEFT)
    user.wait_until(lambda: user.window.analyser.worker.process is None)
    assert not process.is_alive()
    assert "cancelled" in user.window.results.notice.text()


def test_on_a_large_design_the_chosen_point_comes_first(user):
    buses = [{"id": f"B{n}", "kind": "bus", "at": [0, 5 * n]} for n in range(200)]
    grid = {"id": "Grid", "kind": "utility", "at": [0, -5]}
    replies, listed, analyser = [], [], user.window.analyser
    user.open_tab("All points")
    table = user.window.drawer.points.table
    analyser.updated.connect(lambda: analyser.stale or listed.append(len(table.rows)))
    user.window.analyser.worker.replied.connect(
        lambda _, reply, value: replies.append((reply, value))
    )
    user.window.document.start(
        parsed(file_of([grid, *buses], [["Grid", b["id"]] for b in buses])), None
    )
    user.wait_until(lambda: replies and replies[-1][0] is Reply.DONE)
    counts = [len(value.analysis.points) for reply, value in replies if reply is not Reply.PROGRESS]
    assert counts[-2:] == [1, 200]
    assert "SAIFI" not in user.window.drawer.points.footer.text()  # There is no load.

    # The table never shows the last design's figures, or a part, as if they were the whole.
    user.place("Fuse", (8, 8))
    user.wait_for_results()
    assert listed == [0, 200, 0, 200]


def test_a_long_figure_shrinks_to_fit_its_tile(radial):
    value, _ = radial.window.results.figures[0]
    value.setText("plus d’un million d’années")
    assert value.fontMetrics().horizontalAdvance(value.text()) <= value.width()
    value.setText("63 ans")
    assert value.font().pointSizeF() == 11
