"""The search for bottlenecks, against brute force on random graphs."""

import random
from itertools import combinations

import pytest

from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.design import Component
from cutline.engine.studies.review.flows import SUPPLY, Link, Loading
from cutline.engine.studies.review.losses import Losses, Power
from support.designs import case


@pytest.mark.parametrize("seed", range(150))
def test_a_shortfall_is_found_just_where_some_set_of_nodes_needs_more_than_can_enter_it(seed):
    rng = random.Random(seed)
    nodes = range(5)
    links = []
    for end in (*nodes, *rng.choices(nodes, k=3)):
        start = rng.choice([SUPPLY, *(range(end) if len(links) < 5 else set(nodes) - {end})])
        part = Component(f"Q{len(links)}", "fuse", rating_kva=rng.choice([None, 50, 100, 250]))
        tight = frozenset([part.id] if part.rating_kva else [])
        links.append(Link(start, end, (part,), rng.random() < 0.2, tight))
    demands = {node: Power(kva := rng.choice([0, 20, 50]), kva) for node in nodes}

    def is_starved(inside):
        entering = (k.rating_kva for k in links if k.end in inside and k.start not in inside)
        return sum(demands[node].kva for node in inside) > sum(entering)

    result = list(
        Loading(links, demands, Losses(build_power_system(case("bridge")).network)).shortfalls()
    )
    assert bool(result) == any(is_starved(s) for n in range(1, 6) for s in combinations(nodes, n))
    assert all(is_starved(each.nodes) and each.kva > each.rating_kva for each in result)
