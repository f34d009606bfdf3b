"""Sizing a plant of identical, independent units. Each study is one binomial distribution."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from cutline.engine.model.design import Bank, Spares, Technology

SCHEMES = {"N": (1, 0), "N+1": (1, 1), "N+2": (1, 2), "2N": (2, 0), "2(N+1)": (2, 1)}
"""The number of systems, each able to carry the load, and of spare units in each."""


def chances(units: int, q: float) -> list[float]:
    """That exactly 0, 1, 2… units are out, each with the probability q."""
    if q in (0, 1):
        return [float(out == q * units) for out in range(units + 1)]
    whole, out_log, in_log = math.lgamma(units + 1), math.log(q), math.log1p(-q)
    return [
        math.exp(
            whole
            - math.lgamma(k + 1)
            - math.lgamma(units - k + 1)
            + k * out_log
            + (units - k) * in_log
        )
        for k in range(units + 1)
    ]


def more_than(exact: list[float]) -> list[float]:
    """That more than 0, 1, 2… are out; added from the small end, so that none is lost."""
    return [min(tail, 1.0) for tail in accumulate(reversed(exact[1:]), initial=0.0)][::-1]


def unavailability(mtbf_h: float, repair_h: float) -> float:
    return repair_h / (mtbf_h + repair_h)


def nines(unavailable: float) -> float:
    return abs(math.log10(unavailable)) if unavailable else math.inf


class Arrangement(NamedTuple):
    """Of `systems` banks, each of `units`, of which `needs` carry the load."""

    scheme: str
    systems: int
    units: int
    needs: int
    unavailability: float

    @property
    def installed(self) -> int:
        return self.systems * self.units


def arrangements(demand_kva: float, unit: Technology) -> Iterator[Arrangement]:
    needs = max(1, math.ceil(round(demand_kva / unit.rating_kva, 9)))
    q = unavailability(unit.mtbf_h, unit.repair_h)
    for scheme, (systems, spare) in SCHEMES.items():
        short = more_than(chances(needs + spare, q))[spare]
        yield Arrangement(scheme, systems, needs + spare, needs, short**systems)


class Outage(NamedTuple):
    """`exceeded` is the share of the time for which the load is above what is left."""

    units_out: int
    left_kva: float
    probability: float
    or_more: float
    exceeded: float

    @property
    def loss(self) -> float:
        return self.probability * self.exceeded


def time_above(bank: Bank, kva: float) -> float:
    """Straight between the curve's points; always below the first, and never past the last."""
    levels = sorted(bank.curve, key=lambda level: (level.demand_kva, -level.share))
    if on_it := [level.share for level in levels if math.isclose(level.demand_kva, kva)]:
        return on_it[-1]
    for low, high in pairwise(levels):
        if low.demand_kva < kva < high.demand_kva:
            part = (kva - low.demand_kva) / (high.demand_kva - low.demand_kva)
            return low.share + part * (high.share - low.share)
    return float(bool(levels) and kva < levels[0].demand_kva)


def outage_table(bank: Bank) -> list[Outage]:
    exact = chances(bank.units, unavailability(bank.mtbf_h, bank.repair_h))
    tails, rows = [1.0, *more_than(exact)], []
    for out, probability in enumerate(exact):
        left = (bank.units - out) * bank.rating_kva
        rows.append(Outage(out, left, probability, tails[out], time_above(bank, left)))
    return rows


def loss_of_load(table: list[Outage]) -> float:
    return math.fsum(row.loss for row in table)


class Stock(NamedTuple):
    """`risks[n]` is that of more than n failures in the lead time, each unit's chance being `q`."""

    spares: Spares
    q: float
    risks: list[float]
    needed: int

    @property
    def idle_kw(self) -> float | None:
        return None if self.spares.idle_kw is None else self.needed * self.spares.idle_kw

    @property
    def idle_share(self) -> float | None:
        """Of all the power drawn."""
        if self.idle_kw is None or not self.spares.working_kw:
            return None
        working = (self.spares.fleet - self.needed) * self.spares.working_kw
        return self.idle_kw / (self.idle_kw + working or 1)


def stock_for(spares: Spares) -> Stock:
    q = -math.expm1(-spares.lead_h / spares.mtbf_h)
    risks = more_than(chances(spares.fleet, q))
    return Stock(spares, q, risks, next(n for n, risk in enumerate(risks) if risk < spares.risk))
