"""Which sources and switches are called on, stage by stage."""

from cutline.engine.fault_tree.dispatch.sequence import DispatchSequence
from cutline.engine.fault_tree.effects import Effect
from cutline.engine.fault_tree.failure_modes import assumed_failure
from cutline.engine.fault_tree.supply_state import after_failure, live_nets
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import End
from support.designs import design_of


def site(ups_kind, autonomy_h=0.5):
    return design_of(
        {
            "U": "utility",
            "G": "generator",
            "ATS": "transfer_switch",
            "UPS": (ups_kind, {"autonomy_h": autonomy_h}),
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
        stage.logic.time: ({c.id for c in stage.acting}, load in stage.nets.on_battery)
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


def test_a_rotary_ups_is_on_battery_only_if_it_has_no_engine():
    assert stages(site("rotary_ups", 0.5), "U")[0] == ({"UPS"}, True)
    assert stages(site("rotary_ups", 8), "U")[0] == ({"UPS"}, False)


def rated(kind, kva, **fields):
    return kind, {"rating_kva": kva, **fields}


def tie(kva, operate_s=900):
    return rated("breaker", kva, normally_open=True, operate_s=operate_s)


LOAD = ("load", {"demand_kva": 300})


def with_ties(**ties):
    components = {"U": "utility", "V": "utility", "A": "bus", "B": "bus", "L": LOAD} | ties
    return design_of(components, "U-A V-B A-L " + " ".join(f"B-{t}.in {t}.out-A" for t in ties))


def test_as_many_ties_close_as_the_demand_needs():
    design = with_ties(T1=tie(200), T2=tie(200), T3=tie(200))
    assert stages(design, "U")[900][0] == {"T1", "T2"}


def test_a_small_tie_does_not_close_where_it_cannot_help():
    acting = stages(with_ties(Small=tie(100, 5), Large=tie(400)), "U")
    assert (acting[5][0], acting[900][0]) == (set(), {"Large"})


def test_a_set_starts_and_a_tie_closes_where_neither_is_enough_alone():
    components = {"U": "utility", "V": "utility", "G": rated("generator", 200), "T": tie(150)}
    design = design_of(components | {"A": "bus", "L": LOAD}, "U-A G-A V-T.in T.out-A A-L")
    acting = stages(design, "U")
    assert (acting[15][0], acting[900][0]) == (set(), {"G", "T", "V"})


def test_a_set_is_not_started_for_a_board_that_it_cannot_carry():
    components = {"U": "utility", "V": "utility", "G": rated("generator", 200), "A": "bus"}
    design = design_of(
        components | {"ATS": "transfer_switch", "Q": "breaker", "L": LOAD},
        "U-ATS.a G-ATS.b ATS.out-Q.in Q.out-A V-A A-L",
    )
    assert stages(design, "U", "V")[15][0] == set()


def test_a_transfer_switch_leaves_a_live_input_that_is_too_small():
    components = {"U": "utility", "V": rated("utility", 100), "G": "generator", "A": "bus"}
    design = design_of(
        components | {"ATS": "transfer_switch", "L": LOAD}, "V-ATS.a G-ATS.b ATS.out-A U-A A-L"
    )
    assert stages(design, "U")[15][0] == {"G", "ATS"}


def test_no_set_is_started_for_a_shed_load():
    components = {"U": "utility", "G": "generator", "ATS": "transfer_switch"}
    design = design_of(components | {"L": ("load", {"shed": True})}, "U-ATS.a G-ATS.b ATS.out-L")
    assert stages(design, "U")[15][0] == set()


def test_a_tie_closes_for_a_shed_load_and_relieves_the_set():
    components = {"U": "utility", "V": "utility", "G": "generator", "T": tie(500), "A": "bus"}
    design = design_of(components | {"L": ("load", {"shed": True})}, "U-A G-A V-T.in T.out-A A-L")
    acting = stages(design, "U")
    assert (acting[15][0], acting[900][0]) == ({"G"}, {"T", "V"})


def test_a_site_without_a_grid_starts_its_set_with_nothing_failed():
    assert stages(design_of({"G": "generator", "L": "load"}, "G-L"))[15][0] == {"G"}
