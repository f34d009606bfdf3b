"""The text and table of mission reliability, for the editor, the terminal and the report."""

import math

from cutline.engine.studies.mission.reliability import CURVE_STEPS, Mission
from cutline.engine.text import formatting
from cutline.engine.text.sections import Section
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import localise_number, tr

_TABLE_STEPS = 8
_MAX_DECIMALS = 15


def format_mission_time(hours: float) -> str:
    """Write a time in hours, or in years if it is a year or more."""
    if hours >= HOURS_A_YEAR:
        return formatting.format_years(hours / HOURS_A_YEAR)
    return f"{formatting.format_number(hours, 4)} h"


def _format_reliability(reliability: float) -> str:
    """Write a reliability with three digits after its leading nines."""
    if 0.5 < reliability < 1:
        decimals = min(2 - math.floor(math.log10(1 - reliability)), _MAX_DECIMALS)
        return localise_number(f"{reliability:.{decimals}f}")
    return formatting.format_significant(reliability)


def mission_section(mission: Mission) -> Section:
    """Write the reliability over the mission, the mean time to failure, and a table of R(t)."""
    result = tr(
        "If nothing is repaired, the probability that {point} has no interruption in {duration} "
        "is {reliability}.",
        point=mission.point,
        duration=format_mission_time(mission.hours),
        reliability=_format_reliability(mission.reliability),
    )
    rows = [
        (format_mission_time(hours), _format_reliability(reliability))
        for hours, reliability in mission.curve[:: CURVE_STEPS // _TABLE_STEPS]
    ]
    note = tr(
        "These results are exact, and come from the fault trees of all stages. A utility that "
        "fails is not restored either, so give it a failure rate of 0 to study the site alone."
    )
    return Section(
        tr("Mission reliability"),
        f"{result} {_mttf_sentence(mission.mttf_h)}",
        (tr("Time"), tr("Reliability")),
        rows,
        numeric_columns=(0, 1),
        note=note,
        id="mission",
    )


def _mttf_sentence(mttf_h: float) -> str:
    if mttf_h == math.inf:
        return tr("It has a supply that may never fail, and so no mean time to failure.")
    return tr(
        "Its mean time to failure is {mttf_h} h ({years}).",
        mttf_h=formatting.format_number(mttf_h, 5),
        years=formatting.format_years(mttf_h / HOURS_A_YEAR),
    )
