"""A worker process, seen from the window. Nothing here makes the window wait."""

import multiprocessing
import threading
import time
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from PySide6.QtCore import QObject, Signal

from cutline.engine.studies.context import Job, Reply
from cutline.engine.text.translation import current_language, tr
from cutline.engine.worker.server import serve
from cutline.gui.app import crash_handler

DIED = tr(
    "The calculation stopped unexpectedly. Your drawing is safe, and the next edit starts it again."
)
_PATIENCE_S = 0.7  # An outdated job this young may finish: a new process would take as long.


class Worker(QObject):
    """Runs the latest job submitted. `replied` carries the job, a Reply and its value."""

    replied = Signal(object, object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.process: BaseProcess | None = None
        self._connection: Connection | None = None
        self._wake = threading.Condition()
        self._next: Job | None = None
        self._cancelled = self._closed = False
        self._thread = threading.Thread(target=self._relay, daemon=True)
        self._thread.start()

    def submit(self, job: Job) -> None:
        with self._wake:
            self._next = job
            self._wake.notify()

    def cancel(self) -> None:
        with self._wake:
            self._next, self._cancelled = None, True

    def close(self) -> None:
        with self._wake:
            self._next, self._cancelled, self._closed = None, True, True
            self._wake.notify()
        self._thread.join()

    def _relay(self) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(lambda: self._next or self._closed)
                job, self._next, self._cancelled = self._next, None, False
            if job is None:
                self._end_process()
                return
            try:
                self._run(job)
            except (EOFError, OSError):
                self._end_process()
                self.replied.emit(job, Reply.FAILED, DIED)

    def _run(self, job: Job) -> None:
        connection = self._connected()
        connection.send(job)
        began = None
        while True:
            if connection.poll(0.02):
                reply, value = connection.recv()
                if reply is Reply.FAULT:
                    reply, value = Reply.FAILED, f"{DIED} {crash_handler.log(value)}"
                began = began or time.monotonic()
                self.replied.emit(job, reply, value)
                if reply is Reply.FAILED:  # It may have left an operation running.
                    self._end_process()
                if reply in (Reply.DONE, Reply.FAILED):
                    return
            if self._cancelled or (self._next and began and time.monotonic() > began + _PATIENCE_S):
                self._end_process()
                return

    def _connected(self) -> Connection:
        if self._connection is None or self.process is None or not self.process.is_alive():
            self._end_process()
            context = multiprocessing.get_context("spawn")  # Forking a Qt process is unsafe.
            self._connection, theirs = context.Pipe()
            process = context.Process(target=serve, args=(theirs, current_language()), daemon=True)
            process.start()
            self.process = process
            theirs.close()
        return self._connection

    def _end_process(self) -> None:
        if self.process:
            self.process.kill()
            self.process.join()
        if self._connection:
            self._connection.close()
        self.process = self._connection = None
