"""Seeded outage logs of many shapes, as durations in hours."""

import numpy as np

from cutline.engine.failure_data.outage_record import OutageRecord


def _mixture(rng, count, shares, means_h):
    return rng.exponential(rng.choice(means_h, count, p=shares))


def _blocks(rng, count, tail_share):
    """Load shedding in blocks of 2, 4 and 8 h, with a share of faults that have a long tail."""
    blocks = rng.choice([2.0, 4.0, 8.0], count, p=[0.5, 0.35, 0.15])
    return np.where(rng.random(count) < tail_share, rng.lognormal(2, 1.3, count), blocks)


SHAPES = {
    "exponential": lambda rng, n: rng.exponential(6, n),
    "lognormal 0.5": lambda rng, n: rng.lognormal(1, 0.5, n),
    "lognormal 1": lambda rng, n: rng.lognormal(0.7, 1, n),
    "lognormal 1.5": lambda rng, n: rng.lognormal(0.3, 1.5, n),
    "lognormal 2": lambda rng, n: rng.lognormal(-0.5, 2, n),
    "lognormal 2.5": lambda rng, n: rng.lognormal(-1, 2.5, n),
    "weibull 0.4": lambda rng, n: 1.5 * rng.weibull(0.4, n),
    "weibull 0.7": lambda rng, n: 4 * rng.weibull(0.7, n),
    "weibull 1.5": lambda rng, n: 8 * rng.weibull(1.5, n),
    "pareto 1.2": lambda rng, n: 0.5 * (1 + rng.pareto(1.2, n)),
    "pareto 2.5": lambda rng, n: 2 * (1 + rng.pareto(2.5, n)),
    "lomax 1.5": lambda rng, n: 2 * rng.pareto(1.5, n),
    "gamma 0.3": lambda rng, n: rng.gamma(0.3, 15, n),
    "gamma 3": lambda rng, n: rng.gamma(3, 3, n),
    "two classes": lambda rng, n: _mixture(rng, n, [0.9, 0.1], [1, 30]),
    "three classes": lambda rng, n: _mixture(rng, n, [0.6, 0.35, 0.05], [0.2, 4, 50]),
    "blocks": lambda rng, n: _blocks(rng, n, 0),
    "blocks, 3% tail": lambda rng, n: _blocks(rng, n, 0.03),
    "blocks, 20% tail": lambda rng, n: _blocks(rng, n, 0.2),
    "whole hours": lambda rng, n: np.ceil(rng.lognormal(0.5, 1.4, n)),
    "with zeros": lambda rng, n: np.round(rng.lognormal(-0.3, 1.7, n)),
    "one outlier": lambda rng, n: np.append(rng.exponential(1.5, n - 1), 2000),
    "short, or 30 to 55 h": lambda rng, n: np.where(
        rng.random(n) < 0.1, rng.uniform(30, 55, n), rng.exponential(1, n)
    ),
}


def durations_h(shape, count, seed=0):
    """The durations of `count` outages of one of the SHAPES."""
    return SHAPES[shape](np.random.default_rng([seed, count]), count).tolist()


def record_of(hours, days=365):
    """The record of a log with these durations."""
    return OutageRecord(tuple(3600 * duration for duration in hours), days)


def write_log(path, hours):
    """Write a log that has only a column of durations."""
    path.write_text("Duration (min)\n" + "".join(f"{60 * duration:.4f}\n" for duration in hours))
