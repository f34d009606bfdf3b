"""How often each African country's grid fails, as starting figures for a utility."""

import csv
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from msgspec.structs import replace

from cutline import resources
from cutline.engine.model.behaviour import is_handbook_grid
from cutline.engine.model.design import Component, Design, Grid
from cutline.engine.model.edits import with_components
from cutline.engine.model.errors import CutlineError
from cutline.engine.text.translation import N_, stored, tr, translate_data

CAVEAT = N_(
    "The survey's outage time is a median over all firms, with those that had no outage counted "
    "as zero, so it understates the mean: for Nigeria in 2014 it was 3.75 h against a mean of "
    "11.6 h. These are starting values. The site's own outage log should replace them."
)
_SURVEYS = stored("World Bank Enterprise Surveys (CC BY 4.0)")


class Survey(NamedTuple):
    """`median_h` is None where it is under a quarter of an hour, and so of no use."""

    country: str
    year: int
    outages_per_year: float
    median_h: float | None

    def fitted_to(self, utility: Component, repair_h: float | None = None) -> Component:
        """`repair_h` is the engineer's own figure, in place of the median."""
        if (hours := self.median_h if repair_h is None else repair_h) is None:
            raise CutlineError(
                tr(
                    "The survey of {country} has no outage time. Enter one.",
                    country=translate_data(self.country),
                )
            )
        whose = stored("outage time entered by the engineer")
        if hours == self.median_h:
            whose = stored("the median outage time, which understates the mean")
        source = f"{_SURVEYS}; {self.country}; {self.year}; {whose}"
        return with_outages(utility, self.outages_per_year, hours, source, self.part)

    @property
    def part(self) -> str:
        return f"{stored('National grid')}: {self.country}"


def with_outages(
    utility: Component, a_year: float, repair_h: float, source: str, part: str | None = None
) -> Component:
    """In place of whatever figures and log it had."""
    gone = ("failure_rate", "mtbf_h", "per_length_m", "log_days", "logged_s")
    figures = {"outages_per_year": a_year, "repair_h": repair_h, "source": source, "part": part}
    return replace(utility, **dict.fromkeys(gone), **figures)


@cache
def surveys() -> dict[str, Survey]:
    with resources.GRIDS.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.reader(stream))[1:]
    return {
        country: Survey(country, int(year), round(12 * float(monthly), 6), float(h) if h else None)
        for country, year, monthly, h in rows
    }


def on_grid(design: Design, grid: Grid, tags: Iterable[str] | None = None) -> Design:
    """With those utilities on that grid; by default, those that have a library figure."""
    if tags is None:
        presets = {survey.part for survey in surveys().values()}
        tags = (c.id for c in design.components if is_handbook_grid(c) or c.part in presets)
    survey = surveys().get(grid.country)
    if survey is None or (survey.median_h is None and grid.repair_h is None):
        return design
    return with_components(design, [survey.fitted_to(design.by_id[t], grid.repair_h) for t in tags])
