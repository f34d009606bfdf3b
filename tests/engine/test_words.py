"""Numbers as they are shown, and as they are typed."""

import pytest

from cutline.engine.model import words


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (words.figure(0.0157931, 4), "0.01579"),
        (words.figure(9.9996, 4), "10.00"),
        (words.figure(112_345), "112,000"),
        (words.figure(2.1e-6, 4), "2.100e-6"),
        (words.figure(float("inf")), "∞"),
        (words.how_often(0.018), "one interruption in 56 years"),
        (words.how_often(1.0), "1 interruption a year"),
        (words.how_often(382.2), "382 interruptions a year"),
        (words.hours(4.604), "4.6 h"),
        (words.hours(0.08289), "5 min"),
        (words.availability(0.08289), "99.99905%"),
        (words.availability(733), "91.6%"),
        (words.availability(9000), "0.0%"),
        (words.availability(1e-14), "over 99.99999999999%"),
        (words.period(0.004), "4 ms"),
        (words.listed(list("ABCDE")), "A, B, C and 2 more"),
    ],
)
def test_wording(shown, expected):
    assert shown == expected
