"""Gestures on the canvas."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cutline.engine.drawing.routing import route_of
from cutline.engine.failure_data.palette_items import PALETTE
from cutline.engine.model.design import End
from support.user import CTRL, LEFT, SHIFT

Key = Qt.Key


def test_every_symbol_is_dropped_with_a_tag_and_sourced_figures_and_is_painted(user):
    user.window.canvas.set_zoom(1)
    stock = [item for items in PALETTE.values() for item in items]
    for number, item in enumerate(stock):
        user.place(item.name, (-25 + 25 * (number % 3), -28 + 8 * (number // 3)))
        user.window.properties.grab()
    assert len(user.design.tags) == len(stock)
    assert all(c.source and c.failure_rate for c in user.design.components if c.kind != "load")
    user.check_picture()
    picture = user.paper.grab().toImage()
    for component in user.design.components:
        at = user.pixel(component.id)
        near = [picture.pixelColor(at + QPoint(x, y)) for x in range(-9, 10) for y in range(-9, 10)]
        assert any(colour.lightness() < 190 for colour in near), component.id


def test_a_symbol_is_found_then_placed_with_a_click(user):
    QTest.keyClicks(user.window.stock.search, "mv iso")
    QTest.keyClick(user.window.stock.search, Key.Key_Return)
    user.click((3, 4))
    (isolator,) = user.design.components
    assert (isolator.symbol, isolator.at) == ("mv_drawout_isolator", (3, 4))


def test_a_wire_lands_where_it_is_dropped_on_a_bar_and_follows_a_move(user):
    user.place("Busbar", (0, 10))
    user.place("Generator", (-5, -5))
    user.drag("G1.", (6, 10))
    assert route_of(user.design, user.design.wires[0]) == ((-5, -3), (-5, 3), (6, 3), (6, 10))
    user.drag("G1", (6, -8))
    assert route_of(user.design, user.design.wires[0]) == ((6, -6), (6, 10))
    user.check_picture()


def test_a_wire_by_two_clicks_and_from_bar_to_bar(user):
    for name, cell in (("Busbar", (0, 0)), ("Busbar", (0, 12)), ("Utility", (0, -12))):
        user.place(name, cell)
    user.click("Utility1.")
    user.click((0, 0))
    user.press(Key.Key_W)
    user.drag((5, 0), (5, 12))
    assert [w.ends for w in user.design.wires] == [
        (End("Utility1"), End("Bus1")),
        (End("Bus1"), End("Bus2")),
    ]
    assert route_of(user.design, user.design.wires[1]) == ((5, 0), (5, 12))


def test_terminals_that_touch_are_wired(user):
    user.place("Busbar", (0, 0))
    user.place("LV breaker", (0, 2))
    user.place("Load", (10, 10))
    user.drag((10, 10), (0, 6))
    assert [{*w.ends} for w in user.design.wires] == [
        {End("Q1", "in"), End("Bus1")},
        {End("Q1", "out"), End("Load1", "a")},
    ]


def test_a_breaker_dropped_along_a_wire_goes_into_it(user):
    user.place("Busbar", (0, 10))
    user.place("Utility", (0, -10))
    user.drag("Utility1.", (0, 10))
    user.place("LV breaker", (0, 0))
    assert [w.ends for w in user.design.wires] == [
        (End("Utility1"), End("Q1", "in")),
        (End("Q1", "out"), End("Bus1")),
    ]


GESTURES = {
    "place": lambda user: user.place("Fuse", (-15, 20)),
    "move": lambda user: user.drag("G1", (40, 10)),
    "wire": lambda user: user.drag("G1.", "Utility."),
    "stretch": lambda user: (user.click("GenBus"), user.drag((32, 29), (40, 29))),
    "rotate": lambda user: (user.click("Transformer"), user.press(Key.Key_R)),
    "mirror": lambda user: (user.click("IT"), user.press(Key.Key_M)),
    "delete": lambda user: (user.click("Main"), user.press(Key.Key_Delete)),
    "delete a wire": lambda user: (user.click((25, 26.5)), user.press(Key.Key_Delete)),
    "delete all": lambda user: (user.press(Key.Key_A, CTRL), user.press(Key.Key_Delete)),
    "flip": lambda user: (user.click("Transformer"), user.press(Key.Key_V)),
    "nudge": lambda user: (user.click("G1"), user.press(Key.Key_Right, SHIFT)),
    "reshape a wire": lambda user: user.drag((25, 26.5), (29, 26.5)),
    "move a label": lambda user: user.drag((28, 21.5), (30, 16.5)),
    "note": lambda user: (user.will_answer("<b>Rev. A</b>"), user.place("Text note", (35, 5))),
    "insert": lambda user: user.place("Fuse", (25, 27)),
    "duplicate": lambda user: (user.click("G1"), user.press(Key.Key_D, CTRL)),
    "side B": lambda user: user.press(Key.Key_B, CTRL),
    "cut": lambda user: (user.click("G1"), user.press(Key.Key_X, CTRL)),
    "arrange": lambda user: user.press(Key.Key_L, CTRL),
    "ANSI": lambda user: user.window.commands.by_id["ansi"].trigger(),
    "rename": lambda user: (user.click("Main"), user.enter(id="MLV")),
    "set a figure": lambda user: (user.click("G1"), user.enter(repair_h="2,5")),
}


@pytest.mark.parametrize("gesture", GESTURES)
def test_one_gesture_is_one_undo_step(radial, gesture):
    before = radial.design
    GESTURES[gesture](radial)
    after = radial.design
    assert after != before
    radial.check_picture()
    radial.press(Key.Key_Z, CTRL)
    assert radial.design == before
    assert not radial.window.isWindowModified()
    radial.check_picture()
    radial.press(Key.Key_Y, CTRL)
    assert radial.design == after


def test_escape_cancels_a_drag(radial):
    before = radial.design
    radial.click("GenBus")
    for start, end in (((32, 29), (40, 29)), ("G1", (40, 10)), ("G1.", "Utility.")):
        radial.drag(start, end, release=False)
        radial.press(Key.Key_Escape)
        radial.release(end)
        assert radial.design is before
        radial.check_picture()
    QTest.mouseClick(radial.palette_pixel("Fuse")[0], LEFT, pos=radial.palette_pixel("Fuse")[1])
    radial.press(Key.Key_Escape)
    radial.click((40, 10))
    assert radial.design is before


def test_a_band_and_shift_select_several_which_move_together(radial):
    radial.drag((15, 15), (36, 32))
    radial.click("GenDuct", SHIFT)
    assert radial.window.document.tags == {"G1", "GenBus", "GenDuct"}
    before = radial.design
    radial.drag("G1", (30, 22))
    moved = {
        c.id: c.at[0] - before.by_id[c.id].at[0]
        for c in radial.design.components
        if c != before.by_id[c.id]
    }
    assert moved == {"G1": 5, "GenBus": 5, "GenDuct": 5}


def test_the_wheel_zooms_about_the_pointer_and_a_right_drag_pans(radial):
    canvas, at = radial.window.canvas, radial.pixel("G1")
    zoom, no_keys = canvas.zoom, Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(
        QPointF(at),
        QPointF(at),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        no_keys,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(radial.paper, turn)
    assert canvas.zoom > 1.3 * zoom
    assert (radial.pixel("G1") - at).manhattanLength() <= 2
    target = radial.pixel("Transformer")
    radial.drag("G1", "Transformer", button=Qt.MouseButton.RightButton)
    assert (radial.pixel("G1") - target).manhattanLength() <= 2
    radial.press(Key.Key_F)
    assert canvas.zoom == pytest.approx(zoom)


def test_no_two_actions_share_a_key(user):
    keys = [
        key.toString()
        for action in user.window.commands.by_id.values()
        for key in action.shortcuts()
    ]
    assert len(keys) == len(set(keys)) > 10
