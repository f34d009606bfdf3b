"""Non-linear least squares for a few parameters, by the method of Levenberg and Marquardt.

It is written here, since SciPy would double the size of the installer.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_MAX_STEPS = 80
_MIN_GAIN = 1e-5
"""The search ends when a step lowers the sum of squares by less than this share of it."""
_DIFFERENCE = 1e-6
"""The change in a parameter from which the derivatives are estimated."""
_DAMPINGS = np.logspace(-4, 9, 27)[:, None]
_MAX_MOVE = 1.0
"""The most by which one step changes a parameter."""


def minimise_squares(residuals: Callable[[Array], Array], start: Array) -> Array:
    """Return the parameters, near `start`, that give the least sum of squared residuals.

    `residuals` takes a row of parameters for each trial, and returns a row of residuals for each.
    That lets one call try every damping at once. The parameters should be of the order of 1.
    """
    nudges = _DIFFERENCE * np.eye(len(start) + 1, len(start), k=-1)
    best = start
    for _ in range(_MAX_STEPS):
        values = residuals(best + nudges)
        cost = values[0] @ values[0]
        slopes = (values[1:] - values[0]) / _DIFFERENCE
        curvatures, axes = np.linalg.eigh(slopes @ slopes.T)
        moves = -(slopes @ values[0] @ axes / (np.abs(curvatures) + _DAMPINGS)) @ axes.T
        moves /= np.maximum(1, np.abs(moves).max(axis=1, keepdims=True) / _MAX_MOVE)
        costs = np.square(residuals(best + moves)).sum(axis=1)
        if costs.min() < cost:
            best = best + moves[costs.argmin()]
        if costs.min() >= cost * (1 - _MIN_GAIN):
            break
    return best
