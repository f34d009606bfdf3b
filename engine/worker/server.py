"""The loop of the editor's worker process.

A running decision-diagram operation cannot be interrupted, and oxidd may abort its process. The
editor can kill a process of its own, and loses no drawing when that process dies.
"""

import contextlib
import multiprocessing
import signal
import traceback
from typing import TYPE_CHECKING

from cutline.engine.fault_tree.gates import TooLargeError
from cutline.engine.model.errors import CutlineError
from cutline.engine.studies.context import Job, Reply, WorkerContext
from cutline.engine.text.translation import set_language, tr

if TYPE_CHECKING:
    from multiprocessing.connection import Connection


def serve(connection: "Connection", language: str) -> None:
    """Run the jobs that the editor sends, until it closes its end of the connection."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in a terminal is for the editor.
    # A daemon may start no process, and a simulation starts some. Those end by themselves.
    multiprocessing.current_process().daemon = False
    set_language(language)
    context = WorkerContext(connection.send)
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            job: Job = connection.recv()
            context.send((Reply.PROGRESS, (0, 0)))
            context.send(_run(job, context))


def _run(job: Job, context: WorkerContext) -> tuple[Reply, object]:
    """Run one job, and return its last reply."""
    try:
        return Reply.DONE, job.run(context)
    except CutlineError as error:
        return Reply.FAILED, str(error)
    except MemoryError:
        return Reply.FAILED, tr("There is not enough memory for this design.")
    except TooLargeError as error:
        return Reply.FAILED, tr("This design is too complex. {reason}", reason=error)
    except Exception:
        return Reply.INTERNAL_ERROR, traceback.format_exc()
