"""What a report is about: everything that its chapters read."""

import math
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from reportlab.lib.utils import ImageReader

from cutline.engine.fault_tree.supply_state import SupplyState
from cutline.engine.model.design import Design
from cutline.engine.solver.results import Analysis, PointResult
from cutline.engine.studies.comparison.results import Option
from cutline.engine.studies.review.results import Review
from cutline.engine.text.translation import tr
from cutline.engine.version import program

if TYPE_CHECKING:
    from cutline.engine.studies.mission.reliability import Mission
    from cutline.engine.studies.simulation.results import Simulation


@dataclass(frozen=True)
class ReportData:
    """`design` is arranged. The points in `analysis.details` get a sheet and a chapter each."""

    design: Design
    language: str
    title: str
    fingerprint: str
    day: date
    logo: ImageReader | None
    analysis: Analysis
    state: SupplyState
    review: Review
    options: tuple[Option, ...]
    simulation: "Simulation | None"
    missions: "tuple[Mission, ...]"

    @property
    def program(self) -> str:
        return program()

    @property
    def stamp(self) -> str:
        return tr(
            "{program}  ·  Design {fingerprint}", program=self.program, fingerprint=self.fingerprint
        )

    @property
    def revision(self) -> str:
        return next((each.id for each in reversed(self.design.project.revisions)), "")

    @property
    def reference(self) -> str:
        """The document's number and revision, as far as they are given."""
        revision = tr("rev. {revision}", revision=self.revision) if self.revision else ""
        return ", ".join(filter(None, (self.design.project.document_number, revision)))

    def holds(self, chapter: str) -> bool:
        return chapter not in self.design.report.without

    def alike(self, tag: str) -> list[str]:
        points = self.analysis.points
        return [t for t, result in points.items() if t != tag and are_alike(result, points[tag])]


def are_alike(one: PointResult, other: PointResult) -> bool:
    """The same figures from as many cut sets, as twins have."""
    pairs = zip(one.figures, other.figures, strict=True)
    return one.cut_sets_by_order == other.cut_sets_by_order and all(math.isclose(*p) for p in pairs)
