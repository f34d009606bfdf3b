"""The columns of an outage log, by their English and French names."""

import re
from collections.abc import Sequence

from cutline.engine.importers.spreadsheet import Form, folded, words_of
from cutline.engine.importers.units import unit_in
from cutline.engine.text.translation import N_


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_DURATION = _set("duration durations duree dur length downtime lasted elapsed duracao")
_OUTAGE = _set(
    "outage outages interruption interruptions failure fail trip down cut coupure coupures panne "
    "arret perte delestage coupe blackout declenchement"
)
# The firmest words first: "End of outage" is an end, and "Started on" a start.
_SIDES = (
    ("end", _set("end ended ends ending until restored restoration restore back return returned")),
    ("end", _set("finish finished resumed cleared clear closed resolved endtime enddate timeon")),
    ("end", _set("fin retour reprise retablissement retabli retablie remise revenu fim")),
    ("end", _set("realimentation recovery recovered stop reclose resumption enclenchement")),
    ("start", _set("start started starts starting begin began beginning starttime startdate")),
    ("start", _set("off timeoff from debut lost loss failed tripped occurred inicio out")),
    ("end", _set("on up to in au allumage")),
    ("start", _OUTAGE),
    ("start", _set("du de")),
    ("end", _set("a")),
)
_FIRM, _OF_THE_OUTAGE = 6, 7
_DATE = _set("date startdate enddate data")
_TIME = _set("time heure hora timestamp datetime horodatage starttime endtime timeoff timeon h")
_SUPPLY = _set("power grid supply mains utility light electricity secteur courant reseau")
_IDLE = _SUPPLY | _set(
    "of the at and when went came was local utc gmt wat cat eat total temps et la le d l en hh mm "
    "nepa phcn eneo eskom ss dd yyyy yy jj aaaa hrs hr hours hour heures min mins minutes mn s sec "
    "seconds secondes days day jour without sans"
)
_OTHER = _set(
    "generator gen genset dg groupe ge battery batterie fuel cause reason motif id no number "
    "numero n type by code comment comments remark remarks observation observations count nombre "
    "between uptime available availability reported logged"
)
_KNOWN = (_DURATION | _DATE | _TIME | _IDLE).union(*(names for _, names in _SIDES))


def _recognise(heading: str) -> tuple[str, int] | None:
    counted = re.sub(r"\b(no|number|nombre)\W+(of|d)\W+(?=hour|heure|min)", "", folded(heading))
    # Nigeria's distribution companies end in EDC.
    words = set(words_of(re.sub(r"\b\w+edc\b", "grid", counted).replace("down time", "downtime")))
    if words & _OTHER or not words:
        return None
    sides = [(rank, side) for rank, (side, names) in enumerate(_SIDES) if words & names]
    rank, side = sides[0] if sides else (len(_SIDES), "start")
    doubt, is_time = 4 if words - _KNOWN else 0, bool(words & _TIME - {"h"})
    unit_h = unit_in(heading).hours
    clock = re.search(r"\b(heure|hour|hora|day|jour|a|an|hh|24 ?h\w*)\b|h:m", folded(heading))
    timed = unit_h and not clock and (rank >= _OF_THE_OUTAGE or unit_h < 1)
    plural = words & {"hours", "heures", "hrs"} and words & {"off", "out", "lost"} and not is_time
    if words & _DURATION or timed or plural or ("temps" in words and words & _OUTAGE):
        lacking = words & (_OUTAGE | {"off", "out", "without", "sans", "loss", "downtime"})
        if words & _SUPPLY and not lacking:
            return None  # The hours with a supply.
        return "duration", doubt + (not words & _DURATION)
    if words & _DATE and not is_time:
        return "end-date" if side == "end" else "date", doubt + (not sides)
    if words <= {"day", "jour"}:
        return "date", 2
    if not sides:
        return ("start", doubt + 1) if is_time else None
    if doubt and rank >= _FIRM and not is_time and "on" not in words:
        return None
    return side, doubt + 2 * (rank == _OF_THE_OUTAGE and not is_time)


def _lacking(roles: Sequence[str]) -> tuple[str, ...]:
    if "duration" in roles or ({"end", "end-date"} & {*roles} and {"start", "date"} & {*roles}):
        return ()
    return ("end", "duration") if {"start", "date"} & {*roles} else ("start",)


def _revise(claims: dict[str, list[int]], headings: Sequence[str]) -> None:
    """Beside a "Restoration time (hrs)", an "Outage time (hrs)" is a time of day."""
    if "end" in claims and "start" not in claims:
        for index in claims.get("duration", ()):
            words = set(words_of(headings[index]))
            if words & _OUTAGE and not words & _DURATION:
                claims["start"] = claims.pop("duration")
                return


LOG = Form(
    {
        "date": N_("Date"),
        "start": N_("Start"),
        "end-date": N_("End date"),
        "end": N_("End"),
        "duration": N_("Duration"),
    },
    _recognise,
    _lacking,
    numeric=("duration",),
    totals=r"(grand |sous.?|sub.?)?(tota(l|ls|ux)|sum|somme|average|mean|moyenne|cumul)\b.*",
    repeated={"date": "end-date", "start": "end"},
    revise=_revise,
)
