"""Every point's figures as rows, and as CSV."""

import csv
import io

from cutline.engine.importers.schedule import as_plain_text
from cutline.engine.model.design import Design
from cutline.engine.solver import wording
from cutline.engine.solver.results import Analysis

HEADS = (
    "Point",
    "Interruptions a year",
    "Mean duration, h",
    "Downtime, h a year",
    "Availability",
    "Single points of failure",
    "Caution",
)


def result_rows(design: Design, analysis: Analysis) -> list[tuple[str | float | None, ...]]:
    """Under HEADS. A point without figures has the reason as its caution."""
    rows: list[tuple[str | float | None, ...]] = []
    for tag in design.points:
        caution = " ".join(wording.cautions(analysis, tag))
        if result := analysis.points.get(tag):
            figures = result.interruptions_per_year, result.duration_h, result.downtime_h_per_year
            singles = ", ".join(result.single_points_of_failure)
            rows.append((tag, *figures, result.availability, singles, caution))
        else:
            rows.append((tag, None, None, None, None, "", caution))
    return rows


def results_csv(design: Design, analysis: Analysis) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8."""
    stream = io.StringIO()
    rows = (HEADS, *result_rows(design, analysis))
    csv.writer(stream).writerows(
        [as_plain_text(c) if isinstance(c, str) else c for c in row] for row in rows
    )
    return stream.getvalue().encode("utf-8-sig")
