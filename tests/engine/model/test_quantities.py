"""Numbers as people type them: the right value, or a message."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutline.engine import CutlineError
from cutline.engine.model.fields import FIELDS
from cutline.engine.model.quantities import read_field_value, read_number, write_number

LANGUAGES = pytest.mark.parametrize("comma", [False, True], ids=["English", "French, Portuguese"])


@LANGUAGES
@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("0,06", "failure_rate", 0.06),
        ("0.06", "failure_rate", 0.06),
        ("0,060", "failure_rate", 0.06),
        (",06", "failure_rate", 0.06),
        (" 6e-2 ", "failure_rate", 0.06),
        ("1,956E-2", "failure_rate", 0.01956),
        ("0,06 par an", "failure_rate", 0.06),
        ("1e-6/h", "failure_rate", 0.00876),
        ("1000 FIT", "failure_rate", 0.00876),
        ("10 a month", "outages_per_year", 120),
        ("10 por mês", "outages_per_year", 120),
        ("38 000", "mtbf_h", 38000),
        ("38\u202f000,5", "mtbf_h", 38000.5),
        ("1,960,032", "mtbf_h", 1960032),
        ("1.960.032", "mtbf_h", 1960032),
        ("1,250.5", "rating_kva", 1250.5),
        ("1.250,5", "rating_kva", 1250.5),
        ("20 min", "autonomy_h", 1 / 3),
        ("1h30", "repair_h", 1.5),
        ("1 h 5 min", "repair_h", 65 / 60),
        ("4 jours", "autonomy_h", 96),
        ("2 horas", "operate_s", 7200),
        ("20ms", "tolerance_s", 0.02),
        ("1,25 MVA", "rating_kva", 1250),
        ("1000 ft", "per_length_m", 304.8),
        ("0,5 %", "demand_failure", 0.005),
        ("3", "units", 3),
        ("1,000", "customers", 1000),
    ],
)
def test_a_typed_number(text, field, value, comma):
    assert read_number(text, FIELDS[field], comma=comma) == pytest.approx(value, rel=1e-15)


def test_three_decimals_are_read_only_with_the_language_s_own_mark():
    rate = FIELDS["failure_rate"]
    assert read_number("1.956", rate) == read_number("1,956", rate, comma=True) == 1.956
    with pytest.raises(CutlineError, match=r"could be 1956 or 1\.956"):
        read_number("1,956", rate)
    with pytest.raises(CutlineError, match="could be 1956 or 1,956"):
        read_number("1.956", rate, comma=True)


@LANGUAGES
@pytest.mark.parametrize(
    ("text", "field", "problem"),
    [
        ("1,25,0", "rating_kva", "not a number"),
        ("12,50.5", "rating_kva", "not a number"),
        ("0,060,000", "rating_kva", "not a number"),
        ("0 060", "failure_rate", "not a number"),
        ("nan", "repair_h", "not a number"),
        ("2 5", "repair_h", "not a number"),
        ("2-4", "repair_h", "not a number"),
        ("1h5", "repair_h", "not a number"),
        ("20 m", "autonomy_h", "type min"),
        ("5 kVA", "repair_h", "is in h"),
        ("400 kW", "demand_kva", "is in kVA"),
        ("2.5", "units", "whole number"),
        ("300%", "units", "has no unit"),
    ],
)
def test_a_doubtful_number_is_refused(text, field, problem, comma):
    with pytest.raises(CutlineError, match=problem):
        read_number(text, FIELDS[field], comma=comma)


@pytest.mark.parametrize(
    ("text", "field", "entry"),
    [
        ("38 000 h", "failure_rate", ("mtbf_h", 38000)),
        ("MTBF 38000", "failure_rate", ("mtbf_h", 38000)),
        ("5 ans", "failure_rate", ("mtbf_h", 43800)),
        ("0,2/year", "mtbf_h", ("failure_rate", 0.2)),
        ("0,2", "failure_rate", ("failure_rate", 0.2)),
    ],
)
def test_a_rate_or_an_mtbf_in_either_field(text, field, entry):
    assert read_field_value(text, FIELDS[field], FIELDS[field].unit) == entry


@LANGUAGES
@settings(derandomize=True, max_examples=200)
@given(st.integers(0, 10**9), st.integers(0, 9), st.sampled_from(["operate_s", "autonomy_h"]))
def test_what_is_shown_reads_back(comma, digits, decimals, name):
    value = digits / 10**decimals
    text, unit = write_number(value, FIELDS[name], comma)
    assert read_number(text, FIELDS[name], unit, comma) == pytest.approx(value, rel=1e-9)
