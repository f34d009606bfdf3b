"""The simulation beside the cut sets, and its speed. Run: python tests/benchmarks/simulation.py"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from speed import CLI, measured

from support.large_designs import CASES

RUNS = {
    "bridge": (2000, "Out"),
    "battery-only": (5000, "IT"),
    "standby-only": (20_000, "Main"),
    "two-grids": (2000, "MainA"),
    "parallel-paths": (20_000, None),
    "radial": (1_000_000, None),
    "ibadan": (500_000, None),
    "douala": (300_000, None),
    "weak-grid": (10_000, None),
    "cell-site": (20_000, None),
    "two-n": (300_000, None),
    "rules-of-supply": (60_000, None),
    "rules-of-failure": (300_000, None),
    "rbts-bus2": (500_000, None),
}


def speed():
    with tempfile.TemporaryDirectory() as folder:
        for years in (1000, 1000, 1000, 10_000):
            command = [*CLI, "simulate", CASES / "weak-grid.cutline", "--years", str(years)]
            seconds, memory = measured(command, Path(folder, "output"))
            print(f"weak-grid, {years:,} years: {seconds:.1f} s, {memory:.0f} MB")


def agreement():
    """Each case's leading point, and every point with a gap of over 5% beyond its interval."""
    from cutline.engine.model.design import SimulationSettings
    from cutline.engine.solver.design_solver import DesignSolver
    from cutline.engine.solver.leading_points import leading_points
    from cutline.engine.studies.simulation.results import simulate
    from support.designs import case

    for name, (years, lead) in RUNS.items():
        found = simulate(DesignSolver(design := case(name)), SimulationSettings(years))
        for tag, point in found.points.items():
            pairs = list(
                zip(
                    (point.interruptions_per_year, point.downtime_h_per_year),
                    (point.interruptions_interval, point.downtime_interval),
                    found.analysis.points[tag].figures,
                    strict=True,
                )
            )
            apart = any(
                abs(ours - sums) > 0.05 * sums and not low <= sums <= high
                for ours, (low, high), sums in pairs
            )
            if apart or tag == (lead or leading_points(design)[0]):
                cells = (f"{o:.4g} ({a:.4g} to {b:.4g}) against {s:.4g}" for o, (a, b), s in pairs)
                print(f"{name}, {years:,} years, {tag}: {'; '.join(cells)}{' APART' * apart}")


if __name__ == "__main__":
    speed()
    agreement()
