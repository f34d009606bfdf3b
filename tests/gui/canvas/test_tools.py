"""The editor's quicker ways: assemblies, typing a feeder, the clipboard, the table, what-if."""

from functools import partial

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cutline.engine.drawing.routing import route_of
from cutline.engine.importers.schedule import COLUMNS
from cutline.engine.model.design import End, Sizing
from cutline.engine.text.translation import current_language
from cutline.gui.app.window import MainWindow
from cutline.gui.dialogs.manual import Manual
from cutline.gui.dialogs.sizing import SizingDialog
from cutline.gui.settings import preferences
from cutline.gui.widgets import prompts
from support.designs import joins
from support.user import CTRL, LEFT, SHIFT, User

Key = Qt.Key


def test_a_two_sided_site_from_assemblies_and_typed_names(user):
    user.place("Incomer", (-30, -10))
    user.type_names("bus")
    user.click("Bus1")
    user.will_answer("3")
    user.type_names("ups with", "lv br", "pdu", "it load")
    user.press(Key.Key_Escape)
    user.press(Key.Key_B, CTRL)
    user.press(Key.Key_F)
    (left, y), (right, _) = user.cell("Bus1"), user.cell("Bus1B")
    user.will_answer("2")
    user.place("Bus tie", ((left + right) // 2, y))
    assert {"Tie1.in-Bus1", "Tie1.out-Tie2.in", "Tie2.out-Bus1B"} <= joins(user.design)
    assert sum(c.kind == "ups" for c in user.design.components) == 6
    assert user.design.by_id["UPSOut1B"].needs == 2
    user.check_picture()
    assert {finding.code for finding in user.window.analyser.findings} == {
        "no-figures",
        "north-american-grid",
    }


def test_an_assembly_whose_question_is_cancelled_adds_nothing(radial):
    before = radial.design
    radial.will_answer(None)
    radial.place("DC plant", (40, 5))
    assert radial.design is before
    radial.check_picture()


def test_a_wire_dropped_on_nothing_is_reported_and_one_just_short_snaps(user):
    user.place("Generator", (0, -10))
    user.place("Load", (0, 10))
    user.drag("G1.", (0, 3))
    assert (user.design.wires, user.window.status.currentMessage()[:17]) == (
        (),
        "No wire was drawn",
    )
    user.drag("G1.", (1, 7))
    assert joins(user.design) == {"G1-Load1.a"}


def test_a_wire_branches_from_another_and_is_taken_elsewhere(user):
    for name, cell in (("Generator", (0, -10)), ("Load", (0, 10)), ("Load", (15, 10))):
        user.place(name, cell)
    user.drag("G1.", "Load1.a")
    user.drag("Load2.a", (0, 0))
    assert route_of(user.design, user.design.wires[1]) == ((15, 8), (15, 0), (0, 0), (0, -8))
    user.place("Utility", (25, -10))
    user.click((8, 0))
    user.drag("G1.", "Utility1.")
    assert joins(user.design) == {"G1-Load1.a", "Load2.a-Utility1"}
    user.check_picture()


def test_a_wire_dragged_over_a_symbol_becomes_a_finding(user):
    for name, cell in (("Generator", (0, -10)), ("Load", (0, 10)), ("Fuse", (10, 0))):
        user.place(name, cell)
    user.drag("G1.", "Load1.a")
    user.drag((0, 0), (10, 0))
    user.wait_until(lambda: any(f.code == "looks-connected" for f in user.window.analyser.findings))
    user.window.commands.by_id["reroute"].trigger()
    user.wait_until(lambda: all(f.code != "looks-connected" for f in user.window.analyser.findings))


def test_copy_and_paste_between_windows(radial, qtbot):
    radial.drag((15, 15), (36, 32))
    radial.press(Key.Key_C, CTRL)
    other = User(radial.window.another(), qtbot)
    for _ in range(2):
        other.press(Key.Key_V, CTRL)
    design = other.design
    other.leave()
    assert design.by_id.keys() == {"G1", "GenBus", "G2", "GenBus2"}
    assert joins(design) == {"G1-GenBus", "G2-GenBus2"}
    assert design.by_id["G2"].source == radial.design.by_id["G1"].source


def test_pasting_other_text_says_so(radial):
    QGuiApplication.clipboard().setText("Dear client")
    radial.press(Key.Key_V, CTRL)
    assert "no part of a drawing" in radial.messages[0]


def test_many_components_are_edited_at_once(radial):
    radial.click("QPDUA")
    radial.press(Key.Key_A, CTRL | SHIFT)
    breakers = [c.id for c in radial.design.components if c.kind == "breaker"]
    assert radial.editor("repair_h").placeholderText() == "various"
    radial.enter(repair_h="45 min")
    assert {radial.design.by_id[tag].repair_h for tag in breakers} == {0.75}
    assert len({radial.design.by_id[tag].failure_rate for tag in breakers}) > 1
    assert radial.window.document.history.count() == 1


@pytest.mark.parametrize(
    ("language", "shown"), [("en_NG", "0.06"), ("fr_CM", "0,06"), ("pt_AO", "0,06")]
)
def test_numbers_under_each_language_and_a_file_in_none(radial, tmp_path, language, shown):
    QLocale.setDefault(QLocale(language))
    radial.click("G1")
    for typed in ("0,06", "0.06", "6e-2"):
        radial.enter(failure_rate="1")
        radial.enter(failure_rate=typed)
        assert (radial.design.by_id["G1"].failure_rate, radial.editor("failure_rate").text()) == (
            0.06,
            shown,
        )
    radial.will_answer(tmp_path / "site")
    radial.press(Key.Key_S, CTRL)
    assert '"failure_rate": 0.06,' in (tmp_path / "site.cutline").read_text(encoding="utf-8")
    radial.enter(failure_rate="38 000 h")
    assert radial.design.by_id["G1"].mtbf_h == 38000
    assert radial.window.properties.editors["mtbf_h"].isVisible()


def test_the_table_sorts_and_takes_typing_and_a_paste(radial):
    radial.open_tab("Components")
    panel = radial.window.drawer.schedule
    table, rate = panel.table, COLUMNS.index("failure_rate")
    table.sortByColumn(rate, Qt.SortOrder.DescendingOrder)
    first, second = panel.model.tags[:2]
    assert first == "Utility"
    QTest.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(panel.model.index(0, rate)).center()
    )
    assert radial.window.document.tags == {"Utility"}
    QGuiApplication.clipboard().setText("120\t2\n0,5\t30 min\n")
    radial.press(Key.Key_V, CTRL)
    figures = [(c.failure_rate, c.repair_h) for c in map(radial.design.by_id.get, (first, second))]
    assert (figures, radial.window.document.history.count()) == ([(120, 2), (0.5, 0.5)], 1)
    for key in (Key.Key_R, Key.Key_Return):  # R does not rotate here.
        radial.press(key)
    radial.wait_until(panel.notice.text)
    assert '"r" is not a number' in panel.notice.text()
    assert radial.window.document.history.count() == 1


def test_the_table_changes_only_the_cells_that_are_selected(radial):
    radial.open_tab("Components")
    panel, before = radial.window.drawer.schedule, radial.design
    for row in (0, 2):
        cell = panel.table.visualRect(panel.model.index(row, COLUMNS.index("repair_h")))
        QTest.mouseClick(panel.table.viewport(), LEFT, CTRL, cell.center())
    tags = panel.model.tags[:3]
    QGuiApplication.clipboard().setText("7\n9\n")
    for key, last in ((Key.Key_V, 9), (Key.Key_D, 7)):
        radial.press(key, CTRL)
        hours = [radial.design.by_id[tag].repair_h for tag in tags]
        assert hours == [7, before.by_id[tags[1]].repair_h, last]


def test_letters_are_no_commands_in_a_list_or_with_a_symbol_in_hand(radial):
    before = radial.design
    radial.click("G1")
    radial.editor("part").setFocus()
    for key in (Key.Key_V, Key.Key_Backspace):
        radial.press(key)
    radial.window.stock.symbols.pick_up("Fuse")
    radial.press(Key.Key_V)
    assert radial.design is before


def test_find_by_tag_selects_and_shows(radial):
    radial.window.canvas.zoom_by(5)
    radial.press(Key.Key_F, CTRL)
    QTest.keyClicks(radial.window.finder, "g1")
    QTest.keyClick(radial.window.finder, Key.Key_Return)
    assert radial.window.document.tags == {"G1"}
    assert radial.paper.rect().contains(radial.pixel("G1"))


def test_what_if_steps_through_time_and_edits_nothing(radial):
    window, before = radial.window, radial.design
    radial.press(Key.Key_I)
    QApplication.processEvents()
    radial.click("Utility")
    radial.click("G1")
    radial.wait_until(lambda: not window.what_if.busy)
    assert window.timeline.question.text() == "What if Utility fails and G1 fails?"
    assert window.timeline.verdict.text().endswith("On battery: IT.")
    QTest.mouseClick(window.timeline.later, LEFT)
    assert "battery flat in UPS" in window.timeline.events.text()
    assert window.timeline.verdict.text().startswith("Out: IT")
    radial.click("G1")
    radial.wait_until(lambda: not window.what_if.busy)
    assert End("GenBus") in window.what_if.moment.state.live
    radial.press(Key.Key_Escape)
    assert (window.timeline.isVisible(), radial.design) == (False, before)
    radial.check_picture()


def test_the_dark_theme_reaches_the_paper(radial):
    for name, dark in (("theme_dark", True), ("theme_light", False)):
        radial.window.commands.by_id[name].trigger()
        assert (radial.paper.grab().toImage().pixelColor(3, 3).lightness() < 80) == dark


def test_the_layout_and_recent_files_are_remembered(radial, tmp_path, qtbot):
    radial.will_answer(tmp_path / "R&D")
    radial.press(Key.Key_S, CTRL)
    radial.window.resize(780, 560)
    radial.window.centralWidget().setSizes([150, 330, 290])
    QApplication.processEvents()
    sizes = radial.window.centralWidget().sizes()
    radial.leave()
    window = MainWindow()
    window.show_as_last_time()
    again = User(window, qtbot)
    window.commands.recent.aboutToShow.emit()
    window.commands.recent.actions()[0].trigger()
    QApplication.processEvents()
    assert (window.centralWidget().sizes(), again.design) == (sizes, radial.design)
    assert preferences.recent_files() == [tmp_path / "R&D.cutline"]
    again.leave()


def test_the_window_fits_a_full_hd_screen_at_200_percent(radial):
    radial.press(Key.Key_I)
    radial.open_tab("Components")
    least = radial.window.minimumSizeHint()
    assert least.width() <= 960 and least.height() <= 480


def test_tabs_take_two_rows_in_a_narrow_window(radial):
    def rows():
        return len({tab.y() for tab in radial.window.drawer.tabs.values()})

    for width, wanted in ((960, 2), (1366, 1)):
        radial.window.resize(width, 540)
        radial.wait_until(lambda wanted=wanted: rows() == wanted)


@pytest.mark.parametrize("make", [Manual, partial(SizingDialog, Sizing())])
def test_large_dialogs_open_within_the_screen(user, make):
    size, room = make(user.window).size(), user.window.screen().availableSize()
    assert size.boundedTo(room) == size


def test_another_language_is_announced_in_it_and_waits_for_the_next_start(user, monkeypatch):
    told = []
    monkeypatch.setattr(prompts, "tell", lambda _, words: told.append((words, current_language())))
    user.window.commands.by_id["language_fr"].trigger()
    ((words, spoken),) = told
    assert ("français" in words, spoken, preferences.language()) == (True, "en", "fr")
