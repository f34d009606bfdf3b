"""What each component is to dispatch, and the order in which sources are preferred."""

import pytest

from cutline.engine.fault_tree.dispatch.roles import (
    Backup,
    PathCost,
    Priority,
    is_backup,
    is_reserve,
    least_preferred_first,
    priority_of,
    waits_for_call,
)
from cutline.engine.model.design import Component, Settings
from cutline.engine.model.kinds import KINDS, Kind
from cutline.engine.network.nets import BranchRun, RunStep


def feed_of(*components):
    source, *series = components
    return BranchRun(0, tuple(RunStep(c, True, net) for net, c in enumerate(series, 1)), source)


@pytest.mark.parametrize(
    ("kind", "fields", "priority", "waits", "reserve"),
    [
        ("utility", {}, Priority.NORMAL, False, False),
        ("generator", {}, Priority.STANDBY, True, True),
        ("generator", {"operate_s": 0}, Priority.STANDBY, True, True),
        ("generator", {"standby": False}, Priority.NORMAL, False, False),
        ("generator", {"standby": False, "operate_s": 30}, Priority.NORMAL, True, False),
        ("battery", {"autonomy_h": 1}, Priority.STORED_ENERGY, False, True),
    ],
)
def test_the_role_of_each_source(kind, fields, priority, waits, reserve):
    source = Component("S", kind, **fields)
    assert priority_of(source) is priority
    assert waits_for_call(source) is waits
    assert is_reserve(feed_of(source)) is reserve


@pytest.mark.parametrize(
    ("kind", "fields", "waits"),
    [
        ("breaker", {}, False),
        ("breaker", {"normally_open": True}, True),
        ("static_switch", {}, True),
        ("ups", {"autonomy_h": 1}, False),
    ],
)
def test_only_an_open_device_makes_a_reserve_of_a_utility_s_feed(kind, fields, waits):
    device = Component("D", kind, **fields)
    assert waits_for_call(device) is waits
    assert is_reserve(feed_of(Component("U", "utility"), device)) is waits


def test_a_rotary_ups_is_stored_energy_but_no_battery():
    components = [Component(kind, kind) for kind in ("generator", "battery", "ups", "rotary_ups")]

    def backups(backup):
        return [c.id for c in components if is_backup(c, backup)]

    assert backups(Backup.STORED_ENERGY) == ["battery", "ups", "rotary_ups"]
    assert backups(Backup.BATTERIES) == ["battery", "ups"]


def test_a_flywheel_counts_as_a_battery():
    assert is_backup(Component("U", "rotary_ups", autonomy_h=0.004), Backup.BATTERIES)


def test_a_path_is_ready_when_its_slowest_component_is():
    breaker = Component("Q", "breaker", normally_open=True, operate_s=5)
    cost = PathCost().extended(feed_of(Component("G", "generator"), breaker), Settings())
    assert cost == PathCost(ready_s=15, operations=2, last_operations=2)
    onward = BranchRun(
        1, (RunStep(breaker, True, 2),), starts_at=Component("ATS", "transfer_switch")
    )
    assert cost.extended(onward, Settings()) == PathCost(15, operations=3, last_operations=1)


def test_generators_are_done_without_first_and_then_the_slowest_devices():
    waiting = [
        Component("Fast", "transfer_switch"),
        Component("Slow", "breaker", normally_open=True),
        Component("Old", "generator", failure_rate=5, repair_h=10),
        Component("Sound", "generator", failure_rate=1, repair_h=10),
    ]
    order = least_preferred_first(waiting, Settings())
    assert [c.id for c in order] == ["Sound", "Old", "Slow", "Fast"]


@pytest.mark.parametrize(
    ("traits", "priority"),
    [
        ({}, Priority.NORMAL),
        ({"runs_on_fuel": True}, Priority.NORMAL),
        ({"needs_starting": True, "on_demand": "{tag} fails to start"}, Priority.STANDBY),
    ],
)
def test_a_new_kind_of_source_has_its_role_from_its_traits(monkeypatch, traits, priority):
    monkeypatch.setitem(KINDS, "new", Kind("new", "New", ("",), ("new",), is_source=True, **traits))
    source = Component("S", "new")
    assert priority_of(source) is priority
    assert waits_for_call(source) is is_reserve(feed_of(source)) is (priority is Priority.STANDBY)
