"""What a fit of outage classes must achieve: the hours of outage beyond certain times."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from cutline.engine.model.design import OutageClass

CHECKED_TIMES_H = (4, 24, 48)
"""The times beyond which the hours of outage are compared with those of the log."""
TOLERANCE = 0.2
"""The share of the log's hours by which a fit may differ from them."""
MIN_LONGER_OUTAGES = 10
"""A fit is held to the tolerance only at a time that this many logged outages outlast."""
MIN_OUTAGES_FOR_CLASSES = 30
"""A log with fewer outages gives one class, unless the tolerance requires more."""


class TailCheck(NamedTuple):
    """The hours of outage a year beyond one time, in a log and as outage classes predict them."""

    time_h: float
    longer_outages: int
    observed_h: float
    predicted_h: float

    @property
    def is_binding(self) -> bool:
        """Whether the log has enough outages this long to hold a fit to the tolerance."""
        return self.longer_outages >= MIN_LONGER_OUTAGES

    @property
    def is_too_high(self) -> bool:
        """Whether the prediction is above the log by more than the tolerance."""
        return self.predicted_h > (1 + TOLERANCE) * self.observed_h

    @property
    def is_too_low(self) -> bool:
        """Whether the prediction is below the log by more than the tolerance."""
        return self.predicted_h < (1 - TOLERANCE) * self.observed_h


def hours_beyond(classes: Iterable[OutageClass], time_h: float) -> float:
    """Return the hours of outage a year beyond a time t: the sum of n × r × exp(−t / r)."""
    return math.fsum(
        c.outages_per_year * c.repair_h * math.exp(-time_h / c.repair_h)
        for c in classes
        if c.repair_h
    )
