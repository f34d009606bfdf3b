"""Shows the progress of long work on a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from cutline.engine.solver.design_solver import Progress

_FIRST_DELAY_S = 0.5
_INTERVAL_S = 0.1


@contextmanager
def progress_line() -> Iterator[Progress | None]:
    """Show a counter on standard error if that is a terminal, and erase it at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    next_update = time.monotonic() + _FIRST_DELAY_S
    width = 0

    def show(done: int, total: int) -> None:
        nonlocal next_update, width
        if time.monotonic() > next_update:
            line = f"Step {done + 1:,} of {total:,} (Ctrl+C cancels)"
            next_update = time.monotonic() + _INTERVAL_S
            width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
