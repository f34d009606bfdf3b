"""The states and ratings that the capacity review skips could not have shown an overload."""

import random

import pytest

from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.studies.review import capacity
from cutline.engine.studies.review.demand_bounds import DemandBounds
from cutline.engine.studies.review.link_changes import LinkChanges
from cutline.engine.studies.review.ratings import Ratings
from support.designs import design_of, parsed
from support.random_sites import random_site


def site_with_losses(seed):
    chance = random.Random(seed)
    data = random_site(seed)
    for part in data["components"]:
        if part["kind"] in ("ups", "rotary_ups", "rectifier", "inverter") and seed % 2:
            part |= {"idle_loss_kw": chance.choice((1, 10)), "loss_share": 0.05}
    return parsed(data)


def overloads(design):
    review = with_deep_stack(lambda: capacity.check_capacity(build_power_system(design)))
    return {(o.components, round(o.kva, 2), o.when, o.time_s) for o in review.overloads}


@pytest.mark.slow
def test_trying_every_state_and_rating_finds_the_same_overloads(monkeypatch):
    monkeypatch.setattr(capacity, "_without_repeats", tuple)
    designs = list(map(site_with_losses, range(40)))
    with_shortcuts = list(map(overloads, designs))
    moved_kva = LinkChanges.moved_kva
    monkeypatch.setattr(LinkChanges, "moved_kva", lambda *a: dict.fromkeys(moved_kva(*a), 1e30))
    monkeypatch.setattr(DemandBounds, "can_exceed", lambda *_: True)
    assert list(map(overloads, designs)) == with_shortcuts
    assert sum(map(bool, with_shortcuts)) > 15


@pytest.mark.parametrize(("rating_kva", "is_tight"), [(104, True), (112, False)])
def test_a_rating_is_skipped_only_if_it_also_covers_the_losses(rating_kva, is_tight):
    parts = {
        "G": ("generator", {"standby": False, "rating_kva": rating_kva}),
        "UPS": ("ups", {"loss_share": 0.05}),
        "IT": ("load", {"demand_kva": 100}),
    }
    design = design_of(parts, "G-UPS.in UPS.out-IT")
    assert Ratings(build_power_system(design).network).can_be_overloaded is is_tight
    assert bool(overloads(design)) is is_tight
