"""On random sites, What if agrees with the fault trees, and every cut set has a timeline."""

import random

import pytest

from cutline.engine.fault_tree.gates import FIRST_LEAF
from cutline.engine.fault_tree.supply_state import live_terminals
from cutline.engine.model.kinds import kind_of, terminals_of
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.what_if.failures import total_failure, ways_to_fail
from cutline.engine.studies.what_if.moments import find_moments
from support.designs import parsed
from support.random_sites import random_mesh, random_site

SEEDS = range(12)
pytestmark = [
    pytest.mark.slow,
    pytest.mark.parametrize("seed", SEEDS),
    pytest.mark.parametrize("build", [random_site, random_mesh]),
]


def event_sets(solver, seed):
    """No event, each point's leading cut sets, and a few sets of events taken at random."""
    points = solver.design.points
    tables = solver.cut_set_tables(solver.analysis(points).points, 3)
    numbers = [event.number for event in solver.trees.events]
    chooser = random.Random(seed)
    chosen = {tuple(chooser.sample(numbers, min(size, len(numbers)))) for size in (0, 1, 2, 2, 3)}
    return sorted(chosen | {row.events for table in tables.values() for row in table.rows})


class OneMode:
    """A failure of just this mode. A `Failure` counts a bank's units, and does not name them."""

    def __init__(self, mode):
        self.tag, self.effect, self.modes = mode.owner, mode.effect, [mode]


def test_the_supplied_points_are_those_of_the_fault_trees(build, seed):
    solver = DesignSolver(parsed(build(seed)))
    design, trees, system = solver.design, solver.trees, solver.system
    loads = {c.id for c in design.components if kind_of(c).is_load} - trees.without_lasting_supply
    judged = loads | {group.id for group in design.groups}
    for numbers in event_sets(solver, seed):
        failures = [OneMode(system.modes[trees.representative_modes[n]]) for n in numbers]
        moments = find_moments(system, solver.normal_state(), failures)
        leaves = (leaf for leaf, e in enumerate(trees.events, FIRST_LEAF) if e.number in numbers)
        true = trees.graph.true_nodes(trees.graph.gates, leaves)
        for stage, time in enumerate(trees.times):
            moment = [m for m in moments if m.time_s <= time][-1]
            lost = {*moment.without_supply, *moment.shed, *moment.groups_without_supply}
            assert lost & judged == {tag for tag in judged if trees.tops[tag][stage] in true}


def test_what_is_started_and_closed_is_enough_for_every_point_that_can_be_supplied(build, seed):
    solver = DesignSolver(parsed(build(seed)))
    design, system, normal = solver.design, solver.system, solver.normal_state()
    chooser = random.Random(seed)
    grid = [total_failure(design, c.id) for c in design.components if kind_of(c).is_grid]
    for size in (0, 0, 1, 1, 1, 2, 2, 3):
        tags = chooser.sample(sorted(design.by_id), size)
        failures = [chooser.choice(ways_to_fail(design, tag)) for tag in tags]
        failures += grid if chooser.random() < 0.5 else []
        moments = find_moments(system, normal, failures)
        failed = system.with_modes([mode for failure in failures for mode in failure.modes])
        for time in failed.times:
            shown = [m for m in moments if m.time_s <= time][-1].state.live
            possible = live_terminals(failed, range(len(failed.modes)), time)
            for point in (c for c in design.components if kind_of(c).is_point):
                ends = terminals_of(point)
                if kind_of(point).is_load or not normal.live.isdisjoint(ends):
                    assert shown.isdisjoint(ends) == possible.isdisjoint(ends), (point.id, time)


def test_every_cut_set_has_a_timeline_and_colours_in_which_its_load_is_dark(build, seed):
    solver = DesignSolver(parsed(build(seed)))
    design = solver.design
    analysis = solver.analysis(detailed=design.points)
    for tag, detail in analysis.details.items():
        for row in detail.cut_sets.rows:
            events = [analysis.events[number] for number in row.events]
            assert row.timeline.count("without supply") == len(row.outage_intervals)
            assert "the supply is lost" not in row.timeline
            if any(event.is_planned for event in events):
                assert "until repaired" not in row.timeline
            if tag in design.by_id and not any(tag in event.components for event in events):
                assert solver.state_after(row).live.isdisjoint(terminals_of(design.by_id[tag]))


def test_a_job_needs_a_planned_shutdown_where_the_results_count_one(build, seed):
    solver = DesignSolver(parsed(build(seed)))
    design = solver.design
    results = solver.analysis().points
    for component in (c for c in design.components if c.maintenance_h):
        (job,) = (way for way in ways_to_fail(design, component.id) if way.effect.is_planned)
        moments = find_moments(solver.system, solver.normal_state(), [job])
        said = " ".join(n for m in moments for n in m.notes if "needs a planned shutdown" in n)
        for load in (c for c in design.components if kind_of(c).is_load and c.id in results):
            is_counted = job.tag in {
                shutdown.tag for shutdown in results[load.id].planned_shutdowns
            }
            is_named = load.id in said.partition("shutdown of")[2]
            assert is_named == is_counted or (is_counted and " more" in said)
