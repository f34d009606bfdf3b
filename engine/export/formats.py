"""Which export goes with which ending. Each writer is loaded when it is used."""

from typing import TYPE_CHECKING

from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.text.translation import N_, tr

if TYPE_CHECKING:
    from cutline.engine.solver.design_solver import DesignSolver, Progress

FORMATS = {
    ".xlsx": N_("Workbook with formulas (XLSX)"),
    ".csv": N_("Results (CSV)"),
    ".dxf": N_("Drawing for CAD (DXF)"),
    ".svg": N_("Drawing as a picture (SVG)"),
    ".xml": N_("Fault tree (Open-PSA)"),
}


def exported(
    ending: str,
    design: Design,
    study: "DesignSolver",
    point: str | None,
    progress: "Progress | None",
) -> bytes:
    """`study` is of the design, perhaps as drawn otherwise. `point` is the one to explain."""
    points = [point] if point in design.points else []
    if ending == ".xml":
        from cutline.engine.export.open_psa import open_psa

        if not points:
            raise CutlineError(tr("The design has no bus or load, and so no fault tree."))
        return open_psa(points[0], study.leading_tree(points[0]), study.analysis(()).events)
    if ending in (".xlsx", ".csv"):
        from cutline.engine.export.results import results_csv
        from cutline.engine.studies.review.capacity import overload_findings

        analysis = study.analysis(progress=progress).with_findings(overload_findings(study.plant))
        if ending == ".csv":
            return results_csv(design, analysis)
        from cutline.engine.export.workbook import workbook

        return workbook(design, study, analysis, points)

    from cutline.engine.drawing.layout.arrange import arranged
    from cutline.engine.drawing.render.highlights import weak_point_marks
    from cutline.engine.drawing.render.single_line import SingleLine

    details, design = study.analysis(points, points).details, arranged(design)
    marks = weak_point_marks(design, [p for detail in details.values() for p in detail.weak_points])
    drawing = SingleLine(design, study.normal_state())
    if ending == ".dxf":
        from cutline.engine.export.dxf import dxf_of

        return dxf_of(drawing, marks)
    from cutline.engine.drawing.text_metrics import bounds
    from cutline.engine.export.svg import svg_of

    shapes = [*marks.behind, *drawing.shapes(), *marks.in_front]
    return svg_of(shapes, bounds(shapes).grown(10), design.title)
