"""The failures that an engineer can suppose in What if, and the words for them."""

from typing import assert_never

from cutline.engine.fault_tree.contingencies import Failure
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.events import describe_demand_failure
from cutline.engine.fault_tree.failure_modes import rate_share
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.translation import tr


def ways_to_fail(design: Design, tag: str) -> list[Failure]:
    """List the failures to offer for a component or a common cause, the likeliest first."""
    component = design.by_id.get(tag)
    if component is None:
        return [Failure(tag, Effect.OPEN)]
    # Of two effects that are equally likely, the milder comes first: that without a fault zone.
    effects = sorted(Effect, key=lambda e: (-rate_share(component, e), e.has_fault_zone))
    return [
        Failure(tag, effect, units)
        for effect in effects
        for units in _unit_counts(component, effect)
    ]


def _unit_counts(component: Component, effect: Effect) -> list[int]:
    """List the numbers of units that are worth failing in this way; 0 is the whole component."""
    kind = kind_of(component)
    is_possible = rate_share(component, effect) > 0
    match effect:
        case Effect.FAULT:
            return _telling_counts(component)[:1] if is_possible else []
        case Effect.OPEN:
            return _telling_counts(component) if is_possible else []
        case Effect.DEMAND:
            # For the other kinds, not to act on demand is the same as to stop.
            still_conducts = kind.is_ups or kind.is_transfer_switch
            return [0] if still_conducts and behaviour.acts_on_demand(component) else []
        case _:
            assert_never(effect)


def _telling_counts(component: Component) -> list[int]:
    """List one unit of a bank, all its spare units, and one more than that; or else the whole."""
    if not component.units:
        return [0]
    spare = component.units - (component.needs or 0)
    return sorted({1, spare, spare + 1} - {0})


def describe_failure(design: Design, failure: Failure) -> str:
    """Say what a failure is, in a clause that starts with its tag: "G1 fails to start"."""
    component = design.by_id.get(failure.tag)
    if component is None:
        return tr("{common_cause} happens", common_cause=failure.tag)
    match failure.effect:
        case Effect.FAULT:
            return tr("{component} has a short circuit", component=component.id)
        case Effect.OPEN:
            return _describe_stop(component, failure.units)
        case Effect.DEMAND:
            return describe_demand_failure(component, component.id)
        case _:
            assert_never(failure.effect)


def _describe_stop(component: Component, failed_units: int) -> str:
    if failed_units:
        return tr(
            "{component} loses {failed_units} of {units} units",
            component=component.id,
            failed_units=failed_units,
            units=component.units,
        )
    if kind_of(component).is_switch:
        return tr("{component} fails open", component=component.id)
    return tr("{component} fails", component=component.id)
