"""A simulation in the words that the editor, the terminal and the report share."""

import math
from collections.abc import Sequence

from cutline.engine.model import words
from cutline.engine.studies.intervals import Interval
from cutline.engine.studies.simulation.history import allowed_downtime_h
from cutline.engine.studies.simulation.results import ENOUGH, Simulated, Simulation
from cutline.engine.studies.wording import Section

_UNSEEN = ("recharge_h", "running_failure_rate")


def _with_range(value: float, interval: Interval) -> str:
    return f"{words.short(value)} ({words.short(interval.low)} to {words.short(interval.high)})"


def _breach(point: Simulated) -> str:
    low, high = (words.short(100 * end, 2) for end in point.breach_interval)
    return f"{words.short(100 * point.breach_chance, 2)}% ({low} to {high}%)"


def run_words(simulation: Simulation) -> str:
    settings = simulation.design.simulation
    times = {
        "exponential": "exponential outage times",
        "lognormal": f"lognormal outage times of spread {words.stated(settings.spread)}",
        "log": "the utilities' outage times drawn from the site's log",
    }[settings.outage_times]
    return f"{words.counted(settings.years, 'year')}, seed {settings.seed}, with {times}."


def verdict(simulation: Simulation, tag: str) -> str:
    """Of one point."""
    if (point := simulation.points.get(tag)) is None:
        return f"{tag} has no supply to simulate."
    count, result = point.tally.count, simulation.analysis.points.get(tag)
    if point.is_conclusive:
        said = (
            f"{tag}: {words.how_often(point.interruptions_per_year)}, "
            f"{words.yearly(point.downtime_h_per_year)}."
        )
    else:
        said = f"{tag} had {words.counted(count, 'interruption')}: too few to conclude."
        often = count / point.years or (result.interruptions_per_year if result else 0)
        if often and (years := max(ENOUGH / often, 2 * point.years)) < 1e8:
            said += f" Simulate about {words.short(2 * years, 1)} years."
    if (limit := allowed_downtime_h(simulation.design)) < math.inf:
        level = words.stated(simulation.design.simulation.service_level or 0)
        said += (
            f" The chance that a year breaks the service level of {level}% ({words.hours(limit)} "
            f"of downtime) is {_breach(point)}."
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
        often, long = map(words.short, result.figures) if result else ("", "")
        cells = (
            tag + " ‡" * (not point.is_conclusive) + " §" * (tag in simulation.on_standby),
            _with_range(point.interruptions_per_year, point.interruptions_interval),
            often,
            _with_range(point.downtime_h_per_year, point.downtime_interval),
            long,
            _breach(point),
        )
        rows.append(cells[:width])
    notes = ["In brackets, the 95% interval."]
    if not all(point.is_conclusive for point in shown.values()):
        notes.append(f"‡ Under {ENOUGH} interruptions: too few to conclude.")
    if any(tag in shown for tag in simulation.on_standby):
        notes.append("§ Normally dead. It counts as out while it could not be supplied if called.")
    if simulation.endless:
        names = words.listed(simulation.endless)
        notes.append(
            f"Normal operation rests on {names}, whose battery or fuel is taken as endless."
        )
    if any(getattr(c, name) for c in design.components for name in _UNSEEN):
        notes.append("The cut sets take no account of recharge times or running failures.")
    heads = (
        "Point",
        "Interruptions a year",
        "Cut sets",
        "Downtime, h a year",
        "Cut sets",
        "Years in breach",
    )
    said = " ".join((run_words(simulation), *(verdict(simulation, tag) for tag in lead)))
    return Section("Simulation", said, heads[:width], rows, range(1, width), " ".join(notes))
