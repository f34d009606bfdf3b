"""The failures that What if offers, and the words for them."""

import pytest

from cutline.engine.studies.what_if.failures import describe_failure, ways_to_fail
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
        (("ups", {"autonomy_h": 1}), ["X fails", "X fails to go to battery"]),
    ],
)
def test_the_likeliest_failure_is_offered_first(component, descriptions):
    design = design_of({"X": component})
    assert [describe_failure(design, way) for way in ways_to_fail(design, "X")] == descriptions


def test_a_bank_can_lose_its_spare_unit_or_one_more():
    design = case("cell-site")
    assert [describe_failure(design, way) for way in ways_to_fail(design, "Rectifiers")] == [
        "Rectifiers loses 1 of 4 units",
        "Rectifiers loses 2 of 4 units",
    ]
