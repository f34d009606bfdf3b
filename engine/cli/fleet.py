"""`analyse` on several files: one row for each site, the worst first."""

import json
import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from cutline.engine.cli.json_output import Json, figures_json, finding_json
from cutline.engine.cli.text_output import columns
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.findings import Finding, Severity
from cutline.engine.solver import wording
from cutline.engine.solver.design_solver import DesignSolver, Progress, check_point
from cutline.engine.solver.results import PointResult
from cutline.engine.storage.design_file import load_design
from cutline.engine.studies.comparison.results import downtime_of, worst_point
from cutline.engine.studies.review.capacity import overload_findings
from cutline.engine.text.formatting import format_count, one_line


class _Site(NamedTuple):
    path: Path
    title: str
    point: str | None
    result: PointResult | None
    findings: tuple[Finding, ...]

    @property
    def errors(self) -> int:
        return sum(finding.severity is Severity.ERROR for finding in self.findings)

    @property
    def flagged(self) -> bool:
        return self.point in wording.overloaded(self.findings)

    @property
    def downtime_h(self) -> float:
        return self.result.downtime_h_per_year if self.result else math.inf if self.point else 0


def _site(path: Path, chosen: Sequence[str]) -> _Site:
    design = load_design(path)
    try:
        for tag in chosen:
            check_point(design, tag)
        study = DesignSolver(design)
        analysis = study.analysis(chosen or None).with_findings(overload_findings(study.plant))
    except CutlineError as error:
        raise CutlineError(f"{path}: {error}") from error
    named = max(chosen, key=lambda tag: downtime_of(analysis, tag), default=None)
    point = named or worst_point(design, analysis)
    return _Site(path, design.title, point, analysis.points.get(point or ""), analysis.findings)


def fleet(
    paths: Sequence[Path], points: Sequence[str] | None, as_json: bool, progress: Progress | None
) -> int:
    """A file that cannot be used is named, and the rest are still analysed."""
    sites, skipped = [], {}
    for done, path in enumerate(paths):
        if progress:
            progress(done, len(paths))
        try:
            sites.append(_site(path, points or ()))
        except CutlineError as error:
            skipped[path] = str(error)
            print(f"cutline-cli: {error}", file=sys.stderr)
    sites.sort(key=lambda site: -site.downtime_h)
    if as_json:
        unread = [{"file": str(path), "message": why} for path, why in skipped.items()]
        print(json.dumps({"sites": list(map(_json, sites)), "skipped": unread}, allow_nan=False))
    else:
        rows: list[Sequence[str]] = [
            ("Site", "Worst point", *wording.figure_heads(), "Single points", "")
        ]
        for site in sites:
            errors = format_count(site.errors, "error", "errors") if site.errors else ""
            cells = wording.point_cells(site.result, site.flagged)
            rows.append((str(site.path), one_line(site.point or ""), *cells, errors))
        rows += [(str(path), "not analysed", *[""] * 6) for path in skipped]
        marks = wording.star_note(
            (s.result for s in sites if s.result), any(s.flagged for s in sites)
        )
        print("\n\n".join(filter(None, (columns(rows, range(2, 7)), marks))))
    return 2 if skipped else int(any(site.errors for site in sites))


def _json(site: _Site) -> Json:
    return {
        "file": str(site.path),
        "title": site.title,
        "point": site.point,
        **(figures_json(site.result) if site.result else {}),
        "findings": list(map(finding_json, site.findings)),
    }
