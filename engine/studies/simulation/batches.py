"""The years in batches, over all cores. The result does not depend on how many there are."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection
from random import Random

from cutline.engine.fault_tree.failure_modes import failure_modes
from cutline.engine.model.design import Design
from cutline.engine.model.errors import CutlineError
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.studies.simulation.history import history
from cutline.engine.studies.simulation.machine import Machine
from cutline.engine.studies.simulation.moves import Moves
from cutline.engine.studies.simulation.tally import Tally
from cutline.engine.text.translation import tr

# A batch takes a fraction of a second, and its clock still resolves microseconds.
_FAILURES, _MOST_YEARS = 10_000, 1000
_BATCHES_FOR_A_PROCESS = 4  # Starting one takes about as long.


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Batches:
    """Each starts afresh, with a seed of its own. `tags` are the points that have a supply."""

    def __init__(self, design: Design, tags: Sequence[str]) -> None:
        self._design, self._tags = design, tags
        self.machine = with_deep_stack(lambda: Machine(design, tags))
        self._moves = Moves(self.machine)
        a_year = sum(mode.w for mode in failure_modes(design))
        self.years = int(min(max(_FAILURES / (a_year + 1e-9), 1), _MOST_YEARS))
        self.count = -(-design.simulation.years // self.years)

    def run(self, number: int) -> dict[str, Tally]:
        settings = self._design.simulation
        groups = [tag for tag in self._tags if tag not in self._design.by_id]
        years = min(self.years, settings.years - number * self.years)
        return history(self._moves, groups, years, Random(f"{settings.seed}/{number}"))

    def __iter__(self) -> Iterator[dict[str, Tally]]:
        """In order. This process takes its turn with the others."""
        shares = max(1, min(cores(), self.count // _BATCHES_FOR_A_PROCESS))
        context, pipes = multiprocessing.get_context("spawn"), []
        with ExitStack() as stack:
            for share in range(1, shares):
                ours, theirs = context.Pipe(duplex=False)
                work = theirs, self._design, self._tags, range(share, self.count, shares)
                process = context.Process(target=_help, args=work, daemon=True)
                process.start()
                theirs.close()
                for ending in (ours.close, process.join, process.kill):
                    stack.callback(ending)
                pipes.append(ours)
            for number in range(self.count):
                try:
                    yield pipes[number % shares - 1].recv() if number % shares else self.run(number)
                except EOFError as error:
                    raise CutlineError(
                        tr("A process of the simulation stopped unexpectedly.")
                    ) from error


def _end_with_parent() -> None:
    """Even if that is killed, as the editor's worker is to cancel it."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _help(pipe: Connection, design: Design, tags: Sequence[str], numbers: range) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    batches = Batches(design, tags)
    with suppress(OSError):
        for number in numbers:
            pipe.send(batches.run(number))
