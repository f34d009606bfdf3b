"""Confidence intervals for the number of outages and their mean duration."""

import pytest

from cutline.engine.failure_data.confidence_intervals import (
    count_interval,
    gamma_quantile,
    mean_interval,
)


def test_intervals_match_the_tables_of_chi_squared():
    assert count_interval(0) == pytest.approx((0, 3.689), abs=1e-3)
    assert count_interval(10) == pytest.approx((9.591 / 2, 36.781 / 2), abs=1e-3)
    assert mean_interval(2, 4, 10) == pytest.approx((40 / 34.170, 40 / 9.591), abs=1e-3)
    assert mean_interval(2, 8, 20) == mean_interval(2, 4, 10)
    for upper in (False, True):
        assert gamma_quantile(500 - 1e-9, upper) == pytest.approx(
            gamma_quantile(500, upper), rel=2e-6
        )
