"""The timeline of a cut set, in words."""

import pytest

from cutline.engine.solver.design_solver import DesignSolver
from support.designs import case, design_of


@pytest.mark.parametrize(
    ("name", "point", "events", "expected"),
    [
        (
            "two-grids",
            "MainA",
            {"GridA outage"},
            "without supply for 15 min, then restored (Tie is closed)",
        ),
        (
            "battery-only",
            "IT",
            {"Grid outage"},
            "the battery runs out after 30 min; without supply until repaired",
        ),
        (
            "standby-only",
            "Servers",
            {"Grid outage"},
            "without supply for 15 s, then restored (G1 has started)",
        ),
        (
            "cell-site",
            "DC",
            {"Grid outage"},
            "the fuel runs out after 24 h; without supply until repaired",
        ),
        (
            "rbts-bus2",
            "LP3",
            {"S1 fault"},
            "without supply for 1 h, then restored (DS4a is opened and BS1 is closed)",
        ),
        (
            "rules-of-failure",
            "Rack1",
            {"Whip2 fault"},
            "without supply for 100 ms, then restored (QRack2 clears the fault)",
        ),
        (
            "rules-of-failure",
            "Out",
            {"QChiller fault"},
            "without supply for 30 min, then restored (QChiller is isolated)",
        ),
        (
            "cell-site",
            "DC",
            {"Grid outage", "Battery feed"},
            "without supply for 15 s, then restored (G1 has started); the fuel runs out "
            "after 24 h; without supply until repaired",
        ),
        (
            "faults/flywheel",
            "IT",
            {"Grid outage"},
            "the flywheel runs down after 15 s; without supply for 15 s, then restored (G has "
            "started); the fuel runs out after 100 h; without supply until repaired",
        ),
        (
            "site/stuck-fuses",
            "B",
            {"FA fails to trip", "LateralA fault"},
            "without supply for 30 min, then restored (the short circuit that FA let pass is "
            "isolated by hand)",
        ),
        (
            "site/hospital",
            "Offices",
            {"Substation (common cause, Long)"},
            "without supply until repaired; Offices is shed",
        ),
        (
            "site/hospital",
            "Service",
            {"Main bus fault"},
            "Cooling is lost; without supply until repaired",
        ),
        (
            "site/too-small",
            "LoadA",
            {"GridA outage"},
            "without supply until repaired; the supply from G1 is too small (200 of 300 kVA)",
        ),
        # What is left depends on which transformer has failed, so no size is given.
        ("site/too-small", "LoadB", {"T2 or T1 fails"}, "without supply until repaired"),
        (
            "site/too-small",
            "ColdRoom",
            {"GridC outage"},
            "without supply until repaired; a gap counts only if it lasts over 1 h",
        ),
        (
            "site/too-small",
            "DC",
            {"Shelf unit 1 fails", "Shelf unit 2 in maintenance"},
            "without supply until the repair or the job is done",
        ),
    ],
)
def test_a_timeline_in_words(name, point, events, expected):
    analysis = DesignSolver(case(name)).analysis(detailed=[point])
    rows = analysis.details[point].cut_sets.rows
    timelines = [r.timeline for r in rows if {analysis.events[n].name for n in r.events} == events]
    assert timelines == [expected]


def timelines_of_load(components, wires):
    design = design_of({"U": "utility", "L": "load"} | components, wires, version=2)
    detail = DesignSolver(design).analysis(detailed=["L"]).details["L"]
    return [row.timeline for row in detail.cut_sets.rows]


def test_what_restores_a_shed_load_is_traced_without_the_generators():
    components = {"U": ("utility", {"failure_rate": 1, "repair_h": 2}), "V": "utility", "A": "bus"}
    components |= {"G": "generator", "Tie": ("breaker", {"normally_open": True})}
    assert timelines_of_load(
        components | {"L": ("load", {"shed": True})}, "U-A G-A V-Tie.in Tie.out-A A-L"
    ) == ["without supply for 15 min, then restored (Tie is closed); L is shed"]
