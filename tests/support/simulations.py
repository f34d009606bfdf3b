"""Short ways to run a seeded simulation in a test, and to judge its result."""

from cutline.engine.model.design import SimulationSettings
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.simulation.results import simulate


def run(design, years, **settings):
    return simulate(DesignSolver(design), SimulationSettings(years, **settings))


def near(point, interruptions=None, downtime_h=None):
    """Assert that the results are within four standard errors, which must themselves be small."""
    for expected, (low, high) in (
        (interruptions, point.interruptions_interval),
        (downtime_h, point.downtime_interval),
    ):
        if expected is not None:
            assert abs((low + high) / 2 - expected) <= high - low <= 0.15 * expected
    return True
