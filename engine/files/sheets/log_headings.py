"""The columns of an outage log, by their English and French names."""

import re
from collections.abc import Sequence

from cutline.engine.files.sheets.table import Form, folded, words_of
from cutline.engine.files.sheets.units import unit_in


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_DURATION = _set("duration durations duree dur length downtime lasted elapsed duracao")
# The firmest words first: "End of outage" is an end, and "Started on" a start.
_SIDES = (
    ("end", _set("end ended ends ending until restored restoration restore back return returned")),
    ("end", _set("finish finished resumed cleared endtime enddate timeon fin retour reprise fim")),
    ("end", _set("retablissement retabli retablie remise revenu recovery recovered stop")),
    ("start", _set("start started starts starting begin began beginning starttime startdate")),
    ("start", _set("off timeoff from debut depart lost loss failed tripped occurred inicio out")),
    ("end", _set("on up to in au a allumage")),
    ("start", _set("outage outages interruption failure fail trip down cut coupure panne arret")),
    ("start", _set("perte delestage coupe blackout du de")),
)
_FIRM, _OF_THE_OUTAGE = 5, 6
_DATE = _set("date startdate enddate data")
_TIME = _set("time heure hora timestamp datetime horodatage starttime endtime timeoff timeon h")
_IDLE = _set(
    "power grid supply mains utility light electricity of the at and when went came was local utc "
    "gmt wat cat eat total secteur courant reseau temps et la le d l en nepa phcn eneo eskom hh mm "
    "ss dd yyyy yy jj aaaa hrs hr hours hour heures min mins minutes mn s sec seconds secondes days"
)
_OTHER = _set(
    "generator gen genset dg groupe ge battery batterie fuel cause reason motif id no number "
    "numero n type by code comment comments remark remarks observation observations count nombre "
    "between uptime available availability reported logged"
)


def _recognise(heading: str) -> tuple[str, int] | None:
    words = set(words_of(heading))
    if words & _OTHER or not words:
        return None
    sides = [(rank, side) for rank, (side, names) in enumerate(_SIDES) if words & names]
    known = _DURATION | _DATE | _TIME | _IDLE | {"day", "jour"}
    doubt = 4 if words - known.union(*(names for _, names in _SIDES)) else 0
    if words & _DURATION:
        return "duration", doubt
    unit_h, is_time = unit_in(heading).hours, bool(words & _TIME - {"h"})
    rank, side = sides[0] if sides else (len(_SIDES), "start")
    plural = words & {"hours", "heures", "hrs"} and not is_time and not words & _DATE
    timed = unit_h and not re.search(
        r"\b(heure|hora|day|jour|a|an|d|hh|24 ?h\w*)\b", folded(heading)
    )
    if (timed and (rank >= _OF_THE_OUTAGE or (unit_h or 1) < 1)) or (
        plural and words & {"off", "out"}
    ):
        return "duration", doubt + 1
    if words & _DATE and not is_time:
        return "end-date" if side == "end" else "date", doubt + (not sides)
    if words <= {"day", "jour"}:
        return "date", 2
    if not sides:
        return ("start", doubt + 1) if is_time else None
    lone = rank >= _OF_THE_OUTAGE and not is_time and not words & {"de", "du"}
    if doubt and rank >= _FIRM and not is_time:
        return None
    return side, doubt + 2 * bool(lone)


def _lacking(roles: Sequence[str]) -> str | None:
    if "duration" in roles or ({"end", "end-date"} & {*roles} and {"start", "date"} & {*roles}):
        return None
    return "end" if {"start", "date"} & {*roles} else "start"


LOG = Form(
    {
        "date": "Date",
        "start": "Start",
        "end-date": "End date",
        "end": "End",
        "duration": "Duration",
    },
    _recognise,
    _lacking,
    numeric=("duration",),
    repeated={"date": "end-date", "start": "end"},
)
