"""Many contingencies evaluated at once, by the rules that build the fault trees.

Each contingency is one bit of a Python integer, a "mask", so a stage is walked once for all.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import reduce
from operator import and_, or_
from typing import NamedTuple, assert_never

from msgspec.structs import replace

from cutline.engine.fault_tree.dispatch.roles import Backup, is_backup
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import (
    FailureMode,
    assumed_failure,
    rate_share,
    unit_numbers,
)
from cutline.engine.fault_tree.gates import FALSE, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.tolerance import beyond_tolerance
from cutline.engine.model import behaviour
from cutline.engine.model.behaviour import switches_on_call
from cutline.engine.model.design import Component, Design, Settings
from cutline.engine.model.edits import with_components
from cutline.engine.model.kinds import kind_of
from cutline.engine.text.translation import N_


class Failure(NamedTuple):
    """A supposed failure of a component or a common cause."""

    tag: str
    effect: Effect
    units: int = 0
    """How many units of a bank fail; 0 stands for the whole component."""

    @property
    def modes(self) -> list[FailureMode]:
        """The failure modes that stand for it: one for each unit."""
        return [assumed_failure(self.tag, self.effect, unit) for unit in unit_numbers(self.units)]


Contingency = tuple[Failure, ...]
"""A contingency: failures that are supposed to hold at the same time."""


def single_failure(component: Component, effect: Effect = Effect.OPEN) -> Failure:
    """Return the failure of a component, or of one unit if it is a bank."""
    return Failure(component.id, effect, 1 if component.units else 0)


def single_failures(design: Design) -> list[Failure]:
    """List each short circuit and each stop that a component can have, whatever its rate.

    Maintenance is no failure, and a failure on demand or to trip does nothing alone.
    """
    return [
        single_failure(component, effect)
        for component in design.components
        for effect in Effect
        if rate_share(component, effect) > 0
    ]


def utilities_off(design: Design) -> Contingency:
    """Return the contingency of a grid outage: every utility is off."""
    return tuple(Failure(c.id, Effect.OPEN) for c in design.components if kind_of(c).is_grid)


def without_stored_energy(design: Design) -> Contingency:
    """Return the contingency in which no battery or UPS has any stored energy."""
    stores = (c for c in design.components if is_backup(c, Backup.STORED_ENERGY))
    return tuple(Failure(c.id, Effect.DEMAND) for c in stores)


class Assumption(StrEnum):
    """What a study of contingencies takes for granted. All but the first take fuel as unlimited."""

    AS_DRAWN = ""
    UNLIMITED_FUEL = N_("with unlimited fuel")
    SWITCHED_BEFOREHAND = N_("with all switching done beforehand")
    NO_MANUAL_ACTION = N_("with no manual action")


def with_assumption(assumption: Assumption, design: Design) -> Design:
    """Return the design with its times changed to suit the assumption.

    It may hold an infinite time: never save it.
    """
    fuelled = map(_with_unlimited_fuel, design.components)
    match assumption:
        case Assumption.AS_DRAWN:
            return design
        case Assumption.UNLIMITED_FUEL:
            return with_components(design, fuelled)
        case Assumption.SWITCHED_BEFOREHAND:
            return with_components(design, map(_switched_beforehand, fuelled))
        case Assumption.NO_MANUAL_ACTION:
            return with_components(design, (_left_alone(c, design.settings) for c in fuelled))
        case _:
            assert_never(assumption)


def _with_unlimited_fuel(component: Component) -> Component:
    if behaviour.burns_fuel(component) and component.autonomy_h is not None:
        return replace(component, autonomy_h=None)
    return component


def _switched_beforehand(component: Component) -> Component:
    """Return the component with no time to operate, to clear a fault or to be isolated."""
    if switches_on_call(component) or kind_of(component).is_isolator:
        component = replace(component, operate_s=0)
    if component.clear_s:
        component = replace(component, clear_s=None)
    if component.isolate_s:
        component = replace(component, isolate_s=0)
    return component


def _left_alone(component: Component, settings: Settings) -> Component:
    """Return the component as it is if no one operates or isolates it by hand."""
    if behaviour.is_manual(component, settings):
        component = replace(component, operate_s=math.inf)
    if component.isolate_s is not None:
        component = replace(component, isolate_s=None)
    return component


def bits_of(mask: int) -> Iterator[int]:
    """Yield the positions of the bits that are set, from the lowest up."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class _MaskGraph(GateGraph):
    """Gates that are evaluated at once. A node stands for the contingencies in which it is true.

    Equal masks are one node.
    """

    def __init__(self, contingency_count: int) -> None:
        super().__init__(0)
        self.masks = [0, (1 << contingency_count) - 1]
        self._nodes = {0: FALSE, self.masks[TRUE]: TRUE}

    def node(self, mask: int) -> int:
        """Return the node that is true in just these contingencies."""
        node = self._nodes.setdefault(mask, len(self.masks))
        if node == len(self.masks):
            self.masks.append(mask)
        return node

    def any(self, inputs: Iterable[int], label: str = "", subject: str = "") -> int:
        return self.node(reduce(or_, map(self.masks.__getitem__, inputs), 0))

    def all(self, inputs: Iterable[int], label: str = "") -> int:
        return self.node(reduce(and_, map(self.masks.__getitem__, inputs), self.masks[TRUE]))

    def vote(
        self,
        inputs: Sequence[int],
        weights: Sequence[int],
        threshold: int,
        label: str = "",
        *,
        is_power: bool = False,
    ) -> int:
        # Each contingency is in one mask: that of the total weight of its true inputs so far.
        by_total = {0: self.masks[TRUE]}
        for node, weight in zip(inputs, weights, strict=True):
            with_node: dict[int, int] = defaultdict(int)
            for total, mask in by_total.items():
                if where_true := mask & self.masks[node]:
                    with_node[total + weight] |= where_true
                if where_false := mask ^ where_true:
                    with_node[total] |= where_false
            by_total = with_node
        return self.node(sum(mask for total, mask in by_total.items() if total >= threshold))


class Contingencies:
    """The supply in every stage after each of many contingencies.

    The failures that are `given` hold in all of them. Contingency 0 adds nothing to those, and the
    others follow from 1 on. The logic recurses, so use this with a deep stack.
    """

    def __init__(
        self, system: PowerSystem, given: Contingency, cases: Iterable[Contingency] = ()
    ) -> None:
        self.given = given
        self.cases = [(), *cases]
        self._graph = _MaskGraph(len(self.cases))
        masks = self._masks_by_mode()
        leaves = [self._graph.node(mask) for mask in masks.values()]
        self.system = system.with_modes(list(masks))
        self.times = self.system.times
        self.stages = [
            SupplyLogic(self.system, time, self._graph, leaves.__getitem__) for time in self.times
        ]
        """The logic of each stage."""

    @property
    def is_grid_outage(self) -> bool:
        """Whether the design has utilities, and the failures that are given stop them all."""
        utilities = utilities_off(self.system.design)
        return bool(utilities) and set(utilities).issubset(self.given)

    def mask(self, node: int) -> int:
        """Return the contingencies in which a node of any stage's logic is true."""
        return self._graph.masks[node]

    def unsupplied(self, load: Component) -> list[int]:
        """Return, for each stage, the contingencies that leave a load's cords dead for too long."""
        lost = [logic.cords_lost(load) for logic in self.stages]
        tolerance = behaviour.tolerance_of(load, self.system.design.settings)
        interrupted = beyond_tolerance(self._graph, load.id, self.times, lost, tolerance)
        return [self.mask(node) for node in interrupted]

    def _masks_by_mode(self) -> dict[FailureMode, int]:
        """Map each supposed failure mode to the contingencies in which it holds."""
        masks: dict[FailureMode, int] = defaultdict(int)
        for number, contingency in enumerate(self.cases):
            for failure in contingency:
                for mode in failure.modes:
                    masks[mode] |= 1 << number
        for failure in self.given:
            for mode in failure.modes:
                masks[mode] = self.mask(TRUE)
        return masks
