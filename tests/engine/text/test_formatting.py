"""Numbers, times and lists as they are shown."""

import pytest

from cutline.engine.text import formatting


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (formatting.figure(0.0157931, 4), "0.01579"),
        (formatting.figure(9.9996, 4), "10.00"),
        (formatting.figure(112_345), "112,000"),
        (formatting.figure(2.1e-6, 4), "2.100e-6"),
        (formatting.figure(float("inf")), "∞"),
        (formatting.how_often(0.018), "one interruption in 56 years"),
        (formatting.how_often(1e-7), "one interruption in over a million years"),
        (formatting.how_often(0), "no interruptions"),
        (formatting.how_often(1.0), "1 interruption a year"),
        (formatting.how_often(382.2), "382 interruptions a year"),
        (formatting.hours(4.604), "4.6 h"),
        (formatting.hours(0.08289), "5 min"),
        (formatting.availability(0.08289), "99.99905%"),
        (formatting.availability(733), "91.6%"),
        (formatting.availability(9000), "0.0%"),
        (formatting.availability(1e-14), "over 99.99999999999%"),
        (formatting.format_duration(0.004), "4 ms"),
        (formatting.format_list(list("ABCDE")), "A, B, C and 2 more"),
    ],
)
def test_wording(shown, expected):
    assert shown == expected
