"""The gates for a net that has live feeds, but too few units or too little capacity."""

from collections.abc import Sequence

from cutline.engine.fault_tree.gates import GateGraph
from cutline.engine.network.capacity_rules import CapacityRule
from cutline.engine.network.feed_capacity import VA_IN_A_KVA
from cutline.engine.network.feeds import Feed
from cutline.engine.network.k_out_of_n import KOutOfN
from cutline.engine.text.translation import tr


def too_few_units_gate(
    graph: GateGraph, rule: KOutOfN, feeds: dict[Feed, int], name: str, label: str
) -> int:
    """Build the gate for too few unit feeds, with every other one of the `feeds` lost."""
    too_few = graph.vote(
        [feeds[feed] for feed in rule.feeds],
        rule.weights,
        threshold=sum(rule.weights) - rule.needed + 1,
        label=tr("{name} short of units (needs {summary})", name=name, summary=rule.summary),
        is_power=not rule.is_stated,
    )
    others = [lost for feed, lost in feeds.items() if feed not in rule.feeds]
    return graph.all([too_few, *others], label)


def capacity_gate(
    graph: GateGraph,
    rule: CapacityRule,
    feeds: dict[Feed, int],
    inputs: dict[Feed, list[int]],
    name: str,
) -> int:
    """Build the gate for live feeds whose capacities do not add up to what a net needs.

    `feeds` has the node for the loss of each feed, and `inputs` those for each of its inputs.
    """
    enough_alone = []
    nodes = []
    weights = []
    for feed, capacities in rule.feeds:
        larger = min(max(capacities), rule.needed)
        smaller = min(*capacities, larger)
        larger_lost = inputs[feed][capacities.index(max(capacities))]
        if smaller == rule.needed:
            enough_alone.append(feeds[feed])
        elif larger == rule.needed:
            enough_alone.append(larger_lost)
            nodes.append(inputs[feed][capacities.index(smaller)])
            weights.append(smaller)
        else:  # Either input of a switch brings the smaller capacity, and the better one the rest.
            nodes += (feeds[feed], larger_lost)
            weights += (smaller, larger - smaller)
    label = tr(
        "{name} short of capacity (needs {kva:,.0f} kVA)", name=name, kva=rule.needed / VA_IN_A_KVA
    )
    counted = [node for node, weight in zip(nodes, weights, strict=True) if weight]
    weights = list(filter(None, weights))
    too_little = graph.vote(counted, weights, sum(weights) - rule.needed + 1, label, is_power=True)
    return graph.all([too_little, *enough_alone], label)


def is_implied(rule: CapacityRule, unit_rules: Sequence[KOutOfN]) -> bool:
    """Whether a net that meets its rules for units in parallel always has enough capacity too."""
    return any(_implies(unit_rule, rule) for unit_rule in unit_rules)


def _implies(unit_rule: KOutOfN, rule: CapacityRule) -> bool:
    if unit_rule.is_stated or unit_rule.needed < rule.needed:
        return False
    ratings = dict(zip(unit_rule.feeds, unit_rule.weights, strict=True))
    return all(
        capacity == 0 or capacity >= min(ratings.get(feed, rule.needed), rule.needed)
        for feed, capacities in rule.feeds
        for capacity in capacities
    )
