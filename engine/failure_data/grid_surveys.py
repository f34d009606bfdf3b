"""Surveys of how often each African country's grid fails, as starting data for a utility."""

import csv
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from msgspec.structs import replace

from cutline import resources
from cutline.engine.model.behaviour import is_handbook_grid
from cutline.engine.model.design import Component, Design, Grid, OutageClass
from cutline.engine.model.edits import with_components
from cutline.engine.model.errors import CutlineError, quoted
from cutline.engine.model.outage_classes import classes_of
from cutline.engine.text.formatting import format_list
from cutline.engine.text.translation import N_, mark_data, tr, translate_data

SURVEY_CAVEAT = N_(
    "The survey's outage time is a median over all firms, with those that had no outage counted "
    "as zero, so it understates the mean: for Nigeria in 2014 it was 3.75 h against a mean of "
    "11.6 h. These are starting values. The site's own outage log should replace them."
)
"""The warning to show wherever a survey is offered."""

_SURVEY_SOURCE = mark_data("World Bank Enterprise Surveys (CC BY 4.0)")
_MONTHS_A_YEAR = 12


class Survey(NamedTuple):
    """One country's grid outages, as firms reported them in a survey.

    `median_h` is the median outage time. It is None where it is under a quarter of an hour, and so
    of no use.
    """

    country: str
    year: int
    outages_per_year: float
    median_h: float | None

    @property
    def part(self) -> str:
        """The value of the field `part` in a utility that has this survey's data."""
        return f"{mark_data('National grid')}: {self.country}"

    def apply_to(self, utility: Component, repair_h: float | None = None) -> Component:
        """Return the utility with this survey's failure data in place of its own.

        `repair_h` is the engineer's own outage time, in place of the median. Raises CutlineError
        if there is neither.
        """
        if repair_h is None:
            repair_h = self.median_h
        if repair_h is None:
            raise CutlineError(
                tr(
                    "The survey of {country} has no outage time. Enter one.",
                    country=translate_data(self.country),
                )
            )
        if repair_h == self.median_h:
            time_source = mark_data("the median outage time, which understates the mean")
        else:
            time_source = mark_data("outage time entered by the engineer")
        source = f"{_SURVEY_SOURCE}; {self.country}; {self.year}; {time_source}"
        outages = OutageClass(outages_per_year=self.outages_per_year, repair_h=repair_h)
        return set_outage_data(utility, (outages,), source, self.part)


def set_outage_data(
    utility: Component,
    classes: tuple[OutageClass, ...],
    source: str,
    part: str | None = None,
) -> Component:
    """Return the utility with this failure data, in place of whatever data and log it had.

    A single class becomes a plain count and time, which version 1 of the format can hold.
    """
    is_plain = len(classes) == 1
    return replace(
        utility,
        outages_per_year=classes[0].outages_per_year if is_plain else None,
        repair_h=classes[0].repair_h if is_plain else None,
        outage_classes=None if is_plain else classes,
        source=source,
        part=part,
        failure_rate=None,
        mtbf_h=None,
        per_length_m=None,
        log_days=None,
        logged_s=None,
    )


def with_utilities(design: Design, utilities: Iterable[Component]) -> Design:
    """Return the design with these utilities, which have new failure data.

    Raises CutlineError, and says what to do, if the members of a common cause with a beta would
    have different numbers of outage classes. Empty classes would mend that, but a beta shares
    nothing with an empty class, so the long outages would count as independent.
    """
    edited = with_components(design, utilities)
    for cause in edited.common_causes:
        if cause.beta is None:
            continue
        counts = {tag: len(classes_of(edited.by_id[tag])) for tag in cause.members}
        if len(set(counts.values())) > 1:
            raise CutlineError(
                tr(
                    "The common cause {tag} has a beta, so its members need the same number of "
                    "outage classes. They would have: {counts}. Use this data for all of them, or "
                    "first give the common cause a failure rate in place of its beta.",
                    tag=quoted(cause.id),
                    counts=format_list([f"{tag} ({count})" for tag, count in counts.items()]),
                )
            )
    return edited


@cache
def load_surveys() -> dict[str, Survey]:
    """Return the surveys that ship with the program, by the country's English name."""
    with resources.GRIDS.open(encoding="utf-8", newline="") as stream:
        _headings, *rows = csv.reader(stream)
    by_country = {}
    for country, year, outages_a_month, median in rows:
        outages_per_year = round(_MONTHS_A_YEAR * float(outages_a_month), 6)
        median_h = float(median) if median else None
        by_country[country] = Survey(country, int(year), outages_per_year, median_h)
    return by_country


def apply_grid_survey(design: Design, grid: Grid, tags: Iterable[str] | None = None) -> Design:
    """Give the utilities with these tags the failure data of a country's grid.

    By default, that is each utility whose data comes from the handbook or from a survey. The design
    is unchanged if the country has no survey, or if no outage time is known. Raises CutlineError as
    `with_utilities` does.
    """
    survey = load_surveys().get(grid.country)
    if survey is None or (survey.median_h is None and grid.repair_h is None):
        return design
    if tags is None:
        tags = _utilities_with_shipped_data(design)
    utilities = [survey.apply_to(design.by_id[tag], grid.repair_h) for tag in tags]
    return with_utilities(design, utilities)


def _utilities_with_shipped_data(design: Design) -> list[str]:
    survey_parts = {survey.part for survey in load_surveys().values()}
    return [c.id for c in design.components if is_handbook_grid(c) or c.part in survey_parts]
