"""The loop of the editor's worker process."""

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
    """Answer jobs until the editor closes its end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in a terminal is for the editor.
    # A daemon may start no process, and a simulation does. Those end by themselves.
    multiprocessing.current_process().daemon = False
    set_language(language)
    context = WorkerContext(connection.send)
    try:
        while True:
            job: Job = connection.recv()
            context.send((Reply.PROGRESS, (0, 0)))
            try:
                reply = Reply.DONE, job.run(context)
            except CutlineError as error:
                reply = Reply.FAILED, str(error)
            except MemoryError:
                reply = Reply.FAILED, tr("There is not enough memory for this design.")
            except TooLargeError as error:
                reply = Reply.FAILED, tr("This design is too intricate: {error}.", error=error)
            except Exception:
                reply = Reply.FAULT, traceback.format_exc()
            context.send(reply)
    except (EOFError, ConnectionError):
        return
