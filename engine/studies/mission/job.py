"""The editor's job for mission reliability."""

from dataclasses import dataclass

from cutline.engine.model.design import Design
from cutline.engine.studies.context import WorkerContext


@dataclass(frozen=True)
class MissionJob:
    """Works out the mission reliability of one study point."""

    design: Design
    point: str

    def run(self, context: WorkerContext) -> object:
        """Return the `Mission`."""
        from cutline.engine.studies.mission.reliability import calculate_mission

        return calculate_mission(
            context.solver(self.design), self.point, self.design.simulation.mission_h
        )
