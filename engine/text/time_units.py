"""The length of a year, on which every rate and every availability rests."""

HOURS_A_YEAR = 8760.0
