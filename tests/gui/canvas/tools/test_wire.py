"""Drawing wires, and moving their ends."""

from PySide6.QtCore import Qt

from cutline.engine.drawing.routing import route_of
from cutline.engine.model.design import End
from support.designs import joins

Key = Qt.Key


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
    user.window.menus.by_id["reroute"].trigger()
    user.wait_until(lambda: all(f.code != "looks-connected" for f in user.window.analyser.findings))
