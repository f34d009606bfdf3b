"""Large and awkward designs, as the plain data of a file. Shared by tests and benchmarks."""

import json
import random
import re
from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"
GRID = {"kind": "utility", "failure_rate": 1.956, "repair_h": 1.32}


def file_of(components, wires, **rest):
    return {"format": "cutline", "version": 1, "components": components, "wires": wires, **rest}


def hall(times=1):
    """`hall-800` with everything below the UPS output buses repeated."""
    design = json.loads((CASES / "hall-800.cutline").read_text(encoding="utf-8"))
    numbered = [c for c in design["components"] if c["id"][-1].isdigit()]
    wires = [wire for wire in design["wires"] if re.search(r"\d", "".join(wire))]
    members = list(design["groups"][0]["members"])
    for copy in range(1, times):

        def renamed(text, offset=1000 * copy):
            return re.sub(r"\d+", lambda number: str(int(number[0]) + offset), text)

        design["components"] += [{**c, "id": renamed(c["id"])} for c in numbered]
        design["wires"] += [[renamed(end) for end in wire] for wire in wires]
        design["groups"][0]["members"] += map(renamed, members)
    return design


def shuffled(design, seed=1):
    """In another order, and with tags that say nothing of where a component is."""
    chance = random.Random(seed)
    for items in (design["components"], design["wires"], design["groups"][0]["members"]):
        chance.shuffle(items)
    tags = {c["id"]: f"X{number}" for number, c in enumerate(design["components"])}
    for component in design["components"]:
        component["id"] = tags[component["id"]]
    for ends in (*design["wires"], design["groups"][0]["members"]):
        ends[:] = [re.sub(r"^[^.]+", lambda tag: tags[tag[0]], end) for end in ends]
    return design


def cross_wired_hall(seed=1):
    design = hall()
    cords = [wire for wire in design["wires"] if wire[1].endswith(".b")]
    strips = [wire[0] for wire in cords]
    random.Random(seed).shuffle(strips)
    for wire, strip in zip(cords, strips, strict=True):
        wire[0] = strip
    return design


def hall_needing(needs):
    design = hall()
    design["groups"][0]["needs"] = needs
    return design


def two_banks(units=27, needs=25):
    """A dual-corded load on two banks of UPS modules, behind a supply that never fails."""
    bank = {"kind": "ups", "mtbf_h": 38000, "repair_h": 6, "units": units, "needs": needs}
    components = [
        {"id": "Supply", "kind": "utility"},
        {"id": "In", "kind": "bus"},
        {"id": "A", **bank},
        {"id": "B", **bank},
        {"id": "IT", "kind": "load"},
    ]
    wires = [["Supply", "In"], ["In", "A.in"], ["In", "B.in"], ["A.out", "IT.a"], ["B.out", "IT.b"]]
    return file_of(components, wires)


def network_of(buses, links, fed=(0,)):
    """Numbered buses joined by cables that only fail open, with a utility on those in `fed`."""
    components = [{"id": f"B{bus}", "kind": "bus"} for bus in range(buses)]
    components += [{"id": f"Grid{bus}", **GRID} for bus in fed]
    wires = [[f"Grid{bus}", f"B{bus}"] for bus in fed]
    for a, b in links:
        tag = f"L{a}-{b}"
        components.append(
            {"id": tag, "kind": "cable", "failure_rate": 0.05, "repair_h": 8, "fault_share": 0}
        )
        wires += [[f"B{a}", f"{tag}.in"], [f"{tag}.out", f"B{b}"]]
    return file_of(components, wires)


def ring(buses):
    return network_of(buses, [(bus, (bus + 1) % buses) for bus in range(buses)])


def lattice(side):
    across = [(bus, bus + 1) for bus in range(side * side) if (bus + 1) % side]
    return network_of(
        side * side, across + [(bus, bus + side) for bus in range(side * side - side)]
    )


def dense_mesh(buses):
    return network_of(buses, [(a, b) for b in range(buses) for a in range(b)])


def rated_hall():
    """With ratings, and losses in its UPSs. UPS A cannot carry the hall alone."""
    data = hall()
    kva = {"QStrip": 7, "QBox": 14, "QPanel": 110, "UPSA": 1200, "UPSB": 2000, "G": 2500}
    for part in data["components"]:
        for prefix, rating in kva.items():
            if part["id"].startswith(prefix) and part["kind"] != "utility":
                part["rating_kva"] = rating
        if part["kind"] == "ups":
            part |= {"idle_loss_kw": 10, "loss_share": 0.04}
    return data


def serviced_hall():
    """With ratings that suffice, and with maintenance and failures to trip on every breaker."""
    data = rated_hall()
    for part in data["components"]:
        if part["kind"] == "ups":
            part["rating_kva"] = 2000
        if part["kind"] == "breaker":
            part |= {"maintenance_per_year": 0.5, "maintenance_h": 4}
            if not part.get("normally_open"):
                part["trip_failure"] = 0.01
    return data | {"version": 2}
