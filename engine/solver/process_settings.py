"""Changes to settings of the whole process, and their undoing.

The engine is a library, so it must leave its host as it found it, even when calls from several
threads overlap. Every such change that a calculation needs is made through this module.
"""

import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

_DEEP_RECURSION_LIMIT = 2_000_000

Value = TypeVar("Value")


class SharedSetting(Generic[Value]):
    """A setting that keeps a changed value for as long as anyone holds it.

    `choose` gives the value to hold, from the host's. The last holder to release the setting puts
    the host's value back, unless the host has set another in the meantime.
    """

    def __init__(
        self,
        read: Callable[[], Value],
        write: Callable[[Value], None],
        choose: Callable[[Value], Value],
    ) -> None:
        self._read = read
        self._write = write
        self._choose = choose
        self._lock = threading.Lock()
        self._holders: set[object] = set()
        self._host_value = read()

    def hold(self, holder: object) -> None:
        """Change the setting, at least until `holder` releases it."""
        with self._lock:
            if not self._holders or not self._has_held_value():
                self._host_value = self._read()
            self._holders.add(holder)
            self._write(self._choose(self._host_value))

    def release(self, holder: object) -> None:
        """End the hold of `holder`, if it has one. Any thread may do this."""
        with self._lock:
            if self._holders == {holder} and self._has_held_value():
                self._write(self._host_value)
            self._holders.discard(holder)

    def _has_held_value(self) -> bool:
        return self._read() == self._choose(self._host_value)


def _enable_garbage_collection(enabled: bool) -> None:
    if enabled:
        gc.enable()
    else:
        gc.disable()


DEEP_RECURSION = SharedSetting(
    sys.getrecursionlimit, sys.setrecursionlimit, lambda limit: max(limit, _DEEP_RECURSION_LIMIT)
)
"""While this is held, the recursion limit is very high."""

PAUSED_GARBAGE_COLLECTION = SharedSetting(gc.isenabled, _enable_garbage_collection, lambda _: False)
"""While this is held, the garbage collector does not run."""

_stack_size_lock = threading.Lock()
_environment_lock = threading.Lock()


def start_with_stack(thread: threading.Thread, stack_bytes: int) -> None:
    """Start a thread with a stack of that size, and keep the host's size for later threads."""
    with _stack_size_lock:
        host_size = threading.stack_size(stack_bytes)
        try:
            thread.start()
        finally:
            threading.stack_size(host_size)


@contextmanager
def environment_default(name: str, value: str) -> Iterator[None]:
    """Set an environment variable for a short block, unless the host has set it.

    Only one thread at a time runs such a block, and blocks must not be nested.
    """
    with _environment_lock:
        if name in os.environ:
            yield
            return
        try:
            os.environ[name] = value
            yield
        finally:
            os.environ.pop(name, None)
