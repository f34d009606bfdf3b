"""The part library: failure figures that ship with the program, each with its source."""

import csv
from dataclasses import dataclass
from functools import cache

from msgspec.structs import replace

from cutline import resources
from cutline.engine.model.behaviour import acts_on_demand
from cutline.engine.model.design import Component

_FIGURES = ("failure_rate", "repair_h", "per_length_m", "demand_failure")
_STARTING_LENGTH_M = 30


@dataclass(frozen=True)
class Part:
    """Parts of one `duty` can take each other's place."""

    kind: str
    name: str
    failure_rate: float
    repair_h: float
    per_length_m: float | None
    demand_failure: float | None
    source: str
    duty: str

    def fitted_to(self, component: Component) -> Component:
        """The component with this part's figures copied in, in place of its own."""
        length = component.length_m
        return replace(
            component,
            failure_rate=self.failure_rate,
            mtbf_h=None,
            outages_per_year=None,
            repair_h=self.repair_h,
            per_length_m=self.per_length_m,
            length_m=_STARTING_LENGTH_M if self.per_length_m and length is None else length,
            demand_failure=self.demand_failure if acts_on_demand(component) else None,
            part=self.name,
            source=self.source,
        )


@cache
def parts() -> dict[str, Part]:
    with resources.PARTS.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    found = {}
    for row in rows:
        rate, repair, *optional = (float(row[name]) if row[name] else None for name in _FIGURES)
        per_length, on_demand = optional
        found[row["name"]] = Part(
            row["kind"],
            row["name"],
            rate or 0,
            repair or 0,
            per_length,
            on_demand,
            row["source"],
            row["duty"],
        )
    return found
