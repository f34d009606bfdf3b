"""The study point that is shown when the user has chosen none."""

import pytest

from cutline.engine import analyse
from cutline.engine.solver.leading_points import leading_point
from cutline.engine.studies.comparison.results import worst_point
from support.designs import design_of

ROOM = {"id": "Room", "members": ["IT"]}
COOLING = {"id": "Cooling", "members": ["Chiller"]}
SERVICE = {"id": "Service", "members": ["Room", "Cooling"]}


def site(groups, critical=True):
    parts = {
        "Grid": "utility",
        "Main": "bus",
        "IT": ("load", {"critical": critical, "demand_kva": 100}),
        "Chiller": ("load", {"failure_rate": 1, "repair_h": 2}),
    }
    return design_of(parts, "Grid-Main Main-IT Main-Chiller", groups=groups, version=2)


@pytest.mark.parametrize(
    ("groups", "critical", "leading"),
    [
        ([ROOM, COOLING], True, "Room"),
        ([ROOM, COOLING], False, "IT"),
        ([ROOM, COOLING, SERVICE], True, "Service"),
        ([ROOM, COOLING, SERVICE], False, "Service"),
        ([ROOM, COOLING, SERVICE, {"id": "Site", "members": ["Service"]}], True, "Site"),
        ([COOLING, {"id": "Plant", "members": ["Cooling"]}], True, "IT"),
    ],
)
def test_the_outermost_group_leads(groups, critical, leading):
    assert leading_point(site(groups, critical)) == leading


def test_a_service_that_needs_cooling_is_a_site_s_worst_point():
    nested, flat = site([ROOM, COOLING, SERVICE]), site([ROOM, COOLING])
    assert [worst_point(design, analyse(design)) for design in (nested, flat)] == ["Service", "IT"]
