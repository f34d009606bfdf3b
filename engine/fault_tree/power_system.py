"""What is known about a design before any phase is looked at."""

from collections import defaultdict
from copy import copy
from dataclasses import dataclass

from cutline.engine.fault_tree.failure_modes import Effect, FailureMode, failure_modes
from cutline.engine.fault_tree.gates import TooLargeError
from cutline.engine.model import behaviour
from cutline.engine.model.design import Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import build_network
from cutline.engine.network.k_out_of_n import find_k_out_of_n
from cutline.engine.network.nets import partition
from cutline.engine.network.rings import Rings
from cutline.engine.text.translation import tr

_MAX_UNITS = 100_000


@dataclass(frozen=True)
class FaultZones:
    """The fault zones of one phase: each net's zone, and the fault modes that make a zone dead."""

    of_net: dict[int, int]
    faults: dict[int, frozenset[int]]

    def faults_at(self, net: int) -> frozenset[int]:
        return self.faults.get(self.of_net[net], frozenset())


class PowerSystem:
    """The network with its failure modes (known by their place in `modes`) and its phases."""

    def __init__(self, design: Design) -> None:
        if (units := sum(c.units or 1 for c in design.components)) > _MAX_UNITS:
            raise TooLargeError(
                tr(
                    "its banks bring it to {units:,} units, over {max_units:,}",
                    units=units,
                    max_units=_MAX_UNITS,
                )
            )
        self.design = design
        self.network = build_network(design)
        self.quorums = find_k_out_of_n(self.network)
        self.loops = Rings(self.network)
        self._passing = [
            (until, self.network.nets_at(c))
            for c in design.components
            if (until := behaviour.passes_fault_until(c, design.settings))
        ]
        self._file(failure_modes(design))

    def with_modes(self, modes: list[FailureMode]) -> "PowerSystem":
        """The same network with other failure modes, such as those that someone supposes."""
        other = copy(self)
        other._file(modes)
        return other

    def _file(self, modes: list[FailureMode]) -> None:
        design, self.modes = self.design, modes
        # By (component, unit). A common cause is filed under unit 0: it takes a whole bank.
        self.stopping: dict[tuple[str, int], list[int]] = defaultdict(list)
        self.refusing: dict[tuple[str, int], list[int]] = defaultdict(list)
        for index, mode in enumerate(self.modes):
            table = self.refusing if mode.effect is Effect.DEMAND else self.stopping
            for tag in design.members_of(mode.owner):
                table[tag, mode.unit].append(index)
        self._faults = [
            (index, behaviour.isolated_at(c), self.network.nets_at(c))
            for index, mode in enumerate(self.modes)
            if mode.effect is Effect.FAULT and (c := design.by_id[mode.owner])
        ]
        changes = {0.0, *(t for t, _ in self._passing), *(t for _, t, _ in self._faults)}
        self.zone_times = sorted(changes - {behaviour.NEVER})
        self._zones: dict[float, FaultZones] = {}
        self.times = self._phase_starts()

    def _phase_starts(self) -> list[float]:
        settings = self.design.settings
        times = set(self.zone_times)
        for c in self.design.components:
            times.update(behaviour.supply_period(c, settings) or ())
            if behaviour.is_open(c) or kind_of(c).is_transfer_switch:
                times.add(behaviour.operates_at(c, settings))
        return sorted(times - {behaviour.NEVER})

    def zones(self, time: float) -> FaultZones:
        since = max(t for t in self.zone_times if t <= time)
        if since not in self._zones:
            joins = ((nets[0], nets[1]) for until, nets in self._passing if time < until)
            of_net = partition(range(len(self.network.nets)), joins)
            faults = defaultdict(list)
            for mode, isolated, nets in self._faults:
                for net in nets if time < isolated else ():
                    faults[of_net[net]].append(mode)
            self._zones[since] = FaultZones(of_net, {z: frozenset(m) for z, m in faults.items()})
        return self._zones[since]
