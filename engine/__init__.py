"""Everything that works without a screen.

The names in `__all__` are the scripting interface, and keep working in later releases. The
modules below this package are not.
"""

from typing import TYPE_CHECKING

from cutline.engine.files.design_file import load_design
from cutline.engine.model.errors import CutlineError

if TYPE_CHECKING:
    from cutline.engine.model.design import Design
    from cutline.engine.solve.results import Analysis

__all__ = ["CutlineError", "analyse", "load_design"]


def analyse(design: "Design") -> "Analysis":
    """The figures of every bus, load and group, and the findings."""
    from cutline.engine.solve.study import Study

    return Study(design).analysis()
