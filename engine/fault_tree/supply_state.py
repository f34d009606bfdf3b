"""What is live after given failures, by the same rules that build the fault trees."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from cutline.engine.fault_tree.gates import FALSE, TRUE, GateGraph
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.fault_tree.supply_logic import SupplyLogic
from cutline.engine.model.design import End
from cutline.engine.model.kinds import Reverse, kind_of


@dataclass(frozen=True)
class SupplyState:
    """The terminals that are `live`, and those on `standby` (live later, or if called on).

    `arrows` marks one switch of each one-way branch: True if power enters it at `in`.
    `quorums` has "2 of 3" for each bus that one unit may not carry. After a failure, some live
    terminals are `on_battery`, and some switches have `operated`.
    """

    live: frozenset[End]
    standby: frozenset[End]
    arrows: dict[str, bool]
    quorums: dict[str, str]
    on_battery: frozenset[End] = frozenset()
    operated: frozenset[str] = frozenset()


def after_failure(plant: PowerSystem, failed: Collection[int], time: float) -> SupplyLogic:
    """The phase at `time` with these modes in force; its gates are all TRUE or FALSE."""
    return SupplyLogic(plant, time, GateGraph(0), lambda mode: TRUE if mode in failed else FALSE)


def live_terminals(plant: PowerSystem, failed: Collection[int], time: float) -> frozenset[End]:
    return terminals_in(plant, live_nets(after_failure(plant, failed, time)))


def terminals_in(plant: PowerSystem, nets: Iterable[int]) -> frozenset[End]:
    return frozenset(end for net in nets for end in plant.network.nets[net].terminals)


def live_nets(phase: SupplyLogic) -> set[int]:
    network = phase.plant.network
    live = {net for net in network.feeds if phase.net_lost(net) == FALSE}
    for run in network.runs:
        live.update(net for net, lost in phase.nets_along(run) if lost == FALSE)
    return live


def normal_state(plant: PowerSystem) -> SupplyState:
    live = live_terminals(plant, (), 0.0)
    wired, later = plant.design.wired, set[End]()
    for time in plant.times[1:]:
        if wired <= live | later:
            break
        later |= live_terminals(plant, (), time)
    arrows = {}
    runs = plant.network.runs
    for there, back in (
        *zip(runs[::2], runs[1::2], strict=True),
        *zip(runs[1::2], runs[::2], strict=True),
    ):
        if there.starts and there.delivers and not back.starts and not back.source:
            switches = [s for s in there.steps if kind_of(s.component).reverse is Reverse.ALWAYS]
            stated = [step for step in switches if step.component.flow == "forward"]
            for step in (stated or switches)[:1]:
                arrows[step.component.id] = step.forward
    quorums = {
        quorum.bus.id: quorum.summary
        for found in plant.quorums.values()
        for quorum in found
        if quorum.bus and (len(quorum.feeds) > 1 or quorum.bus.needs)
    }
    return SupplyState(live, frozenset(later - live), arrows, quorums)
