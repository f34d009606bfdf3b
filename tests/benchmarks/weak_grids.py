"""The cut sets beside the simulation, for the tables of docs/validation.md.

Run: python tests/benchmarks/weak_grids.py [sites] [refuelled] [errors]
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from cutline.engine.model.design import SimulationSettings
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.studies.simulation.results import simulate
from support.designs import case

# By design, the years to simulate and the study points to mark with *.
TABLES = {
    "sites": {
        "weak-grids/town-cell-site": (6000, ["Radio"]),
        "weak-grids/rural-cell-site": (2000, ["Radio"]),
        "weak-grids/bank-branch": (10_000, ["Tellers"]),
        "weak-grids/clinic": (2000, ["Vaccines"]),
        "weak-grids/hospital": (15_000, ["Theatres"]),
        "weak-grids/small-data-centre": (8000, ["Service"]),
        "weak-grids/2n-data-centre": (8000, ["Service"]),
        "weak-grids/switching-centre": (3000, ["Service"]),
    },
    "refuelled": {
        "weak-grids/small-data-centre-refuelled": (10_000, ["Service"]),
        "weak-grids/2n-data-centre-refuelled": (20_000, ["Service"]),
    },
    "errors": {
        "faults/start-and-fuel": (5000, ["IT"]),
        "faults/tank-and-battery": (5000, ["IT"]),
        "faults/long-outage-behind-battery": (20_000, ["IT"]),
        "faults/long-job": (100_000, ["IT"]),
    },
}


def compared(summed, simulated, interval):
    ratio = f"{summed / simulated:.2f}" if simulated else "-"
    return f"{summed:.3g} | {simulated:.3g} ({interval.low:.3g} to {interval.high:.3g}) | {ratio}"


def print_table(designs):
    """Every point of each design, with its downtime and then its interruptions."""
    for name, (years, shown) in designs.items():
        simulation = simulate(DesignSolver(case(name)), SimulationSettings(years))
        print(f"{name}, {years:,} years")
        for tag, point in simulation.points.items():
            sums = simulation.analysis.points[tag]
            cells = (
                compared(
                    sums.downtime_h_per_year, point.downtime_h_per_year, point.downtime_interval
                ),
                compared(
                    sums.interruptions_per_year,
                    point.interruptions_per_year,
                    point.interruptions_interval,
                ),
                f"planned {sums.planned_downtime_h_per_year:.3g}",
                f"{point.planned_downtime_h_per_year:.3g}",
            )
            print(f"{'*' if tag in shown else ' '} {tag} | {' | '.join(cells)}", flush=True)


if __name__ == "__main__":
    for table in sys.argv[1:] or TABLES:
        print_table(TABLES[table])
