"""What a new kind of source does follows from the traits in its row."""

import pytest

from cutline.engine.model import behaviour
from cutline.engine.model.design import Component, Settings
from cutline.engine.model.kinds import KINDS, Kind

SETTINGS = Settings()


@pytest.fixture
def add_source(monkeypatch):
    def add(**traits):
        kind = Kind("new", "New", ("",), ("generator",), is_source=True, **traits)
        monkeypatch.setitem(KINDS, kind.name, kind)

    return add


def test_a_plain_source_supplies_without_end(add_source):
    add_source()
    turbine = Component("H1", "new")
    assert behaviour.supply_period(turbine, SETTINGS) == (0, behaviour.NEVER)
    assert not behaviour.burns_fuel(turbine)
    assert not behaviour.acts_on_demand(turbine)
    assert not behaviour.is_manual(turbine, SETTINGS)


def test_a_started_source_supplies_until_its_tank_is_empty(add_source):
    add_source(
        needs_starting=True, runs_on_fuel=True, operate_s=30, on_demand="{tag} fails to start"
    )
    fuel_cell = Component("FC1", "new", autonomy_h=0.5)
    assert behaviour.supply_period(fuel_cell, SETTINGS) == (30, 1800)
    assert behaviour.supply_period(Component("FC2", "new"), SETTINGS) == (30, behaviour.NEVER)
    assert behaviour.burns_fuel(fuel_cell)
    assert behaviour.acts_on_demand(fuel_cell)
    assert not behaviour.is_manual(fuel_cell, SETTINGS)


def test_a_source_with_no_starting_time_is_started_by_hand(add_source):
    add_source(needs_starting=True, on_demand="{tag} fails to start")
    turbine = Component("H1", "new")
    assert behaviour.supply_period(turbine, SETTINGS) == (SETTINGS.switching_s, behaviour.NEVER)
    assert behaviour.is_manual(turbine, SETTINGS)
    assert not behaviour.burns_fuel(turbine)


def test_a_store_supplies_only_for_its_autonomy(add_source):
    add_source(is_store=True, on_demand="{tag} fails on demand")
    assert behaviour.supply_period(Component("C1", "new", autonomy_h=0.01), SETTINGS) == (0, 36)
    assert behaviour.supply_period(Component("C2", "new"), SETTINGS) is None
