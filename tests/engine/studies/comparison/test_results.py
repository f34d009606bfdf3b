"""Costs and payback of design options, worked by hand."""

import math

import pytest
from msgspec.structs import replace

from cutline.engine.studies.comparison.charts import option_charts
from cutline.engine.studies.comparison.results import compare
from cutline.engine.studies.comparison.wording import comparison_section, describe_baseline_change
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


def serviced(failure_rate, call_out_h=0, **maintenance):
    fuse = "fuse", {"failure_rate": failure_rate, "repair_h": 1, "cost": 5, **maintenance}
    parts = {"U": "utility", "F": fuse, "L": ("load", {"interruption_cost": 1000})}
    return design_of(parts, "U-F.in F.out-L", version=2, settings={"call_out_h": call_out_h})


def test_an_option_cannot_hide_its_planned_hours():
    designs = [serviced(0.2), serviced(0.1, maintenance_per_year=2, maintenance_h=3)]
    old, new = options = compare(list(zip("AB", designs, strict=True)), None)
    rows = comparison_section(options).rows
    assert ("Planned shutdowns, h a year", "0", "6.000") in rows
    assert ("Jobs that need a shutdown", "none", "F") in rows
    assert "from 0 to 6 h a year" in describe_baseline_change(old.result, new.result)
    assert len(option_charts(options, 300)) == len(option_charts([old, old], 300)) + 1
    assert "lanned" not in str(comparison_section([old, old]))


def test_a_shorter_call_out_is_not_free():
    options = compare([("A", serviced(0.2, call_out_h=24)), ("B", serviced(0.1, 4))], None)
    assert options[1].payback_years is None
    assert ("Call-out time", "24 h", "4 h") in comparison_section(options).rows
