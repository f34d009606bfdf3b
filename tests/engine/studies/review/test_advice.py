"""Advice, guidelines and money."""

import math

import pytest
from msgspec.structs import replace

from cutline.engine import analyse
from cutline.engine.drawing.edit.false_connections import picture_findings
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.layout.arrange import arranged
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.differences import same_meaning
from cutline.engine.model.validation import check_design
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.wording import leading_points
from cutline.engine.studies.comparison.results import compare
from cutline.engine.studies.review.advice import priorities_of
from cutline.engine.studies.review.guidelines import guidelines_of
from cutline.engine.studies.review.remedies import SetFields
from cutline.engine.studies.review.remedy_drawing import apply_remedy
from support.designs import case, design_of, example, parsed
from support.random_designs import random_design

SITES = {name: arranged(case(name)) for name in ("weak-grid", "two-n", "cell-site", "two-grids")}
SITES |= {name: example(name) for name in ("radial", "douala")}
GRID = ("utility", {"outages_per_year": 120, "repair_h": 2})
SET = ("generator", {"failure_rate": 0.12, "repair_h": 18, "autonomy_h": 96})
IT = ("load", {"critical": True})


def priorities(design):
    return priorities_of(DesignSolver(design), leading_points(design)[0])


@pytest.mark.parametrize("name", SITES)
def test_each_saving_is_what_the_changed_drawing_gives(name):
    design = SITES[name]
    found = priorities(design)
    assert found.advice
    for advice in found.advice:
        after = apply_remedy(SpatialIndex(), design, advice.remedy)
        check_design(after)
        assert analyse(after).points[found.point].figures == pytest.approx(advice.after, rel=1e-9)
        assert not SpatialIndex(after).collides(after.components), advice.words
        assert picture_findings(after) == [], advice.words


def test_every_sort_of_change_is_proposed_where_it_helps():
    leading = {name: [a.code for a in priorities(design).advice] for name, design in SITES.items()}
    assert (leading["douala"][0], leading["radial"][0]) == ("second-tie", "one-more-unit")
    assert (leading["two-n"][0], leading["two-grids"][0]) == ("more-battery", "automate")
    assert {"spare", "better-part", "more-fuel"} <= {*leading["cell-site"]}


@pytest.mark.parametrize("seed", range(30))
def test_summing_again_is_analysing_again(seed):
    design = parsed(random_design(seed))
    study = DesignSolver(design)
    for part in [c for c in design.components if c.repair_h][:3]:
        other = SetFields((part.id,), {"repair_h": part.repair_h / 3}).applied(design)
        for tag, result in analyse(other).points.items():
            assert study.figures_of(other, tag) == pytest.approx(result.figures, rel=1e-9)


def test_the_tornado_by_hand():
    parts = {"U": ("utility", {"failure_rate": 0.2, "repair_h": 5}), "L": "load"}
    design = design_of(
        parts | {"F": ("fuse", {"failure_rate": 0.01, "repair_h": 1})}, "U-F.in F.out-L"
    )
    swings = priorities(design).swings
    assert [swing.tags for swing in swings] == [("U",), ("U",), ("F",), ("F",)]
    assert (swings[0].halved_h, swings[0].doubled_h) == pytest.approx((0.51, 2.01), rel=1e-3)


BROKEN = {
    "single-cord": ({"U": GRID, "IT": IT}, "U-IT"),
    "one-ups": (
        {"U": GRID, "UPS": "ups", "Out": "bus", "A": "fuse", "B": "fuse", "IT": IT},
        "U-UPS.in UPS.out-Out Out-A.in Out-B.in A.out-IT.a B.out-IT.b",
    ),
    "no-common-cause": ({"U": GRID, "V": GRID, "IT": IT}, "U-IT.a V-IT.b"),
    "short-battery": (
        {"U": GRID, "Q": ("breaker", {"normally_open": True}), "Main": "bus", "L": "load"}
        | {"G": ("generator", {"autonomy_h": 96}), "UPS": ("ups", {"autonomy_h": 0.1})},
        "U-Main G-Q.in Q.out-Main Main-UPS.in UPS.out-L",
    ),
    "short-fuel": ({"G": ("generator", {"autonomy_h": 24, "standby": False}), "L": "load"}, "G-L"),
    "rests-on-standby": ({"G": ("generator", {"autonomy_h": 96}), "L": "load"}, "G-L"),
    "standby-figures": (
        {"U": GRID, "G": SET, "S": "transfer_switch", "L": "load"},
        "U-S.a G-S.b S.out-L",
    ),
    "unlike-voltages": (
        {"U": ("utility", {"voltage_v": 11000}), "Q": "fuse", "L": ("load", {"voltage_v": 400})},
        "U-Q.in Q.out-L",
    ),
}


@pytest.mark.parametrize("code", BROKEN)
def test_a_broken_guideline_is_found_and_its_fix_mends_it(code):
    design = arranged(design_of(*BROKEN[code]))
    (guideline,) = guidelines_of(PowerSystem(design))
    assert guideline.finding.code == code
    assert bool(guideline.remedy) == (code not in ("single-cord", "one-ups", "unlike-voltages"))
    if guideline.remedy:
        mended = apply_remedy(SpatialIndex(), design, guideline.remedy)
        check_design(mended)
        assert guidelines_of(PowerSystem(mended)) == []


def test_a_transformer_parts_voltages_and_415_v_is_400():
    parts = {"U": ("utility", {"voltage_v": 11000}), "L": ("load", {"voltage_v": 400})}
    parts |= {"T": ("transformer", {"voltage_v": 11000, "output_voltage_v": 415})}
    assert guidelines_of(PowerSystem(design_of(parts, "U-T.in T.out-L"))) == []


def test_a_manual_bypass_is_no_reason_for_a_longer_battery():
    parts = {"U": "utility", "G": ("generator", {"autonomy_h": 96}), "Main": "bus", "Out": "bus"}
    parts |= {"UPS": ("ups", {"autonomy_h": 0.1}), "By": ("breaker", {"normally_open": True})}
    wires = "U-Main G-Main Main-UPS.in UPS.out-Out Main-By.in By.out-Out Out-L"
    assert (
        guidelines_of(PowerSystem(design_of(parts | {"L": ("load", {"voltage_v": 230})}, wires)))
        == []
    )


def test_costs_and_payback_by_hand():
    def site(rate, cost):
        costs = {"interruption_cost": 1000, "hourly_cost": 100, "restart_h": 4}
        fuse = "fuse", {"failure_rate": rate, "repair_h": 1, "cost": cost}
        return design_of({"U": "utility", "F": fuse, "L": ("load", costs)}, "U-F.in F.out-L")

    old = site(0.2, 500)
    rivals = [site(0.1, 800), site(0.1, None), site(0.3, 400), site(0.1, 400)]
    rivals.append(replace(rivals[0], settings=replace(old.settings, currency="XAF")))
    rivals.append(SetFields(("L",), {"hourly_cost": 1}).applied(rivals[0]))
    options = compare([(str(n), design) for n, design in enumerate((old, *rivals))], None)
    assert options[0].costs.yearly == pytest.approx(0.2 * (1000 + 100 * (1 + 4)), rel=1e-4)
    years = [option.payback_years for option in options]
    assert years == [None, pytest.approx(2, rel=1e-4), None, math.inf, 0, None, None]


def test_the_improved_douala_is_the_first_advice_and_has_no_single_point_for_its_it_load():
    old, new = example("douala"), example("douala-improved")
    assert same_meaning(priorities(old).advice[0].remedy.applied(old), new)
    assert [analyse(new).points[row].single_points_of_failure for row in ("Row1", "Row2")] == [
        (),
        (),
    ]
