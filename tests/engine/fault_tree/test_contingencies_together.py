"""Contingencies that are tried together give what each gives alone."""

import pytest

from cutline.engine.fault_tree.contingencies import Contingencies, single_failures, utilities_off
from cutline.engine.fault_tree.gates import TRUE
from cutline.engine.fault_tree.supply_state import after_failure
from cutline.engine.fault_tree.system_builder import build_power_system
from support.designs import parsed
from support.random_designs import random_design


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_all_cases_at_once_are_each_case_alone(seed):
    design = parsed(random_design(seed))
    system = build_power_system(design)
    given = utilities_off(design)[: seed % 2]
    contingencies = Contingencies(
        system, given, [(failure,) for failure in single_failures(design)]
    )
    for number, failures in enumerate(contingencies.cases):
        alone = system.with_modes([mode for f in (*given, *failures) for mode in f.modes])
        for together in contingencies.stages:
            logic = after_failure(alone, range(len(alone.modes)), together.time)
            for net in list(system.network.feeds):
                lost = contingencies.mask(together.net_lost(net)) >> number & 1
                assert lost == (logic.net_lost(net) == TRUE)
