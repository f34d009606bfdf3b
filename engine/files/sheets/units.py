"""The unit of a column, from its heading or from the user's answer."""

import re
from typing import NamedTuple

from cutline.engine.files.sheets.table import folded
from cutline.engine.model.design import HOURS_A_YEAR
from cutline.engine.model.typed import METRES, SECONDS, unit_named

_TOKEN = re.compile(r"10 ?(?:\^|\*\*) ?-?\d+|1e[+-]?\d+|\d{1,3}(?:[ ,.]\d{3})+|\d+|[^\W\d]+|%")
_FACTORS = {"thousand": 1e3, "mille": 1e3, "million": 1e6, "millions": 1e6, "billion": 1e9}
_SHORT = {
    "fit": "1e9 h", "fits": "1e9 h", "fpmh": "1e6 h", "mh": "1e6 h", "mhr": "1e6 h",
    "kh": "1000 h", "khr": "1000 h", "annual": "year", "annuel": "year", "yearly": "year",
    "hourly": "h", "horaire": "h", "monthly": "month", "mensuel": "month", "daily": "day",
    "percent": "%", "pourcent": "%", "pct": "%", "annee": "year", "annees": "year", "pa": "year",
}  # fmt: skip
_IDLE = re.compile(
    r"per|par|por|in|en|x|of|de|d|failures?|fail|f|faults?|occ|occurrences?|defaillances?|def|"
    r"pannes?|unit|unite|λ|lambda|mttr|mtbf|mttf|r|decimal|mean|average|moyenn?e?|total"
)


class Unit(NamedTuple):
    """What a heading names: a time in hours, a length in metres, a percentage.

    It is `unclear` if it has more, in brackets or in figures, than could be understood.
    """

    hours: float | None = None
    metres: float | None = None
    percent: bool = False
    unclear: bool = False

    @property
    def a_year(self) -> float:
        """A rate of 1 in this unit, in failures a year."""
        return HOURS_A_YEAR / (self.hours or HOURS_A_YEAR) / (100 if self.percent else 1)


def unit_in(heading: str, m_is_minutes: bool = False) -> Unit:
    text = re.sub(r"\b1 ?/|(?<=[a-z])\^?-1\b|\b[dl]['’]", " /", folded(heading[:200]))
    text = re.sub(
        r"\b[a-z]+\b", lambda word: _SHORT.get(word[0], word[0]), text.replace("p.a.", "pa")
    )
    bracket = next((match.start() for match in re.finditer(r"[(\[]", text)), len(text))
    times, lengths, percent, unclear, factor = [], [], False, False, None
    for match in _TOKEN.finditer(text):
        word, inside = match[0], match.start() > bracket
        unit = unit_named(word)
        if word[0].isdigit() or word in _FACTORS:
            factor = (factor or 1.0) * (_FACTORS.get(word) or _number(word))
        elif word == "%":
            percent = True
        elif word in ("a", "y") and not inside and text[: match.start()].rstrip()[-1:] != "/":
            continue  # An article.
        elif unit in SECONDS or (unit == "m" and m_is_minutes):
            times.append((factor or 1) * SECONDS.get(unit, 60) / 3600)
            factor = None
        elif unit in METRES:
            lengths.append((factor or 1) * METRES[unit])
            factor = None
        elif inside and not _IDLE.fullmatch(word):
            unclear = True
    known = bool(times or lengths or percent)
    # In "failures a year", "an" or "a" and the time that follows are one unit.
    several = len(set(times)) > 1 or len(lengths) > 1
    unclear = (unclear and not known) or several or factor is not None or 0 in (*times, *lengths)
    return Unit(times[-1] if times else None, lengths[-1] if lengths else None, percent, unclear)


def _number(word: str) -> float:
    power = re.fullmatch(r"(?:10 ?(?:\^|\*\*) ?|1e)([+-]?\d{1,2})", word)
    return 10.0 ** int(power[1]) if power else float(re.sub(r"\D", "", word)[:15])
