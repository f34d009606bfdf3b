"""The failure modes of a design, from its plain JSON."""

from dataclasses import dataclass

YEAR_H = 8760
FAULT_SHARE = {"bus": 1, "cable": 1, "transformer": 1, "breaker": 0.5, "disconnector": 0.5}


@dataclass(frozen=True)
class Mode:
    """`effect` is fault, open or demand. It strikes unit `copy` of its `members`, or all units."""

    owner: str
    effect: str
    members: tuple
    copy: int | None
    q: float
    w: float
    r: float


def failure_modes(design):
    parts = {part["id"]: part for part in design["components"]}
    utilities = [part for part in parts.values() if part["kind"] == "utility"]
    outages = max((_q_and_w(_rate(part), _repair(part))[1] for part in utilities), default=0)
    rate = {tag: _rate(part) for tag, part in parts.items()}
    chance = {tag: _demand_chance(part, outages) for tag, part in parts.items()}
    own_rate, own_chance = dict(rate), dict(chance)

    modes = []
    for cause in design.get("common_causes", []):
        members = tuple(cause["members"])
        if "beta" in cause:
            shared_rate = cause["beta"] * min(rate[tag] for tag in members)
            shared_chance = cause["beta"] * min(chance[tag] for tag in members)
            for tag in members:
                own_rate[tag] -= shared_rate
                own_chance[tag] -= shared_chance
            sizes = {"open": shared_rate, "demand": shared_chance}
            repair = max(_repair(parts[tag]) for tag in members)
        else:
            sizes, repair = {"open": _rate(cause)}, _repair(cause)
        modes += _modes(cause["id"], members, None, sizes, repair)
    for tag, part in parts.items():
        share = part.get("fault_share", FAULT_SHARE.get(part["kind"], 0))
        sizes = {
            "fault": own_rate[tag] * share,
            "open": own_rate[tag] * (1 - share),
            "demand": own_chance[tag],
        }
        for copy in range(part.get("units", 1)):
            modes += _modes(tag, (tag,), copy, sizes, _repair(part))
    return modes


def _modes(owner, members, copy, sizes, r):
    for effect, size in sizes.items():
        if size > 0:
            q, w = (size, 0) if effect == "demand" else _q_and_w(size, r)
            yield Mode(owner, effect, members, copy, q, w, r)


def _q_and_w(rate, r):
    q = rate * r / (YEAR_H + rate * r)
    return q, rate * (1 - q)


def _repair(item):
    return item.get("repair_h", 0)


def _rate(item):
    if "outages_per_year" in item:
        count = item["outages_per_year"]
        rate = count / (1 - count * _repair(item) / YEAR_H)
    elif "mtbf_h" in item:
        rate = YEAR_H / item["mtbf_h"]
    else:
        rate = item.get("failure_rate", 0)
    return rate * item["length_m"] / item["per_length_m"] if "per_length_m" in item else rate


def _demand_chance(part, outages):
    chance = part.get("demand_failure", 0)
    if part["kind"] == "generator":
        return min(1, chance * (1 + outages * _repair(part) / YEAR_H))
    return chance
