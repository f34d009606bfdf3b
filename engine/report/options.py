"""What a report needs besides the design."""

from datetime import date
from typing import NamedTuple

from cutline.engine.model.design import Design


class ReportOptions(NamedTuple):
    """`name` is the title if the design has none. `options` are the designs to compare.

    `point` leads the report, unless the design names its own points.
    """

    name: str
    day: date
    options: tuple[tuple[str, Design], ...] = ()
    point: str | None = None
