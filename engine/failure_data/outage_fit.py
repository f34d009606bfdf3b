"""Fits a mixture of exponential classes to the durations of a site's outages.

Maximum likelihood follows the many short outages, and misses the few long ones that empty a tank.
So this fit is by least squares on what a design depends on: the number of outages that outlast a
time, and the hours beyond it. docs/failure-data.md describes the method and its limits.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cutline.engine.failure_data.least_squares import Array, minimise_squares
from cutline.engine.failure_data.outage_tail import (
    CHECKED_TIMES_H,
    MIN_LONGER_OUTAGES,
    MIN_OUTAGES_FOR_CLASSES,
    TOLERANCE,
)
from cutline.engine.model.fields import MAX_OUTAGE_CLASSES

_TIMES_H = (1 / 60, 5 / 60, 0.25, 0.5, 1, 2, 4, 8, 12, 24, 48)
"""The times at which a fit is compared with the log. They then double, past its longest outage."""

_CLOSE_ENOUGH = 0.1
"""The relative error that counts as one standard deviation, however long the log is."""
_COST_OF_A_CLASS = 6.0
"""How far one more class must lower the sum of squares: the 95% point of χ² for two parameters."""
_PENALTIES = ((0.75, 30.0), (0.95, 500.0), (0.995, 10_000.0))
"""The share of the tolerance that is free, and the weight of an error beyond it.

They are tried in turn, so a fit comes near to the limit only if it has to.
"""
_ROUNDING_MARGIN = 1e-4
"""A fit stays this far inside the tolerance, so that its values can be rounded to six digits."""


class DurationClass(NamedTuple):
    """A share of the outages, and their mean duration."""

    share: float
    mean_h: float


class _Bounds(NamedTuple):
    """Places among the compared times: where a fit may not be too low, and where not too high."""

    floors: list[int]
    ceilings: list[int]


def fit_durations(durations_h: Sequence[float]) -> list[DurationClass]:
    """Return the classes that fit these durations, shortest first.

    Their shares add up to 1, and their mean is that of the durations. At each checked time that
    enough outages outlast, their hours are never too low. They are too high only where no mixture
    of exponentials avoids it. The result does not depend on the order of the durations.
    """
    mean_h = math.fsum(durations_h) / len(durations_h)
    if len(durations_h) < MIN_LONGER_OUTAGES or not mean_h:
        return [DurationClass(1.0, mean_h)]
    log = _Log(durations_h, mean_h)
    fits = (_fewest_classes(log, bounds) for bounds in log.bounds_to_try())
    shares, means_h = log.classes(next(fit for fit in fits if fit is not None))
    classes = map(DurationClass, shares.tolist(), means_h.tolist())
    return sorted(classes, key=lambda duration_class: duration_class.mean_h)


class _Log:
    """The figures of a log that a fit aims at, and the errors of a fit.

    A fit is an array: the logarithms of the classes' shares, and then those of their means. Both
    are scaled before use, so that every fit keeps the log's count and its total hours.
    """

    def __init__(self, durations_h: Sequence[float], mean_h: float) -> None:
        self.durations_h = np.sort(durations_h)
        self.count = len(durations_h)
        self.mean_h = mean_h
        times_h = list(_TIMES_H)
        while times_h[-1] < 2 * self.durations_h[-1]:
            times_h.append(2 * times_h[-1])
        self._times_h = np.array(times_h)
        excess_h = np.maximum(0, self.durations_h - self._times_h[:, None])
        self._longer = np.count_nonzero(excess_h, axis=1)
        self._beyond_h = excess_h.sum(axis=1)
        checked = map(times_h.index, CHECKED_TIMES_H)
        self._binding = [i for i in checked if self._longer[i] >= MIN_LONGER_OUTAGES]
        # A count of k is uncertain by 1 / √k, and a sum of k exponential times is known no better.
        self._weights = 1 / np.sqrt(_CLOSE_ENOUGH**2 + 1 / (self._longer + 1))

    def bounds_to_try(self) -> Iterator[_Bounds]:
        """Yield the bounds of the tolerance, and then the same with ever fewer ceilings.

        No mixture has fewer hours beyond a time than one class of the same mean (Jensen's
        inequality), so a ceiling that one class breaks is never tried.
        """
        ratios = self._ratios(np.zeros(2), self._binding)
        possible = [i for i, x in zip(self._binding, ratios, strict=True) if x < 1 + TOLERANCE]
        for size in range(len(possible), -1, -1):
            for ceilings in combinations(possible, size):
                yield _Bounds(self._binding, list(ceilings))
        yield _Bounds([], [])  # Every fit meets these, so there is always a result.

    def classes(self, fits: Array) -> tuple[Array, Array]:
        """Return the shares and the means in hours of a fit, or of each row of fits."""
        values = np.exp(fits)
        size = fits.shape[-1] // 2
        shares = values[..., :size] / values[..., :size].sum(axis=-1, keepdims=True)
        means = values[..., size:]
        return shares, means * (self.mean_h / (shares * means).sum(axis=-1, keepdims=True))

    def meets(self, fit: Array, bounds: _Bounds) -> bool:
        """Return whether a fit is within these bounds."""
        allowed = TOLERANCE - _ROUNDING_MARGIN
        return bool(
            np.all(self._ratios(fit, bounds.floors) >= 1 - allowed)
            and np.all(self._ratios(fit, bounds.ceilings) <= 1 + allowed)
        )

    def cost(self, fit: Array, bounds: _Bounds, penalty: tuple[float, float]) -> float:
        """Return the sum of a fit's squared errors."""
        return float(np.square(self.errors(fit, bounds, penalty)).sum())

    def errors(self, fits: Array, bounds: _Bounds, penalty: tuple[float, float]) -> Array:
        """Return the weighted errors of a fit, or of each row of fits.

        An error is 1 − log / fit. It has no limit where the fit is too low, and stays under 1 where
        the fit is too high, so the fit leans to the safe side. Half an outage is added to both,
        because the log may have none that long. A class that is longer than the longest outage
        is an error too, since nothing in the log supports it.
        """
        _, means_h = self.classes(fits)
        longer, beyond_h = self._predict(fits)
        half_outage_h = self._times_h / 2
        free_share, weight = penalty
        allowed = free_share * TOLERANCE
        log_ratios = np.log(beyond_h + 1e-9) - np.log(self._beyond_h + 1e-9)
        errors = (
            self._weights * (1 - (self._longer + 0.5) / (longer + 0.5)),
            self._weights * (1 - (self._beyond_h + half_outage_h) / (beyond_h + half_outage_h)),
            np.maximum(0, np.log(means_h / self.durations_h[-1])) / _CLOSE_ENOUGH,
            log_ratios[..., bounds.floors] / _CLOSE_ENOUGH,
            weight * np.minimum(0, log_ratios[..., bounds.floors] - math.log(1 - allowed)),
            weight * np.maximum(0, log_ratios[..., bounds.ceilings] - math.log(1 + allowed)),
        )
        return np.concatenate(errors, axis=-1)

    def _predict(self, fits: Array) -> tuple[Array, Array]:
        """Return the number of outages that outlast each compared time, and the hours beyond it."""
        shares, means_h = (values[..., None] for values in self.classes(fits))
        longer = self.count * shares * np.exp(-self._times_h / means_h)
        return longer.sum(axis=-2), (longer * means_h).sum(axis=-2)

    def _ratios(self, fit: Array, places: list[int]) -> Array:
        """Return a fit's hours beyond some of the compared times, as multiples of the log's."""
        _, beyond_h = self._predict(fit)
        ratios: Array = beyond_h[places] / self._beyond_h[places]
        return ratios


def _fewest_classes(log: _Log, bounds: _Bounds) -> Array | None:
    """Add classes until the bounds are met and one more gains too little; or return None."""
    cost = partial(log.cost, bounds=bounds, penalty=_PENALTIES[0])
    fit = np.zeros(2)
    best = fit if log.meets(fit, bounds) else None
    for _ in range(1, MAX_OUTAGE_CLASSES):
        if best is not None and log.count < MIN_OUTAGES_FOR_CLASSES:
            break
        errors = partial(log.errors, bounds=bounds, penalty=_PENALTIES[0])
        fit = min((minimise_squares(errors, start) for start in _starts(log, fit)), key=cost)
        if best is not None and cost(fit) > cost(best) - _COST_OF_A_CLASS:
            break
        if (bounded := _within_bounds(log, fit, bounds)) is not None:
            if best is None or cost(bounded) < cost(best) - _COST_OF_A_CLASS:
                best = bounded
        elif len(fit) // 2 > len(CHECKED_TIMES_H):
            break  # Three classes can give any count, total and three checks that more classes can.
    return best


def _starts(log: _Log, fit: Array) -> Iterator[Array]:
    """Yield a fit with one class more, in each gap: below, between and above its own."""
    shares, means_h = log.classes(fit)
    ordered_h = np.sort(means_h)
    new_classes = [
        (0.2, ordered_h[0] / 10),
        *((0.1 * min(1, log.mean_h / h), h) for h in np.sqrt(ordered_h[1:] * ordered_h[:-1])),
        (0.1 * log.mean_h / ordered_h[-1] / 4, ordered_h[-1] * 4),
        (1 / log.count, log.durations_h[-1]),
    ]
    for share, mean_h in new_classes:
        yield np.log([*shares, share, *means_h, mean_h])


def _within_bounds(log: _Log, fit: Array, bounds: _Bounds) -> Array | None:
    """Return a fit, moved as little as brings it within the bounds; or None if nothing does."""
    for penalty in _PENALTIES[1:]:
        if log.meets(fit, bounds):
            return fit
        fit = minimise_squares(partial(log.errors, bounds=bounds, penalty=penalty), fit)
    return fit if log.meets(fit, bounds) else None
