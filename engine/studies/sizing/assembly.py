"""Draws the units that a redundancy study has sized, ready to be placed in a design."""

from typing import Any

from cutline.engine.drawing.edit.assemblies import COLUMN_PITCH, FragmentBuilder
from cutline.engine.failure_data.field_entry import OWN_DATA_SOURCE
from cutline.engine.model.design import Design, Technology
from cutline.engine.model.kinds import KINDS
from cutline.engine.studies.sizing.binomial import Arrangement


def draw_arrangement(technology: Technology, arrangement: Arrangement) -> Design:
    """Draw one bank for each system of an arrangement, side by side and unwired."""
    fields: dict[str, Any] = {
        "units": arrangement.units,
        "needs": arrangement.needs,
        "failure_rate": None,
        "mtbf_h": technology.mtbf_h,
        "repair_h": technology.repair_h,
        "demand_failure": None,
        "rating_kva": technology.rating_kva,
        "part": None,
        "source": OWN_DATA_SOURCE,
        "description": f"{technology.name}, {arrangement.scheme}",
    }
    sketch = FragmentBuilder()
    for system in range(arrangement.systems):
        x = (2 * system - arrangement.systems + 1) * COLUMN_PITCH
        sketch.add_component(KINDS[technology.kind].english_label, at=(x, 0), **fields)
    return sketch.design
