"""What a report is about: everything that its chapters read."""

from dataclasses import dataclass
from datetime import date

from cutline.engine.logic.state import State
from cutline.engine.model.design import Design
from cutline.engine.solve.results import Analysis
from cutline.engine.studies.comparison import Option
from cutline.engine.studies.review import Review

UNTITLED = "Untitled design"


@dataclass(frozen=True)
class Brief:
    """`design` is arranged. The points in `analysis.details` get a sheet and a chapter each."""

    design: Design
    analysis: Analysis
    state: State
    day: date
    program: str
    review: Review
    options: tuple[Option, ...] = ()

    @property
    def title(self) -> str:
        return self.design.title.strip() or UNTITLED
