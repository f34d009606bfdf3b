"""A comparison in the words that the editor, the terminal and the report share."""

import math
from collections.abc import Sequence

from cutline.engine.model import words
from cutline.engine.solve import summary
from cutline.engine.solve.results import PointResult
from cutline.engine.studies.comparison import Option, single_points_changed
from cutline.engine.studies.wording import NOT_CHECKED, Section, change_of, money_words


def payback_words(years: float | None) -> str:
    if years is None:
        return NOT_CHECKED
    if years == math.inf:
        return "never"
    return f"{words.short(years, 2)} years" if years else "at once"


def comparison_section(options: Sequence[Option]) -> Section:
    def cells(option: Option, first: bool) -> list[str]:
        result, costs = option.result, option.costs
        singles = result.single_points_of_failure if result else ()
        against = [
            words.listed(option.gained) or "none",
            words.listed(option.lost) or "none",
        ]
        return [
            option.point,
            *summary.point_cells(result, option.overloaded)[:4],
            option.tier,
            str(len(singles)) if result else "",
            *(["", ""] if first or not result else against),
            money_words(costs.capital, option.currency),
            money_words(costs.yearly, option.currency),
            "" if first else payback_words(option.payback_years),
        ]

    heads: tuple[str, ...] = (
        "Supply to",
        *summary.FIGURE_HEADS,
        "Tier test reached",
        "Single points of failure",
    )
    heads += ("… gained", "… removed", "Capital cost", "Outage cost a year", "Payback")
    columns = [cells(option, not place) for place, option in enumerate(options)]
    notes = [
        summary.star_note(
            (o.result for o in options if o.result), any(o.overloaded for o in options)
        ),
        *(f"{o.name} has {words.counted(o.errors, 'error')}." for o in options if o.errors),
        "Payback is the extra capital over the outage cost saved, undiscounted. It takes a cost "
        "for each component that differs, and the same prices for outages in both.",
        *(
            f"Left out of the costs of {o.name}: {' '.join(o.costs.not_checked)}"
            for o in options
            if o.costs.not_checked and (o.costs.capital, o.costs.yearly) != (None, None)
        ),
    ]
    return Section(
        "Options compared",
        f"Each is set against {options[0].name}.",
        ("", *(option.name for option in options)),
        list(zip(heads, *columns, strict=True)),
        range(1, len(options) + 1),
        " ".join(filter(None, notes)),
    )


def against_baseline(old: PointResult | None, new: PointResult | None) -> str:
    if old is None or new is None:
        return "The baseline has no figures for this point." if new else ""
    if old == new:
        return "The same as the baseline."
    said = [
        f"downtime {change_of(old.downtime_h_per_year, new.downtime_h_per_year)}",
        f"interruptions {change_of(old.interruptions_per_year, new.interruptions_per_year)}",
    ]
    for tags, verb in zip(single_points_changed(old, new), ("new", "removed"), strict=True):
        said += [f"single points {verb}: {words.listed(tags, 3)}"] if tags else []
    return f"Against the baseline: {'; '.join(said)}."
