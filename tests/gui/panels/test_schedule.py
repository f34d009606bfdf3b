"""The table of components."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from cutline.engine.importers.schedule import COLUMNS
from support.user import CTRL, LEFT

Key = Qt.Key


def test_the_table_sorts_and_takes_typing_and_a_paste(radial):
    radial.open_tab("Components")
    panel = radial.window.drawer.schedule
    table = panel.table
    rate = COLUMNS.index("failure_rate")
    table.sortByColumn(rate, Qt.SortOrder.DescendingOrder)
    first, second = panel.model.tags[:2]
    assert first == "Utility"
    QTest.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(panel.model.index(0, rate)).center()
    )
    assert radial.window.document.selected_tags == {"Utility"}
    QGuiApplication.clipboard().setText("120\t2\n0,5\t30 min\n")
    radial.press(Key.Key_V, CTRL)
    failure_data = [
        (c.failure_rate, c.repair_h) for c in map(radial.design.by_id.get, (first, second))
    ]
    assert (failure_data, radial.window.document.history.count()) == ([(120, 2), (0.5, 0.5)], 1)
    for key in (Key.Key_R, Key.Key_Return):  # R does not rotate here.
        radial.press(key)
    radial.wait_until(panel.notice.text)
    assert '"r" is not a number' in panel.notice.text()
    assert radial.window.document.history.count() == 1


def test_the_table_changes_only_the_cells_that_are_selected(radial):
    radial.open_tab("Components")
    panel = radial.window.drawer.schedule
    before = radial.design
    for row in (0, 2):
        cell = panel.table.visualRect(panel.model.index(row, COLUMNS.index("repair_h")))
        QTest.mouseClick(panel.table.viewport(), LEFT, CTRL, cell.center())
    tags = panel.model.tags[:3]
    QGuiApplication.clipboard().setText("7\n9\n")
    for key, last in ((Key.Key_V, 9), (Key.Key_D, 7)):
        radial.press(key, CTRL)
        hours = [radial.design.by_id[tag].repair_h for tag in tags]
        assert hours == [7, before.by_id[tags[1]].repair_h, last]
