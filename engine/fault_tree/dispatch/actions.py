"""What a component does at a moment after a failure, and the words that say so."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from enum import Enum
from typing import assert_never

from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import FailureMode, assumed_failure
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.model.stored_energy import EnergyStore, energy_store_of
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.translation import mark_plural, trn

_MOST_TAGS_NAMED = 3


class Action(Enum):
    """Something that happens to components. Its value is the sentence, for one and for several.

    Actions at the same moment are told in this order.
    """

    ISOLATE = mark_plural("{tags} is isolated", "{tags} are isolated")
    ISOLATE_BY_HAND = mark_plural(
        "the short circuit that {tags} let pass is isolated by hand",
        "the short circuits that {tags} let pass are isolated by hand",
    )
    OPEN = mark_plural("{tags} is opened", "{tags} are opened")
    CLEAR_FAULT = mark_plural("{tags} clears the fault", "{tags} clear the fault")
    EMPTY_BATTERY = mark_plural(
        "the battery of {tags} is empty", "the batteries of {tags} are empty"
    )
    EMPTY_FLYWHEEL = mark_plural(
        "the flywheel of {tags} has run down", "the flywheels of {tags} have run down"
    )
    EMPTY_TANK = mark_plural("{tags} runs out of fuel", "{tags} run out of fuel")
    ASSUME_EMPTY = mark_plural(
        "the battery of {tags} is taken as empty, because its autonomy counts from the failure",
        "the batteries of {tags} are taken as empty, because their autonomy counts from the "
        "failure",
    )
    ASSUME_RUN_DOWN = mark_plural(
        "the flywheel of {tags} is taken as run down, because its autonomy counts from the failure",
        "the flywheels of {tags} are taken as run down, because their autonomy counts from the "
        "failure",
    )
    START = mark_plural("{tags} has started", "{tags} have started")
    TRANSFER = mark_plural("{tags} transfers", "{tags} transfer")
    CLOSE = mark_plural("{tags} is closed", "{tags} are closed")


Happening = tuple[Action, Component]


def operations_of(
    components: Iterable[Component], stuck: Collection[Component] = ()
) -> Iterator[Happening]:
    """Yield what each component does when it operates. Those that do nothing are left out.

    The breakers and fuses that are `stuck` clear nothing themselves.
    """
    for component in components:
        kind = kind_of(component)
        if component in stuck:
            yield Action.ISOLATE_BY_HAND, component
        elif kind.needs_starting:
            yield Action.START, component
        elif kind.is_transfer_switch:
            yield Action.TRANSFER, component
        elif behaviour.is_normally_open(component):
            yield Action.CLOSE, component
        elif kind.is_isolator:
            yield Action.OPEN, component
        elif kind.is_protection:
            yield Action.CLEAR_FAULT, component


def running_out(supply: Component) -> Action:
    """Return what happens to a source or UPS at the end of its autonomy."""
    match store := energy_store_of(supply):
        case EnergyStore.BATTERY:
            return Action.EMPTY_BATTERY
        case EnergyStore.FLYWHEEL:
            return Action.EMPTY_FLYWHEEL
        case EnergyStore.FUEL_TANK:
            return Action.EMPTY_TANK
        case _:
            assert_never(store)


def running_out_unused(supply: Component) -> Action:
    """Return what is said of a battery or flywheel whose autonomy passed while it was not used."""
    is_flywheel = energy_store_of(supply) is EnergyStore.FLYWHEEL
    return Action.ASSUME_RUN_DOWN if is_flywheel else Action.ASSUME_EMPTY


def stuck_devices(system: PowerSystem, failed: Iterable[int]) -> set[Component]:
    """Return the breakers and fuses that the `failed` modes keep from tripping."""
    modes = (system.modes[index] for index in failed)
    return {system.design.by_id[m.owner] for m in modes if m.effect.is_failure_to_trip}


def zones_spread_to(system: PowerSystem, failed: Set[int], time: float) -> dict[Component, int]:
    """Return each stuck device that lets a short circuit pass at `time`, with the zone beyond."""
    return {
        system.design.by_id[system.modes[stuck].owner]: zone
        for zone, spreads in system.zones(time).spreads.items()
        for stuck, faults in spreads
        if stuck in failed and not failed.isdisjoint(faults)
    }


def clearing_devices(system: PowerSystem, failures: Sequence[FailureMode]) -> set[Component]:
    """Return the breakers and fuses whose failure to trip would widen a zone of these failures."""
    if not any(mode.effect.has_fault_zone for mode in failures):
        return set()
    devices = (c for c in system.design.components if behaviour.can_trip(c))
    modes = [mode for mode in failures if not mode.effect.is_failure_to_trip]
    modes += (assumed_failure(device.id, Effect.STUCK) for device in devices)
    all_stuck = system.with_modes(modes)
    failed = frozenset(range(len(modes)))
    return {c for time in all_stuck.zone_times for c in zones_spread_to(all_stuck, failed, time)}


def isolations_at(system: PowerSystem, failed: Iterable[int], time: float) -> Iterator[Happening]:
    """Yield the isolation of each short circuit among the `failed` modes that is due at `time`."""
    for index in failed:
        mode = system.modes[index]
        if mode.effect.has_fault_zone:
            component = system.design.by_id[mode.owner]
            if behaviour.isolated_at(component) == time:
                yield Action.ISOLATE, component


def opened_switches(system: PowerSystem, failed: Set[int], time: float) -> dict[Component, float]:
    """Return the switches that let a short circuit through at first, and hold it back at `time`.

    Each comes with the time at which it opened. One that fails to trip is opened by hand, at the
    design's switching time.
    """
    zones = system.zones(time)
    if not zones.faults:
        return {}
    settings = system.design.settings
    by_hand = _times_opened_by_hand(system, failed)
    opened = {}
    for component in system.design.components:
        opened_at = by_hand.get(component.id, behaviour.passes_fault_until(component, settings))
        if 0 < opened_at <= time and zones.is_boundary(system.network.nets_at(component), failed):
            opened[component] = opened_at
    return opened


def _times_opened_by_hand(system: PowerSystem, failed: Set[int]) -> dict[str, float]:
    """Return when each stuck device is opened, by tag: NEVER if it lets no short circuit pass."""
    settings = system.design.settings
    switching_s = behaviour.round_time(settings.switching_s)
    times = {
        device.id: behaviour.NEVER
        for device in stuck_devices(system, failed)
        if behaviour.passes_fault_until(device, settings) < switching_s
    }
    if times:
        before = max(time for time in system.zone_times if time < switching_s)
        times |= {device.id: switching_s for device in zones_spread_to(system, failed, before)}
    return times


def describe_actions(happenings: Iterable[Happening]) -> list[str]:
    """Return one clause for each action, which names all the components that it happens to."""
    tags_by_action = defaultdict(set)
    for action, component in happenings:
        tags_by_action[action].add(component.id)
    descriptions = []
    for action in Action:
        if tags := sorted(tags_by_action[action], key=natural_sort_key):
            one, several = action.value
            descriptions.append(
                trn(len(tags), one, several, tags=format_list(tags, _MOST_TAGS_NAMED))
            )
    return descriptions
