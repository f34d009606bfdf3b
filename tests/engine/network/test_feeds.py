"""The feeds of a network, and what lies downstream of a net."""

from cutline.engine.model.design import End
from cutline.engine.network.feeds import build_network
from support.designs import design_of

DESIGN = design_of(
    {
        "U": "utility",
        "QU": "breaker",
        "G": "generator",
        "ATS": "transfer_switch",
        "Q": "breaker",
        "Main": "bus",
        "L": "load",
    },
    "U-QU.in QU.out-ATS.a G-ATS.b ATS.out-Q.in Q.out-Main Main-L",
)


def tags(components):
    return [c.id for c in components]


def test_a_run_owns_its_source_but_not_the_transfer_switch_that_it_starts_at():
    network = build_network(DESIGN)
    (from_utility,) = network.feeds_through(DESIGN.by_id["U"])
    assert tags(from_utility.own_components) == tags(from_utility.components) == ["U", "QU"]
    (to_main,) = network.feeds_through(DESIGN.by_id["Q"])
    assert tags(to_main.own_components) == ["Q"]
    assert tags(to_main.components) == ["ATS", "Q"]


def test_loads_below_a_net_are_not_sought_through_the_net_to_avoid():
    network = build_network(DESIGN)
    generator = network.net_of[End("G")]
    assert tags(network.loads_below(generator)) == ["L"]
    assert network.loads_below(generator, avoiding=network.net_of[End("ATS", "out")]) == []
