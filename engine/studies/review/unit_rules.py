"""Guards the advice against a change that improves the results only by escaping a rule."""

from collections.abc import Iterator

from cutline.engine.drawing.edit.counted_feeds import keep_feeds_counted
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.model.design import Design
from cutline.engine.network.feeds import Network, build_network
from cutline.engine.network.k_out_of_n import KOutOfN, find_k_out_of_n


def keeps_unit_rules(system: PowerSystem, changed: Design) -> bool:
    """Whether each net that needs k out of n units has no new feed that would carry it alone.

    A junction that is put into a unit's branch does that: the feed then holds no unit.
    """
    if keep_feeds_counted(system.design, changed) != changed:
        return False
    if not system.k_out_of_n:
        return True
    network = build_network(changed)
    new_rules = find_k_out_of_n(network)
    for net, rules in system.k_out_of_n.items():
        new_net = network.net_of[system.network.nets[net].terminals[0]]
        before = list(_uncounted(system.network, net, rules))
        after = list(_uncounted(network, new_net, new_rules.get(new_net, [])))
        if len(after) < len(before) or sum(after) > sum(before):
            return False
    return True


def _uncounted(network: Network, net: int, rules: list[KOutOfN]) -> Iterator[int]:
    """Yield, for each rule of a net, how many of its feeds that rule does not count."""
    return (len(network.feeds[net]) - len(rule.feeds) for rule in rules)
