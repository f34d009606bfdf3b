"""A simulation in the words that the editor, the terminal and the report share."""

import math
from collections.abc import Sequence

from cutline.engine.failure_data.confidence_intervals import Interval
from cutline.engine.studies.simulation.history import allowed_downtime_h
from cutline.engine.studies.simulation.results import ENOUGH, Simulated, Simulation
from cutline.engine.text import formatting
from cutline.engine.text.sections import Section
from cutline.engine.text.translation import tr

_UNSEEN = ("recharge_h", "running_failure_rate")


def _with_range(value: float, interval: Interval) -> str:
    return tr(
        "{value} ({low} to {high})",
        value=formatting.short(value),
        low=formatting.short(interval.low),
        high=formatting.short(interval.high),
    )


def _breach(point: Simulated) -> str:
    low, high = point.breach_interval
    chance, least = formatting.rough_percent(point.breach_chance), formatting.short(100 * low, 2)
    return tr(
        "{chance} ({least} to {high})",
        chance=chance,
        least=least,
        high=formatting.rough_percent(high),
    )


def run_words(simulation: Simulation) -> str:
    settings = simulation.design.simulation
    times = {
        "exponential": tr("exponential outage times"),
        "lognormal": tr(
            "lognormal outage times of spread {spread}", spread=formatting.given(settings.spread)
        ),
        "log": tr("the utilities' outage times drawn from the site's log"),
    }[settings.outage_times]
    return tr(
        "{years}, seed {seed}, with {times}.",
        years=formatting.format_count(settings.years, "year", "years"),
        seed=settings.seed,
        times=times,
    )


def verdict(simulation: Simulation, tag: str) -> str:
    """Of one point."""
    if (point := simulation.points.get(tag)) is None:
        return tr("{tag} has no supply to simulate.", tag=tag)
    count, result = point.tally.count, simulation.analysis.points.get(tag)
    if point.is_conclusive:
        said = (
            f"{formatting.headed(tag, formatting.how_often(point.interruptions_per_year))}, "
            f"{formatting.yearly(point.downtime_h_per_year)}."
        )
    else:
        said = tr(
            "{tag} had {interruptions}: too few to conclude.",
            tag=tag,
            interruptions=formatting.format_count(count, "interruption", "interruptions"),
        )
        often = count / point.years or (result.interruptions_per_year if result else 0)
        if often and (years := max(ENOUGH / often, 2 * point.years)) < 1e8:
            said += tr(" Simulate about {years} years.", years=formatting.short(2 * years, 1))
    if (limit := allowed_downtime_h(simulation.design)) < math.inf:
        level = formatting.given(simulation.design.simulation.service_level or 0)
        said += tr(
            " The chance that a year breaks the service level of {level}% ({limit} of downtime) "
            "is {breach}.",
            level=level,
            limit=formatting.hours(limit),
            breach=_breach(point),
        )
    return said


def simulation_section(
    simulation: Simulation, tags: Sequence[str], lead: Sequence[str] = ()
) -> Section:
    """With a row for each of `tags`, and a verdict on each of `lead`."""
    design, rows = simulation.design, []
    width = 5 if design.simulation.service_level is None else 6
    shown = {tag: simulation.points[tag] for tag in tags if tag in simulation.points}
    for tag, point in shown.items():
        result = simulation.analysis.points.get(tag)
        often, long = map(formatting.short, result.figures) if result else ("", "")
        cells = (
            tag + " ‡" * (not point.is_conclusive) + " §" * (tag in simulation.on_standby),
            _with_range(point.interruptions_per_year, point.interruptions_interval),
            often,
            _with_range(point.downtime_h_per_year, point.downtime_interval),
            long,
            _breach(point),
        )
        rows.append(cells[:width])
    notes = [tr("In brackets, the 95% interval.")]
    if not all(point.is_conclusive for point in shown.values()):
        notes.append(tr("‡ Under {enough} interruptions: too few to conclude.", enough=ENOUGH))
    if any(tag in shown for tag in simulation.on_standby):
        notes.append(
            tr("§ Normally dead. It counts as out while it could not be supplied if called.")
        )
    if simulation.always_on:
        notes.append(
            tr(
                "Taken as always running or closed, since normal operation needs it: {names}.",
                names=formatting.format_list(simulation.always_on),
            )
        )
    if simulation.endless:
        names = formatting.format_list(simulation.endless)
        notes.append(
            tr(
                "Normal operation rests on {names}, whose battery or fuel is taken as endless.",
                names=names,
            )
        )
    if any(getattr(c, name) for c in design.components for name in _UNSEEN):
        notes.append(tr("The cut sets take no account of recharge times or running failures."))
    heads = (
        tr("Point"),
        tr("Interruptions a year"),
        tr("Cut sets"),
        tr("Downtime, h a year"),
        tr("Cut sets"),
        tr("Years in breach"),
    )
    said = " ".join((run_words(simulation), *(verdict(simulation, tag) for tag in lead)))
    return Section(tr("Simulation"), said, heads[:width], rows, range(1, width), " ".join(notes))
