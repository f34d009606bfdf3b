"""The terminals that the drawing shows as live are those of the brute force."""

import random

import numpy as np
import pytest

from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import WHOLE, assumed_failure
from cutline.engine.fault_tree.supply_state import live_terminals, normal_state, terminals_in
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import End
from reference.brute_modes import failure_modes
from reference.brute_supply import Site, Supply
from support.designs import case, parsed
from support.random_sites import random_mesh, random_site


def test_a_generator_that_is_too_small_is_not_shown_as_standing_by():
    state = normal_state(build_power_system(case("site/too-small")))
    assert End("GenBus") not in state.live | state.standby
    assert End("GenBus") in normal_state(build_power_system(case("site/hospital"))).standby


def as_assumed(site, mode):
    unit = mode.copy + 1 if "units" in site.parts.get(mode.owner, {}) else WHOLE
    return assumed_failure(mode.owner, Effect(mode.effect), unit)


def live_by_brute_force(site, failed, time):
    live = set()
    for shed in (False, True):
        supply = Supply(site, site.firm_demands(shed), {m: np.ones(1, bool) for m in failed}, shed)
        ends = (end for net, is_live in supply.spread(time)[0].items() if is_live[0] for end in net)
        live.update(End(*end) for end in ends if site.parts[end[0]].get("shed", False) == shed)
    return live


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("build", [random_site, random_mesh])
def test_the_live_terminals_of_a_random_site(build, seed):
    data = build(seed)
    site, modes, system = Site(data), failure_modes(data), build_power_system(parsed(data))
    # The brute force lets power run back to a stopped source, which the drawing shows as dead.
    at_sources = terminals_in(
        system, (r.start for r in system.network.runs if r.source and r.steps)
    )
    # It counts that power as normal supply too, so it may not lower the demand at a small source.
    rules = (*system.capacity_rules.rules, *system.shed_capacity_rules.rules)
    lowered = at_sources & terminals_in(
        system, (r.net for r in rules if r.is_normal_supply_too_small)
    )
    chooser = random.Random(seed)
    stuck = [mode for mode in modes if mode.effect == "failure to trip"]
    for size in (0, 1, 1, 2):
        failed = chooser.sample(modes, min(size, len(modes))) + stuck
        after = system.with_modes([as_assumed(site, mode) for mode in failed])
        for time in after.times:
            shown = live_terminals(after, range(len(failed)), time)
            expected = live_by_brute_force(site, failed, time)
            assert expected - at_sources <= shown <= expected | lowered, (failed, time)
