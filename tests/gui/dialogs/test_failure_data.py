"""The part library, countries and outage logs, in the editor."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from cutline.gui.dialogs.failure_data.parts import LibraryDialog
from cutline.gui.settings import part_library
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
    radial.window.commands.by_id["country"].trigger()
    assert radial.design is before
    radial.click("Utility")
    radial.will_answer("Mali")
    QTest.mouseClick(radial.window.properties.buttons["country"], LEFT)
    radial.wait_until(lambda: radial.design.by_id["Utility"].repair_h == 8.02)


def test_a_list_is_imported_searched_and_used(radial, tmp_path):
    (path := tmp_path / "list.csv").write_text("Type;Nom;MTBF;MTTR\nASI;Notre ASI;87.600;2")
    radial.will_answer(path, "Decimal c", "")
    radial.window.commands.by_id["import_parts"].trigger()
    radial.click("UPS")
    radial.enter(part="Notre ASI")
    assert radial.design.by_id["UPS"].failure_rate == 0.1
    assert radial.design.by_id["UPS"].source.endswith("parts list; list.csv")
    path.write_text("Type,Name,Failure rate,MTTR\nUPS,Notre ASI,0.2,2")
    radial.will_answer(path, "", "")
    for action in ("import_parts", "update"):
        assert radial.design.by_id["UPS"].failure_rate == 0.1
        radial.window.commands.by_id[action].trigger()
    assert radial.design.by_id["UPS"].failure_rate == 0.2
    dialog = LibraryDialog(radial.window.document, radial.window)
    QTest.keyClicks(dialog.search, "second hand")
    assert [row[2] for row in dialog.table.rows] == ["Small computer-room UPS"]
    dialog.use.click()
    assert radial.design.by_id["UPS"].failure_rate == 0.00938


def test_typed_figures_are_kept_as_a_part_and_shared(radial, tmp_path):
    radial.click("G1")
    radial.enter(repair_h="40")
    radial.enter(source="Our fleet")
    dialog = LibraryDialog(radial.window.document, radial.window)
    radial.will_answer("Ours", tmp_path / "shared")
    dialog.keep.click()
    dialog.share.click()
    assert radial.design.by_id["G1"].part == "Ours"
    assert (tmp_path / "shared.csv").read_bytes() == part_library.own_file().read_bytes()
    assert "generator,Ours,0.1235,40,,,Our fleet" in part_library.own_file().read_text(
        encoding="utf-8"
    )


def test_a_log_sets_the_utility_in_one_step(radial, tmp_path):
    before, path = radial.design, tmp_path / "log.csv"
    path.write_text("Date,Time off,Time on\n13/01/2024,23:00,01:00\n20/01/2024,10:00,14:00")
    radial.will_answer(path, "2", None)  # Too few days: it stays open, and is cancelled.
    radial.window.commands.by_id["outage_log"].trigger()
    assert radial.design is before
    radial.will_answer(path, "73")
    radial.window.commands.by_id["outage_log"].trigger()
    utility = radial.design.by_id["Utility"]
    assert (utility.outages_per_year, utility.repair_h, utility.logged_s) == (10, 3, (7200, 14_400))
    radial.press(Qt.Key.Key_Z, CTRL)
    assert radial.design == before
