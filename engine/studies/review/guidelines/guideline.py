"""The result of a check of a guideline."""

from dataclasses import dataclass

from cutline.engine.model.findings import Finding
from cutline.engine.studies.review.remedies import Remedy


@dataclass(frozen=True)
class Guideline:
    """A guideline that a design breaks, and its remedy if it has one.

    `fix` tells users what the `remedy` does, or else what they must do themselves.
    """

    finding: Finding
    fix: str = ""
    remedy: Remedy | None = None
