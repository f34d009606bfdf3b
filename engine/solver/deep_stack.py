"""Running work that recurses as deep as a network is long, or a diagram has levels."""

import gc
import sys
import threading
from collections.abc import Callable
from typing import TypeVar

STACK_BYTES = 64 << 20
_DEPTH = 2_000_000

Value = TypeVar("Value")


def with_deep_stack(work: Callable[[], Value], is_stuck: Callable[[], bool] = bool) -> Value:
    """Run `work` on a thread with a large stack, and wait for it.

    Raises TimeoutError, and leaves the thread behind, once `is_stuck`. The garbage collector
    rests meanwhile: scanning the growing tables again and again would cost a third of the time.
    """
    results: list[Value] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, _DEPTH))
    gc.disable()
    try:
        size, thread = threading.stack_size(STACK_BYTES), threading.Thread(target=run, daemon=True)
        thread.start()
        threading.stack_size(size)
        while thread.is_alive():
            thread.join(0.2)
            if is_stuck():
                raise TimeoutError
        sys.setrecursionlimit(limit)  # Not if the thread is left behind: it needs its depth.
    finally:
        if collecting:
            gc.enable()
    if errors:
        raise errors[0]
    return results[0]
