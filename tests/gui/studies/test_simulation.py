"""The Simulate tab and the sizing dialog."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from cutline.gui.dialogs.sizing import SizingDialog
from support.large_designs import CASES
from support.user import CTRL, LEFT


def retype(editor, text):
    QTest.keyClick(editor.entry, Qt.Key.Key_A, CTRL)
    QTest.keyClicks(editor.entry, text)


def test_a_simulation_is_run_cancelled_and_outdated(radial):
    panel, before = radial.panel("simulation"), radial.design
    work = panel.simulation.runner
    radial.open_tab("Simulate")
    assert panel.commit()
    assert radial.design is before
    retype(panel.editors["years"], "90 000 000")
    QTest.mouseClick(panel.run_button, LEFT)
    radial.wait_until(lambda: work._progress.value() > 3)
    QTest.mouseClick(work.button, LEFT)
    assert panel.view.lead.text() == "Cancelled."
    retype(panel.editors["years"], "500")
    QTest.mouseClick(panel.run_button, LEFT)
    radial.wait_until(lambda: panel.view.table.rows)
    assert panel.view.lead.text().startswith("500 years, seed 1")
    assert panel.view.chart.shapes
    panel.in_report.click()
    assert (radial.design.report.also, work.stale) == (("simulation",), False)
    radial.click("UPS")
    radial.enter(recharge_h="8")
    assert not panel.view.table.rows


def test_a_simulation_shows_the_planned_downtime(user):
    user.window.files.open(CASES / "site/serviced-lines.cutline")
    user.wait_for_results()
    user.window.analyser.choose_point("Works")
    panel = user.panel("simulation")
    user.open_tab("Simulate")
    QTest.mouseClick(panel.run_button, LEFT)
    user.wait_until(lambda: panel.view.table.rows)
    assert "Planned shutdowns add 2 h a year." in panel.view.lead.text()
    assert panel.view.section.headings[-1] == "Planned, h a year"
    assert panel.view.table.rows[0][-1] == "2"


def test_mission_reliability_follows_the_point(radial):
    panel = radial.panel("simulation")
    radial.open_tab("Simulate")
    panel.open_page(panel.mission)
    radial.wait_until(lambda: "that IT has no interruption in 1 year" in panel.view.lead.text())
    radial.window.analyser.choose_point("Main")
    radial.wait_until(lambda: "that Main has no interruption" in panel.view.lead.text())


def test_a_plant_is_sized_and_placed(user):
    user.will_answer(None)
    user.window.menus.by_id["size"].trigger()
    assert user.window.document.history.isClean()
    dialog = SizingDialog(user.design.sizing, user.window)
    retype(dialog.load.editors["demand_kva"], "soon")
    assert "not a number" in dialog.notice.text()
    retype(dialog.load.editors["demand_kva"], "1,2 MVA")
    assert dialog.view.table.rows[1][:2] == ("N+1", "3")
    for tab in (1, 2, 0):
        dialog.tabs.setCurrentIndex(tab)
        assert dialog.view.table.rows
    dialog.in_report["spares"].click()
    dialog.arrangement_box.setCurrentText("2(N+1), UPS")
    dialog.place_button.click()
    assert [(c.units, c.needs) for c in dialog.piece.components] == [(3, 2)] * 2
    assert (dialog.studies_for_report().redundancy, dialog.studies_for_report().spares.fleet) == (
        None,
        100,
    )


def test_every_column_of_a_simulation_is_in_view_on_a_small_screen(user):
    user.window.resize(1366, 740)
    user.window.files.open(CASES / "format-2.cutline")
    user.wait_for_results()
    panel = user.panel("simulation")
    user.open_tab("Simulate")
    retype(panel.editors["years"], "20")
    QTest.mouseClick(panel.run_button, LEFT)
    user.wait_until(lambda: panel.view.table.rows and panel.view.table.isVisible())
    assert panel.view.section.headings[-2:] == ("Planned, h a year", "Years in breach")
    table = panel.view.table
    user.wait_until(lambda: table.horizontalHeader().length() <= table.viewport().width())
    header = table.horizontalHeader()
    assert all(header.sectionSize(n) >= header.sectionSizeHint(n) for n in range(header.count()))
