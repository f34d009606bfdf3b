"""What is supplied in each phase, for many combinations of failure modes at once.

Every truth value here is an array with one entry for each combination.
"""

import math
from functools import reduce
from itertools import pairwise

import numpy as np

from reference.brute_network import SOURCES, Network, closure, has_store, normally_open


class Supply:
    """`failed[i]` says which combinations hold `modes[i]`; `phases` are [from, until) in s."""

    def __init__(self, design, modes, failed):
        self.network = Network(design)
        self.parts = self.network.parts
        self.settings = {"switching_s": 900, "tolerance_s": 60, **design.get("settings", {})}
        self.groups = {group["id"]: group for group in design.get("groups", [])}
        self.failed = dict(zip(modes, failed, strict=True))
        self.never = np.zeros(failed.shape[1], bool)
        self.works = {tag: self._survives(tag, ("fault", "open")) for tag in self.parts}
        self.acts = {tag: self._survives(tag, ("fault", "open", "demand")) for tag in self.parts}
        self.rules = {net: self._carrying_rule(net) for net in self.network.nets}
        times = {0, math.inf}
        for part in self.parts.values():
            times |= {self._operate_s(part), _autonomy_s(part)}
            times |= {part.get("clear_s", 0), part.get("isolate_s", 0)}
        self.phases = list(pairwise(sorted(times)))
        self.live = [self._live_nets(start) for start, _ in self.phases]

    @property
    def points(self):
        tags = [tag for tag, part in self.parts.items() if part["kind"] in ("bus", "load")]
        return [*tags, *self.groups]

    def lost(self, tag):
        """[phase, combination]: whether the point counts as unsupplied."""
        if tag in self.groups:
            members = self.groups[tag]["members"]
            supplied = sum(~self.lost(member) for member in members)
            return supplied < self.groups[tag].get("needs", len(members))
        nets = self.network.nets_of(tag)
        dark = [~(self.works[tag] & self._any(live[net] for net in nets)) for live in self.live]
        tolerance = self.parts[tag].get("tolerance_s", self.settings["tolerance_s"])
        lost = np.zeros_like(dark)
        for first, (start, _) in enumerate(self.phases):
            run = ~self.never
            for last in range(first, len(self.phases)):
                run = run & dark[last]
                if round(self.phases[last][1] - start, 9) > tolerance:
                    lost[first : last + 1] |= run
        return lost

    def _any(self, truths):
        return reduce(np.logical_or, truths, self.never)

    def _survives(self, tag, effects):
        part = self.parts[tag]
        modes = [mode for mode in self.failed if tag in mode.members and mode.effect in effects]
        working = sum(
            ~self._any(self.failed[mode] for mode in modes if mode.copy in (copy, None))
            for copy in range(part.get("units", 1))
        )
        return working >= (part["needs"] if "units" in part else 1)

    def _operate_s(self, part):
        default = {
            "generator": 15 if part.get("standby", True) else 0,
            "static_switch": 0.004,
            "transfer_switch": 10,
        }
        return part.get("operate_s", default.get(part["kind"], self.settings["switching_s"]))

    def _passes_fault(self, part, time):
        if part["kind"] in ("cable", "transformer"):
            return True
        if normally_open(part):
            return False
        if part["kind"] == "disconnector":
            return time < self._operate_s(part)
        return part["kind"] in ("breaker", "fuse") and time < part.get("clear_s", 0)

    def _dead_nets(self, time):
        network = self.network
        passing = [tag for tag, part in self.parts.items() if self._passes_fault(part, time)]
        links = [network.nets_of(tag)[::way] for tag in passing for way in (1, -1)]
        dead = {
            net: self._any(~self.works[bus["id"]] for bus in network.buses(net))
            for net in network.nets
        }
        for mode, failed in self.failed.items():
            if mode.effect == "fault":
                part = self.parts[mode.owner]
                if part["kind"] == "bus" or time < part.get("isolate_s", math.inf):
                    for net in closure(network.nets_of(mode.owner), links):
                        dead[net] = dead[net] | failed
        return dead

    def _supplies(self, part, time):
        """As a source, or from its store."""
        if part["kind"] not in SOURCES and not has_store(part):
            return self.never
        start = self._operate_s(part) if part["kind"] == "generator" else 0
        return self.acts[part["id"]] & (start <= time < _autonomy_s(part))

    def _conducts(self, step, time):
        part = self.parts[step.tag]
        if step.entry == "b" or normally_open(part):
            return self.acts[step.tag] & (time >= self._operate_s(part))
        return self.works[step.tag]

    def _carrying_rule(self, net):
        """The weight of each unit feed's terminal, and the total that carries the net."""
        network = self.network
        # The model does not say which rule holds where buses wired together state different ones.
        bus = {name: value for bus in network.buses(net) for name, value in bus.items()}
        units = network.unit_feeds(net)
        ratings = {feed.terminal: network.rating(feed) for feed in units}
        if "needs" in bus:
            return dict.fromkeys(ratings, 1), bus["needs"]
        if None not in ratings.values() and ("demand_kva" in bus or len(units) > 1):
            return ratings, bus.get("demand_kva", network.demand(net))
        return dict.fromkeys(ratings, 1), 1

    def _carried(self, net, delivers):
        weights, needed = self.rules[net]
        by_others = self._any(delivers[end] for end in net if end not in weights)
        if not weights:
            return by_others
        total = sum(weight * delivers[end] for end, weight in weights.items())
        return by_others | ((total > 0) & (total >= needed - 1e-9))

    def _live_nets(self, time):
        """The least solution: start with nothing live, and spread until nothing changes."""
        network = self.network
        dead = self._dead_nets(time)
        delivers = {
            (tag, name): self._supplies(self.parts[tag], time) if name != "in" else self.never
            for tag, name in network.net
        }
        onward = {net: [] for net in network.nets}
        for step in network.steps:
            onward[network.net[step.tag, step.entry]].append(step)
        live = dict.fromkeys(network.nets, self.never)
        waiting = dict.fromkeys(network.nets)
        while waiting:
            net, _ = waiting.popitem()
            now = self._carried(net, delivers) & ~dead[net]
            if (now != live[net]).any():
                live[net] = now
                for step in onward[net]:
                    end = (step.tag, step.exit)
                    delivers[end] = delivers[end] | (now & self._conducts(step, time))
                    waiting[network.net[end]] = None
        return live


def _autonomy_s(part):
    return round(3600 * part.get("autonomy_h", 0 if part["kind"] == "battery" else math.inf), 9)
