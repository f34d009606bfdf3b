"""Which feeds share the load, and which are kept in reserve, worked by hand."""

import pytest

from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.studies.review.ratings import Ratings
from support.designs import design_of


def normal_loading(second_source):
    """600 kVA on a busbar with a transformer of 1,000 kVA, and a second source of 500 kVA."""
    kind, fields = second_source
    design = design_of(
        {
            "U": "utility",
            "T": ("transformer", {"rating_kva": 1000, "full_load_loss_kw": 10}),
            "S": (kind, {"rating_kva": 500, **fields}),
            "Main": "bus",
            "L": ("load", {"demand_kva": 600}),
        },
        "U-T.in T.out-Main S-Main Main-L",
    )
    system = build_power_system(design)
    return Ratings(system.network).normal_loading(system)


def test_a_standby_generator_takes_no_load_beside_the_utility():
    # It starts at once, so only its being a reserve keeps the load off it.
    loading = normal_loading(("generator", {"operate_s": 0}))
    assert loading.carried_kva["T"] == pytest.approx(600)
    assert loading.carried_kva["S"] == 0
    assert loading.lost_kw["T"] == pytest.approx(3.6)  # 10 × (600 / 1000)²


def test_a_generator_that_always_runs_shares_the_load_by_rating():
    loading = normal_loading(("generator", {"standby": False}))
    assert loading.carried_kva["T"] == pytest.approx(400)  # 600 × 1000 / 1500
    assert loading.carried_kva["S"] == pytest.approx(200)
    assert loading.lost_kw["T"] == pytest.approx(1.6)  # 10 × (400 / 1000)²
