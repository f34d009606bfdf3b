"""Large designs are right, and impossible ones are refused. Their speed is in the benchmark."""

from math import comb

import pytest

from cutline.engine import CutlineError, analyse
from cutline.engine.fault_tree import ring_logic
from cutline.engine.solver import design_solver
from cutline.engine.solver.budget import Budget
from cutline.engine.solver.design_solver import DesignSolver
from support import large_designs
from support.designs import design_of, parsed


def test_two_banks_of_27_needing_25():
    analysis = design_solver.DesignSolver(parsed(large_designs.two_banks())).analysis(
        detailed=["IT"]
    )
    result = analysis.points["IT"]
    sets = comb(27, 3) ** 2
    q = 6 / 38006
    assert result.cut_sets_by_order == {6: sets}
    assert result.downtime_h_per_year == pytest.approx(8760 * sets * q**6, rel=1e-12, abs=0)
    assert result.duration_h == pytest.approx(1)
    bank_out = sum(comb(27, n) * q**n * (1 - q) ** (27 - n) for n in range(3, 28))
    assert result.exact.probability == pytest.approx(bank_out**2, rel=1e-12, abs=0)
    table = analysis.details["IT"].cut_sets
    assert table.other_count + len(table.rows) == sets
    assert [point.share for point in analysis.details["IT"].weak_points] == pytest.approx([1, 1])


@pytest.mark.slow
def test_the_hall_in_any_order():
    plain = analyse(parsed(large_designs.hall())).points
    mixed = analyse(parsed(large_designs.shuffled(large_designs.hall()))).points
    assert len(plain) == len(mixed) == 2045
    assert plain["Hall"].cut_sets_by_order == mixed["Hall"].cut_sets_by_order
    downtimes = [
        sorted(r.downtime_h_per_year for r in points.values()) for points in (plain, mixed)
    ]
    assert downtimes[0] == pytest.approx(downtimes[1], rel=1e-9, abs=0)
    rack = plain["E1"].downtime_h_per_year
    assert rack < plain["Hall"].downtime_h_per_year < 800 * rack


def test_a_long_ring():
    """A bus loses supply with the utility, or with any one link on each side of it."""
    points = analyse(parsed(large_designs.ring(60))).points
    assert all(points[f"B{n}"].cut_sets_by_order == {1: 1, 2: n * (60 - n)} for n in range(1, 60))


def test_sweeping_a_mesh_gives_what_following_its_paths_does(monkeypatch):
    design = parsed(large_designs.lattice(3))
    followed = analyse(design).points
    monkeypatch.setattr(ring_logic, "_PATH_BUDGET", 0)
    for tag, swept in analyse(design).points.items():
        assert swept.cut_sets_by_order == followed[tag].cut_sets_by_order
        assert swept.exact.probability == pytest.approx(followed[tag].exact.probability, rel=1e-12)


def test_a_point_past_its_budget_is_refused_and_the_others_are_solved(monkeypatch):
    class Tight(Budget):
        def renew(self):
            super().renew()
            self._steps_left = 200

    monkeypatch.setattr(design_solver, "Budget", Tight)
    solver = design_solver.DesignSolver(parsed(large_designs.two_banks(60, 40)))
    analysis = solver.analysis(["IT", "In"], detailed=["IT"])
    assert (analysis.points.keys(), analysis.details) == ({"In"}, {})
    assert [(e.code, e.components) for e in analysis.errors] == [("too-large", ("IT",))]
    with pytest.raises(CutlineError, match="IT cannot be solved exactly"):
        solver.leading_tree("IT")


def test_too_many_units_in_all_are_refused():
    bank = ("generator", {"units": 1000, "needs": 1})
    with pytest.raises(CutlineError, match="101,000 units"):
        analyse(design_of({f"G{n}": bank for n in range(101)}))


def test_tables_of_cut_sets_are_the_same_when_the_diagrams_fill_up(monkeypatch):
    def tables():
        solver = DesignSolver(parsed(large_designs.ring(6)))
        return list(solver.cut_set_tables(solver.analysis().points, limit=5).items())

    with_room = tables()
    monkeypatch.setattr(DesignSolver, "_is_nearly_full", lambda *_: True)
    assert tables() == with_room
