"""Factors between units of time. Every rate and availability rests on a year of 8,760 h."""

HOURS_A_YEAR = 8760.0
HOURS_A_DAY = 24
SECONDS_AN_HOUR = 3600
SECONDS_A_DAY = 86_400
