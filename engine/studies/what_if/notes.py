"""The sentences with which What if explains a moment: why a feed does not help, and the like."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence, Set

from cutline.engine.fault_tree.contingencies import Failure
from cutline.engine.fault_tree.dispatch.actions import stuck_devices, zones_spread_to
from cutline.engine.fault_tree.dispatch.shortfalls import Shortfall
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.tolerance import ride_through_of
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.text.formatting import (
    format_duration,
    format_list,
    format_number,
    natural_sort_key,
)
from cutline.engine.text.time_units import SECONDS_AN_HOUR
from cutline.engine.text.translation import tr, trn

_MOST_TAGS_NAMED = 3
_MOST_SHORTFALLS = 2


def _listed(tags: Iterable[str]) -> str:
    return format_list(sorted(tags, key=natural_sort_key), _MOST_TAGS_NAMED)


def shortfall_notes(shortfalls: Sequence[Shortfall]) -> Iterator[str]:
    """Say which live supplies are too small, and by how much."""
    yield from map(_describe_shortfall, shortfalls[:_MOST_SHORTFALLS])
    if others := len(shortfalls[_MOST_SHORTFALLS:]):
        yield trn(
            others,
            "{count:,} other supply is too small.",
            "{count:,} other supplies are too small.",
        )


def _describe_shortfall(shortfall: Shortfall) -> str:
    bus, feeds, shortage = shortfall
    values = {
        "feeds": _listed(feeds),
        "given": format_number(shortage.given, 5),
        "needed": format_number(shortage.needed, 5),
    }
    if bus is None:
        return tr(
            "The supply from {feeds} is too small: {given} kVA, where {needed} kVA is needed.",
            **values,
        )
    if shortage.is_count:
        return tr("{bus} needs {needed} units, and has only {given}.", bus=bus.id, **values)
    return tr(
        "The supply from {feeds} is too small for {bus}: {given} kVA, where {needed} kVA is "
        "needed.",
        bus=bus.id,
        **values,
    )


def protection_notes(system: PowerSystem, failed: Set[int], time: float) -> Iterator[str]:
    """Say what each breaker or fuse that fails to trip does at that time."""
    switching_s = behaviour.round_time(system.design.settings.switching_s)
    stuck = stuck_devices(system, failed)
    if not stuck or time >= switching_s:
        return
    spreading = zones_spread_to(system, failed, time)
    for device in sorted(spreading, key=lambda c: natural_sort_key(c.id)):
        yield _describe_spread(system, device, spreading[device], time)
    times = [change for change in system.zone_times if change < switching_s]
    idle = stuck.difference(*(zones_spread_to(system, failed, change) for change in times))
    zone_of = system.zones(time).of_net
    wider = set(spreading.values())
    second = {c for c in idle if wider & {zone_of[net] for net in system.network.nets_at(c)}}
    if second:
        yield tr(
            "A short circuit is followed through only one device that fails to trip, so it stops "
            "at {tags}.",
            tags=_listed(c.id for c in second),
        )
    if idle - second and not time:
        yield tr(
            "A failure to trip matters only together with a short circuit that {tags} must clear.",
            tags=_listed(c.id for c in idle - second),
        )


def _describe_spread(system: PowerSystem, device: Component, zone: int, time: float) -> str:
    zone_of = system.zones(time).of_net
    nets = system.network.nets
    buses = [bus.id for net in zone_of if zone_of[net] == zone for bus in nets[net].buses]
    duration = format_duration(system.design.settings.switching_s)
    if not buses:
        return tr(
            "{tag} lets the short circuit pass, until it is isolated by hand after {duration}.",
            tag=device.id,
            duration=duration,
        )
    return tr(
        "{tag} lets the short circuit spread to {buses}, until it is isolated by hand after "
        "{duration}.",
        tag=device.id,
        buses=_listed(buses),
        duration=duration,
    )


def job_length_s(design: Design, failure: Failure) -> float | None:
    """Return the planned length of a maintenance job, if the failure is one and has a length."""
    if failure.effect.is_planned and (hours := design.by_id[failure.tag].maintenance_h):
        return behaviour.round_time(hours * SECONDS_AN_HOUR)
    return None


def finished_job_notes(design: Design, failures: Iterable[Failure], time: float) -> Iterator[str]:
    """Say which maintenance jobs, at their planned length, are over by that time."""
    for failure in failures:
        if (length_s := job_length_s(design, failure)) and length_s <= time:
            yield tr(
                "The job on {tag} takes {duration}, so this moment comes only if it overruns.",
                tag=failure.tag,
                duration=format_duration(length_s),
            )


def shutdown_notes(design: Design, length_s: float, dark: Collection[str]) -> Iterator[str]:
    """Say what a job alone means for the loads that are still `dark` just before it ends."""
    duration = format_duration(length_s)
    tolerances = {tag: behaviour.tolerance_of(design.by_id[tag], design.settings) for tag in dark}
    if shut_down := [tag for tag in dark if tolerances[tag] < length_s]:
        yield tr(
            "The job takes {duration}, and needs a planned shutdown of {loads}.",
            duration=duration,
            loads=_listed(shut_down),
        )
    if riding := [tag for tag in dark if tolerances[tag] >= length_s]:
        yield tr(
            "The job takes {duration}, which {loads} can ride through.",
            duration=duration,
            loads=_listed(riding),
        )


def switching_first_notes(restored: Collection[str]) -> Iterator[str]:
    """Say that the loads which are `restored` during a job need not lose supply at all."""
    if restored:
        yield tr(
            "If the switching is done before the job, there is no gap for {loads}.",
            loads=_listed(restored),
        )


def ride_through_notes(design: Design, interrupted: Iterable[str]) -> Iterator[str]:
    """Say how long a gap must last to count, for the loads with a long tolerance."""
    by_time = defaultdict(list)
    for tag in interrupted:
        tolerance_s = behaviour.tolerance_of(design.by_id[tag], design.settings)
        if seconds := ride_through_of(tolerance_s):
            by_time[seconds].append(tag)
    for seconds, tags in sorted(by_time.items())[:_MOST_TAGS_NAMED]:
        yield tr(
            "For {loads}, the gap counts only if it lasts over {duration}.",
            loads=_listed(tags),
            duration=format_duration(seconds),
        )


def lasting_supply_notes(loads: Collection[str]) -> Iterator[str]:
    """Say which loads rest on a battery or flywheel even with nothing failed."""
    if loads:
        yield trn(
            len(loads),
            "{loads} has no lasting supply, even with nothing failed.",
            "{loads} have no lasting supply, even with nothing failed.",
            loads=_listed(loads),
        )
