"""What calls each standby component, and when a battery or fuel tank drains."""

from cutline.engine.fault_tree.dispatch.standby import StandbyDispatch, backed_up_by
from cutline.engine.fault_tree.gates import FIRST_LEAF, TRUE, Op
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import End
from cutline.engine.studies.simulation.logic import SimulationLogic
from support.designs import design_of

UTILITY = ("utility", {"failure_rate": 2, "repair_h": 1})
UPS = ("ups", {"autonomy_h": 0.25})


class Site:
    def __init__(self, components, wires):
        self.design = design_of(components, wires)
        self.logic = SimulationLogic(build_power_system(self.design))
        self.dispatch = StandbyDispatch(self.logic, [self.design.by_id["L"]])

    def called(self, failed=(), empty=()):
        """The tags that are called, before any delay has run."""
        leaves = [i for i, mode in enumerate(self.logic.modes) if mode.owner in failed]
        leaves += (self.logic.depleted[tag] for tag in empty)
        leaves += (self.logic.waiting[tag] for tag in self.dispatch.delays)
        true_nodes = {TRUE, *(FIRST_LEAF + leaf for leaf in leaves)}
        for node, gate in self.logic.graph.gates.items():
            combine = {Op.OR: any, Op.AND: all}[gate.op]
            if combine(child in true_nodes for child in gate.inputs):
                true_nodes.add(node)
        return {tag for tag, node in self.dispatch.calls.items() if node in true_nodes}


def test_a_generator_backs_up_the_first_net_below_it_that_is_normally_live():
    site = Site(
        {"U": UTILITY, "G": "generator", "ATS": "transfer_switch", "Main": "bus", "L": "load"},
        "U-ATS.a G-ATS.b ATS.out-Main Main-L",
    )
    rest = site.logic.at_rest(site.logic.waiting.values())
    main = site.logic.system.network.net_of[End("Main")]
    assert backed_up_by(site.design.by_id["G"], rest) == ([main], [])
    assert site.dispatch.delays == {"G": 15, "ATS": 10}
    assert site.called() == set()
    assert site.called(failed={"U"}) == {"G", "ATS"}


def test_a_generator_on_a_second_cord_backs_up_the_load():
    site = Site({"U": UTILITY, "G": "generator", "L": "load"}, "U-L.a G-L.b")
    rest = site.logic.at_rest(site.logic.waiting.values())
    assert backed_up_by(site.design.by_id["G"], rest) == ([], [site.design.by_id["L"]])


def test_a_transfer_switch_is_called_as_soon_as_its_first_input_is_on_battery():
    site = Site(
        {"U": UTILITY, "UPS": UPS, "V": "utility", "STS": "transfer_switch", "L": "load"},
        "U-UPS.in UPS.out-STS.a V-STS.b STS.out-L",
    )
    assert site.called(failed={"U"}) == {"UPS", "STS"}


def test_batteries_in_series_drain_in_turn():
    site = Site(
        {"U": UTILITY, "First": UPS, "Second": UPS, "L": "load"},
        "U-First.in First.out-Second.in Second.out-L",
    )
    assert site.called(failed={"U"}) == {"First"}
    assert site.called(failed={"U"}, empty={"First"}) == {"First", "Second"}


def test_a_generator_that_the_load_needs_is_always_on_and_its_tank_endless():
    generator = ("generator", {"autonomy_h": 8})
    site = Site(
        {"A": generator, "B": generator, "Main": "bus", "L": "load"}, "A-Main B-Main Main-L"
    )
    assert site.dispatch.always_on == site.dispatch.endless == ["B"]
    assert list(site.dispatch.drains) == ["A"]
    assert site.dispatch.is_running(site.design.by_id["B"]) == TRUE
