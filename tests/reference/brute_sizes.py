"""The firm demand of each net and the capacity of each feed, by removing the net and searching."""

import math

import networkx as nx

from reference.brute_network import SOURCES, closure, has_store


def firm_demand(network, net, diversity, with_shed):
    """In kVA, before it is lowered to a normal supply that is too small."""
    stated = [bus["demand_kva"] for bus in network.buses(net) if "demand_kva" in bus]
    if stated:
        return max(stated)
    links = network.links(network.steps)
    starts = _nets_of_kind(network, "generator")
    utilities = _nets_of_kind(network, "utility")
    if net in closure(utilities, links):
        starts |= utilities
    reached = network.loads_on(closure(starts, links))
    others = [link for link in links if net not in link]
    reached_without = network.loads_on(closure(starts - {net}, others))
    loads = [network.parts[tag] for tag in sorted(reached - reached_without)]
    counted = [load for load in loads if with_shed or not load.get("shed")]
    return diversity * sum(load.get("demand_kva", 0) for load in counted)


def limit(part):
    """The most that it can carry or supply, in kVA."""
    return part.get("rating_kva", math.inf) * part.get("needs", 1)


def capacity(network, step):
    """The maximum flow that could arrive by a step, without passing the net that it leads to."""
    part = network.parts[step.tag]
    if _gives_power(part):
        return limit(part)
    graph = _flow_graph(network)
    entry, fed = network.links([step])[0]
    if entry == fed:
        return 0
    graph.remove_node(fed)
    graph.add_edge(entry, "sink", capacity=limit(part))
    try:
        return nx.maximum_flow_value(graph, "all sources", "sink")
    except nx.NetworkXUnbounded:
        return math.inf


def _nets_of_kind(network, kind):
    return {network.net[tag, ""] for tag in network.parts if network.kind(tag) == kind}


def _gives_power(part):
    if part["kind"] == "battery":
        return part.get("autonomy_h", 0) > 0
    return part["kind"] in SOURCES or (has_store(part) and part.get("autonomy_h") != 0)


def _flow_graph(network):
    """Its nodes are the nets, and the terminals that deliver into them within a rating."""
    graph = nx.DiGraph()
    graph.add_nodes_from(["all sources", *network.nets])
    delivering = []
    for step in network.steps:
        delivering.append((step.tag, step.exit))
        graph.add_edge(network.net[step.tag, step.entry], delivering[-1])
    for tag, part in network.parts.items():
        if _gives_power(part):
            delivering.append((tag, "" if part["kind"] in SOURCES else "out"))
            graph.add_edge("all sources", delivering[-1])
    for end in delivering:
        graph.add_edge(end, network.net[end], capacity=limit(network.parts[end[0]]))
    return graph
