"""Mission reliability in the words that the editor, the terminal and the report share."""

import math

from cutline.engine.studies.mission.reliability import CURVE_STEPS, Mission
from cutline.engine.text import formatting
from cutline.engine.text.sections import Section
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import localise_number, tr


def span_words(hours: float) -> str:
    if hours >= HOURS_A_YEAR:
        return formatting.years(hours / HOURS_A_YEAR)
    return f"{formatting.short(hours, 4)} h"


def reliability_words(chance: float) -> str:
    """With three figures after its nines."""
    if 0.5 < chance < 1:
        return localise_number(f"{chance:.{min(2 - math.floor(math.log10(1 - chance)), 15)}f}")
    return formatting.figure(chance)


def mission_section(mission: Mission) -> Section:
    lead = tr(
        "If nothing is repaired, the chance that {point} goes {hours} without an interruption is "
        "{reliability}. ",
        point=mission.point,
        hours=span_words(mission.hours),
        reliability=reliability_words(mission.reliability),
    )
    if mission.mttf_h == math.inf:
        lead += tr("It has a supply that may never fail, and so no mean time to failure.")
    else:
        years = formatting.years(mission.mttf_h / HOURS_A_YEAR)
        lead += tr(
            "Its mean time to failure is {mttf_h} h ({years}).",
            mttf_h=formatting.short(mission.mttf_h, 5),
            years=years,
        )
    rows = [(span_words(t), reliability_words(r)) for t, r in mission.curve[:: CURVE_STEPS // 8]]
    note = tr(
        "Exact, from the fault trees of all phases. A utility too stays out once it has failed, "
        "so give it a rate of 0 to study the plant alone."
    )
    return Section(
        tr("Mission reliability"),
        lead,
        (tr("Time"), tr("Reliability")),
        rows,
        (0, 1),
        note,
        id="mission",
    )
