"""Helpers for the tests of exports."""

from msgspec.structs import replace

from cutline.engine.export.formats import export_design
from cutline.engine.model.design import Note
from cutline.engine.model.edits import rename_tags
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.wording import leading_points
from support.designs import example

AWKWARD_TAGS = {
    "Main": "=1+2",
    "IT": "<b>Ẹ̀kọ́ & ɓ</b>",
    "G1": "%%d ^J \\U+0041",
    "UPS": '@é,"x"\x07',
}


def export(design, extension):
    """Return the content of an export that explains the design's leading point."""
    return export_design(extension, design, DesignSolver(design), leading_points(design)[0], None)


def awkward_design():
    """Return a design whose text other programs could take for formulas, markup or codes."""
    design = rename_tags(example("radial"), AWKWARD_TAGS)
    return replace(design, title="=A1 <i>", notes=(Note("a < b\n&amp;", (30, 5)),))
