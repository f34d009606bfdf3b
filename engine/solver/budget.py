"""Limits on the work for one point, so that any design ends in bounded time and memory."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from cutline.engine.fault_tree.gates import TooLargeError
from cutline.engine.text.translation import tr

_MOST_HALVINGS = 7
_GRACE_S = 4


class Budget:
    """`size` is the number of gates and events. Limits halve with each point that breaks them.

    Steps are entries in Python's tables. oxidd's operations cannot be counted, so they are bounded
    by the `nodes` that they make and by processor time. Nor can one be interrupted: while
    one is `watched`, another thread asks whether it `is_stuck`.
    """

    def __init__(self, size: int) -> None:
        self.nodes = 1_000_000 + 100 * size
        self.steps, self._seconds = 600_000 + 30 * size, 6 + size / 4000
        self._halvings = 0
        self._watched = False
        self.renew()

    def renew(self) -> None:
        self._left = self.steps >> self._halvings
        self._deadline = time.process_time() + self._seconds / 2**self._halvings

    def halve(self) -> None:
        self._halvings = min(self._halvings + 1, _MOST_HALVINGS)

    def spend(self) -> None:
        self._left -= 1
        if self._left < 0:
            raise TooLargeError(tr("too many steps"))

    def check(self, nodes: int) -> None:
        if nodes > self.nodes or time.process_time() > self._deadline:
            raise TooLargeError(tr("too many nodes, or too much time"))

    @contextmanager
    def watched(self) -> Iterator[None]:
        self._watched = True
        try:
            yield
        finally:
            self._watched = False

    def is_stuck(self) -> bool:
        return self._watched and time.process_time() > self._deadline + _GRACE_S
