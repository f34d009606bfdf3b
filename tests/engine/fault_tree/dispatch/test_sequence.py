"""Which sources and switches are called on, stage by stage."""

from cutline.engine.fault_tree.dispatch.sequence import DispatchSequence
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import assumed_failure
from cutline.engine.fault_tree.supply_state import after_failure, live_nets
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import End
from support.designs import design_of


def site(ups_kind):
    return design_of(
        {
            "U": "utility",
            "G": "generator",
            "ATS": "transfer_switch",
            "UPS": (ups_kind, {"autonomy_h": 0.5}),
            "L": "load",
        },
        "U-ATS.a G-ATS.b ATS.out-UPS.in UPS.out-L",
    )


def stages(design, *failed):
    """For each stage's time, the tags that act and whether the load is on battery."""
    system = build_power_system(design)
    modes = [assumed_failure(tag, Effect.OPEN) for tag in failed]
    sequence = DispatchSequence(system, modes, live_nets(after_failure(system, (), 0)))
    load = system.network.net_of[End("L", "a")]
    return {
        stage.logic.time: ({c.id for c in stage.acting}, load in stage.on_battery)
        for stage in sequence.stages()
    }


def test_nothing_is_called_while_nothing_has_failed():
    assert stages(site("ups")) == dict.fromkeys((0, 10, 15, 1800), (set(), False))


def test_the_battery_carries_the_load_until_the_generator_has_started():
    assert stages(site("ups"), "U") == {
        0: ({"UPS"}, True),
        10: ({"UPS"}, True),
        15: ({"G", "ATS"}, False),
        1800: ({"G", "ATS"}, False),
    }


def test_a_rotary_ups_is_not_on_battery():
    assert stages(site("rotary_ups"), "U")[0] == (set(), False)
