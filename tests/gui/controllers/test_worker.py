"""What goes wrong in the worker process is logged, and the next job still runs."""

import sys

import pytest

from cutline.engine.studies.context import Reply
from cutline.engine.worker.jobs import ChecksJob
from cutline.gui.controllers.worker import WORKER_STOPPED_MESSAGE, Worker
from cutline.gui.settings.log_file import log_path, logging_to_file
from support.designs import example
from support.user import PATIENCE_MS


@pytest.fixture
def worker(qapp):
    worker = Worker()
    with logging_to_file():
        yield worker
        worker.close()


def last_reply(qtbot, worker, job):
    """Run a job, and return its last reply with that reply's value."""
    with qtbot.waitSignal(
        worker.replied,
        check_params_cb=lambda _job, reply, _value: reply in (Reply.DONE, Reply.FAILED),
        timeout=PATIENCE_MS,
    ) as blocker:
        worker.submit(job)
    return tuple(blocker.args[1:])


def test_an_internal_error_is_logged_and_the_user_is_told_where(qtbot, worker):
    reply = last_reply(qtbot, worker, ChecksJob("not a design"))
    assert reply == (Reply.FAILED, f"{WORKER_STOPPED_MESSAGE} The details are in {log_path()}.")
    assert "Traceback" in log_path().read_text(encoding="utf-8")
    assert last_reply(qtbot, worker, ChecksJob(example("radial")))[0] is Reply.DONE


class _Fatal:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return sys.exit, (1,)


def test_a_lost_process_is_logged(qtbot, worker):
    assert last_reply(qtbot, worker, ChecksJob(_Fatal())) == (Reply.FAILED, WORKER_STOPPED_MESSAGE)
    assert "process was lost during a ChecksJob" in log_path().read_text(encoding="utf-8")
