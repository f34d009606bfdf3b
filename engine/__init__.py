"""Everything that works without a screen.

The names in `__all__` are the scripting interface, and keep working in later releases. The
modules below this package are internal.
"""

from typing import TYPE_CHECKING

from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.design_file import load_design

if TYPE_CHECKING:
    from cutline.engine.model.design import Design
    from cutline.engine.solver.results import Analysis

__all__ = ["CutlineError", "analyse", "load_design"]


def analyse(design: "Design") -> "Analysis":
    """Calculate the results of every busbar, load and group, and list the findings.

    Several threads may call it at once. While it works, the recursion limit is raised and the
    garbage collector is paused; both are restored afterwards.
    """
    # Imported late, so that importing the package stays quick.
    from cutline.engine.solver.design_solver import DesignSolver

    return DesignSolver(design).analysis()
