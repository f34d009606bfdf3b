"""Costs and payback of design options, worked by hand."""

import math

import pytest
from msgspec.structs import replace

from cutline.engine.studies.comparison.results import compare
from cutline.engine.studies.review.remedies import SetFields
from support.designs import design_of


def test_costs_and_payback_by_hand():
    def site(rate, cost):
        costs = {"interruption_cost": 1000, "hourly_cost": 100, "restart_h": 4}
        fuse = "fuse", {"failure_rate": rate, "repair_h": 1, "cost": cost}
        return design_of({"U": "utility", "F": fuse, "L": ("load", costs)}, "U-F.in F.out-L")

    old = site(0.2, 500)
    rivals = [site(0.1, 800), site(0.1, None), site(0.3, 400), site(0.1, 400)]
    rivals.append(replace(rivals[0], settings=replace(old.settings, currency="XAF")))
    rivals.append(SetFields(("L",), {"hourly_cost": 1}).apply(rivals[0]))
    options = compare([(str(n), design) for n, design in enumerate((old, *rivals))], None)
    assert options[0].costs.yearly == pytest.approx(0.2 * (1000 + 100 * (1 + 4)), rel=1e-4)
    years = [option.payback_years for option in options]
    assert years == [None, pytest.approx(2, rel=1e-4), None, math.inf, 0, None, None]
