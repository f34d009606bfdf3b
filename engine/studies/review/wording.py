"""The review in the words that the editor, the terminal and the report share."""

from collections.abc import Sequence

from cutline.engine.model.behaviour import rating_of
from cutline.engine.model.design import Design
from cutline.engine.solver import wording
from cutline.engine.solver.results import Analysis
from cutline.engine.studies.review.advice import FACTOR, Priorities
from cutline.engine.studies.review.capacity import Capacity
from cutline.engine.studies.review.costs import Costs
from cutline.engine.studies.review.guidelines import Guideline
from cutline.engine.studies.review.results import Review
from cutline.engine.studies.review.tiers import DEMANDS, FIELD_DOWNTIME_H, NUMERALS, Tiers
from cutline.engine.text import formatting
from cutline.engine.text.sections import Section
from cutline.engine.text.translation import N_, localise_number, tr

NOT_CHECKED = N_("not checked")
_SAME = 5e-4


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _not_checked(notes: Sequence[str]) -> str:
    return tr("Not checked. {names}", names=" ".join(notes)) if notes else ""


def tier_verdict(tiers: Tiers) -> str:
    reached = tiers.reached
    if not tiers.by_load:
        return tr("The Tier tests were not run: no load is marked as critical.")
    worst = [tag for tag, test in tiers.by_load.items() if test == reached]
    passed = (
        tr("passes Tier test {numerals} of IV", numerals=NUMERALS[reached])
        if reached
        else tr("passes no Tier test")
    )
    others = tr(" Other critical loads do better.") if len(worst) < len(tiers.by_load) else ""
    return tr(
        "The supply to {worst} {passed}.{others}",
        worst=formatting.format_list(worst),
        passed=passed,
        others=others,
    )


def tier_section(tiers: Tiers) -> Section:
    lead = tier_verdict(tiers)
    if tiers.by_load and tiers.reached < len(DEMANDS):
        lead += tr(
            " Test {numerals} asks that {demands}.",
            numerals=NUMERALS[tiers.reached + 1],
            demands=tr(DEMANDS[tiers.reached]),
        )
    caveat = tr("This checks the electrical topology only. It is not a certification.")
    return Section(
        tr("Tier tests"),
        lead,
        (tr("Blocker"), tr("Counter-example")),
        [(formatting.format_list(blocker.names), blocker.words) for blocker in tiers.blockers],
        note=f"{caveat} {_not_checked(tiers.not_checked)}" if tiers.by_load else caveat,
        id="tier",
    )


def field_band(downtime_h: float) -> str:
    met = [n for n, hours in enumerate(FIELD_DOWNTIME_H, 1) if downtime_h <= hours]
    if not met:
        return tr("over Tier I's {field_downtime_h} h", field_downtime_h=FIELD_DOWNTIME_H[0])
    return tr(
        "within Tier {numerals}'s {field_downtime_h} h",
        numerals=NUMERALS[met[-1]],
        field_downtime_h=FIELD_DOWNTIME_H[met[-1] - 1],
    )


def field_section(analysis: Analysis) -> Section:
    hours = formatting.format_list([*map(formatting.given, FIELD_DOWNTIME_H)])
    points = sorted(analysis.points, key=formatting.natural_sort_key)
    downtimes = ((tag, analysis.points[tag].downtime_h_per_year) for tag in points)
    return Section(
        tr("Historical field figures"),
        tr(
            "Sites of Tier I to IV have recorded {hours} h a year (Strydom, 2014, table 3-5).",
            hours=hours,
        ),
        (tr("Point"), wording.figure_heads()[2], tr("Beside the field figures")),
        [(tag, wording.cell(h), field_band(h)) for tag, h in downtimes],
        (1,),
        tr(
            "These are historical records of whole sites, from all causes. They are no part of "
            "the Tier tests, and to be within one is not to reach that Tier."
        ),
        id="field",
    )


def capacity_verdict(capacity: Capacity) -> str:
    if not capacity.checked:
        return tr("Capacity was not checked: it takes ratings and the loads' demands.")
    if capacity.overloads:
        return tr(
            "The capacity review finds {overloads}.",
            overloads=formatting.format_count(len(capacity.overloads), "overload", "overloads"),
        )
    missing = tr(" Some ratings or demands are missing.") if capacity.not_checked else ""
    return tr("Nothing that has a rating is overloaded.{missing}", missing=missing)


def capacity_section(design: Design, capacity: Capacity) -> Section:
    diversity = formatting.given(design.settings.diversity)
    method = tr(
        "The normal state, the utilities off, and each single outage with them on and off were "
        "tried by maximum flow, at a diversity of {diversity}.",
        diversity=diversity,
    )
    rows = [
        (
            formatting.format_list(o.components),
            _sentence(o.when),
            formatting.short(o.kva, 4),
            formatting.short(o.rating_kva, 5),
            o.excess,
        )
        for o in capacity.overloads
    ]
    return Section(
        tr("Capacity"),
        f"{capacity_verdict(capacity)} {method if capacity.checked else ''}".strip(),
        (tr("Overloaded"), tr("When"), tr("Load, kVA"), tr("Rating, kVA"), tr("Over by")),
        rows,
        (2, 3),
        _not_checked(capacity.not_checked),
        id="capacity",
    )


def loading_section(design: Design, capacity: Capacity) -> Section:
    rows = []
    for tag in sorted(capacity.carried_kva, key=formatting.natural_sort_key):
        kva, rating = capacity.carried_kva[tag], rating_of(design.by_id[tag])
        if (rating and kva) or tag in capacity.lost_kw:
            lost = formatting.short(capacity.lost_kw[tag]) if tag in capacity.lost_kw else ""
            rows.append(
                (
                    tag,
                    formatting.short(kva, 4),
                    localise_number(f"{kva / rating:.0%}") if rating else "",
                    lost,
                )
            )
    lead = tr("Losses were not checked: none is given for what is in service.")
    if capacity.lost_kw:
        kw, mwh = sum(capacity.lost_kw.values()), capacity.lost_kwh_a_year / 1000
        lead = tr(
            "The given losses are {kw} kW, or {mwh} MWh a year.",
            kw=formatting.short(kw),
            mwh=formatting.short(mwh),
        )
    return Section(
        tr("Loading and losses"),
        lead,
        (tr("Component"), tr("Load, kVA"), tr("Of its rating"), tr("Loss, kW")),
        rows,
        (1, 2, 3),
        tr("In normal operation. Parallel feeds share by their ratings, and two cords equally."),
        summed=(3,),
        id="loading",
    )


def guideline_section(guidelines: Sequence[Guideline]) -> Section:
    return Section(
        tr("Guidelines"),
        "" if guidelines else tr("No guideline that is checked is broken."),
        (tr("Finding"), tr("Fix")),
        [(each.finding.message, each.fix) for each in guidelines],
        note=tr(
            "After section 3.2 of Strydom (2014). Voltages are checked only where they are given."
        ),
        id="guideline",
    )


def change_of(old: float, new: float) -> str:
    """ "−76%", or "× 3.1" for more than a doubling."""
    if abs(new - old) <= _SAME * old:
        return tr("same")
    if not old or new > 2 * old:
        return f"× {formatting.short(new / old, 2)}" if old else tr("up from none")
    share = abs(new / old - 1)
    digits = 1 if share < 0.1 or 0.99 < share < 1 else 0
    return localise_number(
        f"{'+' if new > old else '−'}{min(share, 0.999) if new < old and new else share:.{digits}%}"
    )


def advice_section(priorities: Priorities | None) -> Section:
    title = tr("What to fix first")
    if priorities is None:
        return Section(title, tr("The point has no figures to improve on."), id="advice")
    now, rows = priorities.now, []
    for each in priorities.advice:
        saved = now.downtime_h_per_year - each.after.downtime_h_per_year
        fewer = now.interruptions_per_year - each.after.interruptions_per_year
        rows.append(
            (
                each.words,
                f"{'−' * (saved < 0)}{formatting.hours(abs(saved))}",
                change_of(now.downtime_h_per_year, each.after.downtime_h_per_year),
                formatting.figure(fewer if abs(fewer) > _SAME * now[0] else 0, 2).replace(
                    "-", "−", fewer < 0
                ),
                change_of(now.interruptions_per_year, each.after.interruptions_per_year),
            )
        )
    state = f"{formatting.how_often(now.interruptions_per_year)}, {formatting.yearly(now.downtime_h_per_year)}"
    return Section(
        title,
        tr("{point} now has {state}.", point=priorities.point, state=state)
        + ("" if rows else tr(" No change that was tried saves 0.1%.")),
        (tr("Change"), tr("Saves a year"), tr("Downtime"), tr("Fewer a year"), tr("Interruptions")),
        rows,
        (1, 2, 3, 4),
        tr(
            "Each change was made alone and the design analysed again, so the savings do not add "
            "up. A spare is assumed to halve the repair time."
        ),
        id="advice",
    )


def sensitivity_section(priorities: Priorities | None) -> Section:
    title = tr("Sensitivity")
    if priorities is None or not priorities.swings:
        return Section(title, tr("There is no downtime for an input to change."), id="sensitivity")
    rows = [
        (
            s.words,
            *(
                tr("impossible") if h is None else wording.cell(h)
                for h in (s.halved_h, s.doubled_h)
            ),
        )
        for s in priorities.swings
    ]
    now = wording.cell(priorities.now.downtime_h_per_year)
    return Section(
        title,
        tr(
            "The downtime of {point}, now {now} h a year, with one input at a time divided and "
            "multiplied by {factor}.",
            point=priorities.point,
            now=now,
            factor=FACTOR,
        ),
        (tr("Input"), tr("Halved, h a year"), tr("Doubled, h a year")),
        rows,
        (1, 2),
        id="sensitivity",
    )


def money_words(amount: float | None, currency: str) -> str:
    return tr(NOT_CHECKED) if amount is None else formatting.money(amount, currency)


def cost_section(design: Design, costs: Costs) -> Section:
    capital, yearly = (
        money_words(each, design.settings.currency) for each in (costs.capital, costs.yearly)
    )
    return Section(
        tr("Costs"),
        tr(
            "Capital cost: {capital}. Cost of outages a year, restarts included: {yearly}.",
            capital=capital,
            yearly=yearly,
        ),
        note=_not_checked(costs.not_checked),
        id="cost",
    )


def sections_of(design: Design, analysis: Analysis, review: Review) -> list[Section]:
    """In the order in which they are read."""
    return [
        advice_section(review.priorities),
        sensitivity_section(review.priorities),
        tier_section(review.tiers),
        capacity_section(design, review.capacity),
        loading_section(design, review.capacity),
        guideline_section(review.guidelines),
        cost_section(design, review.costs),
        field_section(analysis),
    ]
