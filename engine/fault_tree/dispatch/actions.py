"""What a component does at a moment after a failure, and the words that say so."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from enum import Enum

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.formatting import format_list, natural_sort_key
from cutline.engine.text.translation import mark_plural, trn

_MOST_TAGS_NAMED = 3


class Action(Enum):
    """Something that happens to components. Its value is the sentence, for one and for several.

    Actions at the same moment are told in this order.
    """

    ISOLATE = mark_plural("{tags} is isolated", "{tags} are isolated")
    OPEN = mark_plural("{tags} is opened", "{tags} are opened")
    CLEAR_FAULT = mark_plural("{tags} clears the fault", "{tags} clear the fault")
    EMPTY_BATTERY = mark_plural(
        "the battery of {tags} is empty", "the batteries of {tags} are empty"
    )
    EMPTY_TANK = mark_plural("{tags} runs out of fuel", "{tags} run out of fuel")
    ASSUME_EMPTY = mark_plural(
        "the battery of {tags} is taken as empty, because its autonomy counts from the failure",
        "the batteries of {tags} are taken as empty, because their autonomy counts from the "
        "failure",
    )
    START = mark_plural("{tags} has started", "{tags} have started")
    TRANSFER = mark_plural("{tags} transfers", "{tags} transfer")
    CLOSE = mark_plural("{tags} is closed", "{tags} are closed")


Happening = tuple[Action, Component]


def operations_of(components: Iterable[Component]) -> Iterator[Happening]:
    """Yield what each component does when it operates. Those that do nothing are left out."""
    for component in components:
        kind = kind_of(component)
        if kind.needs_starting:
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
    return Action.EMPTY_TANK if kind_of(supply).runs_on_fuel else Action.EMPTY_BATTERY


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

    Each comes with the time at which it opened.
    """
    zones = system.zones(time)
    if not zones.faults:
        return {}
    opened = {}
    for component in system.design.components:
        opened_at = behaviour.passes_fault_until(component, system.design.settings)
        if 0 < opened_at <= time and zones.is_boundary(system.network.nets_at(component), failed):
            opened[component] = opened_at
    return opened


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
