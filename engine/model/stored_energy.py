"""What holds a component's stored energy: a battery, a flywheel or a fuel tank."""

from enum import Enum, auto

from cutline.engine.model.behaviour import burns_fuel
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of


class EnergyStore(Enum):
    """What a component's autonomy is that of. Text for users has a whole sentence for each."""

    BATTERY = auto()
    FLYWHEEL = auto()
    FUEL_TANK = auto()


def energy_store_of(supply: Component) -> EnergyStore:
    """Return what holds the energy of a generator, battery or UPS.

    A rotary UPS that lasts under an hour has a flywheel, and no engine.
    """
    if burns_fuel(supply):
        return EnergyStore.FUEL_TANK
    if kind_of(supply).runs_on_fuel:
        return EnergyStore.FLYWHEEL
    return EnergyStore.BATTERY
