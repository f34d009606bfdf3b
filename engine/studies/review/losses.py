"""Voltages, and the power that equipment loses (Ahmed's thesis, equations 2.7 to 2.9)."""

from typing import NamedTuple

from cutline.engine.model.design import Component, Design
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import partition

_CHANGERS = ("transformer", "rectifier", "inverter")


class Power(NamedTuple):
    """Apparent powers are added as numbers, which errs on the safe side."""

    kva: float = 0
    kw: float = 0

    def plus(self, other: "Power") -> "Power":
        return Power(self.kva + other.kva, self.kw + other.kw)

    def times(self, factor: float) -> "Power":
        return Power(self.kva * factor, self.kw * factor)


def stated_voltages(network: Network) -> list[list[tuple[str, float]]]:
    """For each part of the network that is at one voltage, what its components say that is."""
    level = voltage_levels(network)
    stated: dict[int, list[tuple[str, float]]] = {}
    for c in network.design.components:
        nets = network.nets_at(c)
        sides = [(nets[0], c.voltage_v), (nets[-1], c.output_voltage_v)]
        sides += [(nets[1], c.voltage_v)] if kind_of(c).is_load else []
        for net, volts in sides:
            if volts:
                stated.setdefault(level[net], []).append((c.id, volts))
    return [stated.get(level[net], []) for net in range(len(network.nets))]


def voltage_levels(network: Network) -> dict[int, int]:
    """A UPS changes no voltage unless it says so."""
    joins = (
        (nets[0], other)
        for c in network.design.components
        if c.kind not in (*_CHANGERS, "load") and c.output_voltage_v is None
        for nets in [network.nets_at(c)]
        for other in nets[1:]
    )
    return partition(range(len(network.nets)), joins)


def has_losses(c: Component) -> bool:
    return bool(c.idle_loss_kw or c.loss_share or c.full_load_loss_kw or c.resistance_ohm)


class Losses:
    """`unknown` are the cables that have a resistance but no voltage to go with it."""

    def __init__(self, network: Network) -> None:
        design: Design = network.design
        cables = [c for c in design.components if c.resistance_ohm]
        stated = stated_voltages(network) if cables else []
        self._volts = {
            c.id: c.voltage_v or next((volts for _, volts in stated[network.nets_at(c)[0]]), 0)
            for c in cables
        }
        self.unknown = [tag for tag, volts in self._volts.items() if not volts]

    def of(self, c: Component, delivered: Power) -> Power:
        """A loss is drawn at the power factor of what is delivered."""
        units = c.units or 1
        kw = units * (c.idle_loss_kw or 0) + (c.loss_share or 0) * delivered.kw
        if c.full_load_loss_kw and c.rating_kva:
            kw += units * c.full_load_loss_kw * (delivered.kva / (units * c.rating_kva)) ** 2
        if c.resistance_ohm and (volts := self._volts[c.id]):
            # 3 I² R with I = S / (√3 V); and for one phase, I² R with I = S / V.
            kw += 1000 * c.resistance_ohm * (delivered.kva / volts) ** 2
        return Power(kw * (delivered.kva / delivered.kw if delivered.kw else 1), kw)
