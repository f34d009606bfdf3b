"""What holds a component's stored energy."""

import pytest

from cutline.engine.model.design import Component
from cutline.engine.model.stored_energy import EnergyStore, energy_store_of


@pytest.mark.parametrize(
    ("kind", "autonomy_h", "store"),
    [
        ("battery", 8, EnergyStore.BATTERY),
        ("ups", 0.2, EnergyStore.BATTERY),
        ("generator", 0.5, EnergyStore.FUEL_TANK),
        ("rotary_ups", 0.99, EnergyStore.FLYWHEEL),
        ("rotary_ups", 1, EnergyStore.FUEL_TANK),
        ("rotary_ups", None, EnergyStore.FUEL_TANK),
    ],
)
def test_a_rotary_ups_under_an_hour_has_a_flywheel(kind, autonomy_h, store):
    assert energy_store_of(Component("X", kind, autonomy_h=autonomy_h)) is store
