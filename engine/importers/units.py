"""The unit of a column, from its heading or from the user's answer."""

import re
from typing import NamedTuple

from cutline.engine.importers.spreadsheet import folded
from cutline.engine.model.quantities import METRES, SECONDS, unit_named
from cutline.engine.text.time_units import HOURS_A_YEAR

_POWER = r"(?:10 ?(?:\^|\*\*) ?|10(?=-)|(?:\b1|\b)e(?=[+-]?\d))[+-]?(\d\d?)"
_TOKEN = re.compile(rf"{_POWER}|\d{{1,3}}(?:[ ,.]\d{{3}})+|\d+|[^\W\d]+|%")
_SPELT_OUT = {
    "100": "hundred cent",
    "1000": "thousand thousands mille millier milliers k 000",
    "1e6": "million millions ppm",
    "1e9": "billion milliard",
    "1e9 h": "fit fits",
    "1e6 h": "fpmh mh mhr mhrs",
    "1000 h": "kh khr khrs",
    "year": "annual annuel annuelle yearly annee annees pa afr",
    "3 month": "quarter quarterly trimestre",
    "month": "monthly mensuel mensuelle",
    "week": "weekly hebdomadaire",
    "day": "daily journalier journaliere quotidien quotidienne",
    "h": "hourly horaire",
    "%": "percent pourcent pct",
}
_MEANS = {word: unit for unit, words in _SPELT_OUT.items() for word in words.split()}
_IDLE = re.compile(
    r"per|par|por|in|en|x|of|de|d|failures?|fail|f|faults?|occ|occurrences?|defaillances?|def|"
    r"pannes?|unit|unite|λ|lambda|mttr|mtbf|mttf|r|decimal|mean|average|avg|moyenn?e?|total|"
    r"calculated|approx|estimated|operating|running|service|fonctionnement|demands?|starts?|pu|"
    r"length|longueur|circuit"
)


class Unit(NamedTuple):
    """What a heading names: a time in hours, a length in metres, a percentage.

    It is `unclear` if it has more than was understood: in brackets, in figures or after "per".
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
    """A power of ten goes with the time that follows: 10⁻⁶ /h is the same as per 10⁶ h."""
    text = re.sub(r"(per|pour) cent\b", "%", folded(heading[:200]).replace("p.a.", "pa"))
    text = re.sub(r"\b1 ?/|(?<=[a-df-z])\^?-1\b|(?<=heure)\^?-1\b", " /", text)
    text = re.sub(r"\b[dl]['’]|\bx(?=1)", " ", text)
    text = re.sub(r"\b[a-z]+\b|(?<=['’])000", lambda word: _MEANS.get(word[0], word[0]), text)
    opening = re.search(r"[(\[/]|\b(per|par|in|en)\b", text)
    times, lengths, percent, unclear, factor = [], [], False, False, None
    for match in _TOKEN.finditer(text):
        word, inside = match[0], opening is not None and match.start() >= opening.start()
        unit = unit_named(word)
        if match[1] or word[0].isdigit():
            number = 10.0 ** int(match[1]) if match[1] else float(re.sub(r"\D", "", word)[:15])
            factor = number * (1 if factor is None else factor)
        elif word == "%":
            percent = True
        elif word in ("a", "y") and not inside:
            continue  # An article.
        elif unit in SECONDS or (unit == "m" and m_is_minutes):
            times.append((1 if factor is None else factor) * SECONDS.get(unit, 60) / 3600)
            factor = None
        elif unit in METRES:
            lengths.append((1 if factor is None else factor) * METRES[unit])
            factor = None
        elif inside and not _IDLE.fullmatch(word):
            unclear = True
    # In "failures a year" and "annual (per year)", the same time is named twice.
    several = len(set(times)) > 1 or len(lengths) > 1
    # A pasted 10⁶ often loses its power.
    unclear |= bool(re.search(r"‰|\b10[3-9]\b", text))
    unclear = unclear or several or factor is not None or 0 in (*times, *lengths)
    return Unit(times[-1] if times else None, lengths[-1] if lengths else None, percent, unclear)
