"""What a symbol connects to when it is dropped."""

from cutline.engine.model.design import End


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
