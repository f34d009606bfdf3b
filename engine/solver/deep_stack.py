"""Runs work that recurses as deep as a network is long, or as a decision diagram has levels."""

import logging
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from cutline.engine.solver.process_settings import (
    DEEP_RECURSION,
    PAUSED_GARBAGE_COLLECTION,
    start_with_stack,
)

STACK_BYTES = 64 << 20
_POLL_S = 0.2
_WAIT_AFTER_INTERRUPT_S = 2

_log = logging.getLogger(__name__)

Value = TypeVar("Value")


class _Abandoned(BaseException):
    """Ends work whose caller has stopped waiting for it."""


class _Worker(threading.Thread, Generic[Value]):
    """A thread that runs one piece of work, and keeps its result or its exception."""

    result: Value

    def __init__(self, work: Callable[[], Value]) -> None:
        super().__init__(daemon=True)
        self._work = work
        self.error: BaseException | None = None
        self.is_abandoned = False
        # Python 3.11 takes a thread to have ended once a `join` on it has been interrupted.
        self.finished = threading.Event()

    def run(self) -> None:
        # The thread holds the recursion limit itself, as it may outlive the call that started it.
        # To lower the limit under a thread that is still deep could abort the process.
        try:
            DEEP_RECURSION.hold(self)
            self.result = self._work()
        except BaseException as error:
            self.error = error
        finally:
            DEEP_RECURSION.release(self)
            # The caller releases this too, but a KeyboardInterrupt could cut that short.
            PAUSED_GARBAGE_COLLECTION.release(self)
            self.finished.set()

    def wait(self, is_stuck: Callable[[], bool]) -> None:
        """Wait for the work to end. If the wait ends first, ask the work to stop."""
        try:
            while not self.finished.wait(_POLL_S):
                stop_if_abandoned()
                if is_stuck():
                    _log.info("A calculation is stuck, and its thread is left behind.")
                    raise TimeoutError
        except KeyboardInterrupt:
            self.is_abandoned = True
            self.finished.wait(_WAIT_AFTER_INTERRUPT_S)
            raise
        self.join()


def with_deep_stack(
    work: Callable[[], Value], is_stuck: Callable[[], bool] = lambda: False
) -> Value:
    """Run `work` on a thread with a large stack, wait for it, and return its result.

    The recursion limit is raised meanwhile. The garbage collector is paused, since scanning the
    growing tables again and again would cost a third of the time. Both are restored when the last
    of any nested or overlapping calls ends.

    Raises TimeoutError as soon as `is_stuck()` is true. After that, or a KeyboardInterrupt, the
    work stops at its next `stop_if_abandoned`. A thread that does not stop soon is left behind, and
    restores the recursion limit when it ends.
    """
    worker = _Worker(work)
    try:
        PAUSED_GARBAGE_COLLECTION.hold(worker)
        start_with_stack(worker, STACK_BYTES)
        worker.wait(is_stuck)
    finally:
        worker.is_abandoned = True
        PAUSED_GARBAGE_COLLECTION.release(worker)
    if worker.error is not None:
        raise worker.error
    return worker.result


def stop_if_abandoned() -> None:
    """End this thread's work, by an exception, if `with_deep_stack` no longer waits for it."""
    thread = threading.current_thread()
    if isinstance(thread, _Worker) and thread.is_abandoned:
        raise _Abandoned
