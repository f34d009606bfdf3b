"""95% confidence intervals for counts and means of positive quantities.

They need one function of SciPy's, which would double the size of the installer.
"""

import math
from typing import NamedTuple

_TAIL, _NORMAL = 0.025, 1.959963984540054
_CUBE_ROOT_FROM = 500  # Wilson and Hilferty's formula is then right to a part in a million.


class Interval(NamedTuple):
    low: float
    high: float

    def times(self, factor: float) -> "Interval":
        return Interval(self.low * factor, self.high * factor)


def _gamma_below(shape: float, x: float) -> float:
    term = total = 1 / shape
    steps = shape
    while term > 1e-16 * total:
        steps += 1
        term *= x / steps
        total += term
    return total * math.exp(shape * math.log(x) - x - math.lgamma(shape))


def gamma_quantile(shape: float, upper: bool) -> float:
    """The 2.5% or the 97.5% point of the gamma distribution of scale 1."""
    if shape >= _CUBE_ROOT_FROM:
        return (
            shape
            * (1 - 1 / (9 * shape) + (_NORMAL if upper else -_NORMAL) / math.sqrt(9 * shape)) ** 3
        )
    low, high = 0.0, shape + 4 * shape**0.5 + 5
    for _ in range(60 if shape else 0):
        middle = (low + high) / 2
        if _gamma_below(shape, middle) < (1 - _TAIL if upper else _TAIL):
            low = middle
        else:
            high = middle
    return low


def count_interval(count: float) -> Interval:
    """For the mean of a Poisson count (Garwood, 1936)."""
    return Interval(gamma_quantile(count, False), gamma_quantile(count + 1, True))


def mean_interval(mean: float, variance: float, count: int) -> Interval:
    """Exact for exponential times; for more scattered ones, widened as if there were fewer."""
    shape = max(1.0, count / max(1.0, variance / mean**2))
    return Interval(
        shape / gamma_quantile(shape, True), shape / gamma_quantile(shape, False)
    ).times(mean)


def sum_interval(total: float, variance: float) -> Interval:
    """For a sum of positive terms, as a gamma distribution (Fay and Feuer, 1997).

    It is that of a Poisson count where the terms are alike, and the normal one where they are many.
    """
    if variance <= 1e-12 * total**2:
        return Interval(total, total)
    return count_interval(total**2 / variance).times(variance / total)


def share_interval(hits: int, trials: int) -> Interval:
    """Wilson's score interval."""
    square = _NORMAL**2
    middle = (hits + square / 2) / (trials + square)
    half = _NORMAL * math.sqrt(hits * (trials - hits) / trials + square / 4) / (trials + square)
    return Interval(middle - half if hits else 0.0, min(middle + half, 1.0))
