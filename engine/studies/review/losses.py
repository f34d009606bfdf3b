"""Voltage levels, and the power that equipment loses (Ahmed's thesis, equations 2.7 to 2.9)."""

from typing import NamedTuple

from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.engine.network.feeds import Network
from cutline.engine.network.nets import partition


class Power(NamedTuple):
    """An apparent power and its real part."""

    kva: float = 0
    kw: float = 0

    def plus(self, other: "Power") -> "Power":
        """Add two powers. Apparent powers are added as numbers, which errs on the safe side."""
        return Power(self.kva + other.kva, self.kw + other.kw)

    def times(self, factor: float) -> "Power":
        """Scale the power, at the same power factor."""
        return Power(self.kva * factor, self.kw * factor)


class StatedVoltage(NamedTuple):
    """The voltage that a component gives for one of its sides."""

    tag: str
    volts: float


def stated_voltages(network: Network) -> list[list[StatedVoltage]]:
    """Return, for each net, all the voltages that components give for its voltage level."""
    level_of = voltage_levels(network)
    by_level: dict[int, list[StatedVoltage]] = {}
    for component in network.design.components:
        nets = network.nets_at(component)
        sides = [(nets[0], component.voltage_v), (nets[-1], component.output_voltage_v)]
        if kind_of(component).is_load:
            sides.append((nets[1], component.voltage_v))
        for net, volts in sides:
            if volts:
                by_level.setdefault(level_of[net], []).append(StatedVoltage(component.id, volts))
    return [by_level.get(level_of[net], []) for net in range(len(network.nets))]


def voltage_levels(network: Network) -> dict[int, int]:
    """Number the parts of a network that are at one voltage, and return each net's number."""
    joins = []
    for component in filter(_passes_voltage, network.design.components):
        first, *others = network.nets_at(component)
        joins += [(first, other) for other in others]
    return partition(range(len(network.nets)), joins)


def _passes_voltage(component: Component) -> bool:
    """Whether all its terminals are at one voltage. A UPS's are, unless it gives its output's."""
    kind = kind_of(component)
    return not (kind.changes_voltage or kind.is_load) and component.output_voltage_v is None


def has_losses(component: Component) -> bool:
    """Whether any loss, or a resistance, is given for a component."""
    return bool(
        component.idle_loss_kw
        or component.loss_share
        or component.full_load_loss_kw
        or component.resistance_ohm
    )


class Losses:
    """Works out the loss in each component of a network, from the power that it delivers.

    `cables_without_voltage` have a resistance, but no voltage to go with it.
    """

    def __init__(self, network: Network) -> None:
        cables = [c for c in network.design.components if c.resistance_ohm]
        stated = stated_voltages(network) if cables else []
        self._volts: dict[str, float] = {}
        for cable in cables:
            on_its_level = (voltage.volts for voltage in stated[network.nets_at(cable)[0]])
            self._volts[cable.id] = cable.voltage_v or next(on_its_level, 0)
        self.cables_without_voltage = [tag for tag, volts in self._volts.items() if not volts]

    def loss_in(self, component: Component, delivered: Power) -> Power:
        """Return a component's loss, which is drawn at the power factor of what it delivers."""
        units = component.units or 1
        kw = units * (component.idle_loss_kw or 0) + (component.loss_share or 0) * delivered.kw
        if component.full_load_loss_kw and component.rating_kva:
            loading = delivered.kva / (units * component.rating_kva)
            kw += units * component.full_load_loss_kw * loading**2
        if component.resistance_ohm and (volts := self._volts[component.id]):
            # 3 I² R with I = S / (√3 V); and for one phase, I² R with I = S / V.
            kw += 1000 * component.resistance_ohm * (delivered.kva / volts) ** 2
        if not delivered.kw:
            return Power(kw, kw)
        return Power(kw * (delivered.kva / delivered.kw), kw)
