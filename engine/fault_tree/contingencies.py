"""Many supposed failures tried at once, by the rules that build the fault trees.

Each case is one bit of a Python integer, so a phase is walked once for all of them.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from msgspec.structs import replace

from cutline.engine.fault_tree.failure_modes import Effect, FailureMode, assumed_failure
from cutline.engine.fault_tree.gates import FALSE, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.fault_tree.trees import beyond_tolerance
from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Design
from cutline.engine.model.edits import with_components
from cutline.engine.model.kinds import Zone, kind_of
from cutline.engine.text.translation import N_

STORES = ("ups", "battery", "rotary_ups")


class Failure(NamedTuple):
    """Of a component or a common cause. `units` of a bank fail; 0 is the whole."""

    tag: str
    effect: Effect
    units: int = 0

    @property
    def modes(self) -> list[FailureMode]:
        return [assumed_failure(self.tag, self.effect, n) for n in range(1, self.units + 1) or (0,)]


Case = tuple[Failure, ...]


def one_out(component: Component, effect: Effect = Effect.OPEN) -> Failure:
    """The component, or one unit of a bank."""
    return Failure(component.id, effect, 1 if component.units else 0)


def single_failures(design: Design) -> list[Failure]:
    """Each short circuit and each stop that a component can have, whatever its figures."""
    shares = ((c, behaviour.fault_share(c)) for c in design.components)
    return [
        one_out(c, effect)
        for c, share in shares
        for effect, possible in ((Effect.FAULT, share > 0), (Effect.OPEN, share < 1))
        if possible
    ]


def utilities_off(design: Design) -> Case:
    return tuple(Failure(c.id, Effect.OPEN) for c in design.components if kind_of(c).is_grid)


def stores_depleted(design: Design) -> Case:
    return tuple(Failure(c.id, Effect.DEMAND) for c in design.components if kind_of(c).is_store)


class Assumption(StrEnum):
    """What a trial takes for granted. All but the first take fuel as unlimited."""

    AS_DRAWN = ""
    FUELLED = N_("with unlimited fuel")
    SWITCHED = N_("with all switching done beforehand")
    HANDS_OFF = N_("with no manual action")


def with_assumption(rules: Assumption, design: Design) -> Design:
    """The design with its times changed to suit. It may hold an infinite one: never save it."""

    def changed(c: Component) -> Component:
        if behaviour.burns_fuel(c) and c.autonomy_h is not None:
            c = replace(c, autonomy_h=None)
        switch = behaviour.is_open(c) or kind_of(c).is_transfer_switch
        if rules is Assumption.SWITCHED:
            if switch or kind_of(c).zone is Zone.UNTIL_OPENED:
                c = replace(c, operate_s=0)
            if c.clear_s or c.isolate_s:
                c = replace(c, clear_s=None, isolate_s=None if c.isolate_s is None else 0)
        elif rules is Assumption.HANDS_OFF:
            c = replace(c, operate_s=math.inf) if behaviour.is_manual(c, design.settings) else c
            c = c if c.isolate_s is None else replace(c, isolate_s=None)
        return c

    return with_components(design, map(changed, design.components)) if rules else design


def bits_of(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class _Masks(GateGraph):
    """A node stands for the set of cases in which it is true. Equal sets are one node."""

    def __init__(self, cases: int) -> None:
        super().__init__(0)
        self.masks = [0, (1 << cases) - 1]
        self._nodes = {0: FALSE, self.masks[TRUE]: TRUE}

    def node(self, mask: int) -> int:
        node = self._nodes.setdefault(mask, len(self.masks))
        if node == len(self.masks):
            self.masks.append(mask)
        return node

    def any(self, inputs: Iterable[int], label: str = "", subject: str = "") -> int:
        return self.node(reduce(or_, map(self.masks.__getitem__, inputs), 0))

    def all(self, inputs: Iterable[int], label: str = "") -> int:
        return self.node(reduce(and_, map(self.masks.__getitem__, inputs), self.masks[TRUE]))

    def vote(
        self, inputs: Sequence[int], weights: Sequence[int], threshold: int, label: str = ""
    ) -> int:
        by_total = {0: self.masks[TRUE]}
        for node, weight in zip(inputs, weights, strict=True):
            mask, earlier, by_total = self.masks[node], by_total, {}
            for total, cases in earlier.items():
                for after, these in ((total + weight, cases & mask), (total, cases & ~mask)):
                    if these:
                        by_total[after] = by_total.get(after, 0) | these
        return self.node(sum(cases for total, cases in by_total.items() if total >= threshold))


class Contingencies:
    """`given` holds in every case. `cases[0]` is nothing more. Use it with a deep stack."""

    def __init__(self, plant: PowerSystem, given: Case, cases: Iterable[Case] = ()) -> None:
        self.given, self.cases = given, [(), *cases]
        self._circuit = circuit = _Masks(len(self.cases))
        held: dict[FailureMode, int] = {}
        for number, case in enumerate(self.cases):
            for mode in (mode for failure in case for mode in failure.modes):
                held[mode] = held.get(mode, 0) | 1 << number
        held |= {mode: circuit.masks[TRUE] for failure in given for mode in failure.modes}
        self.plant = plant.with_modes(list(held))
        leaves = [circuit.node(mask) for mask in held.values()]
        self.times = self.plant.times
        self.phases = [
            SupplyLogic(self.plant, time, circuit, leaves.__getitem__) for time in self.times
        ]

    def mask(self, node: int) -> int:
        """The cases in which a node of one of the `phases` is true."""
        return self._circuit.masks[node]

    def unsupplied(self, load: Component) -> list[int]:
        """For each phase, the cases in which neither cord is live and the gap is too long."""
        nets, circuit = self.plant.network.nets_at(load), self._circuit
        lost = [circuit.all(map(phase.net_lost, nets)) for phase in self.phases]
        tolerance = behaviour.tolerance_of(load, self.plant.design.settings)
        return [self.mask(n) for n in beyond_tolerance(circuit, "", self.times, lost, tolerance)]
