"""Selecting several components."""

from support.user import SHIFT


def test_a_band_and_shift_select_several_which_move_together(radial):
    radial.drag((15, 15), (36, 32))
    radial.click("GenDuct", SHIFT)
    assert radial.window.document.selected_tags == {"G1", "GenBus", "GenDuct"}
    before = radial.design
    radial.drag("G1", (30, 22))
    moved = {
        c.id: c.at[0] - before.by_id[c.id].at[0]
        for c in radial.design.components
        if c != before.by_id[c.id]
    }
    assert moved == {"G1": 5, "GenBus": 5, "GenDuct": 5}
