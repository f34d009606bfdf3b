"""Limits on the work for one study point, so that any design ends in bounded time and memory."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from cutline.engine.fault_tree.gates import TooLargeError
from cutline.engine.solver.deep_stack import stop_if_abandoned
from cutline.engine.text.translation import tr

_MAX_HALVINGS = 7
_GRACE_S = 4


class Budget:
    """The steps, nodes and processor time that one study point may use.

    `size` is the number of gates and events in the design. Steps are entries in Python's tables.
    oxidd's operations cannot be counted, so they are bounded by the nodes that they make and by
    processor time. Nor can they be interrupted: while one is `watched`, another thread asks
    whether it `is_stuck`.
    """

    def __init__(self, size: int) -> None:
        self.max_nodes = 1_000_000 + 100 * size
        self.max_steps = 600_000 + 30 * size
        self._max_seconds = 6 + size / 4000
        self._halvings = 0
        self._is_watched = False
        self.renew()

    def renew(self) -> None:
        """Start a new allowance of steps and time."""
        stop_if_abandoned()
        self._steps_left = self.max_steps >> self._halvings
        self._deadline = time.process_time() + self._max_seconds / 2**self._halvings

    def halve(self) -> None:
        """Halve later allowances, so that many unsolvable points do not each take the full time."""
        self._halvings = min(self._halvings + 1, _MAX_HALVINGS)

    def spend_step(self) -> None:
        """Count one step. Raises TooLargeError if none is left."""
        self._steps_left -= 1
        if self._steps_left < 0:
            raise TooLargeError(tr("The calculation needs too many steps."))

    def check(self, node_count: int) -> None:
        """Raise TooLargeError if there are too many nodes, or if the time is up."""
        stop_if_abandoned()
        if node_count > self.max_nodes or time.process_time() > self._deadline:
            raise TooLargeError(tr("The calculation needs too much memory or time."))

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Mark a block of oxidd's operations, during which `is_stuck` may become true."""
        self._is_watched = True
        try:
            yield
        finally:
            self._is_watched = False

    def is_stuck(self) -> bool:
        """Whether a watched block is still running well after the time was up."""
        return self._is_watched and time.process_time() > self._deadline + _GRACE_S
