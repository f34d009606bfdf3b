"""What the user is told about a fit."""

from cutline.engine.failure_data.outage_fit_wording import fit_cautions, long_outages_section
from support.outage_logs import durations_h, record_of


def test_a_good_fit_needs_no_caution():
    assert fit_cautions(record_of(durations_h("two classes", 600))) == []


def test_a_short_log_says_why_it_has_one_class_and_what_that_hides():
    why, risk = fit_cautions(record_of([0.5] * 28 + [102]))
    assert "gives one class" in why
    assert "29 of the 30" in why
    assert risk.startswith("The log has more hours beyond 4 h, 24 h and 48 h than predicted.")


def test_fixed_blocks_are_said_to_be_too_high_in_hours_and_too_low_in_number():
    record = record_of([8] * 100)
    # 100 × 8 × exp(−4 / 8) = 485.2, and exp(−4 / 8) = 60.7%.
    assert long_outages_section(record).rows[0] == ("4 h", "100", "400", "485.2", "+21%")
    too_high, too_low = fit_cautions(record)
    assert "too many hours beyond 4 h, which is on the safe side" in too_high
    assert "100.0% of the outages last over 4 h, and only 60.7%" in too_low
