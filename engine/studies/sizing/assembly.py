"""The plant that a redundancy study has sized, as a piece of drawing."""

from typing import Any

from cutline.engine.drawing.edit.assemblies import PITCH, Sketch
from cutline.engine.failure_data.field_entry import OWN_FIGURES
from cutline.engine.model.design import Design, Technology
from cutline.engine.model.kinds import KINDS
from cutline.engine.studies.sizing.binomial import Arrangement


def sized_plant(unit: Technology, plant: Arrangement) -> Design:
    """A bank for each system, side by side."""
    sketch, name = Sketch(), KINDS[unit.kind].english_label
    figures: dict[str, Any] = {
        "failure_rate": None,
        "mtbf_h": unit.mtbf_h,
        "repair_h": unit.repair_h,
    }
    figures |= {"demand_failure": None, "rating_kva": unit.rating_kva}
    figures |= {"part": None, "source": OWN_FIGURES, "description": f"{unit.name}, {plant.scheme}"}
    for system in range(plant.systems):
        at = (2 * system - plant.systems + 1) * PITCH, 0
        sketch.part(name, at=at, units=plant.units, needs=plant.needs, **figures)
    return sketch.design
