"""A comparison in the words that the editor, the terminal and the report share."""

import math
from collections.abc import Sequence

from cutline.engine.solver import wording
from cutline.engine.solver.results import PointResult
from cutline.engine.studies.comparison.results import Option, single_points_changed
from cutline.engine.studies.review.wording import NOT_CHECKED, change_of, money_words
from cutline.engine.text import formatting
from cutline.engine.text.sections import Section
from cutline.engine.text.translation import tr


def payback_words(years: float | None) -> str:
    if years is None:
        return tr(NOT_CHECKED)
    if years == math.inf:
        return tr("never")
    return formatting.years(years, 2) if years else tr("at once")


def comparison_section(options: Sequence[Option]) -> Section:
    def cells(option: Option, first: bool) -> list[str]:
        result, costs = option.result, option.costs
        singles = result.single_points_of_failure if result else ()
        against = [
            formatting.format_list(option.gained) or tr("none"),
            formatting.format_list(option.lost) or tr("none"),
        ]
        return [
            option.point,
            *wording.point_cells(result, option.overloaded)[:4],
            option.tier,
            str(len(singles)) if result else "",
            *(["", ""] if first or not result else against),
            money_words(costs.capital, option.currency),
            money_words(costs.yearly, option.currency),
            "" if first else payback_words(option.payback_years),
        ]

    heads: tuple[str, ...] = (
        tr("Supply to"),
        *wording.figure_heads(),
        tr("Tier test reached"),
        tr("Single points of failure"),
    )
    heads += (
        tr("… gained"),
        tr("… removed"),
        tr("Capital cost"),
        tr("Outage cost a year"),
        tr("Payback"),
    )
    columns = [cells(option, not place) for place, option in enumerate(options)]
    notes = [
        wording.star_note(
            (o.result for o in options if o.result), any(o.overloaded for o in options)
        ),
        *(
            tr(
                "{name} has {errors}.",
                name=o.name,
                errors=formatting.format_count(o.errors, "error", "errors"),
            )
            for o in options
            if o.errors
        ),
        tr(
            "Payback is the extra capital over the outage cost saved, undiscounted. It takes a "
            "cost for each component that differs, and the same prices for outages in both."
        ),
        *(
            tr(
                "Left out of the costs of {name}: {names}",
                name=o.name,
                names=" ".join(o.costs.not_checked),
            )
            for o in options
            if o.costs.not_checked and (o.costs.capital, o.costs.yearly) != (None, None)
        ),
    ]
    return Section(
        tr("Options compared"),
        tr("Each is set against {name}.", name=options[0].name),
        ("", *(option.name for option in options)),
        list(zip(heads, *columns, strict=True)),
        range(1, len(options) + 1),
        " ".join(filter(None, notes)),
        id="comparison",
    )


def against_baseline(old: PointResult | None, new: PointResult | None) -> str:
    if old is None or new is None:
        return tr("The baseline has no figures for this point.") if new else ""
    if old == new:
        return tr("The same as the baseline.")
    said = [
        tr(
            "downtime {change_of}",
            change_of=change_of(old.downtime_h_per_year, new.downtime_h_per_year),
        ),
        tr(
            "interruptions {change_of}",
            change_of=change_of(old.interruptions_per_year, new.interruptions_per_year),
        ),
    ]
    gained, removed = single_points_changed(old, new)
    said += (
        [tr("single points new: {gained}", gained=formatting.format_list(gained, 3))]
        if gained
        else []
    )
    said += (
        [tr("single points removed: {removed}", removed=formatting.format_list(removed, 3))]
        if removed
        else []
    )
    return tr("Against the baseline: {names}.", names="; ".join(said))
