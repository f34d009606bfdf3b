"""The work that the editor hands to another process, and that process's loop.

A running decision-diagram operation cannot be interrupted, and oxidd may abort its process. In
a process of its own, either costs no drawing.
"""

from dataclasses import dataclass
from pathlib import Path

from cutline.engine.drawing.edit.false_connections import picture_findings
from cutline.engine.export.formats import exported
from cutline.engine.fault_tree.supply_state import SupplyState
from cutline.engine.model.design import Design, End
from cutline.engine.model.findings import Finding
from cutline.engine.report.options import ReportOptions
from cutline.engine.solver.results import Analysis, CutSet
from cutline.engine.solver.wording import leading_points
from cutline.engine.storage.atomic_write import write_atomically
from cutline.engine.studies.context import Reply, WorkerContext
from cutline.engine.text.translation import current_language, use_language

_MANY_POINTS = 150  # Above this, the chosen point is sent ahead of the rest.


@dataclass(frozen=True)
class AnalysisOutcome:
    """`point` is the one explained, if any. Until `complete`, no other has been solved."""

    point: str | None
    analysis: Analysis
    state: SupplyState
    complete: bool = True


@dataclass(frozen=True)
class AnalysisJob:
    design: Design
    point: str | None

    def run(self, context: WorkerContext) -> AnalysisOutcome:
        design, study = self.design, context.study(self.design)
        chosen = [self.point] if self.point in design.points else leading_points(design)[:1]
        point, state = chosen[0] if chosen else None, study.normal_state()
        if len(design.points) > _MANY_POINTS:
            first = AnalysisOutcome(point, study.analysis(chosen, chosen), state, complete=False)
            context.send((Reply.PARTIAL, first))
        return AnalysisOutcome(point, study.analysis(None, chosen, context.progress), state)


@dataclass(frozen=True)
class OutageJob:
    design: Design
    cut_set: CutSet

    def run(self, context: WorkerContext) -> frozenset[End]:
        return context.study(self.design).live_after(self.cut_set)


@dataclass(frozen=True)
class ChecksJob:
    """For the findings that the figures do not wait for: overloads, and flaws in the picture."""

    design: Design

    def run(self, context: WorkerContext) -> list[Finding]:
        return [*context.overloads(self.design), *picture_findings(self.design)]


@dataclass(frozen=True)
class ReportJob:
    """Gives the PDF; or, with a `path`, writes it there."""

    design: Design
    order: ReportOptions
    path: Path | None = None

    def run(self, context: WorkerContext) -> Path | bytes:
        from cutline.engine.report.pdf import prepare_report, report_pdf

        content = report_pdf(
            prepare_report(self.design, self.order, context.progress), context.progress
        )
        if self.path:
            write_atomically(self.path, content)
        return self.path or content


@dataclass(frozen=True)
class ExportJob:
    design: Design
    point: str | None
    path: Path

    def run(self, context: WorkerContext) -> Path:
        ending = self.path.suffix.lower()
        # Other programs read the tables, so their headings do not change with the editor's.
        with use_language(current_language() if ending in (".svg", ".dxf") else "en"):
            study = context.study(self.design)
            content = exported(ending, self.design, study, self.point, context.progress)
        write_atomically(self.path, content)
        return self.path
