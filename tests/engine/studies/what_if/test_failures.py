"""The failures that What if offers, and the words for them."""

import pytest

from cutline.engine.studies.what_if.failures import (
    describe_failure,
    is_possible,
    total_failure,
    usual_ways_to_fail,
    ways_to_fail,
)
from support.designs import case, design_of


@pytest.mark.parametrize(
    ("component", "descriptions"),
    [
        ("generator", ["X fails"]),
        ("cable", ["X has a short circuit"]),
        ("breaker", ["X fails open", "X has a short circuit"]),
        (("breaker", {"fault_share": 0.6}), ["X has a short circuit", "X fails open"]),
        ("transfer_switch", ["X fails", "X fails to transfer"]),
        ("ups", ["X fails"]),
        (("fuse", {"trip_failure": 0.1}), ["X fails open", "X fails to trip"]),
        (
            ("generator", {"maintenance_per_year": 1, "maintenance_h": 4}),
            ["X fails", "X is in maintenance"],
        ),
        (("ups", {"autonomy_h": 1}), ["X fails", "X fails to go to battery"]),
    ],
)
def test_the_likeliest_failure_is_offered_first(component, descriptions):
    design = design_of({"X": component})
    assert [
        describe_failure(design, way) for way in usual_ways_to_fail(design, "X")
    ] == descriptions


def test_a_bank_can_lose_its_spare_unit_or_one_more():
    design = case("cell-site")
    assert [describe_failure(design, way) for way in usual_ways_to_fail(design, "Rectifiers")] == [
        "Rectifiers loses 1 of 4 units",
        "Rectifiers loses 2 of 4 units",
    ]


@pytest.mark.parametrize(
    ("component", "descriptions"),
    [
        ("fuse", ["X fails open", "X is in maintenance", "X fails to trip"]),
        (("fuse", {"normally_open": True}), ["X fails open", "X is in maintenance"]),
        (
            ("rectifier", {"units": 2, "needs": 2}),
            ["X loses 1 of 2 units", "X has one unit in maintenance"],
        ),
    ],
)
def test_maintenance_and_a_failure_to_trip_need_no_data(component, descriptions):
    design = design_of({"X": component})
    assert [describe_failure(design, way) for way in ways_to_fail(design, "X")] == descriptions


def test_a_grid_outage_is_neither_a_job_nor_a_short_circuit():
    design = design_of({"X": ("utility", {"units": 3, "needs": 2, "fault_share": 0.2})})
    assert describe_failure(design, total_failure(design, "X")) == "X loses 2 of 3 units"


def test_a_breaker_that_is_made_normally_open_cannot_fail_to_trip():
    closed = design_of({"Q": "breaker"})
    stuck = ways_to_fail(closed, "Q")[-1]
    assert is_possible(closed, stuck)
    assert not is_possible(design_of({"Q": ("breaker", {"normally_open": True})}), stuck)
