"""Choosing the site's country gives its utilities that grid's failure data."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from support.user import CTRL, LEFT


def test_a_new_design_asks_where_the_site_is(user):
    user.will_answer("Kenya")
    user.press(Qt.Key.Key_N, CTRL)
    assert user.window.document.history.isClean()
    for name, cell in (("Utility", (-10, 0)), ("Incomer", (10, 0))):
        user.place(name, cell)
    utilities = [c for c in user.design.components if c.kind == "utility"]
    assert [(c.outages_per_year, c.repair_h) for c in utilities] == [(33.12, 2)] * 2


def test_a_country_without_an_outage_time_needs_one(radial):
    before = radial.design
    radial.will_answer("Egypt", None)
    radial.window.menus.by_id["country"].trigger()
    assert radial.design is before
    radial.click("Utility")
    radial.will_answer("Mali")
    QTest.mouseClick(radial.window.properties.buttons["country"], LEFT)
    radial.wait_until(lambda: radial.design.by_id["Utility"].repair_h == 8.02)
