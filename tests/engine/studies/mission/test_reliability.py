"""Mission reliability and the mean time to failure, worked by hand."""

import json
import math

import pytest

from cutline.engine import CutlineError
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.mission.reliability import calculate_mission
from cutline.engine.studies.mission.wording import mission_section
from support.designs import design_of


def two_sources(first, **second):
    components = {
        "U1": ("utility", first),
        "U2": (second.pop("kind", "utility"), second),
        "Bus": "bus",
    }
    return DesignSolver(design_of(components, "U1-Bus U2-Bus"))


def test_mission_reliability_and_its_mean():
    rate = {"failure_rate": 0.025, "repair_h": 5}
    mission = calculate_mission(two_sources(rate, **rate), "Bus", 8760)
    assert round(mission.reliability, 5) == 0.99939
    assert mission.mttf_h == pytest.approx(1.5 * 8760 / 0.025, rel=1e-9)
    starting = calculate_mission(
        two_sources(rate, kind="generator", demand_failure=0.5, **rate), "Bus", 1
    )
    assert starting.mttf_h == pytest.approx(1.25 * 8760 / 0.025, rel=1e-9)
    endless = calculate_mission(two_sources(rate), "Bus", 1)
    assert (endless.reliability, endless.mttf_h) == (1, math.inf)
    assert "no mean time" in mission_section(endless).lead


def test_the_mean_time_of_a_large_bank():
    bank = {"failure_rate": 1, "repair_h": 1, "units": 60, "needs": 30}
    solver = DesignSolver(design_of({"U": ("utility", bank), "Bus": "bus", "Dead": "bus"}, "U-Bus"))
    exact = 8760 * sum(1 / k for k in range(30, 61))
    assert calculate_mission(solver, "Bus", 1).mttf_h == pytest.approx(exact, rel=1e-9)
    with pytest.raises(CutlineError, match="normally dead"):
        calculate_mission(solver, "Dead", 1)


def test_the_mission_command(cli):
    cli("example", "rack-row", "-o", "row.cutline")
    result = json.loads(cli("mission", "row.cutline", "--time", "2years", "--json")[1])
    assert result["reliability"] == pytest.approx(math.exp(-2 * 8760 / result["mttf_h"]))
