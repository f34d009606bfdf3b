"""Events: failure modes that always act together, merged and named as an engineer would."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from cutline.engine.fault_tree.failure_modes import Effect, FailureMode
from cutline.engine.fault_tree.gates import FIRST_LEAF, GateGraph, Op
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.behaviour import is_open
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import Reverse, kind_of
from cutline.engine.text.formatting import format_list
from cutline.engine.text.translation import tr


@dataclass(frozen=True)
class Event:
    """Occurs when any of its modes does. `components` are those to mark on the drawing."""

    number: int
    name: str
    modes: tuple[FailureMode, ...]
    components: tuple[str, ...]

    @cached_property
    def q(self) -> float:
        return sum(mode.q for mode in self.modes)

    @cached_property
    def w(self) -> float:
        return sum(mode.w for mode in self.modes)

    @property
    def on_demand(self) -> bool:
        return self.modes[0].effect is Effect.DEMAND


def merge_modes(
    plant: PowerSystem, circuit: GateGraph, roots: Iterable[int]
) -> list[tuple[list[int], str]]:
    """Sets of modes that enter the same OR gates in every tree, each with its gate's subject.

    No cut set can tell such modes apart, so merging them changes no total. Demand modes and
    common causes stay apart from the rest, since a checker treats them differently.
    """
    tops = set(roots)
    gates = circuit.below(tops)
    # An OR gate that only feeds other OR gates is transparent: its inputs act in those.
    acts_in: dict[int, set[int]] = defaultdict(set)
    visible = tops | {
        n for g in gates if circuit.gates[g].op is not Op.OR for n in circuit.gates[g].inputs
    }
    for node in visible:
        acts_in[node].add(node)
    for node in reversed(gates):
        if circuit.gates[node].op is Op.OR:
            outer = {node} if node in visible else acts_in[node]
            for child in circuit.gates[node].inputs:
                acts_in[child] |= outer
    merged: dict[tuple[frozenset[int], bool, str], list[int]] = defaultdict(list)
    for index, mode in enumerate(plant.modes):
        if FIRST_LEAF + index in acts_in:
            cause = "" if mode.owner in plant.design.by_id else mode.owner
            where = frozenset(acts_in[FIRST_LEAF + index])
            merged[where, mode.effect is Effect.DEMAND, cause].append(index)

    def subject(where: frozenset[int]) -> str:
        """A feed's own gate says more than that of a point which it alone supplies for a while."""
        gate = circuit.gates.get(min(where - tops or where))
        return gate.subject if gate else ""

    return [(modes, subject(where)) for (where, _, _), modes in merged.items()]


def event_name(plant: PowerSystem, modes: list[FailureMode], subject: str) -> str:
    owners = list(dict.fromkeys(mode.owner for mode in modes))
    on_demand = modes[0].effect is Effect.DEMAND
    if owners[0] not in plant.design.by_id:
        cause = owners[0]
        return (
            tr("{cause} (common cause, on demand)", cause=cause)
            if on_demand
            else tr("{cause} (common cause)", cause=cause)
        )
    parts = [plant.design.by_id[tag] for tag in owners]
    if len(parts) == 1 and not kind_of(parts[0]).is_bus:
        return _own_name(parts[0], modes)
    if on_demand:
        return tr("{owners} fails on demand", owners=format_list(owners, 3, "or"))
    if bus := _faulted_bus(plant, modes):
        plain = bus.symbol == "pdu" or any(w in bus.id.casefold() for w in ("bus", "pdu", "board"))
        return tr("{tag} fault", tag=bus.id) if plain else tr("{tag} bus fault", tag=bus.id)
    units = [c.id for c in parts if kind_of(c).is_source or kind_of(c).is_unit]
    switches = [c.id for c in parts if kind_of(c).is_transfer_switch]
    buses = [c.id for c in parts if kind_of(c).is_bus]
    if buses and (units or switches):
        return tr("{units} fails", units=format_list(units + switches + buses, 3, "or"))
    if units:
        return tr("{units} feed", units=format_list(units, 3, "or"))
    return subject or tr("{owners} fails", owners=format_list(owners, 3, "or"))


def _own_name(component: Component, modes: list[FailureMode]) -> str:
    units, effects = {mode.unit for mode in modes}, {mode.effect for mode in modes}
    tag = component.id
    if len(units) == 1 and modes[0].unit:
        tag = tr("{tag} unit {unit}", tag=tag, unit=modes[0].unit)
    if effects == {Effect.DEMAND}:
        return f"{tag} {tr(kind_of(component).on_demand)}"
    if effects == {Effect.FAULT}:
        return tr("{tag} fault", tag=tag)
    if kind_of(component).is_grid:
        return tr("{tag} outage", tag=tag)
    if effects == {Effect.OPEN} and kind_of(component).reverse is Reverse.ALWAYS:
        return (
            tr("{tag} stuck open", tag=tag)
            if is_open(component)
            else tr("{tag} fails open", tag=tag)
        )
    return tr("{tag} fails", tag=tag)


def _faulted_bus(plant: PowerSystem, modes: list[FailureMode]) -> Component | None:
    """The bus whose zone holds all these modes, if they are faults or the bus's own."""
    network, zones = plant.network, plant.zones(0.0)
    touched: Counter[int] = Counter()
    shared: set[int] | None = None
    for mode in modes:
        component = plant.design.by_id[mode.owner]
        if mode.effect is not Effect.FAULT and not kind_of(component).is_bus:
            return None
        nets = network.nets_at(component)
        touched.update(net for net in nets if network.nets[net].buses)
        own = {zones.of_net[net] for net in nets}
        shared = own if shared is None else shared & own
    buses = [net for net, _ in touched.most_common() if zones.of_net[net] in (shared or ())]
    return network.nets[buses[0]].buses[0] if buses else None
