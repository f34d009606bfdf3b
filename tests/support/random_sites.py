"""Small valid designs that mix the rules of a real site with the rest, as plain JSON."""

from reference.brute_modes import failure_modes
from reference.brute_network import Network, normally_open
from reference.brute_sizes import firm_demand
from support.random_designs import RATINGS_KVA, REPAIR_H, Builder

MAX_MODES = 12

# Few values, so that jobs end when stores do, and last as long as tolerances.
LONG_TOLERANCES_S = (61, 75, 900, 1200, 1800, 3600, 7200)
MAINTENANCE_H = (0.01, 0.25, 0.25, 0.5, 2, 4, 8, 30)
OUTAGES_PER_YEAR = (2, 12, 12, 40, 120, 120)
OUTAGE_H = (0, 0.05, 0.5, 0.5, 2, 2, 8, 19)
SHARES_OF_DEMAND = (0.3, 0.4, 0.5, 0.5, 0.6, 0.75, 0.8, 1, 1, 1.5)


def random_site(seed, max_modes=MAX_MODES):
    return _SiteBuilder(f"site {seed}").build(max_modes)


def random_mesh(seed, max_modes=MAX_MODES):
    """Boards joined at random, so that the sizes of many routes decide what is supplied."""
    return _MeshBuilder(f"mesh {seed}").build(max_modes)


class _SiteBuilder(Builder):
    def _feeds(self):
        style = self.random.random()
        if style < 0.3 and not self.boards:
            return self._grid_and_generators()
        if style < 0.45 and self._chance(0.6):
            start = self._upstream() if self.boards else self._source("utility")
            kinds = self.pick((["transformer"], ["cable"], ["breaker", "cable"]))
            return [self._chain(start, kinds) for _ in range(self.pick((2, 2, 3)))]
        if style < 0.6 and len(self.boards) > 1:
            return [self._transfer_between(*self.random.sample(self.boards, 2))]
        return super()._feeds()

    def _grid_and_generators(self):
        grids = [self._source("utility") for _ in range(self.pick((1, 2, 2)))]
        generators = [self._source("generator") for _ in range(self.pick((1, 2, 2)))]
        return [self._chain(tag, self._series(0, 1)) for tag in grids + generators]

    def _transfer_between(self, *boards):
        switch = self._add("transfer_switch")["id"]
        for board, name in zip(boards, "ab", strict=True):
            self.wires.append([self._chain(board, self._series(0, 1)), f"{switch}.{name}"])
        return self._chain(f"{switch}.out", self._series(0, 0, 1))

    def _figures(self, max_modes):
        """The drawing is complete here, so this is where the site's fields are added."""
        self.design["version"] = 2
        self._shapes()
        self._points()
        settings = self.design.setdefault("settings", {})
        self._maybe(settings, 0.35, "call_out_h", (0.1, 2, 6, 24))
        self._maybe(settings, 0.4, "diversity", (0.5, 0.75, 0.8))
        if settings.get("switching_s", 900) < 900 and self._chance(0.5):
            settings["switching_s"] = 7200
        self._maybe(settings, 0.1, "tolerance_s", LONG_TOLERANCES_S)
        if self._chance(0.8):
            self._ratings()
        jobs, stuck = self.pick((0, 1, 2, 3)), self.pick((0, 1, 1, 2))
        shared = self._shared_grid()
        super()._figures(max_modes - jobs - stuck - shared)
        self._stuck_protection(stuck, max_modes)
        self._maintenance(max_modes if jobs else 0)

    def _shapes(self):
        if len(self.boards) > 2 and self._chance(0.3):
            ring = self.random.sample(self.boards, 3)
            for start, end in zip(ring, [*ring[1:], ring[0]], strict=True):
                part = self._add(self.pick(("cable", "breaker")), flow="both")
                self.wires += [[start, f"{part['id']}.in"], [f"{part['id']}.out", end]]
        if self._chance(0.12):
            # A load on a store, which may have no other supply.
            store = self._add(self.pick(("ups", "rotary_ups")), autonomy_h=self.pick((0.5, 1, 4)))
            self.wires.append([f"{store['id']}.out", f"{self._add('load')['id']}.a"])
            if self._chance(0.5):
                self.wires.append([self.boards[0], f"{store['id']}.in"])
        if self._chance(0.2):
            # One generator behind two transfer switches.
            generator = self._source("generator")
            for _ in range(2):
                load = self._add("load", demand_kva=self.pick((50, 100, 150)))
                end = self._transfer_between(self.pick(self.boards), generator)
                self.wires.append([end, f"{load['id']}.a"])
        for part in self.parts:
            if part["kind"] == "rotary_ups":
                self._maybe(part, 0.4, "autonomy_h", (0.005, 0.99, 1))

    def _points(self):
        for part in self.parts:
            if part["kind"] in ("bus", "load"):
                self._maybe(part, 0.25, "tolerance_s", LONG_TOLERANCES_S)
            if part["kind"] == "load":
                self._maybe(part, 0.25, "shed", (True,))
                self._maybe(part, 0.05, "rating_kva", (10,))
        groups = self.design.setdefault("groups", [])
        for number in range(self.pick((0, 0, 1, 2, 3))):
            members = self._some(self._tags("bus", "load"), 3)
            if groups:
                members[0] = self.pick(groups)["id"]
            groups.append({"id": f"service{number + 1}", "members": members})
            self._maybe(groups[-1], 0.6, "needs", range(1, len(members) + 1))

    def _ratings(self):
        """Near the demand that each component must help to carry."""
        network = Network(self.design)
        for part in self.parts:
            if part["kind"] not in ("bus", "load") and self._chance(0.5):
                nets = network.nets_of(part["id"])
                demand = max(firm_demand(network, net, 1, with_shed=True) for net in nets)
                share = self.pick(SHARES_OF_DEMAND) / part.get("needs", 1)
                part["rating_kva"] = round(demand * share, 3) or self.pick(RATINGS_KVA)
            elif part["kind"] == "bus":
                self._maybe(part, 0.1, "rating_kva", (10,))

    def _shared_grid(self):
        """Two utilities with outage classes and a beta. It returns the number of shared modes."""
        utilities = [p for p in self.parts if p["kind"] == "utility" and "units" not in p]
        if len(utilities) < 2 or self._chance(0.7):
            return 0
        count = self.pick((1, 2, 2))
        for part in utilities[:2]:
            part["outage_classes"] = self._classes(count)
        members = [part["id"] for part in utilities[:2]]
        self.causes.append({"id": "grid", "members": members, "beta": self.pick((0.2, 0.8, 1))})
        self.design["common_causes"] = self.causes
        return count

    def _figures_of(self, part):
        if "outage_classes" in part:
            return {}
        figures = super()._figures_of(part)
        if part["kind"] == "generator" and self._chance(0.6):
            figures["repair_h"] = self.pick(REPAIR_H[1:])
            figures["running_failure_rate"] = self.pick((0.0002, 0.001, 0.005))
        if part["kind"] == "load":
            self._maybe(figures, 0.5, "fault_share", (0.3, 1))
        if part["kind"] != "utility" or self._chance(0.15):
            return figures
        kept = {name: figures[name] for name in ("fault_share", "isolate_s") if name in figures}
        if self._chance(0.45):
            return kept | self._outages()
        return kept | {"outage_classes": self._classes(self.pick((1, 2, 2, 3)))}

    def _classes(self, count):
        return [{"name": f"Class {k + 1}", **self._outages()} for k in range(count)]

    def _outages(self):
        return {"outages_per_year": self.pick(OUTAGES_PER_YEAR), "repair_h": self.pick(OUTAGE_H)}

    def _common_cause(self):
        utilities = self._tags("utility")
        if len(utilities) > 1 and self._chance(0.25):
            return {"members": self._some(utilities, 2), "failure_rate": 0.5, "repair_h": 8}
        cause = super()._common_cause()
        taken = {tag for other in self.causes for tag in other["members"]}
        one_class = [p["id"] for p in self.parts if len(p.get("outage_classes", ())) == 1]
        if "beta" in cause:
            cause["members"] += [tag for tag in one_class if tag not in taken][:1]
        return cause

    def _give(self, part, fields, max_modes):
        """Unless that makes too many modes."""
        part |= fields
        if len(failure_modes(self.design)) > max_modes:
            for name in fields:
                del part[name]

    def _stuck_protection(self, count, max_modes):
        devices = [p for p in self.parts if p["kind"] in ("breaker", "fuse")]
        devices = [part for part in devices if not normally_open(part)]
        # Those next to a fault first, since only they can matter.
        network = Network(self.design)
        faults = [mode.owner for mode in failure_modes(self.design) if mode.effect == "fault"]
        faulty = {(tag, net) for tag in faults for net in network.nets_of(tag)}

        def rank(part):
            nets = network.nets_of(part["id"])
            near = sum(tag != part["id"] and net in nets for tag, net in faulty)
            return self.random.random() - near

        for part in sorted(devices, key=rank)[:count]:
            self._give(part, {"trip_failure": self.pick((0.01, 0.1, 0.5))}, max_modes)

    def _maintenance(self, max_modes):
        def rank(part):
            return self.random.random() - 0.3 * (part in self.redundant) - ("units" in part)

        for part in sorted(self.parts, key=rank)[:4]:
            job = {
                "maintenance_per_year": self.pick((0.5, 1, 4, 12)),
                "maintenance_h": self.pick(MAINTENANCE_H),
            }
            self._give(part, job, max_modes)


class _MeshBuilder(_SiteBuilder):
    def build(self, max_modes):
        for _ in range(self.pick((2, 3, 3, 4, 5))):
            self._rated_board()
        for _ in range(self.pick((1, 2, 3))):
            self._link(*self.random.sample(self.boards, 2))
        for _ in range(self.pick((1, 2, 3))):
            self.wires.append([self._source_feed(), self.pick(self.boards)])
        for _ in range(self.pick((2, 3, 4))):
            self._load()
        self._figures(max_modes)
        return self.design

    def _rated_board(self):
        bus = self._add("bus")
        self._maybe(bus, 0.12, "demand_kva", (50, 100, 200, 300))
        self._maybe(bus, 0.06, "needs", (1,))
        if self.boards:
            self._link(self.pick(self.boards), bus["id"])
        else:
            self.wires.append([self._chain(self._source("utility"), self._series(0, 1)), bus["id"]])
        self.boards.append(bus["id"])

    def _link(self, start, end):
        style = self.random.random()
        if style < 0.25:
            far = self._transfer_between(start, self.pick(self.boards))
        elif style < 0.4:
            far = self._converter_feed(start)
        elif style < 0.7:
            part = self._add(self.pick(("cable", "breaker", "transformer")), flow="both")
            self.wires.append([start, f"{part['id']}.in"])
            far = f"{part['id']}.out"
        else:
            far = self._chain(start, self._series(1, 2), open_chance=0.3)
        self.wires.append([far, end])

    def _figures_of(self, part):
        """Few faults, whose zones would hide what the other routes can carry."""
        figures = super()._figures_of(part)
        if "repair_h" in figures:
            self._maybe(figures, 0.8, "fault_share", (0,))
        return figures
