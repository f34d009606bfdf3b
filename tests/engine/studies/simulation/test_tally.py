"""The tally of interruptions, year by year."""

from cutline.engine.studies.simulation.tally import YEAR_S, Tally


def test_an_interruption_over_new_year_is_counted_once():
    tally = Tally()
    tally.add(-10, 5)
    tally.add(YEAR_S - 100, YEAR_S + 50)
    tally.close_year()
    assert (tally.count, tally.seconds, tally.seconds_squares) == (1, 155, 105**2 + 50**2)
