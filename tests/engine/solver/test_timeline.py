"""The timeline of a cut set, in words."""

import pytest

from cutline.engine.solver.design_solver import DesignSolver
from support.designs import case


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
    ],
)
def test_a_timeline_in_words(name, point, events, expected):
    analysis = DesignSolver(case(name)).analysis(detailed=[point])
    rows = analysis.details[point].cut_sets.rows
    timelines = [r.timeline for r in rows if {analysis.events[n].name for n in r.events} == events]
    assert timelines == [expected]
