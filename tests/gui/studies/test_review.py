"""The review and the comparison, in the editor."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from cutline.engine.storage.examples import example_path
from support.designs import pdf_pages
from support.user import CTRL, LEFT


def reviewed(user, page):
    panel = user.panel("review")
    if not panel.isVisible():
        user.open_tab("Review")
    panel.open_page(page)
    user.wait_until(lambda: not panel.runner.stale and not panel.runner.busy)
    return panel.view.table


def test_advice_is_applied_in_one_step_and_shown_against_the_baseline(user, tmp_path):
    window = user.window
    window.files.open_example("douala")
    user.wait_for_results()
    before = user.design
    QTest.mouseClick(window.results.pin, LEFT)
    user.click_row(reviewed(user, "advice"), 0)
    assert window.document.selected_tags == {"MainTie"}
    QTest.mouseClick(user.panel("review").apply_button, LEFT)
    assert not user.panel("review").apply_button.isEnabled()
    user.check_picture()
    assert window.results.baseline_comparison.text().endswith("Single points removed: MainTie.")
    assert all(
        "second breaker in series with MainTie" not in row[0]
        for row in reviewed(user, "advice").rows
    )
    user.will_answer(tmp_path / "site")
    window.menus.by_id["report"].trigger()
    user.wait_until(lambda: not window.exports.busy)
    assert "Payback 15 years" in " ".join(pdf_pages((tmp_path / "site.pdf").read_bytes()))
    user.press(Qt.Key.Key_Z, CTRL)
    assert user.design == before


def test_a_blocker_s_counter_example_is_shown_on_the_drawing(radial):
    table, what_if = reviewed(radial, "tier"), radial.window.what_if
    radial.click_row(table, 0)
    radial.wait_until(lambda: what_if.moment)
    assert (table.rows[0][0], [*what_if.failures]) == ("G1", ["Utility", "G1"])
    assert "IT" in what_if.moment.without_supply


def test_an_overload_is_flagged_beside_the_figures(radial):
    radial.click("IT")
    radial.enter(demand_kva="1,2 MVA")
    radial.wait_until(lambda: "a path that is overloaded" in radial.window.results.notice.text())
    assert ("G1", "During a grid outage", "1,200", "1,000") in [
        row[:4] for row in reviewed(radial, "capacity").rows
    ]


def test_every_page_shows_and_the_review_can_be_cancelled(radial):
    panel = radial.panel("review")
    radial.open_tab("Review")
    QTest.mouseClick(panel.runner.button, LEFT)
    assert panel.view.lead.text() == "Cancelled."
    QTest.mouseClick(panel.runner.button, LEFT)
    titles = []
    for row in range(panel.pages.count()):
        panel.pages.setCurrentRow(row)
        reviewed(radial, panel.page_id)
        panel.grab()
        titles.append(panel.view.section.title)
    assert len(set(titles)) == panel.pages.count()


def test_another_file_is_compared(radial):
    panel = radial.panel("comparison")
    radial.open_tab("Compare")
    radial.will_answer(example_path("ibadan"))
    QTest.mouseClick(panel.add_button, LEFT)
    radial.wait_until(lambda: panel.view.table.rows)
    assert panel.view.table.rows[0] == ("Supply to", "IT", "Row1")
    assert panel.view.chart.shapes
