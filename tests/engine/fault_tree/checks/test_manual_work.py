"""Who is on site, where a result counts on work by hand before the call-out time is over."""

import pytest

from support.designs import design_of
from support.findings import downtime, findings_of, fixed, only_finding

CODE = "manual-before-call-out"
FAILS = {"failure_rate": 0.1, "repair_h": 100}
GRID = ("utility", {"outages_per_year": 10, "repair_h": 20})
OPEN = ("breaker", {"normally_open": True})


def site(components, wires, call_out_h=4):
    return design_of(components, wires, version=2, settings={"call_out_h": call_out_h})


def with_standby(breaker, **settings):
    components = {"Grid": GRID, "G": "generator", "QG": breaker, "Main": "bus", "IT": "load"}
    return site(components, "Grid-Main G-QG.in QG.out-Main Main-IT", **settings)


def test_a_breaker_that_is_closed_by_hand():
    design = with_standby(OPEN)
    finding = only_finding(design, CODE)
    assert finding.components == ("QG",)
    assert "call-out time is 4 h" in finding.message
    assert "at QG as soon as 15 min" in finding.message
    assert finding.fix.label == "Set the manual switching time to 4 h"
    assert downtime(design, "IT") == pytest.approx(10 * 0.25)
    assert downtime(fixed(design, CODE), "IT") == pytest.approx(10 * 4)


@pytest.mark.parametrize("call_out_h", [0, 0.25])
def test_nothing_is_asked_if_someone_can_be_there_in_time(call_out_h):
    assert findings_of(with_standby(OPEN, call_out_h=call_out_h), CODE) == []


@pytest.mark.parametrize("operate_s", [15, 4 * 3600])
def test_nothing_is_asked_of_a_breaker_that_is_automatic_or_waits_for_the_call_out(operate_s):
    breaker = ("breaker", {"normally_open": True, "operate_s": operate_s})
    assert findings_of(with_standby(breaker), CODE) == []


def test_the_fix_also_delays_a_manual_device_with_a_time_of_its_own():
    design = with_standby(("breaker", {"normally_open": True, "operate_s": 1800}))
    assert "and the time of QG, to 4 h" in only_finding(design, CODE).fix.label
    assert downtime(fixed(design, CODE), "IT") == pytest.approx(10 * 4)


def test_a_battery_that_bridges_the_switching_does_not_hide_it():
    components = {"Grid": GRID, "G": "generator", "QG": OPEN, "UPS": ("ups", {"autonomy_h": 1})}
    design = site({**components, "IT": "load"}, "Grid-UPS.in G-QG.in QG.out-UPS.in UPS.out-IT")
    assert downtime(design, "IT") == 0
    assert downtime(fixed(design, CODE), "IT") > 20


def test_a_spare_way_and_a_battery_that_ends_at_the_switching_time_are_no_manual_work():
    components = {"Grid": GRID, "Main": "bus", "Spare": OPEN, "Dead": "bus"}
    components |= {"UPS": ("ups", {"autonomy_h": 0.25}), "IT": "load"}
    design = site(components, "Grid-Main Main-Spare.in Spare.out-Dead Main-UPS.in UPS.out-IT")
    assert findings_of(design, CODE) == []


def test_only_an_isolator_that_restores_a_point_is_named():
    components = {"Grid": GRID, "W1": ("cable", FAILS), "QS1": "disconnector", "Main": "bus"}
    wires = "Grid-W1.in W1.out-QS1.in QS1.out-Main"
    assert findings_of(site(components, wires), CODE) == []
    components |= {"QS2": "disconnector", "W2": ("cable", FAILS), "Pump": "load"}
    design = site(components, f"{wires} Main-QS2.in QS2.out-W2.in W2.out-Pump")
    assert only_finding(design, CODE).components == ("QS2",)
    assert downtime(fixed(design, CODE), "Main") > downtime(design, "Main")


@pytest.mark.parametrize(("isolate_s", "is_by_hand"), [(1800, True), (1, False)])
def test_a_cable_that_is_isolated_by_hand(isolate_s, is_by_hand):
    components = {"Grid": GRID, "Main": "bus", "W": ("cable", {**FAILS, "isolate_s": isolate_s})}
    design = site({**components, "Pump": "load"}, "Grid-Main Main-W.in W.out-Pump")
    assert [f.components for f in findings_of(design, CODE)] == [("W",)] * is_by_hand
    if is_by_hand:
        assert fixed(design, CODE).by_id["W"].isolate_s == 4 * 3600


def test_supply_is_restored_by_hand_after_a_failure_to_trip():
    sticks = ("breaker", {"trip_failure": 0.1})
    components = {"Grid": GRID, "QIn": sticks, "Main": ("bus", FAILS), "QOut": sticks}
    design = site(
        {**components, "W": ("cable", FAILS), "Pump": "load"},
        "Grid-QIn.in QIn.out-Main Main-QOut.in QOut.out-W.in W.out-Pump",
    )
    finding = only_finding(design, CODE)
    assert finding.components == ("QOut",)  # No point lies above QIn.
    assert "After a failure to trip" in finding.message
    assert downtime(fixed(design, CODE), "Main") > downtime(design, "Main")
