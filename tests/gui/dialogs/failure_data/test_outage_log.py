"""An outage log sets the utility's failure data."""

from PySide6.QtCore import Qt

from support.user import CTRL


def test_a_log_sets_the_utility_in_one_step(radial, tmp_path):
    before = radial.design
    path = tmp_path / "log.csv"
    path.write_text("Date,Time off,Time on\n13/01/2024,23:00,01:00\n20/01/2024,10:00,14:00")
    radial.will_answer(path, "2", None)  # Too few days: it stays open, and is cancelled.
    radial.window.menus.by_id["outage_log"].trigger()
    assert radial.design is before
    radial.will_answer(path, "73")
    radial.window.menus.by_id["outage_log"].trigger()
    utility = radial.design.by_id["Utility"]
    assert (utility.outages_per_year, utility.repair_h, utility.logged_s) == (10, 3, (7200, 14_400))
    radial.press(Qt.Key.Key_Z, CTRL)
    assert radial.design == before
