"""Outage classes that are fitted to logs of many shapes."""

import math
import random

import numpy as np
import pytest

from cutline.engine.failure_data.outage_fit import fit_durations
from support.outage_logs import SHAPES, durations_h

pytestmark = pytest.mark.filterwarnings("error")

ENDS_SHARPLY = "short, or 30 to 55 h"


def ratios(classes, durations):
    """The classes' hours beyond 4, 24 and 48 h over the log's, where ten outages are that long."""
    return {
        t: len(durations)
        * sum(share * r * math.exp(-t / r) for share, r in classes)
        / sum(max(0, d - t) for d in durations)
        for t in (4, 24, 48)
        if sum(d > t for d in durations) >= 10
    }


@pytest.mark.parametrize("shape", [shape for shape in SHAPES if shape != ENDS_SHARPLY])
@pytest.mark.parametrize("count", [15, 60, 400, 5000])
def test_the_fit_keeps_the_totals_and_the_tail(shape, count):
    durations = durations_h(shape, count)
    classes = fit_durations(durations)
    mean_h = sum(durations) / count
    assert 1 <= len(classes) <= 6
    assert [c.mean_h for c in classes] == sorted(c.mean_h for c in classes)
    assert sum(c.share for c in classes) == pytest.approx(1, rel=1e-12)
    assert sum(c.share * c.mean_h for c in classes) == pytest.approx(mean_h, rel=1e-12)
    lowest_possible = ratios([(1, mean_h)], durations)  # By Jensen's inequality.
    for t, ratio in ratios(classes, durations).items():
        assert ratio >= 0.8
        assert ratio <= 1.2 or lowest_possible[t] > 1.2


def test_a_true_mixture_is_recovered_with_no_spare_class():
    classes = fit_durations(durations_h("three classes", 50_000))
    assert np.array(classes) == pytest.approx(np.array([(0.6, 0.2), (0.35, 4), (0.05, 50)]), 0.1)
    assert len(fit_durations(durations_h("two classes", 2000))) == 2
    assert len(fit_durations(durations_h("exponential", 2000))) == 1


@pytest.mark.parametrize("shape", ["lognormal 1.5", "weibull 0.4", "gamma 0.3", "lomax 1.5"])
def test_the_fit_counts_the_outages_that_outlast_a_battery(shape):
    durations = durations_h(shape, 3000)
    classes = fit_durations(durations)
    for t in (1 / 6, 1 / 3, 1, 3, 8):
        predicted = 3000 * sum(share * math.exp(-t / r) for share, r in classes)
        assert predicted == pytest.approx(sum(d > t for d in durations), rel=0.12)


def test_one_huge_outage_gets_a_class_of_its_own():
    short, long = fit_durations(durations_h("one outlier", 300))
    assert short.mean_h == pytest.approx(1.5, rel=0.15)
    assert 300 * long.share * long.mean_h == pytest.approx(2000, rel=0.05)


def test_a_tail_that_ends_sharply_is_met_where_it_can_be_and_overstated_elsewhere():
    durations = durations_h(ENDS_SHARPLY, 3000)
    found = ratios(fit_durations(durations), durations)
    assert 0.8 <= found[4] <= 1.2
    assert 0.8 <= found[24] <= 1.2
    assert found[48] > 1.2


def test_a_short_log_gives_one_class_unless_its_tail_needs_more():
    assert fit_durations([0.5] * 28 + [102]) == [(1, 4)]
    assert len(fit_durations([0.5] * 29 + [102])) == 2
    durations = [0.1] * 17 + [5, 5, 5, 6, 6, 8, 8, 12, 20, 30]
    assert ratios([(1, sum(durations) / 27)], durations)[4] < 0.8
    classes = fit_durations(durations)
    assert len(classes) == 2
    assert 0.8 <= ratios(classes, durations)[4] <= 1.2


@pytest.mark.parametrize("hours", [0, 1e-6, 4, 50, 1e5])
def test_equal_durations_give_one_class(hours):
    assert fit_durations([hours] * 40) == [(1, pytest.approx(hours))]


def test_the_order_of_the_rows_changes_nothing():
    durations = durations_h("lognormal 2", 500)
    assert fit_durations(random.Random(1).sample(durations, 500)) == fit_durations(durations)
