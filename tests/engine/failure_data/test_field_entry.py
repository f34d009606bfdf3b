"""What follows from changing a field of a component."""

from cutline.engine.failure_data.field_entry import apply_entries
from cutline.engine.failure_data.palette_items import PALETTE_BY_NAME


def test_opening_a_library_breaker_takes_the_figures_of_an_open_one():
    (closed,) = PALETTE_BY_NAME["LV draw-out breaker"].piece.components
    opened = apply_entries(closed, {"normally_open": True})
    assert (opened.failure_rate, opened.repair_h) == (0.00553, 2)
    assert apply_entries(opened, {"normally_open": None}) == closed
