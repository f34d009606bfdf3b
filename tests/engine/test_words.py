"""Numbers as they are shown, and as they are typed."""

import pytest

from cutline.engine import CutlineError
from cutline.engine.model import words
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.typed import read_number, write_number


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


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("0,06", "failure_rate", 0.06),
        ("0,060", "failure_rate", 0.06),
        (" 6e-2 ", "failure_rate", 0.06),
        ("38 000", "mtbf_h", 38000),
        ("20 min", "autonomy_h", 1 / 3),
        ("20ms", "tolerance_s", 0.02),
        ("1,25 MVA", "rating_kva", 1250),
        ("0.5%", "demand_failure", 0.005),
        ("3", "units", 3),
    ],
)
def test_a_typed_number(text, field, value):
    assert read_number(text, FIELDS[field]) == pytest.approx(value, rel=1e-15)
    digits, unit = write_number(value, FIELDS[field])
    assert read_number(digits, FIELDS[field], unit) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "field", "problem"),
    [
        ("1,250", "rating_kva", "could be 1250 or 1.250"),
        ("1,250.5", "rating_kva", "not a number"),
        ("nan", "repair_h", "not a number"),
        ("2 5", "repair_h", "not a number"),
        ("5 kVA", "repair_h", "is in h"),
        ("2.5", "units", "whole number"),
        ("300%", "units", "has no unit"),
    ],
)
def test_a_doubtful_number_is_refused(text, field, problem):
    with pytest.raises(CutlineError, match=problem):
        read_number(text, FIELDS[field])
