"""The editor's job for a simulation."""

from dataclasses import dataclass

from cutline.engine.model.design import Design
from cutline.engine.studies.context import WorkerContext


@dataclass(frozen=True)
class SimulationJob:
    """Simulates a design, with the settings that it holds."""

    design: Design

    def run(self, context: WorkerContext) -> object:
        """Return the `Simulation`."""
        from cutline.engine.studies.simulation.results import simulate

        return simulate(context.solver(self.design), self.design.simulation, context.progress)
