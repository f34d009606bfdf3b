"""The two published cases of docs/validation.md."""

import math

import pytest

from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.mission.reliability import calculate_mission
from support.designs import case


def test_the_standard_network_of_the_gold_book():
    main = DesignSolver(case("published/gold-book")).analysis().points["MainA"]
    assert 1 - main.availability == pytest.approx(8.764e-6, rel=0.001)


def test_one_generator_through_an_outage_of_two_weeks():
    mission = calculate_mission(DesignSolver(case("published/nrel-generator")), "Load", 336)
    assert mission.reliability == pytest.approx((1 - 0.0015) * math.exp(-336 * 0.0006017))
    assert mission.reliability == pytest.approx(0.816, abs=0.0005)
