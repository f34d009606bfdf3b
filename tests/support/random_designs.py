"""Small valid designs that mix every feature of the failure model, as plain JSON."""

import copy
import random
from collections import Counter

from reference.brute_modes import failure_modes
from reference.brute_network import (
    SOURCES,
    TWO_WAY,
    UNITS,
    has_store,
    normally_open,
    terminal_names,
    wire_end,
)

MAX_MODES = 11

# Few values, so that moments coincide and gaps equal tolerances.
SECONDS = (0, 0.004, 0.02, 0.1, 10, 15, 60, 75, 900, 1800, 7200)
AUTONOMY_H = (0.01, 0.25, 0.5, 2, 24)
REPAIR_H = (0, 0.05, 0.5, 2, 2, 8, 8, 30, 200)
RATINGS_KVA = (100, 150, 200, 250, 400)
SERIES = ("breaker",) * 4 + ("cable", "cable", "disconnector", "fuse")
CONVERTERS = ("ups", "ups", "rotary_ups", "rectifier", "inverter")


def random_design(seed, max_modes=MAX_MODES):
    return Builder(seed).build(max_modes)


def tags_of(design):
    return [item["id"] for item in _tagged(design)]


def renamed(design, new):
    """A copy with every tag replaced by its entry in `new`."""
    design = copy.deepcopy(design)
    parts = {part["id"]: part for part in design["components"]}
    for wire in design["wires"]:
        ends = [wire_end(parts, end) for end in wire]
        wire[:] = [f"{new[tag]}.{name}" if name else new[tag] for tag, name in ends]
    for item in _tagged(design):
        item["id"] = new[item["id"]]
        for name in item.keys() & {"members", "of"}:
            item[name] = [new[tag] for tag in item[name]]
    return design


def _tagged(design):
    return [*design["components"], *design.get("groups", []), *design.get("common_causes", [])]


class Builder:
    """Boards are added from the sources down, so that most of them are supplied."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.parts, self.wires, self.causes = [], [], []
        self.design = {"format": "cutline", "version": 1, "title": f"Seed {seed}"}
        self.design |= {"components": self.parts, "wires": self.wires}
        self.counts = Counter()
        self.boards = []
        self.redundant = []

    def build(self, max_modes):
        for _ in range(self.pick((1, 2, 2, 3, 3, 4))):
            self._board()
        for _ in range(self.pick((0, 0, 1, 1, 2, 3)) if len(self.boards) > 1 else 0):
            self._tie()
        for _ in range(self.pick((1, 2, 2, 3))):
            self._load()
        if self._chance(0.25):
            self._oddity()
        if self._chance(0.3):
            settings = {"switching_s": self.pick(SECONDS), "tolerance_s": self.pick(SECONDS[:8])}
            self.design["settings"] = settings
        if self._chance(0.4):
            self._group()
        self._figures(max_modes)
        return self.design

    def _chance(self, probability):
        return self.random.random() < probability

    def _maybe(self, item, probability, name, values):
        if self._chance(probability):
            item[name] = self.pick(values)

    def _some(self, items, most):
        return self.random.sample(items, min(len(items), self.random.randint(2, most)))

    def _add(self, kind, **fields):
        self.counts[kind] += 1
        part = {"id": f"{kind}{self.counts[kind]}", "kind": kind}
        if kind == "generator":
            self._maybe(part, 0.4, "standby", (False,))
        if kind in ("generator", "transfer_switch", "static_switch", "disconnector"):
            self._maybe(part, 0.4, "operate_s", SECONDS[:9])
        if kind in ("generator", "rotary_ups", "ups", "battery"):
            self._maybe(part, 0.85 if kind in ("ups", "battery") else 0.3, "autonomy_h", AUTONOMY_H)
        if kind in ("breaker", "fuse"):
            self._maybe(part, 0.3, "clear_s", SECONDS[:8])
        if kind in ("bus", "load"):
            self._maybe(part, 0.45, "tolerance_s", SECONDS[:9])
        else:
            self._maybe(part, 0.7 if kind in UNITS else 0.12, "rating_kva", RATINGS_KVA)
        if kind in (*SOURCES, *UNITS, "transformer") and self._chance(0.12):
            part["units"] = self.pick((1, 2, 2, 3, 3))
            part["needs"] = self.random.randint(1, part["units"])
        self.parts.append(part | fields)
        return self.parts[-1]

    def _chain(self, start, kinds, open_chance=0.04):
        """Wire components in series from `start`, and return the far end."""
        for kind in kinds:
            part, ends = self._add(kind), ["in", "out"]
            if kind in ("breaker", "disconnector", "fuse") and self._chance(open_chance):
                part["normally_open"] = True
                self._maybe(part, 0.7, "operate_s", SECONDS)
            if kind == "static_switch":
                self._maybe(part, 0.15, "normally_open", (False,))
            if kind in (*TWO_WAY, "transformer"):
                self._maybe(
                    part, 0.3 if kind == "transformer" else 0.12, "flow", ("forward", "both")
                )
            if kind in TWO_WAY and self._chance(0.1 if "flow" in part else 0.3):
                ends.reverse()
            self.wires.append([start, f"{part['id']}.{ends[0]}"])
            start = f"{part['id']}.{ends[1]}"
        return start

    def _series(self, *lengths):
        return [self.pick(SERIES) for _ in range(self.pick(lengths))]

    def _source(self, *kinds):
        source = self._add(self.pick(kinds))
        self.redundant.append(source)
        return source["id"]

    def _upstream(self):
        if self.boards and self._chance(0.75):
            return self.pick(self.boards)
        return self._source("utility", "utility", "utility", "generator")

    def _plain_feed(self):
        kinds = self._series(1, 1, 2) + ["transformer"] * self._chance(0.3)
        self.random.shuffle(kinds)
        return self._chain(self._upstream(), kinds)

    def _source_feed(self):
        source = self._source("utility", "generator", "generator", "battery")
        return self._chain(source, self._series(0, 1, 1), open_chance=0.3)

    def _transfer_feed(self):
        switch = self._add("transfer_switch")["id"]
        self.wires.append([self._chain(self._upstream(), self._series(0, 1)), f"{switch}.a"])
        second = self._source_feed() if self._chance(0.6) else self._plain_feed()
        self.wires.append([second, f"{switch}.b"])
        return self._chain(f"{switch}.out", self._series(0, 0, 1))

    def _converter_feed(self, start=None):
        end = self._chain(start or self._upstream(), self._series(0, 0, 1))
        end = self._chain(end, [self.pick(CONVERTERS)])
        self.redundant.append(self.parts[-1])
        return self._chain(end, self._series(0, 0, 1))

    def _feeds(self):
        style, count = self.random.random(), self.pick((2, 2, 3))
        if style < 0.2:
            sets = [self._source("generator") for _ in range(count + self._chance(0.3))]
            return [self._chain(tag, self._series(0, 1), open_chance=0.2) for tag in sets]
        if style < 0.4:
            start = self._upstream()
            ends = [self._converter_feed(start) for _ in range(count)]
            return ends + [self._chain(start, ["static_switch"]) for _ in range(self._chance(0.5))]
        ways = (self._plain_feed, self._source_feed, self._transfer_feed, self._converter_feed)
        return [self.pick((self._plain_feed, *ways))() for _ in range(self.pick((1, 2, 2, 3)))]

    def _board(self):
        """A bus, or a junction of wires."""
        first = len(self.parts)
        ends = self._feeds()
        feeding = [part["id"] for part in self.parts[first:]]
        if self._chance(0.75):
            bus = self._add("bus")
            if len(ends) > 1:
                self._maybe(bus, 0.25, "needs", (1, 2, 2))
            self._maybe(bus, 0.3, "demand_kva", (0, 100, 200, 250, 300, 400))
            if self._chance(0.4 if "needs" in bus else 0.1):
                bus["of"] = self._some(feeding + self._tags("bus")[:-1], 6)
            ends.insert(0, bus["id"])
        self.wires += [[ends[0], end] for end in ends[1:]]
        self.boards.append(ends[0])

    def _tie(self):
        start, end = self.random.sample(self.boards, 2)
        kinds = self._series(1, 1, 2)
        if self._chance(0.2):
            kinds.append(self.pick(("transformer", "static_switch", "ups")))
        self.wires.append([self._chain(start, kinds, open_chance=0.4), end])

    def _load(self):
        load = self._add("load")
        self._maybe(load, 0.8, "demand_kva", (50, 100, 100, 150, 200))
        for cord in self.pick(("a", "a", "a", "b", "ab", "ab")):
            end = self._chain(self.pick([*self.boards, self.boards[-1]]), self._series(0, 1, 1, 2))
            self.wires.append([end, f"{load['id']}.{cord}"])

    def _oddity(self):
        """What a half-finished or mistaken drawing holds."""
        style = self.random.randrange(5)
        if style == 0:
            self._chain(self.pick(self.boards), self._series(1, 2))
        elif style == 1:
            self._add(self.pick(("bus", "load", "utility", "ups", "transfer_switch")))
        elif style == 2:
            self.wires.remove(self.pick(self.wires))
        elif style == 3:
            self.wires.append([self._chain(self.boards[0], self._series(1, 2)), self.boards[0]])
        else:
            ends = [f"{p['id']}.{t}".rstrip(".") for p in self.parts for t in terminal_names(p)]
            self.wires.append(self.random.sample(ends, 2))

    def _tags(self, *kinds):
        return [part["id"] for part in self.parts if part["kind"] in kinds]

    def _group(self):
        group = {"id": "group", "members": self._some(self._tags("bus", "load"), 4)}
        self._maybe(group, 0.7, "needs", range(1, len(group["members"]) + 1))
        self.design["groups"] = [group]

    def _figures(self, max_modes):
        """Give figures to as many components as the limit allows, sources and units first."""
        ranked = sorted(
            self.parts, key=lambda p: self.random.random() - 0.4 * (p in self.redundant)
        )
        causes = self.pick((0, 0, 0, 1, 1, 2))
        for part in ranked:
            figures = self._figures_of(part)
            if (
                len(failure_modes({"components": [*self.parts, part | figures]}))
                <= max_modes - causes
            ):
                part |= figures
        for number in range(causes):
            self.design["common_causes"] = self.causes
            self.causes.append({"id": f"cause{number + 1}", **self._common_cause()})
            if len(failure_modes(self.design)) > max_modes:
                self.causes.pop()

    def _rate(self):
        return float(f"{10 ** self.random.uniform(-2, 1.3):.3g}")

    def _figures_of(self, part):
        figures = {"repair_h": self.pick(REPAIR_H)}
        if _acts_on_demand(part):
            self._maybe(figures, 0.5, "demand_failure", (0.001, 0.02, 0.1, 0.3, 0.95))
        if part["kind"] == "utility" and self._chance(0.5):
            figures["outages_per_year"] = self.pick((2, 12, 40))
        elif self._chance(0.15):
            figures["mtbf_h"] = round(8760 / self._rate())
        elif "demand_failure" not in figures or self._chance(0.6):
            figures["failure_rate"] = self._rate()
        if part["kind"] == "cable" and self._chance(0.4):
            figures |= {"length_m": self.pick((20, 450)), "per_length_m": 300}
        self._maybe(figures, 0.25, "fault_share", (0, 0.3, 1))
        self._maybe(figures, 0.25, "isolate_s", SECONDS)
        return figures

    def _common_cause(self):
        failing = [part for part in self.parts if "repair_h" in part]
        on_demand = [part for part in failing if "demand_failure" in part]
        if len(failing) > 1 and self._chance(0.55):
            members = self._some(on_demand if len(on_demand) > 1 else failing, 3)
            figures = {"beta": self.pick((0.05, 0.2, 0.5))}
        else:
            members = self._some(self.parts, 3)
            figures = {"failure_rate": self._rate(), "repair_h": self.pick(REPAIR_H)}
        return {"members": [part["id"] for part in members], **figures}


def _acts_on_demand(part):
    if part["kind"] == "generator":
        return part.get("standby", True)
    return part["kind"] in ("battery", "transfer_switch") or has_store(part) or normally_open(part)
